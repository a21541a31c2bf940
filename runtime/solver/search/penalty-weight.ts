const HIGHEST = 1e30;
const FIRST_FALL = 0.8;

/** What a unit of violation costs. It adapts so that the search oscillates around the edge of feasibility. */
export class PenaltyWeight {
  private isKnownTooHigh = false;

  /**
   * The weight is steady when `feasibleShare` of the adjustments find the search feasible.
   * `step` is the logarithm of the factor up over the factor down.
   */
  constructor(
    public feasibleShare: number,
    private readonly step: number,
    public value = 1,
  ) {}

  /** Starts from an overestimate, which falls quickly until the first violation. */
  startAbove(value: number): void {
    this.value = value;
    this.isKnownTooHigh = true;
  }

  adjust(isFeasible: boolean, least = 0, most = HIGHEST): void {
    this.isKnownTooHigh &&= isFeasible;
    const factor = this.isKnownTooHigh
      ? FIRST_FALL
      : Math.exp(this.step * (this.feasibleShare - Number(isFeasible)));
    this.value = Math.min(most, Math.max(1 / HIGHEST, least, this.value * factor));
  }
}
