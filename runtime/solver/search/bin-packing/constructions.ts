/** First packings. Each leaves `UNPLACED` the items for which it finds no room. */

import { UNPLACED } from "../../structure/packing/partition.ts";
import type { BinRules } from "../../structure/packing/rules.ts";
import { Filler } from "./filler.ts";

/** All dimensions as one: each counts by its share of the total weight. */
export interface Sizes {
  readonly ofItem: Float64Array;
  readonly ofBin: Float64Array;
}

const SLACK_EFFORT = 20_000;
/** Weightless items must be worth placing too. */
const LEAST_SIZE = 1e-6;

export function sizesOf({ dimensions, conflicts, forbidden }: BinRules): Sizes {
  const ofItem = Float64Array.from(conflicts, (others) => others.length / conflicts.length);
  const ofBin = new Float64Array(forbidden.length).fill(LEAST_SIZE);
  for (const { weights, capacities } of dimensions) {
    const total = weights.reduce((sum, weight) => sum + weight);
    if (total === 0) continue;
    const scale = weights.length / total;
    for (let item = 0; item < ofItem.length; item++) ofItem[item] += scale * weights[item];
    for (let bin = 0; bin < ofBin.length; bin++) ofBin[bin] += scale * Math.min(total, capacities[bin]);
  }
  return { ofItem: ofItem.map((size) => Math.max(LEAST_SIZE, size)), ofBin };
}

const largestFirst = ({ ofItem }: Sizes): number[] =>
  [...ofItem.keys()].sort((a, b) => ofItem[b] - ofItem[a]);

/** Each item, from the largest, goes to the fullest bin that takes it, or else opens the next of `bins`. */
export function* bestFit(
  rules: BinRules,
  sizes: Sizes,
  bins: readonly number[],
): Generator<number, Int32Array> {
  const { dimensions, conflicts, forbidden } = rules;
  const binOf = new Int32Array(conflicts.length).fill(UNPLACED);
  const rooms = dimensions.map(({ capacities }) => capacities.slice());
  const slack = sizes.ofBin.slice();
  const isUsed = new Uint8Array(bins.length);
  const barredFor = new Int32Array(bins.length).fill(UNPLACED);
  const takes = (bin: number, item: number): boolean => {
    for (let axis = 0; axis < rooms.length; axis++)
      if (dimensions[axis].weights[item] > rooms[axis][bin]) return false;
    return barredFor[bin] !== item && !forbidden[bin].has(item);
  };
  const used: number[] = [];
  const place = (item: number): void => {
    for (const other of conflicts[item]) if (binOf[other] !== UNPLACED) barredFor[binOf[other]] = item;
    let best = UNPLACED;
    for (const bin of used)
      if ((best === UNPLACED || slack[bin] < slack[best]) && takes(bin, item)) best = bin;
    if (best === UNPLACED) best = bins.find((bin) => !isUsed[bin] && takes(bin, item)) ?? UNPLACED;
    if (best === UNPLACED) return;
    if (!isUsed[best]) used.push(best);
    isUsed[best] = 1;
    binOf[item] = best;
    slack[best] -= sizes.ofItem[item];
    for (let axis = 0; axis < rooms.length; axis++) rooms[axis][best] -= dimensions[axis].weights[item];
  };
  for (const item of largestFirst(sizes)) {
    place(item);
    yield 1;
  }
  return binOf;
}

/** Each bin in turn takes the largest item left, and those that leave it the least slack. */
export function* leastSlack(
  rules: BinRules,
  sizes: Sizes,
  bins: readonly number[],
): Generator<number, Int32Array> {
  const binOf = new Int32Array(sizes.ofItem.length).fill(UNPLACED);
  const filler = new Filler(rules);
  let left = largestFirst(sizes);
  for (const bin of bins) {
    filler.begin(bin, [], 0);
    for (let index = 0; index < left.length && filler.count === 0; index++) filler.offer(left[index]);
    if (filler.count === 0) continue;
    const largest = filler.candidates[0];
    binOf[largest] = bin;
    filler.begin(bin, [largest], 1);
    for (const item of left) if (item !== largest) filler.offer(item);
    const full = sizes.ofBin[bin] - sizes.ofItem[largest] - 2 * LEAST_SIZE;
    if (filler.choose(sizes.ofItem, 0, full, left.length + SLACK_EFFORT)) {
      for (let index = 0; index < filler.count; index++)
        if (filler.isChosen[index]) binOf[filler.candidates[index]] = bin;
    }
    left = left.filter((item) => binOf[item] === UNPLACED);
    yield 1;
  }
  return binOf;
}
