/** An active row, by the cells of its sides. */
export interface ActiveRow {
  readonly left: number;
  readonly leftFactor: number;
  readonly right: number;
  readonly weight: number;
}

const MOST_CONJUGATE_STEPS = 200;
const SQUARED_PRECISION = 1e-8;

/**
 * The curvature that the penalties of active rows add, `Jᵀ W J` with a sparse Jacobian. It is known, and it is
 * what makes the problem ill-conditioned, so steps solve for it instead of learning it.
 */
export class PenaltyHessian {
  private rows: ActiveRow[] = [];
  // By entry of the Jacobian.
  private axes: number[] = [];
  private cells: number[] = [];
  private slopes: number[] = [];
  // By cell.
  private readonly weights: Float64Array;
  private readonly shifts: Float64Array;
  private readonly weighted: Float64Array;
  // By axis.
  private readonly diagonal: Float64Array;

  constructor(cellCount: number, size: number) {
    this.weights = new Float64Array(cellCount);
    this.shifts = new Float64Array(cellCount);
    this.weighted = new Float64Array(cellCount);
    this.diagonal = new Float64Array(size);
  }

  get hasRows(): boolean {
    return this.slopes.length > 0;
  }

  clear(): void {
    this.rows = [];
    this.axes = [];
    this.cells = [];
    this.slopes = [];
    this.weights.fill(0);
    this.diagonal.fill(0);
  }

  add(row: ActiveRow): void {
    this.rows.push(row);
    this.weights[row.left] += row.weight;
    this.weights[row.right] += row.weight;
  }

  /** Once all rows are added. Cells that no row reads are ignored. */
  addSlope(axis: number, cell: number, slope: number): void {
    if (this.weights[cell] === 0) return;
    this.axes.push(axis);
    this.cells.push(cell);
    this.slopes.push(slope);
    this.diagonal[axis] += this.weights[cell] * slope * slope;
  }

  /** Solves the Newton system on the free axes in place, by preconditioned conjugate gradients. */
  solve(rightSide: Float64Array, inverseDiagonal: Float64Array, isFree: Uint8Array): void {
    const size = rightSide.length;
    const preconditioner = inverseDiagonal.map(
      (each, axis) => isFree[axis] / (1 / each + this.diagonal[axis]),
    );
    const residual = rightSide.slice();
    const direction = new Float64Array(size);
    const product = new Float64Array(size);
    const step = rightSide.fill(0);
    for (let steps = 0, first = 0, previous = 1; steps < MOST_CONJUGATE_STEPS; steps++) {
      let error = 0;
      for (let axis = 0; axis < size; axis++) error += preconditioner[axis] * residual[axis] * residual[axis];
      first ||= error;
      if (!(error > SQUARED_PRECISION * first)) return;
      for (let axis = 0; axis < size; axis++) {
        direction[axis] = preconditioner[axis] * residual[axis] + (error / previous) * direction[axis];
        product[axis] = direction[axis] / inverseDiagonal[axis];
      }
      previous = error;
      this.addProduct(direction, product);
      let curvature = 0;
      for (let axis = 0; axis < size; axis++) curvature += direction[axis] * product[axis];
      for (let axis = 0; axis < size; axis++) {
        step[axis] += (error / curvature) * direction[axis];
        residual[axis] -= (error / curvature) * product[axis];
      }
    }
  }

  /** O(rows + entries). */
  private addProduct(step: Float64Array, product: Float64Array): void {
    const { axes, cells, slopes, shifts, weighted } = this;
    for (const { left, right } of this.rows)
      shifts[left] = shifts[right] = weighted[left] = weighted[right] = 0;
    for (let entry = 0; entry < slopes.length; entry++)
      shifts[cells[entry]] += slopes[entry] * step[axes[entry]];
    for (const { left, leftFactor, right, weight } of this.rows) {
      const term = weight * (leftFactor * shifts[left] - shifts[right]);
      weighted[left] += leftFactor * term;
      weighted[right] -= term;
    }
    for (let entry = 0; entry < slopes.length; entry++)
      product[axes[entry]] += slopes[entry] * weighted[cells[entry]];
  }
}
