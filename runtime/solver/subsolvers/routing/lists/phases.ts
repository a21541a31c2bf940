import type { Session } from "../../../core/subsolver.ts";
import { Cycles } from "../../../search/cycles.ts";
import type { ObjectiveTraits } from "./guide/objective-traits.ts";

const FIRST_CYCLE_STEPS_PER_ITEM = 200;
const FIRST_ATTEMPT_STEPS_PER_ITEM = 10;
/** The descent that comes first takes so many steps per item, or so much of the budget if that is less. */
const DESCENT_STEPS_PER_ITEM = 3;
const LEAST_DESCENT_STEPS = 150;
const DESCENT_BUDGET = 0.05;
/** Of what is left of a cycle, for an objective that has later ones. */
const REDUCTION_SHARE = 0.3;
const LEADING_SHARE = 0.88;
/** An objective that has earned all but this share of its prizes is left to its penalty weight. */
const NEAR_FLOOR = 0.15;

export const DESCENT = -1;

/** After a descent come cycles, of which the last ends with the budget. Each serves the objectives in rank. */
export class Phases {
  /** The objective that the phase serves, or `DESCENT`. */
  rank = DESCENT;
  /** How far the current cooling is, from 0 to 1. */
  stage = 1;
  /** Of this phase. */
  steps = 0;
  private readonly cycles: Cycles;
  /** The cycle's stage when the phase began. */
  private start = 0;
  /** An objective that may reach its bound is annealed in growing attempts, so that it passes its time on early. */
  private attempts: Cycles | undefined;

  constructor(
    private readonly traits: readonly ObjectiveTraits[],
    private readonly finishes: readonly ((total: number) => number)[],
    private readonly itemCount: number,
    private readonly session: Session,
  ) {
    this.cycles = new Cycles(FIRST_CYCLE_STEPS_PER_ITEM * itemCount);
  }

  get hasLater(): boolean {
    return this.rank < this.traits.length - 1;
  }

  /** How many steps the whole phase will have for each item. */
  get stepsPerItem(): number {
    return this.steps / Math.max(this.progress(), 1e-3) / this.itemCount;
  }

  /** Returns true when a new phase begins. */
  advance(steps: number): boolean {
    const { cycles, session } = this;
    this.steps += steps;
    if (this.rank === DESCENT && this.goesOnDescending()) return false;
    let isNew = cycles.advance(steps, session.progress) || this.rank === DESCENT;
    if (isNew) this.begin(0, steps);
    while (this.hasLater && (this.progress() >= 1 || this.isSettled())) {
      this.begin(this.rank + 1, steps);
      isNew = true;
    }
    this.attempts?.advance(steps, this.progress());
    this.stage = this.attempts?.stage ?? this.progress();
    return isNew;
  }

  private goesOnDescending(): boolean {
    const isLate = this.steps >= LEAST_DESCENT_STEPS && this.session.progress > DESCENT_BUDGET;
    return this.steps < DESCENT_STEPS_PER_ITEM * this.itemCount && !isLate;
  }

  private begin(rank: number, steps: number): void {
    this.rank = rank;
    this.start = this.cycles.stage;
    this.steps = steps;
    const mayReachBound = this.hasLater && !this.traits[rank].hasArcs;
    this.attempts = mayReachBound ? new Cycles(FIRST_ATTEMPT_STEPS_PER_ITEM * this.itemCount) : undefined;
  }

  private progress(): number {
    const { start } = this;
    const share = this.hasLater
      ? this.traits[this.rank].chargesRoutes
        ? REDUCTION_SHARE
        : LEADING_SHARE
      : 1;
    return Math.min(1, (this.cycles.stage - start) / (share * (1 - start)) || 0);
  }

  private isSettled(): boolean {
    const { rank } = this;
    const { bestCosts, bounds } = this.session;
    const floor = this.finishes[rank](this.traits[rank].floor + NEAR_FLOOR * this.traits[rank].prizes);
    const best = bestCosts[rank + 1];
    // Presolve cannot always tell that a total of lateness stops at 0.
    return (
      bestCosts[0] === 0 && (best === 0 || best <= bounds[rank] || best <= floor + 1e-9 * Math.abs(floor))
    );
  }
}
