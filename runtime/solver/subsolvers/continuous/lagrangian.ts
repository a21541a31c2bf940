import type { Node } from "../../../model/index.ts";
import { type Row, residualOf } from "./conditions.ts";
import type { Differences } from "./differences.ts";
import type { Merit, Slopes } from "./quasi-newton.ts";
import type { Pausable, Space } from "./space.ts";

/** Without an objective, inequalities are aimed this far inside, in units of their scale. */
const MARGIN = 1e-10;

/** The augmented Lagrangian of an objective and some rows. Without an objective, their squared violation. */
export class Lagrangian implements Merit {
  /** The weight of a violation as large as its row's scale, in units of the objective's scale. */
  penalty = 10;
  private objectiveScale = 1;
  private readonly scales: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly read: (node: Node) => number;

  constructor(
    private readonly space: Space,
    private readonly differences: Differences,
    private readonly rows: readonly Row[],
    private readonly objective: Node | undefined,
    /** Told of each point that the space holds as the descent goes. */
    private readonly onStep: () => void,
  ) {
    this.scales = new Float64Array(rows.length).fill(1);
    this.multipliers = new Float64Array(rows.length);
    this.read = (node) => space.read(node);
  }

  /** Scales the objective and the rows by how fast they change here, so that their units do not matter. */
  *calibrate(): Pausable {
    const { space, differences, objective } = this;
    const steepness = (node: Node | undefined): number =>
      node === undefined ? 0 : Math.sqrt(differences.squaredSlopes[space.network.cellOf[node]]);
    const usable = (scale: number): number => (scale > 1e-100 && scale < 1e100 ? scale : 1);
    differences.penaltyHessian.clear();
    yield* differences.measure();
    this.objectiveScale = usable(steepness(objective));
    this.rows.forEach((row, index) => {
      const scale = steepness(row.left) + steepness(row.right);
      this.scales[index] = usable(Math.max(scale, Math.abs(residualOf(row, this.read))));
    });
  }

  get floor(): number {
    return this.objective === undefined ? 0 : Number.NEGATIVE_INFINITY;
  }

  value(): number {
    const { rows, multipliers, objective } = this;
    let total = objective === undefined ? 0 : this.read(objective);
    for (let index = 0; index < rows.length; index++) {
      const shortfall = this.shortfall(index);
      total += shortfall * (multipliers[index] + 0.5 * this.penaltyWeight(index) * shortfall);
    }
    return total;
  }

  *slopes(): Pausable<Slopes> {
    const { differences, rows, objective } = this;
    const { weights, penaltyHessian } = differences;
    const { cellOf } = this.space.network;
    this.onStep();
    weights.fill(0);
    penaltyHessian.clear();
    if (objective !== undefined) weights[cellOf[objective]] = 1;
    for (let index = 0; index < rows.length; index++) {
      const { kind, left, leftFactor = 1, right } = rows[index];
      const estimate = this.multiplierEstimate(index);
      if (estimate === 0 && kind === "inequality") continue;
      // No probe reports cell 0.
      const rightCell = right === undefined ? 0 : cellOf[right];
      weights[cellOf[left]] += leftFactor * estimate;
      weights[rightCell] -= estimate;
      penaltyHessian.add({
        left: cellOf[left],
        leftFactor,
        right: rightCell,
        weight: this.penaltyWeight(index),
      });
    }
    yield* differences.measure();
    return differences;
  }

  /** Moves the multipliers to their estimates here, and returns the largest scaled error of a row. */
  updateMultipliers(): number {
    let error = 0;
    for (let index = 0; index < this.rows.length; index++) {
      error = Math.max(error, Math.abs(this.shortfall(index)) / this.scales[index]);
      this.multipliers[index] = this.multiplierEstimate(index);
    }
    return error;
  }

  private penaltyWeight(index: number): number {
    return (this.penalty * this.objectiveScale) / this.scales[index] ** 2;
  }

  private residual(index: number): number {
    const row = this.rows[index];
    const hasMargin = this.objective === undefined && row.kind === "inequality";
    return residualOf(row, this.read) + (hasMargin ? MARGIN * this.scales[index] : 0);
  }

  /** The residual, cut off where an inequality is too slack to pull. */
  private shortfall(index: number): number {
    const residual = this.residual(index);
    if (this.rows[index].kind === "equality") return residual;
    return Math.max(residual, -this.multipliers[index] / this.penaltyWeight(index));
  }

  private multiplierEstimate(index: number): number {
    const estimate = this.multipliers[index] + this.penaltyWeight(index) * this.residual(index);
    return this.rows[index].kind === "equality" ? estimate : Math.max(0, estimate);
  }
}
