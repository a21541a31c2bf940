/** Keeps the rules in step with the modes. Only the clauses that read a changed mode are specialised again. */
import { type Graph, type Interval, isInterval, type Node, Op } from "../../../../../model/index.ts";
import { isCollectionDecision } from "../../../../core/problem.ts";
import { type Collection, type Network, NONE } from "../../../../evaluation/index.ts";
import type { Bindings, Specialiser } from "../../../../evaluation/terms/specialiser.ts";
import { type Operand, Term } from "../../../../evaluation/terms/term.ts";
import type { Window } from "../../../../structure/tasks/clauses.ts";
import { drop, type RuleIndex, Rules } from "./rules.ts";

const MOST_VERSIONS = 6;
const MOST_REMEMBERED_WINDOWS = 200_000;

/** Fills in the rules for what is left of an expression. */
export type Reading = (operand: Operand, rules: Rules) => void;

/** An expression, with its rules for the modes that it has met lately. */
export class Slot {
  current: Rules | undefined = undefined;
  readonly versions: Rules[] = [];
  visitedAt = 0;

  constructor(
    readonly node: Node,
    readonly bindings: Bindings,
    readonly reading: Reading,
    readonly isListed = false,
    /** In a window: which items it is for. */
    readonly key = 0,
  ) {}
}

/** A slot for each item or run of neighbours that a collection holds. */
class WindowSlots {
  members: Slot[] = [];
  readonly known = new Map<number, Slot>();
  readonly byFirstItem: (Slot | undefined)[];
  readonly offsets: readonly number[];
  /** Its rules are empty, and only say which modes the range reads. */
  rangeRules: Rules | undefined = undefined;
  range: Interval | undefined = undefined;
  visitedAt = 0;

  constructor(
    readonly pattern: Slot,
    readonly window: Window,
    readonly collection: Collection,
  ) {
    this.byFirstItem = new Array(collection.domainSize + 1).fill(undefined);
    this.offsets = [...new Set(window.items.map(([, offset]) => offset))];
  }
}

export class Binder {
  private readonly graph: Graph;
  /** The slots in force, by the cell or the collection that they read. */
  private readonly readersOfCell: (Slot[] | undefined)[];
  private readonly readersOfCollection = new Map<unknown, Slot[]>();
  /** By collection, and by each cell that their range has ever read. */
  private readonly windows = new Map<unknown, WindowSlots[]>();
  private readonly woken: Slot[] = [];
  private readonly readsOrder: Uint8Array;
  private readonly replaced: { slot: Slot; rules: Rules | undefined }[] = [];
  private readonly regrouped: { group: WindowSlots; members: Slot[] }[] = [];
  private rememberedWindows = 0;
  private clock = 0;

  constructor(
    private readonly network: Network,
    private readonly specialiser: Specialiser,
    private readonly index: RuleIndex,
  ) {
    const { graph } = network.problem;
    this.graph = graph;
    this.readersOfCell = new Array(network.values.length).fill(undefined);
    this.readsOrder = orderReaders(graph);
  }

  /** The rules that a slot would have now. */
  rulesOf(slot: Slot): Rules {
    const { specialiser, network, graph } = this;
    const operand = specialiser.specialise(slot.node, slot.bindings);
    const { reads } = specialiser;
    const cells = reads.map((node) => (isCollectionDecision(graph, node) ? NONE : network.cellOf[node]));
    const values = reads.map((node) => network.valueOf(node));
    const rules = new Rules(
      reads,
      cells,
      values,
      slot.isListed || reads.some((node) => this.readsOrder[node]),
    );
    if (operand === undefined) rules.isUnread = true;
    else slot.reading(operand, rules);
    rules.isBroken ||= rules.isUnread;
    return rules;
  }

  /** Puts a slot in force. Returns false if it has no form as rules. */
  add(slot: Slot): boolean {
    this.enforce(slot, this.rulesOf(slot));
    return !slot.current?.isUnread;
  }

  /** The same for each item or run of neighbours. */
  addWindow(pattern: Slot, window: Window): boolean {
    const decision = this.specialiser.pick(window.collection, pattern.bindings);
    if (decision === undefined) return false;
    const group = new WindowSlots(pattern, window, this.network.collectionOf(decision));
    this.watch(group.collection, group);
    this.clock++;
    this.refreshWindow(group);
    this.commit();
    return !group.members.some((slot) => slot.current?.isUnread);
  }

  /** Follows the network's changes since its last commit, which must have been propagated. */
  update(): void {
    const { network, woken, windows } = this;
    const { changedCells, changedCount, edited } = network;
    this.clock++;
    for (const store of edited) {
      for (const group of windows.get(store) ?? []) this.refreshWindow(group);
      for (const slot of this.readersOfCollection.get(store) ?? []) woken.push(slot);
    }
    for (let entry = 0; entry < changedCount; entry++) {
      for (const group of windows.get(changedCells[entry]) ?? []) this.refreshWindow(group);
      const readers = this.readersOfCell[changedCells[entry]];
      if (readers) for (const slot of readers) woken.push(slot);
    }
    for (let slot = woken.pop(); slot; slot = woken.pop())
      if (slot.current && !this.holds(slot.current)) this.renew(slot);
  }

  commit(): void {
    this.replaced.length = 0;
    this.regrouped.length = 0;
  }

  rollback(): void {
    const { replaced, regrouped } = this;
    for (let entry = replaced.pop(); entry; entry = replaced.pop()) this.enforce(entry.slot, entry.rules);
    for (let entry = regrouped.pop(); entry; entry = regrouped.pop()) entry.group.members = entry.members;
  }

  private watch(key: unknown, group: WindowSlots): void {
    const groups = this.windows.get(key) ?? [];
    if (!groups.includes(group)) this.windows.set(key, [...groups, group]);
  }

  private holds({ reads, cells, values }: Rules): boolean {
    const { network } = this;
    for (let index = 0; index < cells.length; index++) {
      const value = cells[index] === NONE ? network.valueOf(reads[index]) : network.values[cells[index]];
      if (value !== values[index] && !Object.is(value, values[index])) return false;
    }
    return true;
  }

  private renew(slot: Slot): void {
    const { versions } = slot;
    let rules: Rules | undefined;
    for (let index = 0; index < versions.length && !rules; index++)
      if (this.holds(versions[index])) rules = versions[index];
    if (!rules) {
      rules = this.rulesOf(slot);
      if (versions.push(rules) > MOST_VERSIONS) versions.shift();
    }
    this.replace(slot, rules);
  }

  private replace(slot: Slot, rules: Rules | undefined): void {
    this.replaced.push({ slot, rules: slot.current });
    this.enforce(slot, rules);
  }

  private enforce(slot: Slot, rules: Rules | undefined): void {
    const old = slot.current;
    slot.current = rules;
    if (old) {
      this.index.remove(old);
      for (let read = 0; read < old.cells.length; read++) drop(this.readersOf(old, read), slot);
    }
    if (rules) {
      this.index.add(rules);
      for (let read = 0; read < rules.cells.length; read++) this.readersOf(rules, read).push(slot);
    }
  }

  private readersOf({ reads, cells }: Rules, read: number): Slot[] {
    const cell = cells[read];
    if (cell !== NONE) {
      this.readersOfCell[cell] ??= [];
      return this.readersOfCell[cell];
    }
    const collection = this.network.collectionOf(reads[read]);
    if (!this.readersOfCollection.has(collection)) this.readersOfCollection.set(collection, []);
    return this.readersOfCollection.get(collection) as Slot[];
  }

  private refreshWindow(group: WindowSlots): void {
    const { offsets, collection, byFirstItem } = group;
    const { clock } = this;
    if (group.visitedAt === clock) return;
    group.visitedAt = clock;
    const range = this.rangeOf(group);
    const members: Slot[] = [];
    const end = range ? range.end : collection.count;
    for (let position = range ? range.start : 0; position < end; position++) {
      const first = itemAt(collection, position + offsets[0]) + 1;
      let key = first;
      for (let each = 1; each < offsets.length; each++)
        key = key * (collection.domainSize + 1) + itemAt(collection, position + offsets[each]) + 1;
      let slot = byFirstItem[first];
      if (slot === undefined || slot.key !== key) {
        slot = group.known.get(key) ?? this.newMember(group, position, key);
        byFirstItem[first] = slot;
      }
      if (slot.visitedAt === clock) continue;
      slot.visitedAt = clock;
      members.push(slot);
      if (slot.current === undefined) this.renew(slot);
    }
    for (const slot of group.members) if (slot.visitedAt !== clock) this.replace(slot, undefined);
    this.regrouped.push({ group, members: group.members });
    group.members = members;
  }

  private rangeOf(group: WindowSlots): Interval | undefined {
    const { window, pattern, rangeRules } = group;
    if (window.range === undefined || (rangeRules && this.holds(rangeRules))) return group.range;
    const reading: Reading = (range) => {
      group.range = range instanceof Term || !isInterval(range) ? undefined : range;
    };
    group.rangeRules = this.rulesOf(new Slot(window.range, pattern.bindings, reading));
    const { reads, cells } = group.rangeRules;
    cells.forEach((cell, read) => {
      this.watch(cell === NONE ? this.network.collectionOf(reads[read]) : cell, group);
    });
    return group.range;
  }

  private newMember(group: WindowSlots, position: number, key: number): Slot {
    const { pattern, window, known, collection, offsets } = group;
    const items = window.items.map(([node, offset]): [Node, number] => {
      const item = itemAt(collection, position + offset);
      return [node, item === NONE && this.graph.op(node) === Op.At ? Number.NaN : item];
    });
    const slot = new Slot(
      pattern.node,
      [...pattern.bindings, ...items],
      pattern.reading,
      offsets.length > 1,
      key,
    );
    if (++this.rememberedWindows > MOST_REMEMBERED_WINDOWS) {
      this.rememberedWindows -= known.size + 1;
      known.clear();
    }
    known.set(key, slot);
    return slot;
  }
}

const itemAt = ({ items, count }: Collection, position: number): number =>
  position >= 0 && position < count ? items[position] : NONE;

/** By node: 1 if it may change when a list is reordered. */
function orderReaders(graph: Graph): Uint8Array {
  const marks = new Uint8Array(graph.size);
  for (let node = 0; node < graph.size; node++) {
    const op = graph.op(node);
    if (op === Op.Find || op === Op.Contains || op === Op.Count) continue;
    marks[node] = Number(op === Op.ListDecision);
    for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++)
      marks[node] |= marks[graph.operandPool[edge]];
  }
  return marks;
}
