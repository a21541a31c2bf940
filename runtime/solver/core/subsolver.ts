/** All that a subsolver and the portfolio know of each other. */

import type { Node } from "../../model/index.ts";
import type { Assignment, Problem } from "./problem.ts";
import type { Random } from "./random.ts";
import type { Costs } from "./score.ts";
import type { SubsolverName } from "./settings.ts";

/** A worker's index, from 0, and the number of workers. */
export interface WorkerPosition {
  readonly index: number;
  readonly count: number;
}

export interface Subsolver {
  readonly name: SubsolverName;
  /** It stays out when this one, listed before it, has a plan. */
  readonly yieldsTo?: SubsolverName;
  /**
   * Undefined when the problem lacks the structure that the subsolver needs. Called on every thread.
   * `earlier` holds the plans of the subsolvers listed before it.
   */
  plan(problem: Problem, earlier?: readonly NamedPlan[]): Plan | undefined;
  /** Why `plan` gave nothing. Only `lspc explain` asks, so it may take its time. None if it takes any problem. */
  refusal?(problem: Problem): Refusal;
}

/** Parts of a problem that a subsolver points at. The user sees them as lines of the source. */
export interface Excerpt {
  /** Nodes of `problem.violations`, which stand for their constraints. */
  readonly violations?: readonly Node[];
  /** Terms of objectives. */
  readonly terms?: readonly Node[];
  /** Any other nodes, decisions among them. */
  readonly expressions?: readonly Node[];
  /** A spelling that this subsolver would recognise. Gets a constraint in place of its violation. */
  hintOn?(node: Node): string | undefined;
}

export interface Refusal {
  /** A clause in the modeller's words, such as "the model has no float decision". */
  readonly reason: string;
  readonly culprits?: Excerpt;
}

/** A subsolver with this share has recognised all that matters, and is faster. */
export const COMPLETE_SHARE = 20;

export interface Plan {
  /** What was recognised, in the modeller's words. */
  readonly structure: string;
  /** What it did not recognise, and evaluates the slow way. */
  residual?(): Excerpt;
  /** The subsolver's share of a worker's time, where the local search has 1. With 0 it stays out. */
  share(worker: WorkerPosition): number;
  /** Its proofs hold for floats as they round, not only for real numbers. */
  readonly roundsAsTheModel?: boolean;
  /** Loads what the search needs. The program's thread cannot wait, so such a plan never runs there. */
  load?(): Promise<void>;
  /** Called at the subsolver's first turn. */
  start(session: Session): Search;
}

export interface NamedPlan {
  readonly name: string;
  readonly plan: Plan;
}

export interface Search {
  /** Goes on from where it paused, until `proceed` says no. Returning earlier means that it is finished. */
  run(): void;
}

export interface Session {
  readonly worker: WorkerPosition;
  readonly random: Random;
  /** Compare every incremental result with the reference evaluator, and throw at a difference. */
  readonly checked: boolean;
  /** The share of the budget that is spent, from 0 to 1; NaN without a limit. It keeps runs repeatable. */
  readonly progress: number;
  /** Infinite without a time limit. */
  readonly secondsLeft: number;
  /** True once the whole search has ended, not only this turn. `proceed` keeps it current. */
  readonly isOver: boolean;
  /** Those of the best solution of any subsolver. Infinite before the first. */
  readonly bestCosts: Costs;
  /** By objective: the best bound so far. */
  readonly bounds: readonly number[];

  /** Counts iterations, and says whether the turn goes on. Cheap; call it at least every few milliseconds. */
  proceed(iterations: number): boolean;
  /**
   * For work that cannot return and resume, once `proceed` has said no: the other subsolvers take their turns
   * inside this call, which returns at the caller's next turn or at the end of the search.
   */
  awaitTurn(): void;
  /** The solution of `bestCosts`, or the problem's start. */
  bestAssignment(): Assignment;
  /**
   * Reports a solution, and returns whether it is the new best. If so, `take` is called later, from another
   * of these methods or after the turn, and must give that solution until the next successful offer.
   */
  offer(costs: Costs, take: () => Assignment): boolean;
  /** No solution that is optimal in the objectives before `rank` has that objective below `bound`. */
  proveBound(rank: number, bound: number): void;
  proveInfeasible(): void;
}
