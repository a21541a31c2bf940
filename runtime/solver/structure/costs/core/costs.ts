/** Terms of an objective whose deltas can be kept in tables: what recognition hands to local search. */
import type { Node } from "../../../../model/index.ts";
import type { Cardinality } from "./cardinalities.ts";
import type { Encoding, LocationCosts } from "./encoding.ts";

/** Work that yields often, so that it can be spread over turns. */
export type Slices<Result> = Generator<void, Result>;

export interface CostStructure {
  readonly description: string;
  /** The terms of the objective that the model holds. */
  readonly terms: readonly Node[];
  /** The decisions that the moves change. */
  readonly decisions: readonly Node[];
  /** The constraints that the moves keep. */
  readonly constraints: readonly Node[];
  /** Gives undefined when the data turn out not to suit. */
  tabulate(): Slices<CostModel | undefined>;
}

export type CostModel = PairModel | PlacementModel | FacilityModel;

/** A term on two variables, seen from one. Its table has a row for each of that one's values. */
export interface Link {
  readonly neighbour: number;
  readonly table: number;
  readonly weight: number;
}

/** Variables are indices into `decisions`, and their values count from 0. */
export interface PairModel {
  readonly kind: "pairs";
  /** No variable is in two. */
  readonly cardinalities: readonly Cardinality[];
  readonly decisions: readonly Node[];
  readonly ownCosts: readonly number[][];
  /** By variable, in the order of the neighbours. */
  readonly links: readonly Link[][];
  readonly entries: readonly number[];
}

/** Square tables with empty diagonals. Over all layers, `flows[u][v] * distances[site u][site v]` is the pair's cost. */
export interface Layer {
  readonly flows: Float64Array;
  readonly distances: Float64Array;
}

/** Units go on sites: the list's positions on its items, or the other way round if `isInverse`. */
export interface PlacementModel {
  readonly kind: "placement";
  readonly list: Node;
  /** Where the list is in an assignment. */
  readonly index: number;
  readonly isInverse: boolean;
  readonly size: number;
  readonly constant: number;
  /** By unit, then site. */
  readonly ownCosts: Float64Array;
  readonly layers: readonly Layer[];
}

export interface FacilityModel {
  readonly kind: "facilities";
  /** Each client's facilities come cheapest first. */
  readonly location: LocationCosts;
  readonly encoding: Encoding;
  readonly leastOpen: number;
}
