import { checkpoint } from "../../../core/interruption.ts";
import type { Random } from "../../../core/random.ts";
import { ascendingOrder } from "../core/ascending-order.ts";
import { tabulate } from "../core/tabulate.ts";
import { nearest } from "./candidates.ts";
import { type Circuit, cycleLength, entryOf } from "./circuit.ts";
import { LinKernighan } from "./lin-kernighan.ts";
import { Tour } from "./tour.ts";

const FEWEST_SEGMENTS = 5;
const MOST_SEGMENTS = 300;
const COARSENING = 3;
const WIDTH = 10;
const ROUNDING = 1e-12;
const KICKS = 100;

/**
 * Cuts a tour at its longest edges, and puts the segments in a better order. Sparse candidates hardly link clusters,
 * but the ends of these segments are few enough for a table.
 */
export function reorderSegments(circuit: Circuit, tour: Int32Array, random: Random): Int32Array {
  let items = tour;
  let count = Math.min(circuit.size, MOST_SEGMENTS - random.below(MOST_SEGMENTS / 2));
  // Among many segments, the near ends may again all lie in one cluster.
  for (; count >= FEWEST_SEGMENTS; count = Math.floor(count / COARSENING))
    items = Int32Array.from(reordered(circuit, items, count, random));
  return items;
}

function reordered(circuit: Circuit, items: Int32Array, count: number, random: Random): number[] {
  const { size, isSymmetric } = circuit;
  const lengths = new Float64Array(size).map((_, position) =>
    entryOf(circuit, items[(position || size) - 1], items[position]),
  );
  const cuts = ascendingOrder(lengths)
    .slice(size - count)
    .sort();
  const segments = Array.from(cuts, (cut, index) =>
    index + 1 < count
      ? [...items.subarray(cut, cuts[index + 1])]
      : [...items.subarray(cut), ...items.subarray(0, cuts[0])],
  );
  const order = shorten(circuitOfEnds(circuit, segments), random);
  if (!isSymmetric) return Array.from(order).flatMap((segment) => segments[segment]);
  const isTaken = new Uint8Array(count);
  const first = order[0] >> 1 === order[1] >> 1 ? 0 : 1;
  return Array.from(order).flatMap((_, step) => {
    const end = order[(first + step) % order.length];
    if (isTaken[end >> 1]++) return [];
    return end % 2 === 0 ? segments[end >> 1] : segments[end >> 1].reverse();
  });
}

/** A directed segment is one item. Any other is its two ends, with an edge too cheap to leave out. */
function circuitOfEnds(circuit: Circuit, segments: readonly number[][]): Circuit {
  const { isSymmetric } = circuit;
  const ends = segments.flatMap((segment) => [segment[0], segment[segment.length - 1]]);
  const size = isSymmetric ? ends.length : segments.length;
  const table = tabulate((from, to) => {
    if (!isSymmetric) return entryOf(circuit, ends[2 * from + 1], ends[2 * to]);
    return from >> 1 === to >> 1 ? 0 : entryOf(circuit, ends[from], ends[to]);
  }, size);
  const tie = 4 * table.values.reduce((widest, cost) => Math.max(widest, Math.abs(cost)), 0);
  for (let end = 0; isSymmetric && end < size; end++) table.values[size * end + (end ^ 1)] = -tie;
  const zeros = new Float64Array(size);
  return { ...table, compute: undefined, size, isSymmetric, leaving: zeros, entering: zeros };
}

/** Chained Lin-Kernighan from the items' own order, with double bridges between segments. */
function shorten(circuit: Circuit, random: Random): Int32Array {
  const { size, isSymmetric } = circuit;
  const tour = new Tour(size);
  tour.load(tour.items.map((_, item) => item));
  const leastGain = ROUNDING * circuit.values.reduce((widest, cost) => Math.max(widest, Math.abs(cost)), 0);
  const linKernighan = new LinKernighan(circuit, nearest(circuit, WIDTH), tour, leastGain);
  for (let item = 0; item < size; item++) linKernighan.enqueue(item);
  let least = Number.POSITIVE_INFINITY;
  for (let kick = 0; ; kick++) {
    checkpoint();
    while (linKernighan.waiting > 0) linKernighan.improveNext();
    const length = cycleLength(circuit, tour.items);
    if (length < least) {
      least = length;
      tour.commit();
    } else tour.undo();
    if (kick === KICKS) return tour.items;
    const gaps = tour.positions.filter((_, item) => !isSymmetric || tour.previous(item) !== (item ^ 1));
    const cuts = random.shuffle(gaps).slice(0, 4);
    for (const cut of cuts) {
      linKernighan.enqueue(tour.items[cut]);
      linKernighan.enqueue(tour.previous(tour.items[cut]));
    }
    tour.reorder(cuts);
  }
}
