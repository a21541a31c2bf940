/** A small, fast, seeded generator (the sfc32 recurrence). */
export class Random {
  // In a typed array, the state needs no boxing beyond 31 bits.
  private readonly state: Int32Array;

  constructor(seed: number) {
    this.state = Int32Array.of(0x9e3779b9, seed / 2 ** 32, seed, 1);
    for (let round = 0; round < 16; round++) this.next();
  }

  /** Uniform in [0, 1). */
  next(): number {
    const { state } = this;
    const result = (((state[0] + state[1]) | 0) + state[3]) | 0;
    state[3]++;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return (result >>> 0) * 2 ** -32;
  }

  /** A uniform int in [0, limit), for a limit under 2^31. */
  below(limit: number): number {
    return (this.next() * limit) | 0;
  }

  chance(probability: number): boolean {
    return this.next() < probability;
  }

  pick<T>(choices: ArrayLike<T>): T {
    return choices[this.below(choices.length)];
  }

  /** Exponential with mean 1: how far uphill annealing may go, in temperatures. */
  exponential(): number {
    return -Math.log(1 - this.next());
  }

  shuffle<T extends { length: number; [index: number]: unknown }>(items: T): T {
    for (let last = items.length - 1; last > 0; last--) {
      const other = this.below(last + 1);
      const item = items[last];
      items[last] = items[other];
      items[other] = item;
    }
    return items;
  }
}
