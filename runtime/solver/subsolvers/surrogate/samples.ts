import type { Costs } from "../../core/score.ts";
import { byCosts, type Rated } from "./minimiser.ts";

/** A gain below this share of the distance to the median sample is no progress. */
const LEAST_GAIN = 0.01;

/** The points whose costs are known. */
export class Samples {
  /** Best first. */
  readonly all: Rated[] = [];

  get best(): Rated {
    return this.all[0];
  }

  add(sample: Rated): void {
    this.all.push(sample);
    this.all.sort(byCosts);
  }

  /** Whether costs are better than others by enough to matter. */
  gains(costs: Costs, others: Costs): boolean {
    const rank = costs.findIndex((cost, k) => cost !== others[k]);
    if (rank <= 0) return rank === 0 && costs[0] < others[0];
    const values = Float64Array.from(this.all, (sample) => sample.costs[rank])
      .filter(Number.isFinite)
      .sort();
    const spread = Math.abs(values[values.length >> 1] - others[rank]);
    return costs[rank] < others[rank] - (Number.isFinite(spread) ? LEAST_GAIN * spread : 0);
  }
}
