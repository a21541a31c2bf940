import type { Node } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import type { Session } from "../../core/subsolver.ts";
import { Network } from "../../evaluation/index.ts";
import { Conditions, type Row } from "./conditions.ts";
import { Differences } from "./differences.ts";
import { findKinks, rowsOfKink } from "./kinks.ts";
import { Lagrangian } from "./lagrangian.ts";
import { PointEvaluator } from "./point-evaluator.ts";
import { QuasiNewton } from "./quasi-newton.ts";
import { type Pausable, Space } from "./space.ts";

const MOST_ROUNDS = 24;
/** Below this error the scales stay, since multipliers converge only while the function stays the same. */
const SETTLED_ERROR = 1e-3;
const ROUNDS_BETWEEN_REPAIRS = 4;
const STEPS_PER_ROUND = 300;
const REPAIR_STEPS = 100;
const PENALTY_GROWTH = 5;
const LARGEST_PENALTY = 1e9;
/** The scaled error of the rows at which the polish ends, and the relative gain at which a descent does. */
const ROW_PRECISION = 1e-9;
const VALUE_PRECISION = 1e-13;

/** The local method: the method of multipliers on a smooth restatement of the problem. */
export class Polish {
  readonly evaluator: PointEvaluator;
  /** The floats, then a variable for each kink. Without kinks, the evaluator itself. */
  private readonly smooth: Space;
  private readonly conditions: Conditions;
  private readonly kinkRows: Row[];
  private readonly differences: Differences;
  private readonly descent: QuasiNewton;

  constructor(
    private readonly problem: Problem,
    session: Session,
    floats: readonly Node[],
    varies: Uint8Array,
  ) {
    const conditions = new Conditions(problem, varies);
    // A second network would call each external function again.
    const kinks = problem.graph.externals.length > 0 ? [] : findKinks(problem, conditions, varies);
    this.conditions = conditions;
    this.kinkRows = kinks.flatMap((kink) => rowsOfKink(problem, kink));
    const sides = [...conditions.rows, ...this.kinkRows].flatMap(({ left, right }) => [left, right ?? left]);
    const roots = [...problem.objectives, ...sides];
    const exact = new Network(problem, [...roots, ...conditions.facts, ...problem.violations]);
    this.evaluator = new PointEvaluator(exact, session, floats);
    this.smooth =
      kinks.length === 0
        ? this.evaluator
        : new Space(new Network(problem, roots, kinks), session, [...floats, ...kinks]);
    this.differences = new Differences(this.smooth);
    this.descent = new QuasiNewton(this.smooth);
  }

  /** Improves one objective from the evaluator's point, without worsening those ranked before it. */
  *run(rank: number): Pausable {
    const { evaluator, smooth, problem } = this;
    if (smooth !== evaluator) {
      smooth.network.load(evaluator.network.assignment());
      smooth.place(Float64Array.from(smooth.nodes, (node) => evaluator.read(node)));
    }
    const earlier = problem.objectives
      .slice(0, rank)
      .map((left): Row => ({ kind: "inequality", left, limit: evaluator.read(left) }));
    const rows = [...this.conditions.select((node) => evaluator.read(node)), ...this.kinkRows, ...earlier];
    const lagrangian = this.lagrangianOf(rows, problem.objectives[rank]);
    if (rows.length === 0)
      yield* this.descent.minimise(lagrangian, MOST_ROUNDS * STEPS_PER_ROUND, VALUE_PRECISION);
    else yield* this.followRows(lagrangian, rows);
  }

  private *followRows(lagrangian: Lagrangian, rows: readonly Row[]): Pausable {
    if (!Number.isFinite(lagrangian.value())) yield* this.repair(rows);
    for (let round = 0, error = 1; round < MOST_ROUNDS && lagrangian.penalty < LARGEST_PENALTY; round++) {
      if (error > SETTLED_ERROR) yield* lagrangian.calibrate();
      // While the multipliers are rough, precision would be wasted.
      const tolerance = Math.max(VALUE_PRECISION, 1e-6 * Math.min(1, error) ** 2);
      yield* this.descent.minimise(lagrangian, STEPS_PER_ROUND, tolerance);
      const previous = error;
      error = lagrangian.updateMultipliers();
      if (Number.isNaN(error) || (error < ROW_PRECISION && tolerance === VALUE_PRECISION)) break;
      if (error > previous / 4) lagrangian.penalty *= PENALTY_GROWTH;
      // The iterates near the optimum from outside, and a search may end before they arrive.
      if (round % ROUNDS_BETWEEN_REPAIRS === 1) {
        const outside = this.smooth.point();
        yield* this.repair(rows);
        this.smooth.place(outside);
        if (!this.smooth.session.proceed(1)) yield;
      }
    }
    yield* this.repair(rows);
  }

  /** Moves to a feasible point nearby. With no objective to drown it, a violation can shrink to rounding. */
  private *repair(rows: readonly Row[]): Pausable {
    if (this.offer() === 0) return;
    const violation = this.lagrangianOf(rows, undefined);
    yield* violation.calibrate();
    yield* this.descent.minimise(violation, REPAIR_STEPS, 1e-3);
  }

  private lagrangianOf(rows: readonly Row[], objective: Node | undefined): Lagrangian {
    return new Lagrangian(this.smooth, this.differences, rows, objective, () => this.offer());
  }

  /** Offers the current point, and returns its true violation. */
  private offer(): number {
    if (this.smooth !== this.evaluator) this.evaluator.place(this.smooth.point());
    return this.evaluator.offer()[0];
  }
}
