/** Cells that follow one position or one item of a collection, so that an edit wakes only what reads those. */
import { type Graph, type Node, Op } from "../../model/index.ts";
import { isCollectionDecision } from "../core/problem.ts";
import { Collection, NONE } from "./collection.ts";
import type { RevertibleStore } from "./stores.ts";

export interface Cells {
  readonly values: Float64Array;
  set(cell: number, value: number): void;
  /** Recomputes the users of a cell that stands for a store. */
  wake(cell: number): void;
}

/** Adds `count` adjacent cells that hold `value`, and returns the first. */
export type Allocate = (value: number, count?: number) => number;

/** Whether a node is a read that a probe answers. */
export function isProbe(graph: Graph, node: Node): boolean {
  const op = graph.op(node);
  if (graph.arity(node) === 0) return false;
  const subject = graph.operand(node, 0);
  const isDecision = (operand: Node): boolean => isCollectionDecision(graph, operand);
  if (op === Op.Count) return isDecision(subject);
  if (op === Op.Repeated || op === Op.Missing) return graph.operands(node).every(isDecision);
  const readsOne = op === Op.At || op === Op.AtOrMinusOne || op === Op.IndexOf || op === Op.Contains;
  if (op === Op.IndexOf && graph.op(subject) === Op.At) return isPositionInHolder(graph, node);
  if (readsOne) return isDecision(subject) && isInDomain(graph, subject, graph.operand(node, 1));
  if (op !== Op.Find || graph.op(subject) !== Op.Array) return false;
  return graph
    .operands(subject)
    .every((member) => isDecision(member) && isInDomain(graph, member, graph.operand(node, 1)));
}

/** `indexOf(family[find(family, item)], item)` */
function isPositionInHolder(graph: Graph, node: Node): boolean {
  const [member, item] = graph.operands(node);
  const [family, holder, ...deeper] = graph.operands(member);
  if (deeper.length > 0 || graph.op(holder) !== Op.Find || !isProbe(graph, holder)) return false;
  return graph.arity(family) > 0 && graph.operand(holder, 0) === family && graph.operand(holder, 1) === item;
}

function isInDomain(graph: Graph, collection: Node, key: Node): boolean {
  return (
    graph.isConstant(key) && graph.payload(key) >= 0 && graph.payload(key) < graph.domainSizeOf(collection)
  );
}

/** Counts how often each item occurs in some collections, and finds the first that holds it. */
export class Group {
  readonly repeated: number;
  readonly missing: number;
  readonly firstHolder: number;
  private readonly firstOccurrences: number;
  /** By item, the cell of its position in its first holder, or 0. Empty while there is no such probe. */
  private positionCells = NO_CELLS;

  constructor(
    private readonly members: readonly ProbedCollection[],
    private readonly allocate: Allocate,
  ) {
    const size = members.reduce((most, { domainSize }) => Math.max(most, domainSize), 0);
    this.repeated = allocate(0);
    this.missing = allocate(size);
    this.firstHolder = allocate(NONE, size);
    this.firstOccurrences = allocate(0, size);
    members.forEach((member, rank) => {
      member.join(this, rank);
    });
  }

  positionProbe(item: number): number {
    if (this.positionCells === NO_CELLS)
      this.positionCells = new Int32Array(this.firstOccurrences - this.firstHolder);
    this.positionCells[item] ||= this.allocate(Number.NaN);
    return this.positionCells[item];
  }

  locate(cells: Cells, item: number): void {
    if (this.positionCells.length === 0 || this.positionCells[item] === 0) return;
    const holder = cells.values[this.firstHolder + item] | 0;
    cells.set(this.positionCells[item], holder === NONE ? Number.NaN : this.members[holder].positions[item]);
  }

  enter(cells: Cells, rank: number, item: number): void {
    const { values } = cells;
    const before = values[this.firstOccurrences + item];
    cells.set(this.firstOccurrences + item, before + 1);
    if (before === 0) cells.set(this.missing, values[this.missing] - 1);
    else cells.set(this.repeated, values[this.repeated] + 1);
    const holder = values[this.firstHolder + item];
    if (holder === NONE || rank < holder) cells.set(this.firstHolder + item, rank);
  }

  leave(cells: Cells, item: number): void {
    const { values } = cells;
    const after = values[this.firstOccurrences + item] - 1;
    cells.set(this.firstOccurrences + item, after);
    if (after === 0) cells.set(this.missing, values[this.missing] + 1);
    else cells.set(this.repeated, values[this.repeated] - 1);
    const holder = after === 0 ? NONE : this.members.findIndex((member) => member.positions[item] >= 0);
    cells.set(this.firstHolder + item, holder);
  }
}

/** A collection that reports its edits to its probes. */
export class ProbedCollection extends Collection {
  readonly countCell: number;
  /** By position or by item, a cell or 0. Empty while there is no such probe. */
  private readonly probes = { at: NO_CELLS, atOrMinusOne: NO_CELLS, indexOf: NO_CELLS, contains: NO_CELLS };
  private readonly memberships: { group: Group; rank: number }[] = [];
  /** By item: 1 if the groups count it. */
  private isCounted = new Uint8Array(0);
  private publishedEnd = 0;

  constructor(
    domainSize: number,
    isSet: boolean,
    edited: RevertibleStore[],
    /** The cell whose users read the whole collection. */
    readonly cell: number,
    private readonly allocate: Allocate,
  ) {
    super(domainSize, isSet, edited);
    this.countCell = allocate(0);
  }

  probe(op: Op, key: number): number {
    const [name, whenEmpty] = PROBES[op as keyof typeof PROBES];
    if (this.probes[name] === NO_CELLS) this.probes[name] = new Int32Array(this.domainSize);
    this.probes[name][key] ||= this.allocate(whenEmpty);
    return this.probes[name][key];
  }

  join(group: Group, rank: number): void {
    if (this.memberships.length === 0) this.isCounted = new Uint8Array(this.domainSize);
    this.memberships.push({ group, rank });
  }

  /** All collections report departures first, so that an item that moves is never seen twice. */
  publishDepartures(cells: Cells): void {
    if (this.memberships.length === 0) return;
    for (let entry = this.publishedEnd; entry < this.writesEnd; entry += 2) {
      const item = this.writes[entry + 1];
      if (item === NONE || this.has(item) || !this.isCounted[item]) continue;
      this.isCounted[item] = 0;
      for (const { group } of this.memberships) group.leave(cells, item);
    }
  }

  publish(cells: Cells): void {
    if (this.publishedEnd === this.writesEnd) return;
    const { at, atOrMinusOne, indexOf, contains } = this.probes;
    const followsItems = indexOf.length + contains.length + this.memberships.length > 0;
    for (let entry = this.publishedEnd; entry < this.writesEnd; entry += 2) {
      const position = this.writes[entry];
      const item = this.items[position];
      if (at.length > 0 && at[position]) cells.set(at[position], item === NONE ? Number.NaN : item);
      if (atOrMinusOne.length > 0 && atOrMinusOne[position]) cells.set(atOrMinusOne[position], item);
      if (!followsItems) continue;
      this.publishItem(cells, item);
      // An item that only moved is published with the position that it moved to.
      const replaced = this.writes[entry + 1];
      if (replaced !== NONE && !this.has(replaced)) this.publishItem(cells, replaced);
    }
    this.publishedEnd = this.writesEnd;
    cells.set(this.countCell, this.count);
    cells.wake(this.cell);
  }

  protected override settle(keepsChanges: boolean): void {
    const { isCounted, writes } = this;
    const undone = keepsChanges || isCounted.length === 0 ? 0 : this.writesEnd;
    // Whatever was ever counted is at a written position now, or was replaced there.
    for (let entry = 0; entry < undone; entry += 2) {
      if (this.items[writes[entry]] !== NONE) isCounted[this.items[writes[entry]]] = 0;
    }
    super.settle(keepsChanges);
    for (let entry = 0; entry < undone; entry += 2) {
      const item = writes[entry + 1];
      if (item !== NONE) isCounted[item] = this.has(item) ? 1 : 0;
    }
    this.publishedEnd = 0;
  }

  private publishItem(cells: Cells, item: number): void {
    if (item === NONE) return;
    const { indexOf, contains } = this.probes;
    const position = this.positions[item];
    if (indexOf.length > 0 && indexOf[item]) cells.set(indexOf[item], position);
    if (contains.length > 0 && contains[item]) cells.set(contains[item], position === NONE ? 0 : 1);
    const { memberships } = this;
    if (memberships.length === 0) return;
    const isNew = position !== NONE && this.isCounted[item] === 0;
    if (isNew) this.isCounted[item] = 1;
    for (let index = 0; index < memberships.length; index++) {
      const { group, rank } = memberships[index];
      if (isNew) group.enter(cells, rank, item);
      group.locate(cells, item);
    }
  }
}

const NO_CELLS: Int32Array = new Int32Array(0);

const PROBES = {
  [Op.At]: ["at", Number.NaN],
  [Op.AtOrMinusOne]: ["atOrMinusOne", NONE],
  [Op.IndexOf]: ["indexOf", NONE],
  [Op.Contains]: ["contains", 0],
} as const;
