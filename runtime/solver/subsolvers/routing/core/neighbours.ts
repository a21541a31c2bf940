/** Candidate lists: the few items that are worth putting next to each item. */
import { checkpoint } from "../../../core/interruption.ts";
import type { ArcFunction, Arcs } from "../../../structure/routing/routing.ts";
import { descendToNeighbours } from "./neighbour-descent.ts";
import { Shortlists } from "./shortlists.ts";

const MOST_ITEMS_COMPARED = 2000;
/** Distances without any locality defeat the descent. Up to so many items, all pairs are compared then. */
const MOST_ITEMS_COMPARED_AT_NEED = 7000;
const SAMPLED_ITEMS = 16;
const LEAST_RECALL = 0.8;

/**
 * Row `item` of the result, `count` entries from `item * count`, holds the other items that are cheapest to reach
 * from it, nearest first. `count` must be below `itemCount`.
 */
export function nearestNeighbours(arcs: Arcs, itemCount: number, count: number): Int32Array {
  if (typeof arcs === "function") return nearestByFunction(arcs, itemCount, count);
  const { values, offset, stride } = arcs;
  const neighbours = new Int32Array(itemCount * count);
  const distances = new Float64Array(count);
  for (let item = 0; item < itemCount && count > 0; item++) {
    checkpoint();
    const row = offset + stride * item;
    const base = item * count;
    let size = 0;
    // Data is often sorted by place. Starting beside the item then fills the list with near ones at once.
    let other = Math.max(0, item - (count >> 1));
    for (let left = itemCount; left > 0; left--, other = other + 1 === itemCount ? 0 : other + 1) {
      const distance = values[row + other];
      if (other === item || (size === count && !(distance < distances[count - 1]))) continue;
      let slot = size < count ? size++ : count - 1;
      for (; slot > 0 && distances[slot - 1] > distance; slot--) {
        distances[slot] = distances[slot - 1];
        neighbours[base + slot] = neighbours[base + slot - 1];
      }
      distances[slot] = distance;
      neighbours[base + slot] = other;
    }
  }
  return neighbours;
}

/** The same rows from a function. They are exact up to `MOST_ITEMS_COMPARED` items, and beyond may miss a few. */
export function nearestByFunction(distance: ArcFunction, itemCount: number, count: number): Int32Array {
  if (count === 0) return new Int32Array(0);
  if (itemCount > MOST_ITEMS_COMPARED) {
    const rows = descendToNeighbours(distance, itemCount, count);
    if (itemCount > MOST_ITEMS_COMPARED_AT_NEED || recallOf(rows, distance, itemCount) >= LEAST_RECALL)
      return rows;
  }
  const nearest = new Shortlists(itemCount, count);
  for (let item = 0; item < itemCount; item++) {
    checkpoint();
    const start = Math.max(0, item - (count >> 1));
    for (let step = 0; step < itemCount; step++) {
      const other = (start + step) % itemCount;
      if (other !== item) nearest.offer(item, other, distance(item, other));
    }
  }
  return nearest.items;
}

/** On a sample of rows: their length, as a share of all the items that are nearer than their last. */
function recallOf(rows: Int32Array, distance: ArcFunction, itemCount: number): number {
  const count = rows.length / itemCount;
  let total = 0;
  for (let sample = 0; sample < SAMPLED_ITEMS; sample++) {
    const item = Math.floor((sample * itemCount) / SAMPLED_ITEMS);
    const radius = distance(item, rows[(item + 1) * count - 1]);
    let within = 1;
    for (let other = 0; other < itemCount; other++)
      if (other !== item && distance(item, other) < radius) within++;
    total += Math.min(1, count / within);
  }
  return total / SAMPLED_ITEMS;
}
