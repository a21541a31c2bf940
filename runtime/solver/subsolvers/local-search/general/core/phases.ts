import { Cycles } from "../../../../search/cycles.ts";

/** The phase that only lowers violations, heavy terms of the objective among them. */
export const FEASIBILITY = -1;
const FEASIBILITY_SHARE = 0.3;

/** Divides each cycle among the objectives, in rank. One that is settled passes its time on. */
export class Phases {
  /** The objective that has the search's attention, or `FEASIBILITY`. */
  rank = FEASIBILITY;
  /** How far the phase is, from 0 to 1. */
  stage = 0;
  private readonly cycles: Cycles;
  private start = 0;

  /** An objective before the last takes `share` of what is left of the cycle. */
  constructor(
    firstLength: number,
    private readonly lastRank: number,
    private readonly share: number,
  ) {
    this.cycles = new Cycles(firstLength);
  }

  get isLast(): boolean {
    return this.cycles.isLast;
  }

  /** Returns true when a new phase begins. */
  advance(iterations: number, progress: number, isSettled: boolean): boolean {
    const { cycles, rank, start } = this;
    const isNewCycle = cycles.advance(iterations, progress);
    const share = rank === this.lastRank ? 1 : rank === FEASIBILITY ? FEASIBILITY_SHARE : this.share;
    this.stage = Math.min(1, (cycles.stage - start) / (share * (1 - start)) || 0);
    if (!isNewCycle && (rank === this.lastRank || (this.stage < 1 && !isSettled))) return false;
    this.rank = isNewCycle ? FEASIBILITY : rank + 1;
    this.start = cycles.stage;
    this.stage = 0;
    return true;
  }
}
