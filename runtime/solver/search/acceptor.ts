import type { Random } from "../core/random.ts";

/** The Metropolis criterion: a move that adds `delta` passes with probability exp(-delta / temperature). */
export class Acceptor {
  constructor(
    private readonly random: Random,
    public temperature = 0,
  ) {}

  /** Geometric cooling, with `stage` from 0 to 1. */
  cool(hottest: number, coldest: number, stage: number): void {
    this.temperature = hottest * (coldest / hottest) ** stage;
  }

  /** Draws the largest delta that passes. Drawn before a move, it lets the move give up early. */
  threshold(): number {
    return this.temperature * this.random.exponential();
  }

  /** NaN never passes. */
  accepts(delta: number): boolean {
    return delta <= 0 || delta <= this.threshold();
  }
}
