import type { Problem } from "../../core/problem.ts";
import type { Session } from "../../core/subsolver.ts";
import { type Affine, type Linearisation, linearise } from "../../structure/linear/index.ts";
import type { Neighbourhoods } from "./neighbourhoods.ts";
import { Proofs } from "./proofs.ts";
import type { Repair } from "./repair.ts";
import type { Relaxation } from "./selections.ts";

/** The work on one objective, while those before it stay at their optimum. */
export class Stage {
  readonly ceilings: readonly number[];
  readonly whole: Linearisation;
  readonly objective: Affine;
  readonly proofs: Proofs;
  relaxation?: Relaxation;
  neighbourhoods?: Neighbourhoods;
  /** Where slope scaling ended. */
  scaledPoint?: Float64Array;
  repair?: Repair;
  /** The relaxation was solved, or cannot be. */
  isRelaxed = false;
  /** Wide ints were searched near the relaxation's optimum, if there are any. */
  isBoxed = false;
  /** The whole program has nothing more to tell. */
  isExhausted = false;
  isInfeasible = false;
  /** A tree said "infeasible". HiGHS's presolve errs most often, so the next trees do without it. */
  isSuspect = false;
  /** The best cost before a tree that ended but could not be believed. A better one may narrow the program enough. */
  unprovedCost?: number;
  /** Neighbourhoods get this long before a tree goes on. */
  secondsUntilTree = 0;

  constructor(
    problem: Problem,
    private readonly session: Session,
    readonly rank: number,
    /** The time of the next tree, unless it lasts. */
    public treeSeconds: number,
  ) {
    this.ceilings = session.bestCosts.slice(1, rank + 1);
    this.whole = linearise(problem, new Map(), this.ceilings);
    this.objective = this.whole.objectives[rank];
    this.proofs = new Proofs(problem, session, rank, this.whole.isWellScaled);
  }

  /** Between the best cost and the bound. NaN without a solution. */
  get relativeGap(): number {
    const { cost } = this.proofs;
    return (cost - this.session.bounds[this.rank]) / Math.abs(cost);
  }
}
