import type { Rated } from "./minimiser.ts";

/** In widths of the domains. */
const RADIUS = { first: 0.2, most: 0.4, least: 0.02 };

/** The best point of one valley, and how far from it the models are trusted. */
export class TrustRegion {
  radius: number = RADIUS.first;
  /** The latest point could not be told from the centre, for the noise. */
  isRough = false;
  private failures = 0;

  constructor(
    public centre: Rated,
    private readonly dimension: number,
  ) {}

  get hasConverged(): boolean {
    return this.radius < RADIUS.least;
  }

  succeed(): void {
    this.failures = 0;
    this.radius = Math.min(RADIUS.most, 1.5 * this.radius);
  }

  fail(): void {
    if (++this.failures < Math.max(2, this.dimension / 3)) return;
    this.failures = 0;
    this.radius /= 2;
  }
}
