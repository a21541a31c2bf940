import { toleranceAt } from "../../../../model/index.ts";
import type { Dimension } from "./rules.ts";

const ROUNDING = 1e-9;

/** No packing costs less. Infinite when there is none. */
export function leastPrice(dimensions: readonly Dimension[], prices: Float64Array): number {
  let binCount = 1;
  let price = 0;
  for (const { weights, capacities } of dimensions) {
    // The model forgives floats a small excess, so a proof must too.
    const isExact = weights.every(Number.isInteger) && capacities.every(Number.isInteger);
    const room = capacities.map((capacity) => (isExact ? capacity : capacity + 2 * toleranceAt(capacity)));
    const largest = room.reduce((most, capacity) => Math.max(most, capacity));
    if (largest === 0 || largest === Number.POSITIVE_INFINITY) continue;
    binCount = Math.max(binCount, leastBinCount(weights, largest));
    price = Math.max(price, fractionalPrice(weights, room, prices));
  }
  if (binCount > prices.length) return Number.POSITIVE_INFINITY;
  const cheapest = prices.toSorted().subarray(0, binCount);
  return Math.max(prices.every(Number.isInteger) ? Math.ceil(price) : price, sumOf(cheapest));
}

const sumOf = (values: Float64Array): number => values.reduce((total, value) => total + value, 0);

/**
 * Martello and Toth's L2, which includes L1, the total weight over the capacity. Items over half a bin need
 * one each; the items from some weight up must fit beside those that leave room for it, or in further bins.
 */
function leastBinCount(weights: Float64Array, capacity: number): number {
  const sorted = weights.toSorted();
  const smallCount = sorted.filter((weight) => 2 * weight <= capacity).length;
  let small = 0;
  let room = 0;
  let further = 0;
  for (let index = smallCount - 1, large = smallCount; index >= 0; index--) {
    small += sorted[index];
    for (; large < sorted.length && sorted[large] + sorted[index] <= capacity; large++)
      room += capacity - sorted[large];
    further = Math.max(further, Math.ceil((small - room) / capacity - ROUNDING));
  }
  return sorted.length - smallCount + further;
}

/** The price of enough room, if parts of bins could be bought. */
function fractionalPrice(weights: Float64Array, room: Float64Array, prices: Float64Array): number {
  const bins = [...prices.keys()].filter((bin) => room[bin] > 0);
  let rest = sumOf(weights);
  let price = 0;
  for (const bin of bins.sort((a, b) => prices[a] / room[a] - prices[b] / room[b])) {
    const taken = Math.min(rest, room[bin]);
    price += (prices[bin] * taken) / room[bin];
    rest -= taken;
  }
  return price * (1 - ROUNDING);
}
