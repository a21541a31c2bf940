import { type Graph, type Node, Op, type Value } from "../../model/index.ts";

/** A value for each of a problem's decisions, in their order. Sets ascend. */
export type Assignment = readonly Value[];

/** What is known of every node whatever the decisions. For an array or a collection, of its elements. */
export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** 1 unless the node is known to be always defined and finite. */
  readonly partial: Uint8Array;
}

/**
 * A presolved model, which is all that subsolvers see. Its graph also holds nodes that nothing uses.
 *
 * - Decisions are booleans, ints, floats, lists and sets. An interval became an int start, an int length
 *   unless a constraint fixed it, and a boolean presence when optional.
 * - Equal expressions are one node, and lambdas at one depth share their parameters.
 * - `Linear` stands for `Sum`, `Sub`, `Dist` and constant factors; `Leq` and `Lt` for `Geq` and `Gt`;
 *   `Leq` for `Lt` on ints; `Prod` for squares.
 * - Where a tie depends on how floats round, `Linear` and `Prod` keep the model's order and nesting.
 * - No constraint is an `And`, and every objective is minimised.
 */
export interface Problem {
  readonly graph: Graph;
  readonly bounds: Bounds;
  readonly decisions: readonly Node[];
  readonly constraints: readonly Node[];
  /**
   * Distances to feasibility, never undefined: one per constraint, then one per objective that may be
   * undefined. A solution is feasible when all are 0.
   */
  readonly violations: readonly Node[];
  readonly objectives: readonly Node[];
  /** The program's initial values, moved into their domains. */
  readonly start: Assignment;
  /** False when the program gave no initial value. */
  readonly hasStart: boolean;
  /** The order in which floats are added can decide a comparison, and the network has an order of its own. */
  readonly hasTies: boolean;
  /** Some compared sums are so large that they round by more than a proof in real numbers allows for. */
  readonly hasCoarseTies: boolean;
}

/** The payload of a list decision that must hold its whole domain. No constraint repeats that duty. */
export const PERMUTATION = 1;

export function isPermutation(graph: Graph, node: Node): boolean {
  return graph.op(node) === Op.ListDecision && graph.payload(node) === PERMUTATION;
}

export function isCollectionDecision(graph: Graph, node: Node): boolean {
  return graph.op(node) === Op.ListDecision || graph.op(node) === Op.SetDecision;
}
