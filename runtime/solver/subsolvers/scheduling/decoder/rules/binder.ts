/** Keeps the rules in step with the modes. Only the clauses that read a changed mode are specialised again. */
import { type Graph, type Interval, isInterval, type Node, Op } from "../../../../../model/index.ts";
import { isCollectionDecision } from "../../../../core/problem.ts";
import { type Collection, type Network, NONE } from "../../../../evaluation/index.ts";
import type { Bindings, Specialiser } from "../../../../evaluation/terms/specialiser.ts";
import { type Operand, Term } from "../../../../evaluation/terms/term.ts";
import type { Window } from "../../../../structure/tasks/clauses.ts";
import { type RuleIndex, Rules } from "./rules.ts";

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
    /** In a window: which items it is for. */
    readonly key = 0,
  ) {}
}

/** A slot for each item or run of neighbours that a collection holds. */
export class WindowSlots {
  members: Slot[] = [];
  readonly known = new Map<number, Slot>();
  readonly byFirstItem: (Slot | undefined)[] = [];
  readonly offsets: readonly number[];
  /** The collection and the range, each as the rules of a slot, which say how long they last. */
  readonly frame: { rules?: Rules; collection?: Collection; range?: Interval } = {};
  visitedAt = 0;

  constructor(
    readonly pattern: Slot,
    readonly window: Window,
  ) {
    this.offsets = [...new Set(window.items.map(([, offset]) => offset))];
  }
}

type Watcher = Slot | WindowSlots;

export class Binder {
  private readonly graph: Graph;
  /** By node: those that have ever read it. */
  private readonly watchers = new Map<Node, Set<Watcher>>();
  private readonly watchersOfCell: (Set<Watcher> | undefined)[];
  private readonly nodesOfStores = new Map<unknown, Node>();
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
    const { graph, decisions } = network.problem;
    this.graph = graph;
    this.watchersOfCell = new Array(network.values.length).fill(undefined);
    for (const node of decisions)
      if (isCollectionDecision(graph, node)) this.nodesOfStores.set(network.collectionOf(node), node);
    this.readsOrder = orderReaders(graph);
  }

  /** The rules that a slot would have now. */
  rulesOf(slot: Slot, watcher?: Watcher): Rules {
    const { specialiser, network } = this;
    const operand = specialiser.specialise(slot.node, slot.bindings);
    const { reads } = specialiser;
    const isListed =
      (watcher instanceof WindowSlots && watcher.offsets.length > 1) ||
      reads.some((node) => this.readsOrder[node]);
    const rules = new Rules(
      reads,
      reads.map((node) => network.valueOf(node)),
      isListed,
    );
    if (operand === undefined) rules.isUnread = true;
    else slot.reading(operand, rules);
    rules.isBroken ||= rules.isUnread;
    if (watcher) for (const node of reads) this.watch(node, watcher);
    return rules;
  }

  /** Puts a slot or a window in force. Returns false if some part of it has no form as rules. */
  add(watcher: Watcher): boolean {
    this.clock++;
    this.refresh(watcher);
    const slots = watcher instanceof Slot ? [watcher] : watcher.members;
    this.commit();
    return !slots.some((slot) => slot.current?.isUnread);
  }

  /** Follows the network's changes since its last commit, which must have been propagated. */
  update(): void {
    const { network } = this;
    this.clock++;
    for (let entry = 0; entry < network.changedCount; entry++)
      this.wake(this.watchersOfCell[network.changedCells[entry]]);
    for (const store of network.edited) this.wake(this.watchers.get(this.nodesOfStores.get(store) ?? NONE));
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

  private wake(watchers: Set<Watcher> | undefined): void {
    if (watchers) for (const watcher of watchers) if (watcher.visitedAt !== this.clock) this.refresh(watcher);
  }

  private watch(node: Node, watcher: Watcher): void {
    const watchers = this.watchers.get(node) ?? new Set();
    this.watchers.set(node, watchers.add(watcher));
    if (!isCollectionDecision(this.graph, node)) this.watchersOfCell[this.network.cellOf[node]] = watchers;
  }

  private refresh(watcher: Watcher): void {
    if (watcher instanceof Slot) this.refreshSlot(watcher, watcher);
    else this.refreshWindow(watcher);
  }

  private holds({ reads, values }: Rules): boolean {
    for (let index = 0; index < reads.length; index++)
      if (!Object.is(this.network.valueOf(reads[index]), values[index])) return false;
    return true;
  }

  private refreshSlot(slot: Slot, watcher: Watcher): void {
    slot.visitedAt = this.clock;
    if (slot.current && this.holds(slot.current)) return;
    let rules = slot.versions.find((version) => this.holds(version));
    if (!rules) {
      rules = this.rulesOf(slot, watcher);
      if (slot.versions.push(rules) > MOST_VERSIONS) slot.versions.shift();
    }
    this.replace(slot, rules);
  }

  private replace(slot: Slot, rules: Rules | undefined): void {
    this.replaced.push({ slot, rules: slot.current });
    this.enforce(slot, rules);
  }

  private enforce(slot: Slot, rules: Rules | undefined): void {
    if (slot.current) this.index.remove(slot.current);
    if (rules) this.index.add(rules);
    slot.current = rules;
  }

  private refreshWindow(group: WindowSlots): void {
    const { offsets, frame } = group;
    group.visitedAt = this.clock;
    if (!frame.rules || !this.holds(frame.rules)) this.reframe(group);
    const { collection, range } = frame;
    const members: Slot[] = [];
    const end = collection ? (range?.end ?? collection.count) : 0;
    for (let position = range?.start ?? 0; collection && position < end; position++) {
      let key = 0;
      for (const offset of offsets)
        key = key * (collection.domainSize + 1) + itemAt(collection, position + offset) + 1;
      const first = itemAt(collection, position + offsets[0]) + 1;
      let slot = group.byFirstItem[first];
      if (slot?.key !== key) slot = group.known.get(key) ?? this.newMember(group, collection, position, key);
      group.byFirstItem[first] = slot;
      if (slot.visitedAt === this.clock) continue;
      members.push(slot);
      this.refreshSlot(slot, group);
    }
    for (const slot of group.members) if (slot.visitedAt !== this.clock) this.replace(slot, undefined);
    this.regrouped.push({ group, members: group.members });
    group.members = members;
  }

  private reframe(group: WindowSlots): void {
    const { window, pattern, frame } = group;
    const node = this.specialiser.pick(window.collection, pattern.bindings);
    if (node !== undefined) this.watch(node, group);
    frame.collection = node === undefined ? undefined : this.network.collectionOf(node);
    const reading: Reading = (range) => {
      frame.range = range instanceof Term || !isInterval(range) ? undefined : range;
    };
    frame.rules =
      window.range === undefined
        ? new Rules([], [], false)
        : this.rulesOf(new Slot(window.range, pattern.bindings, reading), group);
  }

  private newMember(group: WindowSlots, collection: Collection, position: number, key: number): Slot {
    const { pattern, window, known } = group;
    const items = window.items.map(([node, offset]): [Node, number] => {
      const item = itemAt(collection, position + offset);
      return [node, item === NONE && this.graph.op(node) === Op.At ? Number.NaN : item];
    });
    const slot = new Slot(pattern.node, [...pattern.bindings, ...items], pattern.reading, key);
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
