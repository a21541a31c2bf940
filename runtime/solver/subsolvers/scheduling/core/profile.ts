/** Beyond so many segments, the native copy beats a loop. */
const LONGEST_SHIFT_BY_LOOP = 32;

/**
 * What is free of some resources over time, as segments between events, so that no cost depends on the horizon.
 * Each resource is a bit field of one word, under a guard bit: subtracting a demand clears the guard exactly
 * where it does not fit, which tests them all at once.
 */
export class Profile {
  /** Segment k lasts from `times[k]` to `times[k + 1]`. The first time is -Infinity, and the last Infinity. */
  private readonly times: Float64Array;
  private readonly free: Int32Array;
  private count = 0;
  /** The segment of the latest fit. */
  private found = 0;

  constructor(
    private readonly changes: readonly number[],
    private readonly capacities: readonly number[],
    private readonly guards: number,
    userCount: number,
  ) {
    this.times = new Float64Array(changes.length + 2 * userCount + 1);
    this.free = new Int32Array(this.times.length);
  }

  clear(): void {
    const { changes, capacities, times, free } = this;
    this.count = changes.length;
    for (let segment = 0; segment < changes.length; segment++) {
      times[segment] = changes[segment];
      free[segment] = capacities[segment] | this.guards;
    }
    times[this.count] = Number.POSITIVE_INFINITY;
  }

  copy(other: Profile): void {
    const { times, free } = this;
    this.count = other.count;
    this.found = 0;
    for (let segment = 0; segment <= other.count; segment++) {
      times[segment] = other.times[segment];
      free[segment] = other.free[segment];
    }
  }

  /** The earliest start from the finite time `from` on, or Infinity. */
  fit(from: number, duration: number, demand: number): number {
    const { times, free, guards, count } = this;
    let first = this.segmentAt(from);
    let start = from;
    for (let segment = first; times[segment] < start + duration; segment++) {
      if (((free[segment] - demand) & guards) === guards) continue;
      first = segment + 1;
      start = times[first];
      if (first === count) break;
    }
    this.found = first;
    return start;
  }

  /** Takes a demand from the time that `fit` last returned. */
  book(start: number, end: number, demand: number): void {
    const { times, free } = this;
    let segment = this.found;
    if (times[segment] < start) this.split(segment++, start);
    for (; times[segment] < end; segment++) {
      if (times[segment + 1] > end) this.split(segment, end);
      free[segment] -= demand;
    }
  }

  /** The first time from `from` to `to` at which a demand no longer fits, or `to`. */
  freeUntil(from: number, to: number, demand: number): number {
    const { times, free, guards } = this;
    for (let segment = this.segmentAt(from); times[segment] < to; segment++)
      if (((free[segment] - demand) & guards) !== guards) return Math.max(from, times[segment]);
    return to;
  }

  /** Takes a demand at any time at which it fits. */
  take(start: number, end: number, demand: number): void {
    const { times, found } = this;
    if (found >= this.count || times[found] > start || times[found + 1] <= start)
      this.found = this.segmentAt(start);
    this.book(start, end, demand);
  }

  /** Undoes a `take`, and drops the events that only it needed. */
  giveBack(start: number, end: number, demand: number): void {
    this.take(start, end, -demand);
    let segment = this.times[this.found] < start ? this.found + 1 : this.found;
    const first = segment;
    while (this.times[segment] < end) segment++;
    this.join(segment);
    this.join(first);
  }

  private segmentAt(time: number): number {
    const { times } = this;
    let segment = 0;
    for (let span = this.count; span > 1; span -= span >> 1) {
      segment += (span >> 1) & -Number(times[segment + (span >> 1)] <= time);
    }
    return segment;
  }

  private join(segment: number): void {
    const { times, free } = this;
    if (free[segment] !== free[segment - 1]) return;
    const last = --this.count;
    for (let moved = segment; moved <= last; moved++) {
      times[moved] = times[moved + 1];
      free[moved] = free[moved + 1];
    }
  }

  private split(segment: number, time: number): void {
    const { times, free } = this;
    const last = this.count++;
    if (last - segment > LONGEST_SHIFT_BY_LOOP) {
      times.copyWithin(segment + 1, segment, last + 1);
      free.copyWithin(segment + 1, segment, last + 1);
    } else {
      for (let moved = last; moved >= segment; moved--) {
        times[moved + 1] = times[moved];
        free[moved + 1] = free[moved];
      }
    }
    times[segment + 1] = time;
  }
}
