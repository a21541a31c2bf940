import type { Assignment, Problem } from "../../../../core/problem.ts";
import type { Random } from "../../../../core/random.ts";
import { type Costs, isBetter } from "../../../../core/score.ts";
import type { Session, WorkerPosition } from "../../../../core/subsolver.ts";

/** Lets a search of another problem share a session's time. It keeps that search's solutions, and drops its proofs. */
export class NominalSession implements Session {
  readonly worker: WorkerPosition;
  readonly random: Random;
  readonly checked: boolean;
  readonly bounds: number[];
  bestCosts: Costs;
  private best: Assignment;
  private take: (() => Assignment) | undefined;

  constructor(
    problem: Problem,
    private readonly outer: Session,
  ) {
    this.worker = outer.worker;
    this.random = outer.random;
    this.checked = outer.checked;
    this.bounds = problem.objectives.map((objective) => problem.bounds.lower[objective]);
    this.bestCosts = outer.bestCosts.map(() => Number.POSITIVE_INFINITY);
    this.best = problem.start;
  }

  get progress(): number {
    return this.outer.progress;
  }

  get secondsLeft(): number {
    return this.outer.secondsLeft;
  }

  get isOver(): boolean {
    return this.outer.isOver;
  }

  get isSolved(): boolean {
    return this.bestCosts[0] === 0 && this.bounds.every((bound, rank) => this.bestCosts[rank + 1] <= bound);
  }

  proceed(iterations: number): boolean {
    return this.outer.proceed(iterations);
  }

  awaitTurn(): void {
    this.outer.awaitTurn();
  }

  bestAssignment(): Assignment {
    this.best = this.take?.() ?? this.best;
    this.take = undefined;
    return this.best;
  }

  offer(costs: Costs, take: () => Assignment): boolean {
    if (!isBetter(costs, this.bestCosts)) return false;
    this.bestCosts = [...costs];
    this.take = take;
    return true;
  }

  proveBound(rank: number, bound: number): void {
    this.bounds[rank] = Math.max(this.bounds[rank], bound);
  }

  proveInfeasible(): void {}
}
