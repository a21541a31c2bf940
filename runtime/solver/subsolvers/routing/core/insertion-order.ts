import type { IndexSet } from "../../../core/index-set.ts";
import type { Random } from "../../../core/random.ts";

const MOST_ITEMS_FOR_INSERTION_SORT = 64;

/** Fills the queue with the items by ascending key, with ties at random, and returns their number. */
export function enqueueInOrder(
  queue: Int32Array,
  { members, size }: IndexSet,
  keys: Float64Array | undefined,
  random: Random,
): number {
  for (let index = 0; index < size; index++) {
    const other = random.below(index + 1);
    queue[index] = queue[other];
    queue[other] = members[index];
  }
  if (!keys) return size;
  if (size > MOST_ITEMS_FOR_INSERTION_SORT) queue.subarray(0, size).sort((a, b) => keys[a] - keys[b] || 0);
  for (let index = 1; index < size; index++) {
    const item = queue[index];
    let slot = index;
    for (; slot > 0 && keys[queue[slot - 1]] > keys[item]; slot--) queue[slot] = queue[slot - 1];
    queue[slot] = item;
  }
  return size;
}
