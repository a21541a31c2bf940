import { toleranceAt } from "../../../../model/index.ts";
import type { Dimension } from "../../../structure/packing/rules.ts";

const ROUNDING = 1e-9;

/** No packing costs less. Infinite when there is none. */
export function leastCost(dimensions: readonly Dimension[], binCosts: Float64Array): number {
  let binCount = 1;
  let cost = 0;
  for (const { weights, capacities } of dimensions) {
    // The model forgives floats a small excess, so a proof must too.
    const isExact = weights.every(Number.isInteger) && capacities.every(Number.isInteger);
    const room = capacities.map((capacity) => (isExact ? capacity : capacity + 2 * toleranceAt(capacity)));
    const largest = room.reduce((most, capacity) => Math.max(most, capacity));
    if (largest === 0 || largest === Number.POSITIVE_INFINITY) continue;
    binCount = Math.max(binCount, leastBinCount(weights, largest));
    cost = Math.max(cost, fractionalCost(weights, room, binCosts));
  }
  if (binCount > binCosts.length) return Number.POSITIVE_INFINITY;
  const cheapest = binCosts.toSorted().subarray(0, binCount);
  return Math.max(binCosts.every(Number.isInteger) ? Math.ceil(cost) : cost, sumOf(cheapest));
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

/** The cost of enough room, if parts of bins could be bought. */
function fractionalCost(weights: Float64Array, room: Float64Array, binCosts: Float64Array): number {
  const bins = [...binCosts.keys()].filter((bin) => room[bin] > 0);
  let rest = sumOf(weights);
  let cost = 0;
  for (const bin of bins.sort((a, b) => binCosts[a] / room[a] - binCosts[b] / room[b])) {
    const taken = Math.min(rest, room[bin]);
    cost += (binCosts[bin] * taken) / room[bin];
    rest -= taken;
  }
  return cost * (1 - ROUNDING);
}
