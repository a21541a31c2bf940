import { checkpoint } from "../../../core/interruption.ts";
import { Random } from "../../../core/random.ts";
import {
  type ArcFunction,
  type Arcs,
  arcOf,
  type PairTable,
  type PathSum,
} from "../../../structure/routing/routing.ts";
import { pivotOrder } from "../core/neighbour-descent.ts";
import { tabulate } from "../core/tabulate.ts";

/** Arc costs whose cheapest cycle gives the best list. */
export interface Circuit extends PairTable {
  /** Takes the place of the table. Nothing may then look at all pairs. */
  readonly compute: ArcFunction | undefined;
  /** The list's items, and for a path two more: its start, then its end. */
  readonly size: number;
  readonly isSymmetric: boolean;
  /** Node penalties, by item. Every tour pays them all, so they change only which arcs look cheap. */
  readonly leaving: Float64Array;
  readonly entering: Float64Array;
}

const TILE = 64;
const NO_TABLE: PairTable = { values: new Float64Array(0), offset: 0, stride: 0 };
const MOST_SYMMETRY_SAMPLES = 10_000;
const SAMPLES_PER_ITEM = 4;
/** The order of a formula's factors may change its last digits. */
const ROUNDING = 1e-12;

export function circuitOf(sum: PathSum, arcs: Arcs, itemCount: number, isCycle: boolean): Circuit {
  const isComputed = typeof arcs === "function";
  const isSymmetric = isComputed ? seemsSymmetric(arcs, itemCount) : isSymmetricTable(arcs, itemCount);
  const size = isCycle ? itemCount : itemCount + 2;
  const over = ({ values, offset, stride }: PairTable, compute?: ArcFunction): Circuit => ({
    values,
    offset,
    stride,
    compute,
    size,
    isSymmetric,
    leaving: new Float64Array(size),
    entering: new Float64Array(size),
  });
  const { arcScale } = sum;
  if (!isComputed && isCycle && arcScale > 0) return over(arcs);
  const scale = isCycle ? Math.sign(arcScale) : arcScale;
  // Reading one direction only keeps the search sound if the sample missed an asymmetric arc.
  const between: ArcFunction =
    isComputed && isSymmetric
      ? (from, to) => scale * arcs(Math.min(from, to), Math.max(from, to))
      : (from, to) => scale * arcOf(arcs, from, to);
  const widest = (): number =>
    Math.abs(scale) * (isComputed ? widestSampled(arcs, itemCount) : widestEntry(arcs, itemCount));
  const costs = isCycle ? between : closedPath(between, sum, itemCount, isSymmetric, widest());
  return isComputed ? over(NO_TABLE, costs) : over(tabulate(costs, size));
}

/** Adds the start and the end of a path as two more items. */
function closedPath(
  between: ArcFunction,
  { first, last }: PathSum,
  itemCount: number,
  isSymmetric: boolean,
  widestArc: number,
): ArcFunction {
  const [start, end] = [itemCount, itemCount + 1];
  const widest = [...(first ?? []), ...(last ?? [])].reduce(
    (most, cost) => Math.max(most, Math.abs(cost)),
    Math.max(1, widestArc),
  );
  // More than any exchange of a few arcs can gain, so good tours step from the end straight to the start.
  const tie = 16 * widest;
  return (from, to) => {
    if (from < start && to < start) return between(from, to);
    if (from >= start && to >= start) return from === end || isSymmetric ? -tie : tie;
    if (!isSymmetric && (to === start || from === end)) return tie;
    return (Math.max(from, to) === start ? first : last)?.[Math.min(from, to)] ?? 0;
  };
}

export const arcCost = (circuit: Circuit, from: number, to: number): number =>
  entryOf(circuit, from, to) + circuit.leaving[from] + circuit.entering[to];

export const entryOf = (circuit: Circuit, from: number, to: number): number =>
  circuit.compute === undefined
    ? circuit.values[circuit.offset + circuit.stride * from + to]
    : circuit.compute(from, to);

export function cycleLength(circuit: Circuit, items: ArrayLike<number>): number {
  let length = arcCost(circuit, items[items.length - 1], items[0]);
  for (let position = 1; position < items.length; position++)
    length += arcCost(circuit, items[position - 1], items[position]);
  return length;
}

/** The dual bound, which holds if no reduced cost is negative. Whole numbers keep it exact. */
export function dualBound(circuit: Circuit): number | undefined {
  if (circuit.compute) return undefined;
  const { size, leaving, entering } = circuit;
  const penalties = [...leaving, ...entering];
  const magnitude = penalties.reduce((sum, penalty) => sum + Math.abs(penalty), 0);
  if (![magnitude, ...penalties].every(Number.isSafeInteger)) return undefined;
  for (let from = 0; from < size; from++) {
    checkpoint();
    for (let to = 0; to < size; to++) {
      const isWhole = Number.isInteger(entryOf(circuit, from, to));
      if (to !== from && !(isWhole && arcCost(circuit, from, to) >= 0)) return undefined;
    }
  }
  return penalties.reduce((sum, penalty) => sum - penalty, 0);
}

/** Tile by tile, since a column of a large table misses the cache at every entry. */
function isSymmetricTable(arcs: PairTable, size: number): boolean {
  for (let left = 0; left < size; left += TILE) {
    checkpoint();
    for (let from = left; from < size; from++) {
      const right = Math.min(from, left + TILE);
      for (let to = left; to < right; to++) if (arcOf(arcs, from, to) !== arcOf(arcs, to, from)) return false;
    }
  }
  return true;
}

/** Tries near pairs, which tours use, and far ones. */
function seemsSymmetric(arcs: ArcFunction, size: number): boolean {
  const random = new Random(0);
  const isEven = (a: number, b: number): boolean =>
    Math.abs(arcs(a, b) - arcs(b, a)) <= ROUNDING * Math.abs(arcs(a, b));
  return pivotOrder(arcs, Math.min(size, MOST_SYMMETRY_SAMPLES), random).every(
    (item, position, order) =>
      isEven(item, order[(position + 1) % order.length]) && isEven(item, random.below(size)),
  );
}

function widestEntry(arcs: PairTable, size: number): number {
  let widest = 0;
  for (let from = 0; from < size; from++) {
    checkpoint();
    for (let to = 0; to < size; to++)
      if (to !== from) widest = Math.max(widest, Math.abs(arcOf(arcs, from, to)));
  }
  return widest;
}

/** Every item is sampled, so that one far from all others counts. */
function widestSampled(arcs: ArcFunction, size: number): number {
  const random = new Random(0);
  let widest = 0;
  for (let sample = 0; sample < SAMPLES_PER_ITEM * size; sample++) {
    const [item, other] = [sample % size, random.below(size)];
    if (item !== other) widest = Math.max(widest, Math.abs(arcs(item, other)), Math.abs(arcs(other, item)));
  }
  return widest;
}
