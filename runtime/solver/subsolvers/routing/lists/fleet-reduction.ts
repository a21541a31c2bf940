import type { Session } from "../../../core/subsolver.ts";
import type { Solutions } from "./state/solutions.ts";
import type { State } from "./state/state.ts";
import type { Steps } from "./steps.ts";
import type { Weights } from "./weights.ts";

const FIRST_PATIENCE = 20;
const PATIENCE_GROWTH = 1.5;
const RESTART_PENALTY = 3;

/**
 * Lowers an objective that counts routes, which small steps seldom do. It dissolves a route and keeps it closed, until
 * the others have absorbed its items or the search gives up.
 */
export class FleetReduction {
  /** In rounds. */
  private patience = FIRST_PATIENCE;
  private rounds = 0;

  constructor(
    private readonly state: State,
    private readonly solutions: Solutions,
    private readonly weights: Weights,
    private readonly steps: Steps,
    private readonly session: Session,
  ) {}

  /** Call once a round, when a feasible solution is known. */
  advance(rank: number): void {
    const { session, solutions } = this;
    const isClosed = Number.isFinite(this.steps.ruinAndRecreate.inserter.mostRoutes);
    const isAhead = solutions.costs[rank + 1] < session.bestCosts[rank + 1];
    if (isClosed && isAhead && ++this.rounds < this.patience) return;
    if (this.rounds >= this.patience) this.patience *= PATIENCE_GROWTH;
    this.rounds = 0;
    solutions.moveTo(session.bestAssignment());
    this.closeRoute();
  }

  end(): void {
    this.steps.ruinAndRecreate.inserter.mostRoutes = Number.POSITIVE_INFINITY;
  }

  private closeRoute(): void {
    const { state, steps, weights } = this;
    const { random } = this.session;
    const { used, routes } = random.pick(state.layout.fleets);
    if (used.size < 2) return;
    const candidates = [0, 1, 2].map(() => routes[used.members[random.below(used.size)]]);
    steps.ruinAndRecreate.inserter.mostRoutes = used.size - 1;
    weights.limitPenalties(RESTART_PENALTY);
    weights.apply(0);
    steps.useFullPrecision();
    const shortest = candidates.reduce((a, b) => (b.count < a.count ? b : a));
    if (steps.ruinAndRecreate.dissolve(shortest)) this.solutions.commit();
    else state.rollback();
  }
}
