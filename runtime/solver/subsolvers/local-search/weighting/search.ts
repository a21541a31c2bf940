import type { Problem } from "../../../core/problem.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import type { System } from "../../../structure/discrete/system.ts";
import { Publisher } from "../core/publisher.ts";
import { BudgetWalk } from "./budget-walk.ts";
import { DomainWalk } from "./domain-walk.ts";
import type { Walk } from "./walk.ts";

const STEPS_PER_ITERATION = 4;
const TRIAL_TURNS = 30;

/** Runs a walk, and keeps its bound just under the best solution of any subsolver. */
export class WeightedSearch implements Search {
  private readonly publisher: Publisher;
  private readonly walk: Walk;
  /** The best value known, in the units of the aim. */
  private best = Number.POSITIVE_INFINITY;
  private turns = 0;
  private turnsBehind = 0;

  constructor(
    problem: Problem,
    private readonly system: System,
    private readonly session: Session,
  ) {
    const { aim } = system;
    this.publisher = new Publisher(problem, system.variables, session);
    this.walk =
      aim?.kind === "sum"
        ? new BudgetWalk(system, aim.sum, session.random)
        : new DomainWalk(system, session.random);
  }

  /** Whether it has long been behind. */
  get isLosing(): boolean {
    return this.turnsBehind > Math.max(TRIAL_TURNS, this.turns / 2);
  }

  run(): void {
    this.turns++;
    this.turnsBehind = this.publisher.isBehind ? this.turnsBehind + 1 : 0;
    let isOpen = this.catchUp();
    while (isOpen && this.session.proceed(1)) {
      for (let step = 0; step < STEPS_PER_ITERATION && isOpen; step++)
        if (this.walk.step()) isOpen = this.record();
    }
    this.publisher.publish();
  }

  /** Returns whether a better solution may still be found. */
  private record(): boolean {
    const { walk, publisher } = this;
    const isFirst = this.session.bestCosts[0] > 0;
    this.best = walk.value();
    publisher.keep(walk.chosen);
    if (isFirst) publisher.publish();
    return walk.tighten(this.best);
  }

  private catchUp(): boolean {
    const { session, walk } = this;
    const { aim, variables } = this.system;
    const [violation, cost] = session.bestCosts;
    if (violation > 0) return true;
    if (!aim) return false;
    const value = (cost - aim.offset) / aim.scale;
    if (value >= this.best - 1e-9 * Math.abs(value)) return true;
    this.best = value;
    walk.adopt(variables.literalsOf(session.bestAssignment()));
    return walk.tighten(value);
  }
}
