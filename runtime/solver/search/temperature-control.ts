/** Uphill deltas are counted by their exponent and first two binary digits, as 32-bit floats. */
const BIN_SHIFT = 21;
const BIN_COUNT = 1 << (31 - BIN_SHIFT);
const DELTAS_PER_UPDATE = 256;
/** The counts reach back over so many deltas that pass, within these limits on all deltas. */
const REMEMBERED_PASSES = 10;
const SHORTEST_MEMORY = 2000;
const LONGEST_MEMORY = 50_000;
/** A delta of more temperatures than this is taken never to pass. */
const CUTOFF = 40;

const asFloat = new Float32Array(1);
const asBits = new Int32Array(asFloat.buffer);

/** Finds the temperature at which a wanted share of uphill moves passes, whatever the scale of the costs. */
export class TemperatureControl {
  /** 0 until the first uphill move. */
  temperature = 0;
  private acceptance = 0.01;
  /** By bin: how many recent deltas it holds, and their sum. */
  private readonly counts = new Float64Array(BIN_COUNT);
  private readonly sums = new Float64Array(BIN_COUNT);
  private lowestBin = BIN_COUNT;
  private highestBin = 0;
  private deltas = 0;

  /** With 0 nothing passes, and the temperature is kept for later. */
  aimAt(acceptance: number): void {
    this.acceptance = acceptance;
  }

  /**
   * The change and its penalty in temperatures, for an acceptor at temperature 1.
   * Only the change sets the temperature, not a penalty on it, or each would drive the other up.
   * `weight` is how many moves this one stands for, and must not be far below 1.
   */
  scaled(change: number, penalty = 0, weight = 1): number {
    const isFrozen = this.acceptance === 0;
    if (!isFrozen && change > 0 && change < Number.POSITIVE_INFINITY) this.record(change, weight);
    const delta = change + penalty;
    return delta === 0 ? 0 : delta / (isFrozen ? 0 : this.temperature);
  }

  private record(delta: number, weight: number): void {
    asFloat[0] = delta;
    const bin = asBits[0] >> BIN_SHIFT;
    this.counts[bin] += weight;
    this.sums[bin] += weight * delta;
    this.lowestBin = Math.min(this.lowestBin, bin);
    this.highestBin = Math.max(this.highestBin, bin);
    if (this.temperature === 0) this.temperature = delta / 5;
    if (++this.deltas % DELTAS_PER_UPDATE === 0 || this.deltas < 32) this.update();
  }

  /** The median. */
  private typicalDelta(): number {
    const { counts } = this;
    let left = 0;
    for (let bin = this.lowestBin; bin <= this.highestBin; bin++) left += counts[bin] / 2;
    let bin = this.lowestBin;
    for (; left > counts[bin]; bin++) left -= counts[bin];
    return this.sums[bin] / counts[bin];
  }

  /** One Newton step, on the logarithms of the temperature and of the share that passes. O(bins). */
  private update(): void {
    const { counts, sums, acceptance } = this;
    const memory = Math.max(SHORTEST_MEMORY, Math.min(LONGEST_MEMORY, REMEMBERED_PASSES / acceptance));
    const kept = 1 - DELTAS_PER_UPDATE / Math.min(memory, 2 * DELTAS_PER_UPDATE + this.deltas / 4);
    const typical = this.typicalDelta();
    let all = 0;
    let passing = 0;
    let slope = 0;
    for (let bin = this.lowestBin; bin <= this.highestBin; bin++) {
      if (counts[bin] === 0) continue;
      const delta = sums[bin] / counts[bin];
      const height = delta / this.temperature;
      // Tiny steps count for little, or they alone would make up the share while the search is frozen.
      const weight = counts[bin] * Math.min(1, delta / typical);
      const passes = height < CUTOFF ? weight * Math.exp(-height) : 0;
      all += weight;
      passing += passes;
      if (passes > 0) slope += passes * height;
      const fading = counts[bin] < 0.01 ? 0 : kept;
      counts[bin] *= fading;
      sums[bin] *= fading;
    }
    const step = passing === 0 ? 1 : Math.log((acceptance * all) / passing) / Math.max(2, slope / passing);
    this.temperature *= Math.exp(Math.max(-1, Math.min(1, step)));
  }
}
