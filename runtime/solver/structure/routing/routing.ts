/** A family of lists as vehicles and their routes: what recognition hands to the searches. */
import type { Node } from "../../../model/index.ts";

/** A number for each ordered pair of items: `values[offset + stride * from + to]`. Often the model's own table. */
export interface PairTable {
  readonly values: Float64Array;
  readonly offset: number;
  readonly stride: number;
}

export type ArcFunction = (from: number, to: number) => number;

/** Arcs are computed on demand where their table would be large. */
export type Arcs = PairTable | ArcFunction;

export function arcOf(arcs: Arcs, from: number, to: number): number {
  return typeof arcs === "function" ? arcs(from, to) : arcs.values[arcs.offset + arcs.stride * from + to];
}

/**
 * A sum along a route. It is 0 for an empty route. For any other it is
 * `first[first item] + arcScale × Σ arcs + Σ items + last[last item]`, a fixed cost being part of `first`.
 * Vehicles that are alike share these objects, so `===` tells them apart.
 */
export interface PathSum {
  readonly arcs?: Arcs;
  readonly arcScale: number;
  readonly items?: Float64Array;
  readonly first?: Float64Array;
  readonly last?: Float64Array;
}

/** A load, a length, a duration or a count that is bounded. */
export interface Limit {
  readonly sum: PathSum;
  readonly most: number;
  /** The running total of `sum.items` must stay from `least` to `most` at every position, not only at the end. */
  readonly isRunning: boolean;
  readonly least: number;
}

export function dependsOnOrder({ sum }: Limit): boolean {
  return Boolean(sum.arcs ?? sum.first ?? sum.last);
}

/**
 * The time at the first item is `max(earliest, fromDepot)`, and at each later one
 * `max(earliest[to], time[from] + stay[from] + travel(from, to))`. No time may pass `latest`, and
 * `time[last] + stay[last] + toDepot[last]` may not pass `horizon`. Absent bounds are infinite.
 */
export interface Timing {
  readonly travel: Arcs | undefined;
  readonly stay: Float64Array;
  readonly earliest: Float64Array;
  readonly latest: Float64Array;
  readonly fromDepot: Float64Array;
  readonly toDepot: Float64Array;
  readonly horizon: number;
}

export interface Vehicle {
  readonly list: Node;
  /** Equal for vehicles that can be exchanged, as far as the recognised structure goes. */
  readonly kind: number;
  /** By objective; undefined where the route has no recognised part in it. */
  readonly costs: readonly (PathSum | undefined)[];
  readonly limits: readonly Limit[];
  readonly timing: Timing | undefined;
  /** By item: 0 where this vehicle may not serve it. Undefined when it may serve all. */
  readonly allowed: Uint8Array | undefined;
}

/** Two items on one route, or both unserved; when ordered, `first` comes before `second`. */
export interface Pair {
  readonly first: number;
  readonly second: number;
  readonly isOrdered: boolean;
}

export interface Routing {
  readonly itemCount: number;
  /** No item is on two of them. An extra list that only collects the unserved items is not among them. */
  readonly vehicles: readonly Vehicle[];
  /** That extra list or set. */
  readonly unservedCollection: Node | undefined;
  /** By item: 1 if it may stay unserved. Serving it earns its prize through `PathSum.items`. */
  readonly isOptional: Uint8Array;
  readonly pairs: readonly Pair[];
  /**
   * For one vehicle that holds every item: the scale of the arc from its last item back to its first is
   * `arcScale` too, in each of its costs.
   */
  readonly isCycle: boolean;
  /** By objective: its recognised part is this plus the vehicles' costs. */
  readonly offsets: readonly number[];
  /**
   * By objective: its value, given the total of its recognised part and its residual. Never decreasing, and the
   * identity unless the model rounds that total, as in `round(100 * total) / 100`, or puts a floor under it.
   */
  readonly finishes: readonly ((total: number) => number)[];
  /**
   * By objective: true for one that holds a total of lateness or overload, 0 exactly when the timings and limits
   * hold. The searches treat those as constraints, as long as they find a way to serve everything.
   * Such an objective has costs too when the model adds that total to them with a heavy weight.
   */
  readonly isSoftened: readonly boolean[];
  readonly residual: Residual;
}

/** What was not recognised, and needs a `Network`. */
export interface Residual {
  /** Nodes of `problem.violations`. */
  readonly violations: readonly Node[];
  /** By objective: the weighted nodes to add to its recognised part. */
  readonly terms: readonly (readonly (readonly [node: Node, weight: number])[])[];
  /** The decisions outside the family. */
  readonly decisions: readonly Node[];
}
