/** The temperature falls by so much, as a logarithm, for each uphill move that passes. */
const GAIN = 0.05;
/** So many uphill deltas are only looked at. */
const FIRST_DELTAS = 20;

/**
 * Holds the temperature at which a wanted share of uphill moves passes. It needs only to be told whether each passed,
 * so it suits a search that gives up on most trials before it knows their deltas.
 */
export class Thermostat {
  private least = Number.POSITIVE_INFINITY;
  private seen = 0;

  get isCalibrated(): boolean {
    return this.seen >= FIRST_DELTAS;
  }

  get temperature(): number {
    return this.isCalibrated ? this.least : 0;
  }

  /** `delta` is infinite if it is not known. */
  record(delta: number, hasPassed: boolean, wantedShare: number): void {
    if (this.isCalibrated) this.least *= Math.exp(GAIN * (wantedShare - Number(hasPassed)));
    else if (Number.isFinite(delta)) {
      this.least = Math.min(this.least, delta);
      this.seen++;
    }
  }
}
