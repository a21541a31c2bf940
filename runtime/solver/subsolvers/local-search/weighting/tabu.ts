import type { Random } from "../../../core/random.ts";
import { Repairs } from "./repairs.ts";
import type { Scores } from "./scores.ts";

const MOST_MOVES_COMPARED = 1500;
const MOST_CONSTRAINTS_READ = 50;
const FIRST_PHASE_STEPS = 5000;
const PHASE_GROWTH = 1.3;
const ROUNDING = 1e-9;

/**
 * Takes the best move that mends a violated constraint. Phases with growing weights, which suit structured
 * constraints, alternate with plain tabu search, which suits random ones.
 */
export class TabuWalk {
  private readonly repairs: Repairs;
  /** By literal: the step from which it may be chosen again. */
  private readonly freeAt: Float64Array;
  private steps = 0;
  private isWeighting = true;
  private phaseSteps = FIRST_PHASE_STEPS;
  private phaseEnd = FIRST_PHASE_STEPS;

  constructor(
    private readonly scores: Scores,
    isBarred: Uint8Array,
    private readonly random: Random,
  ) {
    this.repairs = new Repairs(scores, isBarred, random);
    this.freeAt = new Float64Array(isBarred.length);
  }

  /** The kind of phase that has just succeeded goes on. */
  prolongPhase(): void {
    this.phaseEnd = this.steps + this.phaseSteps;
  }

  /** Needs a violated constraint. */
  step(): void {
    const { scores, repairs, random, freeAt } = this;
    const { violated, penalty, chosen } = scores;
    const { owner } = scores.variables;
    const steps = ++this.steps;
    if (steps >= this.phaseEnd) this.switchPhase();
    repairs.clear();
    const start = random.below(violated.size);
    const read = Math.min(violated.size, MOST_CONSTRAINTS_READ);
    for (let index = 0; index < read && !repairs.isFull(MOST_MOVES_COMPARED); index++)
      repairs.add(violated.members[(start + index) % violated.size]);

    const { literals, size } = repairs;
    let best = -1;
    let least = Number.POSITIVE_INFINITY;
    let ties = 0;
    for (let index = 0; index < size; index++) {
      const literal = literals[index];
      const delta = penalty[literal] - penalty[chosen[owner[literal]]];
      if (delta > least + ROUNDING || freeAt[literal] > steps) continue;
      ties = delta < least - ROUNDING ? 1 : ties + 1;
      least = delta;
      if (ties === 1 || random.below(ties) === 0) best = literal;
    }
    if (best >= 0) {
      const tenure = this.isWeighting
        ? 2 + random.below(3)
        : 2 + random.below(10) + Math.min(violated.size, MOST_CONSTRAINTS_READ);
      freeAt[chosen[owner[best]]] = steps + tenure;
      scores.choose(best);
    }
    if (!this.isWeighting || least < -ROUNDING) return;
    for (let index = Math.min(violated.size, MOST_CONSTRAINTS_READ); index > 0; index--)
      scores.raiseWeight(violated.members[(start + index) % violated.size]);
  }

  private switchPhase(): void {
    if (this.isWeighting) this.scores.resetWeights();
    else this.phaseSteps *= PHASE_GROWTH;
    this.isWeighting = !this.isWeighting;
    this.prolongPhase();
  }
}
