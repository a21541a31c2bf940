/** An active row, by the cells of its sides. */
export interface Spring {
  readonly left: number;
  readonly leftFactor: number;
  readonly right: number;
  readonly stiffness: number;
}

const MOST_CONJUGATE_STEPS = 200;
const SQUARED_PRECISION = 1e-8;

/**
 * The curvature that the penalties of active rows add, `Jᵀ K J` with a sparse Jacobian. It is known, and it is
 * what makes the problem ill-conditioned, so steps solve for it instead of learning it.
 */
export class Springs {
  private springs: Spring[] = [];
  // By entry of the Jacobian.
  private axes: number[] = [];
  private cells: number[] = [];
  private slopes: number[] = [];
  // By cell.
  private readonly stiffness: Float64Array;
  private readonly shifts: Float64Array;
  private readonly forces: Float64Array;
  // By axis.
  private readonly diagonal: Float64Array;

  constructor(cellCount: number, size: number) {
    this.stiffness = new Float64Array(cellCount);
    this.shifts = new Float64Array(cellCount);
    this.forces = new Float64Array(cellCount);
    this.diagonal = new Float64Array(size);
  }

  get isTaut(): boolean {
    return this.slopes.length > 0;
  }

  clear(): void {
    this.springs = [];
    this.axes = [];
    this.cells = [];
    this.slopes = [];
    this.stiffness.fill(0);
    this.diagonal.fill(0);
  }

  add(spring: Spring): void {
    this.springs.push(spring);
    this.stiffness[spring.left] += spring.stiffness;
    this.stiffness[spring.right] += spring.stiffness;
  }

  /** Once all springs are added. Cells that no spring holds are ignored. */
  addSlope(axis: number, cell: number, slope: number): void {
    if (this.stiffness[cell] === 0) return;
    this.axes.push(axis);
    this.cells.push(cell);
    this.slopes.push(slope);
    this.diagonal[axis] += this.stiffness[cell] * slope * slope;
  }

  /** Turns a load into the displacement of the free axes under it, by preconditioned conjugate gradients. */
  solve(load: Float64Array, compliance: Float64Array, isFree: Uint8Array): void {
    const size = load.length;
    const ease = compliance.map((each, axis) => isFree[axis] / (1 / each + this.diagonal[axis]));
    const residual = load.slice();
    const direction = new Float64Array(size);
    const response = new Float64Array(size);
    const displacement = load.fill(0);
    for (let steps = 0, first = 0, previous = 1; steps < MOST_CONJUGATE_STEPS; steps++) {
      let error = 0;
      for (let axis = 0; axis < size; axis++) error += ease[axis] * residual[axis] * residual[axis];
      first ||= error;
      if (!(error > SQUARED_PRECISION * first)) return;
      for (let axis = 0; axis < size; axis++) {
        direction[axis] = ease[axis] * residual[axis] + (error / previous) * direction[axis];
        response[axis] = direction[axis] / compliance[axis];
      }
      previous = error;
      this.addResponse(direction, response);
      let work = 0;
      for (let axis = 0; axis < size; axis++) work += direction[axis] * response[axis];
      for (let axis = 0; axis < size; axis++) {
        displacement[axis] += (error / work) * direction[axis];
        residual[axis] -= (error / work) * response[axis];
      }
    }
  }

  /** O(springs + entries). */
  private addResponse(displacement: Float64Array, response: Float64Array): void {
    const { axes, cells, slopes, shifts, forces } = this;
    for (const { left, right } of this.springs)
      shifts[left] = shifts[right] = forces[left] = forces[right] = 0;
    for (let entry = 0; entry < slopes.length; entry++)
      shifts[cells[entry]] += slopes[entry] * displacement[axes[entry]];
    for (const { left, leftFactor, right, stiffness } of this.springs) {
      const force = stiffness * (leftFactor * shifts[left] - shifts[right]);
      forces[left] += leftFactor * force;
      forces[right] -= force;
    }
    for (let entry = 0; entry < slopes.length; entry++)
      response[axes[entry]] += slopes[entry] * forces[cells[entry]];
  }
}
