import { checkpoint } from "../../../core/interruption.ts";

/** The indices of the keys, least key first and ties in order. Several times as fast as a sort with a comparator. */
export function ascendingOrder(keys: Float64Array): Int32Array {
  const sorted = keys.slice().sort();
  checkpoint();
  const order = new Int32Array(keys.length);
  const ties = new Int32Array(keys.length);
  for (let index = 0; index < keys.length; index++) {
    let low = 0;
    for (let high = keys.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (sorted[middle] < keys[index]) low = middle + 1;
      else high = middle;
    }
    order[low + ties[low]++] = index;
  }
  checkpoint();
  return order;
}
