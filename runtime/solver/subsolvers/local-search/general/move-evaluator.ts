import type { Random } from "../../../core/random.ts";
import type { Network } from "../../../evaluation/index.ts";
import { TemperatureControl } from "../../../search/temperature-control.ts";
import type { Penalties } from "./penalties.ts";
import { FEASIBILITY } from "./phases.ts";

/** Costs that differ by less than this share differ by rounding. */
const ROUNDING = 1e-12;
/** For each cell that changes. */
const PLATEAU_WORTH = 0.04;
const MOST_WORTH = 20;
const FADING = 0.02;
export const REFUSED = -1;

export const isRounding = (change: number, cost: number): boolean =>
  Math.abs(change) < ROUNDING * Math.abs(cost) && !Number.isInteger(change);

/** Decides on the move under trial, by one objective and the penalties. Later objectives break ties. */
export class MoveEvaluator {
  rank = FEASIBILITY;
  /** Of a unit of penalty, in the objective. */
  penaltyWeight = 1;
  /** The change in the penalties that the latest verdict found. */
  penalty = 0;
  /** By objective, as of the last commit. */
  readonly costs: Float64Array;
  private readonly cells: Int32Array;
  private readonly thermostats: TemperatureControl[];
  private readonly seeking: TemperatureControl;
  /** Of the changes that were accepted lately. */
  private usualSize = 0;

  constructor(
    private readonly network: Network,
    private readonly penalties: Penalties,
    random: Random,
  ) {
    const { objectives } = network.problem;
    this.cells = Int32Array.from(objectives, (node) => network.cellOf[node]);
    this.costs = new Float64Array(objectives.length);
    this.thermostats = objectives.map(() => new TemperatureControl(random));
    this.seeking = new TemperatureControl(random);
  }

  get temperature(): number {
    return this.thermostat.temperature;
  }

  private get thermostat(): TemperatureControl {
    return this.rank === FEASIBILITY ? this.seeking : this.thermostats[this.rank];
  }

  aimAt(acceptance: number): void {
    this.seeking.aimAt(acceptance);
    for (const thermostat of this.thermostats) thermostat.aimAt(acceptance);
  }

  /** Call after the network commits. */
  noteCosts(): void {
    for (let rank = 0; rank < this.cells.length; rank++)
      this.costs[rank] = this.network.values[this.cells[rank]];
  }

  /** By how much the propagated move is uphill. */
  delta(): number {
    const penalty = this.penalties.change();
    return this.rank === FEASIBILITY ? penalty : this.changeOf(this.rank) + this.penaltyWeight * penalty;
  }

  /** `REFUSED`, or what the move is worth: 1 for a change of the usual size. */
  verdict(rarity: number): number {
    const penalty = this.penalties.change();
    this.penalty = penalty;
    if (this.rank === FEASIBILITY) return this.weigh(this.seeking, penalty, 0, rarity);
    for (let rank = 0; rank < this.rank && penalty <= 0; rank++) {
      const change = this.changeOf(rank);
      if (change < 0 && this.penalties.violated.size === 0) return 1;
      if (change !== 0) break;
    }
    let { rank } = this;
    while (penalty === 0 && rank < this.cells.length - 1 && this.changeOf(rank) === 0) rank++;
    return this.weigh(this.thermostats[rank], this.changeOf(rank), this.penaltyWeight * penalty, rarity);
  }

  private weigh(thermostat: TemperatureControl, change: number, surcharge: number, rarity: number): number {
    if (!thermostat.accepts(change, surcharge, rarity)) return REFUSED;
    const size = Math.abs(change + surcharge);
    // On a plateau, the move that changes more goes further.
    if (size === 0 || thermostat !== this.thermostat) return PLATEAU_WORTH * this.network.changedCount;
    const worth = Math.min(MOST_WORTH, size / (this.usualSize || size));
    this.usualSize = this.usualSize * (1 + FADING * (worth - 1)) || Math.min(size, Number.MAX_VALUE);
    return worth || 0;
  }

  /** An undefined objective has a violation of its own, so it counts as unchanged. */
  private changeOf(rank: number): number {
    const change = this.network.values[this.cells[rank]] - this.costs[rank];
    return Number.isNaN(change) || isRounding(change, this.costs[rank]) ? 0 : change;
  }
}
