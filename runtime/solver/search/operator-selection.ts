import type { Random } from "../core/random.ts";

const WHEEL_SIZE = 2048;
/** The part of the work that is shared equally, so that no operator is forgotten. */
const EXPLORATION = 0.15;
const MEMORY = 0.95;
const MOST_IMPORTANCE_WEIGHT = 10;
const WORK_PER_ADAPTATION = 20_000;

/** Adaptive roulette-wheel selection: shares the work in proportion to each operator's reward for its work. */
export class OperatorSelector<Operator> {
  private readonly wheel = new Uint8Array(WHEEL_SIZE);
  // By operator, fading with time.
  private readonly rewards: Float64Array;
  private readonly work: Float64Array;
  private readonly picks: Float64Array;
  private readonly importanceWeights: Float64Array;
  private picked = 0;
  private workSinceAdaptation = 0;

  constructor(
    private readonly operators: readonly Operator[],
    private readonly random: Random,
  ) {
    this.rewards = new Float64Array(operators.length);
    this.work = new Float64Array(operators.length).fill(1);
    this.picks = new Float64Array(operators.length).fill(1);
    this.importanceWeights = new Float64Array(operators.length);
    this.adapt();
  }

  /** Undoes the bias of the latest pick. Without it, large moves would raise the temperature, which favours them. */
  get importanceWeight(): number {
    return this.importanceWeights[this.picked];
  }

  pick(): Operator {
    this.picked = this.wheel[this.random.below(WHEEL_SIZE)];
    return this.operators[this.picked];
  }

  /** Credits the operator that was picked last. */
  record(reward: number, work: number): void {
    this.rewards[this.picked] += reward;
    this.work[this.picked] += work;
    this.picks[this.picked]++;
    this.workSinceAdaptation += work;
    if (this.workSinceAdaptation > WORK_PER_ADAPTATION) this.adapt();
  }

  private adapt(): void {
    const { rewards, work, picks, operators } = this;
    const yields = rewards.map((reward, operator) => (reward + 0.1) / (work[operator] + 100));
    const totalYield = sumOf(yields);
    const rates = yields.map((each, operator) => {
      const shareOfWork = EXPLORATION / operators.length + ((1 - EXPLORATION) * each) / totalYield;
      return (shareOfWork * picks[operator]) / work[operator];
    });
    // Each operator has one slot besides its share.
    const slotsPerRate = (WHEEL_SIZE - operators.length) / sumOf(rates);
    for (let operator = 0, filled = 0; operator < operators.length; operator++) {
      this.wheel.fill(operator, Math.round(filled));
      const slots = 1 + rates[operator] * slotsPerRate;
      filled += slots;
      this.importanceWeights[operator] = Math.min(
        MOST_IMPORTANCE_WEIGHT,
        WHEEL_SIZE / operators.length / slots,
      );
      if (picks[operator] < 1) continue;
      rewards[operator] *= MEMORY;
      work[operator] *= MEMORY;
      picks[operator] *= MEMORY;
    }
    this.workSinceAdaptation = 0;
  }
}

const sumOf = (numbers: Float64Array): number => numbers.reduce((sum, each) => sum + each, 0);
