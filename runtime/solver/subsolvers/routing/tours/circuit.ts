import { checkpoint } from "../../../core/interruption.ts";
import type { PairTable, PathSum } from "../../../structure/routing/routing.ts";

/** Arc costs whose cheapest cycle gives the best list. */
export interface Circuit extends PairTable {
  /** The list's items, and for a path two more: its start, then its end. */
  readonly size: number;
  readonly isSymmetric: boolean;
  /** Node penalties, by item. Every tour pays them all, so they change only which arcs look cheap. */
  readonly leaving: Float64Array;
  readonly entering: Float64Array;
}

const TILE = 64;

export function circuitOf(sum: PathSum, arcs: PairTable, itemCount: number, isCycle: boolean): Circuit {
  const isSymmetric = isSymmetricTable(arcs, itemCount);
  const { arcScale, first, last } = sum;
  const size = isCycle ? itemCount : itemCount + 2;
  const over = ({ values, offset, stride }: PairTable): Circuit => {
    return {
      values,
      offset,
      stride,
      size,
      isSymmetric,
      leaving: new Float64Array(size),
      entering: new Float64Array(size),
    };
  };
  if (isCycle && arcScale > 0) return over(arcs);
  const values = new Float64Array(size * size);
  let widest = 1;
  const set = (from: number, to: number, cost: number): void => {
    values[size * from + to] = cost;
    if (Math.abs(cost) > widest) widest = Math.abs(cost);
  };
  for (let from = 0; from < itemCount; from++) {
    checkpoint();
    const row = arcs.offset + arcs.stride * from;
    for (let to = 0; to < itemCount; to++) if (to !== from) set(from, to, arcScale * arcs.values[row + to]);
  }
  if (!isCycle) {
    const [start, end] = [itemCount, itemCount + 1];
    for (let item = 0; item < itemCount; item++) {
      set(start, item, first?.[item] ?? 0);
      set(item, end, last?.[item] ?? 0);
    }
    // More than any exchange of a few arcs can gain, so good tours step from the end straight to the start.
    const tie = 16 * widest;
    for (let item = 0; item < itemCount; item++) {
      set(item, start, isSymmetric ? values[size * start + item] : tie);
      set(end, item, isSymmetric ? values[size * item + end] : tie);
    }
    set(end, start, -tie);
    set(start, end, isSymmetric ? -tie : tie);
  }
  return over({ values, offset: 0, stride: size });
}

export const arcCost = (circuit: Circuit, from: number, to: number): number =>
  circuit.values[circuit.offset + circuit.stride * from + to] + circuit.leaving[from] + circuit.entering[to];

export const entryOf = (arcs: PairTable, from: number, to: number): number =>
  arcs.values[arcs.offset + arcs.stride * from + to];

export function cycleLength(circuit: Circuit, items: ArrayLike<number>): number {
  let length = arcCost(circuit, items[items.length - 1], items[0]);
  for (let position = 1; position < items.length; position++)
    length += arcCost(circuit, items[position - 1], items[position]);
  return length;
}

/** The dual bound, which holds if no reduced cost is negative. Whole numbers keep it exact. */
export function dualBound(circuit: Circuit): number | undefined {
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
      for (let to = left; to < right; to++)
        if (entryOf(arcs, from, to) !== entryOf(arcs, to, from)) return false;
    }
  }
  return true;
}
