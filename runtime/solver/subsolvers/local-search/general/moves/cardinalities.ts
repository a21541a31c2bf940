import { type Graph, type Node, Op } from "../../../../../model/index.ts";
import { checkpoint } from "../../../../core/interruption.ts";
import { difference, linearForm } from "../../../../core/linear-form.ts";
import type { Network } from "../../../../evaluation/index.ts";

interface Row {
  readonly members: Node[];
  readonly least: number;
  readonly most: number;
}

/** The constraints that bound how many of some booleans are 1, with each one's ones kept apart. */
export class Cardinalities {
  readonly rowCount: number;
  readonly least: Float64Array;
  readonly most: Float64Array;
  /** By row, as of the last commit. The row's first so many `members` are its ones. */
  readonly ones: Int32Array;
  readonly firstMember: Int32Array;
  /** Cells. */
  readonly members: Int32Array;
  /** By cell, its entries in `rows` and `places`. */
  readonly firstEntry: Int32Array;
  readonly rows: Int32Array;
  private readonly places: Int32Array;
  private readonly orderedMembers: Int32Array;

  constructor(private readonly network: Network) {
    const { graph, constraints } = network.problem;
    const rows = constraints.flatMap((constraint) => rowOf(graph, constraint) ?? []);
    this.rowCount = rows.length;
    this.least = Float64Array.from(rows, ({ least }) => least);
    this.most = Float64Array.from(rows, ({ most }) => most);
    this.ones = new Int32Array(rows.length);
    this.firstMember = new Int32Array(rows.length + 1);
    for (const [row, { members }] of rows.entries())
      this.firstMember[row + 1] = this.firstMember[row] + members.length;
    this.members = new Int32Array(this.firstMember[rows.length]);
    for (const [row, { members }] of rows.entries())
      this.members.set(
        new Int32Array(members.map((member) => network.cellOf[member])).sort(),
        this.firstMember[row],
      );
    this.orderedMembers = this.members.slice();
    this.firstEntry = new Int32Array(network.values.length + 1);
    for (const cell of this.members) this.firstEntry[cell + 1]++;
    for (let cell = 0; cell < network.values.length; cell++)
      this.firstEntry[cell + 1] += this.firstEntry[cell];
    this.rows = new Int32Array(this.members.length);
    this.places = new Int32Array(this.members.length);
    const filled = this.firstEntry.slice();
    for (let row = 0; row < rows.length; row++) {
      for (let place = this.firstMember[row]; place < this.firstMember[row + 1]; place++) {
        const entry = filled[this.members[place]]++;
        this.rows[entry] = row;
        this.places[entry] = place;
      }
    }
    this.reload();
  }

  sizeOf(row: number): number {
    return this.firstMember[row + 1] - this.firstMember[row];
  }

  /** In the order of their creation. */
  cellsOf(row: number): Int32Array {
    return this.orderedMembers.subarray(this.firstMember[row], this.firstMember[row + 1]);
  }

  isEquality(row: number): boolean {
    return this.least[row] === this.most[row];
  }

  /** The entry that puts a cell in a row, or -1. */
  private entryOf(cell: number, row: number): number {
    for (let entry = this.firstEntry[cell]; entry < this.firstEntry[cell + 1]; entry++) {
      if (this.rows[entry] === row) return entry;
    }
    return -1;
  }

  commit(): void {
    if (this.rowCount === 0) return;
    const { changedCells, changedCount } = this.network;
    for (let index = 0; index < changedCount; index++) this.sort(changedCells[index]);
  }

  reload(): void {
    for (let cell = 0; cell < this.network.values.length; cell++) this.sort(cell);
  }

  /** Moves a cell to the side of its value in each of its rows. */
  private sort(cell: number): void {
    const { members, places, ones } = this;
    const isOne = this.network.values[cell] === 1;
    for (let entry = this.firstEntry[cell]; entry < this.firstEntry[cell + 1]; entry++) {
      const row = this.rows[entry];
      const firstZero = this.firstMember[row] + ones[row];
      if (isOne === places[entry] < firstZero) continue;
      const border = isOne ? firstZero : firstZero - 1;
      ones[row] += isOne ? 1 : -1;
      const other = members[border];
      members[places[entry]] = other;
      places[this.entryOf(other, row)] = places[entry];
      members[border] = cell;
      places[entry] = border;
    }
  }
}

/** Spares most sums that count nothing from being opened. */
function isUneven(graph: Graph, sum: Node): boolean {
  if (graph.op(sum) !== Op.Linear) return false;
  for (let index = 3; index < graph.arity(sum); index += 2) {
    const areBooleans =
      graph.op(graph.operand(sum, index - 1)) === Op.BoolDecision &&
      graph.op(graph.operand(sum, index + 1)) === Op.BoolDecision;
    if (
      areBooleans &&
      graph.payload(graph.operand(sum, index)) !== graph.payload(graph.operand(sum, index - 2))
    )
      return true;
  }
  return false;
}

function rowOf(graph: Graph, constraint: Node): Row | undefined {
  const op = graph.op(constraint);
  if (op !== Op.Eq && op !== Op.Leq) return undefined;
  if (graph.operands(constraint).some((side) => isUneven(graph, side))) return undefined;
  checkpoint();
  const { offset, terms } = linearForm(graph, difference(graph, constraint));
  const [weight] = terms.values();
  if (terms.size < 2 || weight === 0) return undefined;
  for (const [term, coefficient] of terms)
    if (coefficient !== weight || graph.op(term) !== Op.BoolDecision) return undefined;
  const limit = -offset / weight;
  return {
    members: [...terms.keys()],
    least: op === Op.Eq || weight < 0 ? limit : 0,
    most: op === Op.Eq || weight > 0 ? limit : terms.size,
  };
}
