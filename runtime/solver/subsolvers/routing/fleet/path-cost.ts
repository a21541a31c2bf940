import { type ArcFunction, type Arcs, arcOf, type PathSum } from "../../../structure/routing/routing.ts";

/** Stands for the item before the first of a route, and after the last. */
export const DEPOT = -1;
const SYMMETRY_SAMPLES = 500;

/** A `PathSum` with every part present, so that hot loops need no tests. */
export class PathCost {
  /** Takes the place of the table. */
  readonly compute: ArcFunction | undefined;
  readonly values: Float64Array;
  readonly offset: number;
  readonly stride: number;
  readonly scale: number;
  readonly items: Float64Array;
  readonly first: Float64Array;
  readonly last: Float64Array;

  /** `zeros` has one 0 for each item. */
  constructor(
    sum: PathSum,
    zeros: Float64Array,
    readonly isCycle = false,
  ) {
    const table = typeof sum.arcs === "function" ? undefined : sum.arcs;
    this.compute = typeof sum.arcs === "function" ? sum.arcs : undefined;
    this.values = table?.values ?? zeros;
    this.offset = table?.offset ?? 0;
    this.stride = table?.stride ?? 0;
    this.scale = sum.arcScale;
    this.items = sum.items ?? zeros;
    this.first = sum.first ?? zeros;
    this.last = sum.last ?? zeros;
  }

  get hasArcs(): boolean {
    return this.compute !== undefined || this.stride > 0;
  }

  arc(from: number, to: number): number {
    if (this.compute !== undefined) return this.scale * this.compute(from, to);
    return this.scale * this.values[this.offset + this.stride * from + to];
  }

  /** Either end may be the depot. */
  leg(from: number, to: number): number {
    if (from === DEPOT) return to === DEPOT ? 0 : this.first[to];
    return to === DEPOT ? this.last[from] : this.arc(from, to);
  }

  /** What it adds to visit `item` between two neighbours. */
  detour(before: number, item: number, after: number): number {
    return this.leg(before, item) + this.items[item] + this.leg(item, after) - this.leg(before, after);
  }

  total(route: Int32Array, count: number): number {
    if (count === 0) return 0;
    let total = this.first[route[0]] + this.items[route[0]];
    for (let position = 1; position < count; position++)
      total += this.arc(route[position - 1], route[position]) + this.items[route[position]];
    if (this.isCycle) total += this.arc(route[count - 1], route[0]);
    return total + this.last[route[count - 1]];
  }
}

/** Tested on a sample, so it may only steer a search, never settle a cost. */
export function seemsSymmetric(arcs: Arcs, itemCount: number): boolean {
  for (let sample = 0; sample < SYMMETRY_SAMPLES; sample++) {
    const [from, to] = samplePair(sample, itemCount);
    if (arcOf(arcs, from, to) !== arcOf(arcs, to, from)) return false;
  }
  return true;
}

/** Pairs of items that spread evenly over all pairs. */
export function samplePair(sample: number, itemCount: number): [number, number] {
  return [
    Math.floor(((sample * 0.754877) % 1) * itemCount),
    Math.floor(((sample * 0.56984) % 1) * itemCount),
  ];
}
