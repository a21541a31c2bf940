import type { Assignment, Problem } from "../../../../core/problem.ts";
import type { Costs } from "../../../../core/score.ts";
import type { Search, Session } from "../../../../core/subsolver.ts";
import type { Timeline } from "../../../../structure/tasks/events.ts";
import { scheduleSubsolver } from "../../index.ts";
import { type Nominal, nominalOf } from "./problem.ts";
import { NominalSession } from "./session.ts";

export interface Proposal {
  readonly assignment: Assignment;
  readonly costs: Costs;
}

/** Runs the searches for shops and projects on the nominal problem. Their orders are for the decoder to repair. */
export class NominalSearch {
  isFinished = false;
  private proposed: Costs | undefined;

  private constructor(
    private readonly nominal: Nominal,
    private readonly session: NominalSession,
    private readonly search: Search,
  ) {}

  /** Undefined unless the nominal problem is another one, and is recognised. */
  static start(
    problem: Problem,
    timeline: Timeline,
    solution: Assignment,
    outer: Session,
  ): NominalSearch | undefined {
    const nominal = nominalOf(problem, timeline, solution);
    const plan = nominal && scheduleSubsolver.plan(nominal.problem);
    if (!nominal || !plan) return undefined;
    const session = new NominalSession(nominal.problem, outer);
    return new NominalSearch(nominal, session, plan.start(session));
  }

  /** Gives the best schedule if it is new. */
  takeTurn(): Proposal | undefined {
    const { session } = this;
    this.search.run();
    this.isFinished = session.isSolved;
    const assignment = session.bestAssignment();
    if (session.bestCosts === this.proposed || session.bestCosts[0] === Number.POSITIVE_INFINITY)
      return undefined;
    this.proposed = session.bestCosts;
    return { assignment: this.nominal.restore(assignment), costs: session.bestCosts };
  }
}
