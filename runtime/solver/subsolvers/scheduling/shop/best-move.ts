import type { Random } from "../../../core/random.ts";

const NO_ESTIMATE = 0x3fffffff;

/** The move of least estimate among those considered, with ties drawn evenly. */
export class BestMove {
  estimate = NO_ESTIMATE;
  ties = 0;
  task = 0;
  mode = 0;
  after = 0;
  /** The direction of a shift along the task's machine; 0 for a change of mode. */
  step = 0;

  clear(): void {
    this.estimate = NO_ESTIMATE;
    this.ties = 0;
  }

  consider(random: Random, estimate: number, task: number, mode: number, after: number, step: number): void {
    if (estimate > this.estimate) return;
    this.ties = estimate < this.estimate ? 1 : this.ties + 1;
    if (this.ties > 1 && random.below(this.ties) > 0) return;
    this.estimate = estimate;
    this.task = task;
    this.mode = mode;
    this.after = after;
    this.step = step;
  }
}
