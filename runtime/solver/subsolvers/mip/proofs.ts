import { isIntegral } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import type { Session } from "../../core/subsolver.ts";

/** How far HiGHS's tolerances may move a float objective. */
const FLOAT_NOISE = 1e-6;

/** Turns what HiGHS says about one objective into proofs, as far as it can be believed. */
export class Proofs {
  /** A solution this close to a bound is optimal. */
  readonly gap: number;
  private readonly isWhole: boolean;

  constructor(
    problem: Problem,
    private readonly session: Session,
    private readonly rank: number,
    private isTrusted: boolean,
  ) {
    this.isWhole = isIntegral(problem.graph.typeOf(problem.objectives[rank]));
    this.gap = this.isWhole ? 0.99 : 1e-9;
  }

  /** The cost of the best feasible solution. */
  get cost(): number {
    const { bestCosts } = this.session;
    return bestCosts[0] === 0 ? bestCosts[this.rank + 1] : Number.POSITIVE_INFINITY;
  }

  get isClosed(): boolean {
    return this.cost <= this.session.bounds[this.rank];
  }

  /** `isFinal` says that the bound is the program's optimum. */
  bound(value: number, isFinal = false): void {
    if (!Number.isFinite(value)) return;
    const { cost } = this;
    const noise = FLOAT_NOISE * Math.max(1, Math.abs(value));
    // 41.2 proves 42, but an exact 41 may come back as 41.0000003.
    const bound = this.isWhole ? Math.ceil(value - 1e-3 - 1e-10 * Math.abs(value)) + 0 : value;
    if (bound > cost + (this.isWhole ? 0 : noise)) this.isTrusted = false;
    if (!this.isTrusted) return;
    const isReached = isFinal && !this.isWhole && cost - bound <= noise;
    this.session.proveBound(this.rank, isReached ? cost : Math.min(bound, cost));
  }

  /** Whether a known solution shows that the program cannot be infeasible. */
  get isFeasible(): boolean {
    return this.rank > 0 || this.session.bestCosts[0] === 0;
  }

  /** What HiGHS says of the program does not hold of the problem. */
  distrust(): void {
    this.isTrusted = false;
  }

  infeasible(): void {
    if (this.isTrusted && !this.isFeasible) this.session.proveInfeasible();
  }
}
