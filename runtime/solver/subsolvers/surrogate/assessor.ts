import { Evaluator, Graph, type Node, spend } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { Random } from "../../core/random.ts";
import type { Costs } from "../../core/score.ts";
import type { Point } from "./box.ts";
import type { CostlyCalls } from "./calls.ts";
import { type Mode, StandIns } from "./stand-ins.ts";

/** In standard deviations of the predictions. */
export interface Attitude {
  /** How much better than predicted the objectives are taken to be. */
  readonly optimism: number;
  /** How far the results may be off without breaking a constraint. */
  readonly caution: number;
}

/** More predicted results than this are varied together, with random signs, instead of one by one. */
const MOST_PROBES = 6;
const SIGNS = new Random(1).shuffle(Array.from({ length: 1021 }, (_, index) => (index % 2 ? 1 : -1)));

/** Evaluates the whole problem at a point, with true or predicted results of the costly functions. */
export class Assessor {
  readonly standIns = new StandIns();
  private readonly evaluator: Evaluator;
  private readonly cheapViolations: readonly Node[];
  private readonly costlyViolations: readonly Node[];

  constructor(
    private readonly problem: Problem,
    { readsResult }: CostlyCalls,
  ) {
    const { graph, violations } = problem;
    const replacements = new Map(
      graph.externals.map((external) => [external, this.standIns.replace(external)]),
    );
    const view = Graph.from(graph);
    view.externals = graph.externals.map((external) => replacements.get(external) ?? external);
    this.evaluator = new Evaluator(view);
    this.cheapViolations = violations.filter((node) => !readsResult[node]);
    this.costlyViolations = violations.filter((node) => readsResult[node]);
  }

  /** Of the constraints that read no costly result. */
  cheapViolation(point: Point): number {
    if (this.cheapViolations.length === 0) return 0;
    this.place(point);
    return this.total(this.cheapViolations);
  }

  /** The violation, then the objectives. */
  costs(point: Point, mode: Mode): Costs {
    const cheapViolation = this.cheapViolation(point);
    this.standIns.beginPoint(mode);
    const costs = this.pass(point);
    costs[0] += cheapViolation;
    return costs;
  }

  /** The predicted costs as an attitude sees them, without the cheap constraints. */
  forecast(point: Point, { optimism, caution }: Attitude, mode: Mode = "predict"): Costs {
    const { standIns } = this;
    standIns.beginPoint(mode);
    const costs = this.pass(point);
    const results = standIns.predictedResults;
    const probes = Math.min(results, MOST_PROBES);
    const probed = (deviations: number): Costs[][] =>
      Array.from({ length: probes }, (_, probe) =>
        [deviations, -deviations].map((shift) => {
          standIns.beginPass((result) =>
            results > probes
              ? (shift * SIGNS[(result * probes + probe) % SIGNS.length]) / Math.sqrt(probes)
              : shift * Number(result === probe),
          );
          return this.pass(point);
        }),
      );
    if (caution > 0 && this.problem.constraints.length > 0)
      costs[0] = Math.max(
        costs[0],
        ...probed(caution).flatMap((pair) => pair.map(([violation]) => violation)),
      );
    if (optimism === 0) return costs;
    const pairs = probed(optimism);
    // Independent errors add up as squares. While a constraint is broken, optimism looks for where it may hold.
    return costs.map((cost, rank) => {
      if (cost === Infinity || (rank === 0 && caution > 0)) return cost;
      let squares = 0;
      for (const [up, down] of pairs) squares += Math.max(0, cost - up[rank], cost - down[rank]) ** 2;
      return rank === 0 ? Math.max(0, cost - Math.sqrt(squares)) : cost - Math.sqrt(squares);
    });
  }

  private pass(point: Point): number[] {
    this.place(point);
    const costs = [this.total(this.costlyViolations)];
    for (const objective of this.problem.objectives) costs.push(this.read(objective));
    return costs;
  }

  private place(point: Point): void {
    const { decisions, graph } = this.problem;
    spend(graph.size);
    for (let axis = 0; axis < point.length; axis++) this.evaluator.assign(decisions[axis], point[axis]);
  }

  private total(violations: readonly Node[]): number {
    return violations.reduce((total, node) => total + this.read(node), 0);
  }

  private read(node: Node): number {
    const value = this.evaluator.valueOf(node) as number;
    return Number.isNaN(value) ? Infinity : value;
  }
}
