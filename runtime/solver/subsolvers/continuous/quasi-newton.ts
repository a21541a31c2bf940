import type { PenaltyHessian } from "./penalty-hessian.ts";
import type { Pausable, Space } from "./space.ts";

export interface Slopes {
  readonly gradient: Float64Array;
  /** An estimate of the Hessian's diagonal without the penalties of active rows, never negative. */
  readonly curvature: Float64Array;
  readonly penaltyHessian: PenaltyHessian;
}

/** A function to minimise, at the point that the space holds. */
export interface Merit {
  /** What the value cannot go below. */
  readonly floor: number;
  /** NaN where undefined. */
  value(): number;
  slopes(): Pausable<Slopes>;
}

/** A step, and how it changed the gradient. */
interface Secant {
  readonly step: Float64Array;
  readonly change: Float64Array;
}

const MOST_SECANTS = 20;
const SUFFICIENT_DECREASE = 1e-4;
/** A step that gains this share of what the slope predicts was too short. */
const NEARLY_LINEAR = 0.8;
const MOST_TRIALS = 30;
const MOST_IDLE_STEPS = 3;
const LEAST_DAMPING = 1e-4;
const MOST_DAMPING = 1e4;

/** L-BFGS projected on the bounds, preconditioned by the curvature's diagonal and the active rows. */
export class QuasiNewton {
  private secants: Secant[] = [];
  /** The least scaled curvature of an axis, over the mean. It grows while steps run into rows that were slack. */
  private damping = LEAST_DAMPING;
  private readonly direction: Float64Array;
  /** 0 for an axis that is pressed against a bound, otherwise 1. */
  private readonly isFree: Uint8Array;
  private readonly inverseDiagonal: Float64Array;

  constructor(private readonly space: Space) {
    this.direction = new Float64Array(space.size);
    this.isFree = new Uint8Array(space.size);
    this.inverseDiagonal = new Float64Array(space.size);
  }

  /** Descends from the space's point until steps gain less than `tolerance` of the value, and stays there. */
  *minimise(merit: Merit, mostSteps: number, tolerance: number): Pausable {
    let point = this.space.point();
    let value = merit.value();
    if (!Number.isFinite(value)) return;
    let slopes = yield* merit.slopes();
    this.secants = [];
    this.damping = LEAST_DAMPING;
    for (let steps = 0, idle = 0; steps < mostSteps && idle < MOST_IDLE_STEPS; steps++) {
      if (this.secants.length === 0 || slopes.penaltyHessian.hasRows) this.precondition(point, slopes);
      const gradient = slopes.gradient.slice();
      this.aim(point, slopes);
      const next = yield* this.searchLine(merit, point, value, gradient);
      if (next === undefined) {
        if (this.secants.length === 0) return;
        this.secants = [];
        idle++;
        continue;
      }
      const reached = merit.value();
      idle = value - reached <= tolerance * Math.abs(reached) ? idle + 1 : 0;
      slopes = yield* merit.slopes();
      const secant = { step: minus(next, point), change: minus(slopes.gradient, gradient) };
      if (this.secants.push(secant) > MOST_SECANTS) this.secants.shift();
      if (steps % MOST_SECANTS === MOST_SECANTS - 1) this.precondition(next, slopes);
      point = next;
      value = reached;
    }
  }

  /** Newton's step along each axis alone, kept within the axis's magnitude. */
  private precondition(point: Float64Array, { gradient, curvature }: Slopes): void {
    const { space, inverseDiagonal } = this;
    const magnitudes = point.map((value, axis) => space.magnitude(axis, value));
    const scaledCurvatures = magnitudes.map(
      (size, axis) => (curvature[axis] * size + Math.abs(gradient[axis])) * size,
    );
    // An axis that is flat here may meet a constraint at the next step.
    const least = (this.damping * scaledCurvatures.reduce((sum, each) => sum + each)) / space.size || 1;
    for (let axis = 0; axis < space.size; axis++) {
      inverseDiagonal[axis] = magnitudes[axis] ** 2 / Math.max(least, scaledCurvatures[axis]);
    }
  }

  /** The two-loop recursion, on the free axes. */
  private aim(point: Float64Array, { gradient, penaltyHessian }: Slopes): void {
    const { direction, isFree, inverseDiagonal } = this;
    const { lower, upper, size } = this.space;
    for (let axis = 0; axis < size; axis++) {
      isFree[axis] = Number(gradient[axis] > 0 ? point[axis] > lower[axis] : point[axis] < upper[axis]);
      direction[axis] = -gradient[axis] * isFree[axis];
    }
    const used: { secant: Secant; secantCurvature: number; share: number }[] = [];
    for (const secant of this.secants.toReversed()) {
      const secantCurvature = this.dot(secant.step, secant.change);
      if (!(secantCurvature > 0)) continue;
      const share = this.dot(secant.step, direction) / secantCurvature;
      this.turn(secant.change, -share);
      used.push({ secant, secantCurvature, share });
    }
    let scale = 1;
    if (used.length > 0 && !penaltyHessian.hasRows) {
      const [{ secant, secantCurvature }] = used;
      scale =
        secantCurvature /
        this.dot(
          secant.change,
          secant.change.map((each, axis) => each * inverseDiagonal[axis]),
        );
    }
    if (penaltyHessian.hasRows) penaltyHessian.solve(direction, inverseDiagonal, isFree);
    else for (let axis = 0; axis < size; axis++) direction[axis] *= scale * inverseDiagonal[axis];
    for (const { secant, secantCurvature, share } of used.reverse()) {
      this.turn(secant.step, share - this.dot(secant.change, direction) / secantCurvature);
    }
  }

  /** Leaves the space at a better point along the direction and returns it, or else at `origin`. */
  private *searchLine(
    merit: Merit,
    origin: Float64Array,
    value: number,
    gradient: Float64Array,
  ): Pausable<Float64Array | undefined> {
    const { space, direction } = this;
    const slope = this.dot(gradient, direction);
    let best: Float64Array | undefined;
    let bestValue = value;
    // A parabola that touches the floor says where to stop; beyond, a repair would go needlessly deep.
    const longest = Math.min(1, (2 * (merit.floor - value)) / slope);
    for (let trials = 0, length = longest; trials < MOST_TRIALS; trials++) {
      if (!(-slope * length > Number.EPSILON * Math.abs(value))) break;
      const trial = origin.map((start, axis) => space.clamp(axis, start + length * direction[axis]));
      space.place(trial);
      if (!space.session.proceed(1)) yield;
      const reached = merit.value();
      const predicted = this.dot(gradient, minus(trial, origin));
      if (reached < bestValue && reached <= value + SUFFICIENT_DECREASE * predicted) {
        best = trial;
        bestValue = reached;
        const damping = length < longest ? this.damping / length : this.damping / 4;
        this.damping = Math.max(LEAST_DAMPING, Math.min(MOST_DAMPING, damping));
        if (length < 1 || reached > value + NEARLY_LINEAR * predicted) return best;
        length *= 4;
      } else if (best) break;
      else {
        const parabolaMinimum = (0.5 * predicted) / (predicted - (reached - value));
        length *= parabolaMinimum > 0.1 ? Math.min(0.5, parabolaMinimum) : 0.1;
      }
    }
    space.place(best ?? origin);
    if (!space.session.proceed(1)) yield;
    return best;
  }

  private dot(a: Float64Array, b: Float64Array): number {
    const { isFree } = this;
    let total = 0;
    for (let axis = 0; axis < a.length; axis++) total += isFree[axis] * a[axis] * b[axis];
    return total;
  }

  private turn(towards: Float64Array, factor: number): void {
    const { direction, isFree } = this;
    for (let axis = 0; axis < direction.length; axis++)
      direction[axis] += isFree[axis] * factor * towards[axis];
  }
}

function minus(a: Float64Array, b: Float64Array): Float64Array {
  const difference = a.slice();
  for (let axis = 0; axis < a.length; axis++) difference[axis] -= b[axis];
  return difference;
}
