const FIRST_COLDEST = 2e-5;
const HOTTEST = 0.4;
const MOST_COLDEST = 0.02;
/** The search begins as a plain descent, until so many notes in a row bring no gain. */
const DESCENT_PATIENCE = 20;
const LEAST_COLDEST = 1e-6;
/** Until this stage, the solution that the phase began with is still being randomised. */
const WARM_UP = 0.1;
/** The stage at which the last improvement should come. */
const FREEZING = 0.8;
const LEARNING_RATE = 0.6;
/** From this stage on, the search only descends. */
const QUENCH = 0.9;

/**
 * The share of uphill moves that pass at each stage of a phase. The range moves from one phase to the
 * next, so that the search freezes shortly before the end.
 */
export class Cooling {
  /** The phase's best cost. */
  record = Number.POSITIVE_INFINITY;
  private recordStage = Number.NaN;
  private coldest: number;
  private descentRecord = Number.POSITIVE_INFINITY;
  private stalls = 0;

  /** `span` is the hottest share over the coldest. */
  constructor(
    private readonly span: number,
    freedom: number,
  ) {
    // A small problem has few moves, so a larger share of them must pass for it to leave a local optimum.
    this.coldest = Math.min(MOST_COLDEST, FIRST_COLDEST + 0.2 / freedom ** 2);
  }

  acceptanceAt(stage: number): number {
    if (stage > QUENCH || this.stalls < DESCENT_PATIENCE) return 0;
    return this.coldest * Math.min(this.span, HOTTEST / this.coldest) ** (1 - stage);
  }

  note(cost: number, stage: number): void {
    if (this.stalls < DESCENT_PATIENCE) {
      this.stalls = cost < this.descentRecord ? 0 : this.stalls + 1;
      this.descentRecord = Math.min(this.descentRecord, cost);
    }
    if (stage < WARM_UP || !(cost < this.record)) return;
    this.record = cost;
    this.recordStage = stage;
  }

  restart(): void {
    const shift = this.span ** (LEARNING_RATE * (FREEZING - this.recordStage)) || 1;
    this.coldest = Math.max(LEAST_COLDEST, Math.min(MOST_COLDEST, this.coldest * shift));
    this.record = Number.POSITIVE_INFINITY;
    this.recordStage = Number.NaN;
  }
}
