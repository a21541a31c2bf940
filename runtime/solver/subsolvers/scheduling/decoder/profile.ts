const FOREVER = Number.POSITIVE_INFINITY;
const ROUNDING = 1e-9;

/** What is left of a resource: `free[k]` from `times[k]` until `times[k + 1]`. No cost depends on the horizon. */
export class Profile {
  private times = new Float64Array(16);
  private free = new Float64Array(16);
  private count = 0;
  /** The step that was found last. The next one is mostly near it. */
  private near = 0;

  constructor() {
    this.clear();
  }

  clear(): void {
    this.times[0] = -FOREVER;
    this.times[1] = FOREVER;
    this.free[0] = 0;
    this.count = 1;
    this.near = 0;
  }

  copy(other: Profile): void {
    this.reserve(other.count);
    const { times, free } = this;
    for (let step = 0; step <= other.count; step++) {
      times[step] = other.times[step];
      free[step] = other.free[step];
    }
    this.count = other.count;
    this.near = other.count - 1;
  }

  /** The first time from `start` at which there is room for a length, or until `last` if that comes first. */
  firstFit(start: number, length: number, amount: number, last: number): number {
    const { times, free } = this;
    let fit = start;
    for (let step = this.stepAt(start); times[step] < fit + length && times[step] < last; step++)
      if (free[step] < amount - ROUNDING) fit = times[step + 1];
    return fit;
  }

  take(start: number, end: number, amount: number): void {
    if (!(start < end)) return;
    const first = this.split(start);
    const last = end === FOREVER ? this.count : this.split(end);
    const { free } = this;
    for (let step = first; step < last; step++) free[step] -= amount;
    if (last < this.count && free[last] === free[last - 1]) this.merge(last);
    if (first > 0 && free[first] === free[first - 1]) this.merge(first);
    this.near = Math.min(first, this.count - 1);
  }

  isUnlimitedAt(time: number): boolean {
    return this.free[this.stepAt(time)] === FOREVER;
  }

  /** The sum of the shortages of all steps. */
  shortage(): number {
    let total = 0;
    for (let step = 0; step < this.count; step++) if (this.free[step] < -ROUNDING) total -= this.free[step];
    return total;
  }

  private stepAt(time: number): number {
    const { times } = this;
    let step = this.near;
    while (times[step] > time) step--;
    while (times[step + 1] <= time && step + 1 < this.count) step++;
    this.near = step;
    return step;
  }

  /** The step that begins at a time. */
  private split(time: number): number {
    const before = this.stepAt(time);
    if (this.times[before] === time) return before;
    this.reserve(++this.count);
    const { times, free } = this;
    for (let step = this.count; step > before; step--) {
      times[step] = times[step - 1];
      free[step] = free[step - 1];
    }
    times[before + 1] = time;
    return before + 1;
  }

  private merge(first: number): void {
    const { times, free } = this;
    for (let step = first; step < this.count; step++) {
      times[step] = times[step + 1];
      free[step] = free[step + 1];
    }
    this.count--;
  }

  private reserve(count: number): void {
    if (count < this.times.length) return;
    const { times, free } = this;
    this.times = new Float64Array(2 * count);
    this.free = new Float64Array(2 * count);
    this.times.set(times);
    this.free.set(free);
  }
}
