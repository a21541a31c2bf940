/** Cuts a search into cooling cycles of growing length, of which the last ends with the budget. */
export class Cycles {
  /** How far the current cycle is, from 0 to 1. */
  stage = 0;
  private done = 0;
  private startProgress = Number.NaN;
  /** Whether the current cycle ends with the budget. */
  isLast = false;

  /** `length` is the first cycle's, in iterations. */
  constructor(private length: number) {}

  /** Returns true when a new cycle begins. */
  advance(iterations: number, progress: number): boolean {
    if (Number.isNaN(this.startProgress)) this.startProgress = progress;
    this.done += iterations;
    const ofBudget = (progress - this.startProgress) / (1 - this.startProgress);
    const ofLength = this.done / this.length;
    // A cycle that would take over a fifth of what was left stretches or shrinks to take it all.
    this.isLast ||= ofBudget > 0.05 && ofBudget > 0.2 * ofLength;
    this.stage = Math.min(1, this.isLast ? ofBudget : ofLength);
    if (this.isLast || this.stage < 1) return false;
    this.length *= 2;
    this.done = 0;
    this.stage = 0;
    this.startProgress = progress;
    return true;
  }
}
