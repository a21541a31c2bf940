import type { Random } from "../core/random.ts";
import type { Move } from "../subsolvers/local-search/general/moves/move.ts";

const WHEEL_SIZE = 2048;
/** The part of the work that is shared equally, so that no move is forgotten. */
const EXPLORATION = 0.15;
const MEMORY = 0.95;
const MOST_RARITY = 10;
const WORK_PER_ADAPTATION = 20_000;

/** Shares the work among the moves, in proportion to what each was worth for its work. */
export class MoveChooser {
  private readonly wheel = new Uint8Array(WHEEL_SIZE);
  // By move, fading with time.
  private readonly rewards: Float64Array;
  private readonly work: Float64Array;
  private readonly picks: Float64Array;
  private readonly rarities: Float64Array;
  private picked = 0;
  private workSinceAdaptation = 0;

  constructor(
    private readonly moves: readonly Move[],
    private readonly random: Random,
  ) {
    this.rewards = new Float64Array(moves.length);
    this.work = new Float64Array(moves.length).fill(1);
    this.picks = new Float64Array(moves.length).fill(1);
    this.rarities = new Float64Array(moves.length);
    this.adapt();
  }

  /** Undoes the bias of the latest pick. Without it, large moves would heat the search, and heat favour them. */
  get rarity(): number {
    return this.rarities[this.picked];
  }

  pick(): Move {
    this.picked = this.wheel[this.random.below(WHEEL_SIZE)];
    return this.moves[this.picked];
  }

  /** Credits the move that was picked last. */
  record(reward: number, work: number): void {
    this.rewards[this.picked] += reward;
    this.work[this.picked] += work;
    this.picks[this.picked]++;
    this.workSinceAdaptation += work;
    if (this.workSinceAdaptation > WORK_PER_ADAPTATION) this.adapt();
  }

  private adapt(): void {
    const { rewards, work, picks, moves } = this;
    const yields = rewards.map((reward, move) => (reward + 0.1) / (work[move] + 100));
    const totalYield = sumOf(yields);
    const rates = yields.map((each, move) => {
      const shareOfWork = EXPLORATION / moves.length + ((1 - EXPLORATION) * each) / totalYield;
      return (shareOfWork * picks[move]) / work[move];
    });
    // Each move has one slot besides its share.
    const slotsPerRate = (WHEEL_SIZE - moves.length) / sumOf(rates);
    for (let move = 0, filled = 0; move < moves.length; move++) {
      this.wheel.fill(move, Math.round(filled));
      const slots = 1 + rates[move] * slotsPerRate;
      filled += slots;
      this.rarities[move] = Math.min(MOST_RARITY, WHEEL_SIZE / moves.length / slots);
      if (picks[move] < 1) continue;
      rewards[move] *= MEMORY;
      work[move] *= MEMORY;
      picks[move] *= MEMORY;
    }
    this.workSinceAdaptation = 0;
  }
}

const sumOf = (numbers: Float64Array): number => numbers.reduce((sum, each) => sum + each, 0);
