import type { Node } from "../../model/index.ts";
import type { Assignment, Problem } from "../core/problem.ts";
import { Network } from "../evaluation/index.ts";

const UNDEFINED_VIOLATION = 1e30;

/** Adds `weight` times the value of `node` to one of the totals. */
export interface ResidualTerm {
  readonly node: Node;
  readonly weight: number;
  readonly total: number;
}

/**
 * Sums of the terms that a subsolver has no faster way to compute, kept current by a network.
 * Edit `network`, call `evaluate` as often as needed, then `commit` or `rollback`.
 */
export class Residual {
  readonly network: Network;
  /** As of the latest `evaluate`. A term that is undefined or infinite counts as 0. */
  readonly totals: Float64Array;
  /** By total: how many of its terms are undefined or infinite. */
  readonly undefinedCounts: Float64Array;
  /** By total: what the terms that grew have added since the last commit. */
  readonly increases: Float64Array;
  /** By total. With none, the total is exactly 0, whatever rounding has left behind. */
  private readonly nonzeroCounts: Float64Array;
  /** The three arrays above, end to end, and their copy as of the last commit. */
  private readonly current: Float64Array;
  private readonly committed: Float64Array;
  /** The terms of each cell, as linked lists. */
  private readonly firstTerm: Int32Array;
  private readonly nextTerm: Int32Array;
  private readonly weights: Float64Array;
  private readonly totalOf: Int32Array;

  /** The numeric nodes in `given` are computed by the subsolver, and set as decisions are. */
  constructor(
    problem: Problem,
    private readonly terms: readonly ResidualTerm[],
    totalCount: number,
    given: readonly Node[] = [],
  ) {
    this.network = new Network(problem, [...new Set(terms.map(({ node }) => node))], given);
    this.current = new Float64Array(3 * totalCount);
    this.committed = new Float64Array(3 * totalCount);
    this.increases = new Float64Array(totalCount);
    this.totals = this.current.subarray(0, totalCount);
    this.undefinedCounts = this.current.subarray(totalCount, 2 * totalCount);
    this.nonzeroCounts = this.current.subarray(2 * totalCount);
    this.weights = Float64Array.from(terms, ({ weight }) => weight);
    this.totalOf = Int32Array.from(terms, ({ total }) => total);
    this.firstTerm = new Int32Array(this.network.values.length).fill(-1);
    this.nextTerm = Int32Array.from(terms, ({ node }, term) => {
      const cell = this.network.cellOf[node];
      const next = this.firstTerm[cell];
      this.firstTerm[cell] = term;
      return next;
    });
    this.recount();
  }

  /** Moves to an assignment, and commits. */
  load(assignment: Assignment): void {
    this.network.load(assignment);
    this.recount();
  }

  /** Adds up the committed state afresh, which clears the rounding of updates. O(terms). */
  recount(): void {
    const { values, cellOf } = this.network;
    this.current.fill(0);
    for (let term = 0; term < this.terms.length; term++)
      this.add(term, values[cellOf[this.terms[term].node]], 1);
    copy(this.current, this.committed);
  }

  /** Propagates the edits, and brings the totals up to date. O(changed cells). */
  evaluate(): void {
    const { network, firstTerm, nextTerm, totals } = this;
    const { values, changedCells, committedValues } = network;
    network.propagate();
    copy(this.committed, this.current);
    for (let total = 0; total < totals.length; total++) this.increases[total] = 0;
    for (let entry = 0; entry < network.changedCount; entry++) {
      const cell = changedCells[entry];
      for (let term = firstTerm[cell]; term >= 0; term = nextTerm[term]) {
        this.add(term, committedValues[entry], -1);
        this.add(term, values[cell], 1);
        const increase = this.weights[term] * (values[cell] - (committedValues[entry] || 0));
        if (increase > 0) this.increases[this.totalOf[term]] += increase;
      }
    }
    for (let total = 0; total < totals.length; total++)
      if (this.nonzeroCounts[total] === 0) totals[total] = 0;
  }

  /** Whether some term of a total is not 0, however small. */
  isNonzero(total: number): boolean {
    return this.nonzeroCounts[total] + this.undefinedCounts[total] > 0;
  }

  /** A total of violations as a finite cost, which is 0 only if every one of them is. */
  violation(total: number): number {
    if (!this.isNonzero(total)) return 0;
    const sum = this.totals[total] + UNDEFINED_VIOLATION * this.undefinedCounts[total];
    return Math.max(Number.MIN_VALUE, sum);
  }

  commit(): void {
    this.network.commit();
    copy(this.current, this.committed);
  }

  rollback(): void {
    this.network.rollback();
    copy(this.committed, this.current);
  }

  private add(term: number, value: number, sign: number): void {
    if (value === 0) return;
    const total = this.totalOf[term];
    if (Number.isFinite(value)) {
      this.totals[total] += sign * this.weights[term] * value;
      this.nonzeroCounts[total] += sign;
    } else this.undefinedCounts[total] += sign;
  }
}

/** For so few numbers, a loop is faster than `set`. */
function copy(source: Float64Array, target: Float64Array): void {
  for (let index = 0; index < source.length; index++) target[index] = source[index];
}
