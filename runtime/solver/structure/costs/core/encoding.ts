import type { Node, Value } from "../../../../model/index.ts";
import type { Assignment } from "../../../core/problem.ts";
import type { Network } from "../../../evaluation/index.ts";

/** A client pays the least of `cap` and its costs at the open facilities. */
export interface Client {
  readonly facilities: ArrayLike<number>;
  readonly costs: Float64Array;
  /** Infinite when some facility must be open. */
  readonly cap: number;
}

/** What the terms of an objective add up to. */
export interface LocationCosts {
  readonly clients: Client[];
  /** By facility: the cost of opening it. */
  readonly fees: Float64Array;
  constant: number;
}

/** How a model says which facilities are open. In a state, a closed one has 0 and an open one a positive mark. */
export interface Encoding {
  readonly decisions: readonly Node[];
  readonly constraints: readonly Node[];
  readonly facilityCount: number;
  readonly leastOpen: number;
  readonly mostOpen: number;
  /** Whether `collect` can take a leaf. */
  admits(leaf: Node): boolean;
  collect(leaf: Node, weight: number, location: LocationCosts): void;
  /** Sets the flags of the open facilities to 1. */
  flag(assignment: Assignment, flags: Int32Array): void;
  /** Replaces the flags by marks, which a facility hands on to the one that replaces it. */
  mark?(assignment: Assignment, state: Int32Array): void;
  write(state: Int32Array, assignment: Value[]): void;
  /** Either facility may be `NONE`. */
  mirror(network: Network, closed: number, opened: number, state: Int32Array): void;
}

export const NONE = -1;

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
