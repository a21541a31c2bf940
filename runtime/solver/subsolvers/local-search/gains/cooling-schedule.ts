import type { Acceptor } from "../../../search/acceptor.ts";
import { Cycles } from "../../../search/cycles.ts";
import type { Tables } from "./core/structure.ts";

const PILOT_COOLING = 0.8;
const MOST_LEVELS = 100;
/** A level of the pilot takes so many sweeps, or so much of the budget if that is less. */
const LEVEL_SWEEPS = 4;
const LEVEL_BUDGET = 0.003;
const DESCENT_BUDGET = 0.1;
const LEAST_LEVEL_CANDIDATES = 512;
const SCALE_SAMPLES = 256;
/** The share of the pilot's descent after which little is left to decide. */
const FROZEN_DESCENT = 0.997;
const FIRST_CYCLE_SWEEPS = 64;
/** From this stage of a cycle on, the best solution is polished. */
const POLISH_STAGE = 0.96;

interface Level {
  readonly temperature: number;
  readonly meanCost: number;
}

/** What the search did since it last asked for a temperature. */
export interface MoveCounts {
  candidates: number;
  uphill: number;
}

/**
 * Sets temperatures whatever the scale of the costs. After a plain descent, a quick pilot cools from disorder
 * until nothing moves. Cycles then dwell on the temperatures at which the pilot's cost fell.
 */
export class CoolingSchedule {
  private readonly levels: Level[] = [];
  private level = { candidates: 0, uphill: 0, costTotal: 0, startProgress: Number.NaN };
  private cycles: Cycles | undefined;
  private hottest = 0;
  private coldest = 0;

  constructor(
    private readonly tables: Tables,
    private readonly easyDescent: number,
    private readonly acceptor: Acceptor,
  ) {}

  /** Returns true when the search should go back to the best solution. */
  advance(counts: MoveCounts, cost: number, progress: number): boolean {
    const { cycles } = this;
    if (!cycles) {
      this.pilot(counts, cost, progress);
      return false;
    }
    const wasPolishing = cycles.stage >= POLISH_STAGE;
    cycles.advance(counts.candidates, progress);
    const stage = cycles.stage / POLISH_STAGE;
    if (stage < 1) this.acceptor.cool(this.hottest, this.coldest, stage);
    else this.acceptor.temperature = (this.coldest * (1 - cycles.stage)) / (1 - POLISH_STAGE);
    return stage >= 1 && !wasPolishing;
  }

  private pilot(counts: MoveCounts, cost: number, progress: number): void {
    const { level, levels, tables } = this;
    if (level.candidates === 0) level.startProgress = progress;
    level.candidates += counts.candidates;
    level.uphill += counts.uphill;
    level.costTotal += cost * counts.candidates;
    const isSampled = level.candidates >= LEAST_LEVEL_CANDIDATES;
    const isMixed =
      level.candidates >= LEVEL_SWEEPS * tables.moveCount ||
      level.uphill >= LEVEL_SWEEPS * tables.state.length;
    const isLate =
      progress - level.startProgress > (this.acceptor.temperature === 0 ? DESCENT_BUDGET : LEVEL_BUDGET);
    if (!(isSampled && isMixed) && !isLate) return;
    this.level = { candidates: 0, uphill: 0, costTotal: 0, startProgress: progress };
    if (this.acceptor.temperature === 0) {
      this.acceptor.temperature = this.medianDelta();
      return;
    }
    levels.push({ temperature: this.acceptor.temperature, meanCost: level.costTotal / level.candidates });
    this.acceptor.temperature *= PILOT_COOLING;
    if ((isSampled && level.uphill === 0) || levels.length === MOST_LEVELS) this.beginCycles();
  }

  private medianDelta(): number {
    const deltas: number[] = [];
    const stride = Math.ceil(this.tables.moveCount / SCALE_SAMPLES);
    for (let count = 0; count < SCALE_SAMPLES * Math.min(stride, SCALE_SAMPLES); count++) {
      const size = Math.abs(this.tables.propose());
      if (size > 0 && size < Number.POSITIVE_INFINITY) deltas.push(size);
    }
    return Float64Array.from(deltas).sort()[deltas.length >> 1] ?? 1;
  }

  private beginCycles(): void {
    const levels = this.levels.filter(({ meanCost }) => Number.isFinite(meanCost));
    const top = Math.max(...levels.map(({ meanCost }) => meanCost));
    const bottom = Math.min(...levels.map(({ meanCost }) => meanCost));
    const lastAbove = (descent: number): number =>
      (levels.findLast(({ meanCost }) => top - meanCost <= descent * (top - bottom)) ?? this.levels[0])
        .temperature;
    this.hottest = lastAbove(this.easyDescent);
    this.coldest = lastAbove(FROZEN_DESCENT) * PILOT_COOLING;
    this.cycles = new Cycles(
      FIRST_CYCLE_SWEEPS * Math.max(LEAST_LEVEL_CANDIDATES / 8, this.tables.moveCount),
    );
  }
}
