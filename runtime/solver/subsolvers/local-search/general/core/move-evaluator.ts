import type { Network } from "../../../../evaluation/index.ts";
import { isRounding } from "../../../../search/rounding.ts";
import { TemperatureControl } from "../../../../search/temperature-control.ts";
import type { Penalties } from "./penalties.ts";
import { FEASIBILITY } from "./phases.ts";

/** For each cell that changes. */
const PLATEAU_REWARD = 0.04;
const MOST_REWARD = 20;
const FADING = 0.02;

/** Evaluates the move under trial, by one objective and the penalties. Later objectives break ties. */
export class MoveEvaluator {
  rank = FEASIBILITY;
  /** Of a unit of penalty, in the objective. */
  penaltyWeight = 1;
  /** The change in the penalties that the latest `scaledDelta` found. */
  penalty = 0;
  /** By objective, as of the last commit. */
  readonly costs: Float64Array;
  private readonly cells: Int32Array;
  private readonly controls: TemperatureControl[];
  private readonly feasibilityControl: TemperatureControl;
  /** Of the changes that were accepted lately. */
  private usualSize = 0;
  /** Of the move under trial: 0 if it is level in the current objective, and NaN if it improves an earlier one. */
  private size = 0;

  constructor(
    private readonly network: Network,
    private readonly penalties: Penalties,
  ) {
    const { objectives } = network.problem;
    this.cells = Int32Array.from(objectives, (node) => network.cellOf[node]);
    this.costs = new Float64Array(objectives.length);
    this.controls = objectives.map(() => new TemperatureControl());
    this.feasibilityControl = new TemperatureControl();
  }

  get temperature(): number {
    return this.control.temperature;
  }

  private get control(): TemperatureControl {
    return this.rank === FEASIBILITY ? this.feasibilityControl : this.controls[this.rank];
  }

  aimAt(acceptance: number): void {
    this.feasibilityControl.aimAt(acceptance);
    for (const control of this.controls) control.aimAt(acceptance);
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

  /** The delta of the propagated move in temperatures, at the rank that decides. */
  scaledDelta(importanceWeight: number): number {
    const penalty = this.penalties.change();
    this.penalty = penalty;
    if (this.rank === FEASIBILITY) {
      this.size = Math.abs(penalty);
      return this.feasibilityControl.scaled(penalty, 0, importanceWeight);
    }
    if (penalty <= 0 && this.improvesEarlierRank()) {
      this.size = Number.NaN;
      return Number.NEGATIVE_INFINITY;
    }
    let { rank } = this;
    while (penalty === 0 && rank < this.cells.length - 1 && this.changeOf(rank) === 0) rank++;
    const change = this.changeOf(rank);
    const weighted = this.penaltyWeight * penalty;
    this.size = rank === this.rank ? Math.abs(change + weighted) : 0;
    return this.controls[rank].scaled(change, weighted, importanceWeight);
  }

  /** What the move under trial earns its operator, once accepted: 1 for a change of the usual size. */
  reward(): number {
    const { size } = this;
    if (Number.isNaN(size)) return 1;
    // On a plateau, the move that changes more goes further.
    if (size === 0) return PLATEAU_REWARD * this.network.changedCount;
    const reward = Math.min(MOST_REWARD, size / (this.usualSize || size));
    this.usualSize = this.usualSize * (1 + FADING * (reward - 1)) || Math.min(size, Number.MAX_VALUE);
    return reward || 0;
  }

  private improvesEarlierRank(): boolean {
    for (let rank = 0; rank < this.rank; rank++) {
      const change = this.changeOf(rank);
      if (change !== 0) return change < 0 && this.penalties.violated.size === 0;
    }
    return false;
  }

  /** An undefined objective has a violation of its own, so it counts as unchanged. */
  private changeOf(rank: number): number {
    const change = this.network.values[this.cells[rank]] - this.costs[rank];
    return Number.isNaN(change) || isRounding(change, this.costs[rank]) ? 0 : change;
  }
}
