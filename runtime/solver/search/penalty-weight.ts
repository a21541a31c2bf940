const RATE = 0.03;
/** Until the first violation, the price is known to be too high. */
const FIRST_FALL = 0.8;
const HIGHEST = 1e30;
/** After so many adjustments without a feasible solution, the way back is taken to be lost. */
const PATIENCE = 300;

/** What a unit of violation costs in one objective. It keeps the search near the edge of feasibility. */
export class Price {
  value = Number.NaN;
  private wasViolated = false;
  private absence = 0;
  private atDeparture = 0;

  constructor(private readonly feasibleShare: number) {}

  /** `cost` is the objective's value, and `floor` the least price of any effect. */
  adjust(isFeasible: boolean, cost: number, floor: number): void {
    if (Number.isNaN(this.value)) this.value = 1 + (Math.abs(cost) || 0);
    this.wasViolated ||= !isFeasible;
    const factor = this.wasViolated
      ? Math.exp(2 * RATE * (this.feasibleShare - Number(isFeasible)))
      : FIRST_FALL;
    this.value = Math.min(HIGHEST, Math.max(1 / HIGHEST, floor, this.value * factor));
  }

  /** True when the search should return to a feasible solution, at a price that will keep it nearer. */
  isLost(wasFeasible: boolean): boolean {
    if (wasFeasible) this.absence = 0;
    if (this.absence++ === 0) this.atDeparture = this.value;
    if (this.absence < PATIENCE) return false;
    this.value = Math.sqrt(this.value * this.atDeparture);
    this.absence = 0;
    return true;
  }
}
