import { Kind, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import type { Random } from "../../core/random.ts";
import type { Costs } from "../../core/score.ts";
import type { Assessor, Attitude } from "./assessor.ts";
import { Box, type Point } from "./box.ts";
import type { CostlyCalls } from "./calls.ts";
import { Minimiser, type Rated } from "./minimiser.ts";

/** The points rated for one proposal. */
const EFFORT = { least: 100, anyway: 300, perDecision: 50, mostNodes: 500_000 };
const RANDOM_CANDIDATES = 100;
const EXPLORING: Attitude = { optimism: 2, caution: 0 };
const REFUSED: Costs = [Infinity];

/** Finds points that meet the cheap constraints, without a call. Each method gives undefined if it finds none. */
export class Proposer {
  readonly box: Box;
  private readonly feeds: readonly boolean[];
  private readonly effort: number;
  private readonly hasFloatEquality: boolean;

  constructor(
    problem: Problem,
    { feeds, readsResult }: CostlyCalls,
    private readonly assessor: Assessor,
    private readonly random: Random,
  ) {
    const { graph, constraints } = problem;
    this.box = Box.of(problem);
    this.feeds = feeds;
    const wanted = EFFORT.anyway + EFFORT.perDecision * feeds.length;
    this.effort = Math.max(EFFORT.least, Math.min(wanted, EFFORT.mostNodes / graph.size));
    this.hasFloatEquality = constraints.some(
      (node) =>
        graph.op(node) === Op.Eq &&
        !readsResult[node] &&
        graph.operands(node).some((side) => graph.typeOf(side) === Kind.Float),
    );
  }

  /** Between the decisions that the functions read, in widths of their domains. */
  distance(a: Point, b: Point): number {
    return this.box.distance(a, b, this.feeds);
  }

  /** The forecast costs. A point whose results are known promises nothing. */
  promise(point: Point, attitude: Attitude): Costs {
    const costs = this.assessor.forecast(point, attitude);
    return this.assessor.standIns.unknownCalls > 0 ? costs : REFUSED;
  }

  nearest(target: Point): Point | undefined {
    if (this.assessor.cheapViolation(target) === 0) return target;
    return this.minimise(this.box, target, (point) => [this.distance(point, target)]);
  }

  /** The most promising point within a radius. */
  bestAround(centre: Point, radius: number, attitude: Attitude): Point | undefined {
    const box = this.box.around(centre, radius, this.feeds);
    return this.minimise(box, centre, (point) => this.promise(point, attitude));
  }

  /** The most promising of some random points within a radius. */
  randomAround(centre: Point, radius: number, attitude: Attitude): Point | undefined {
    const box = this.box.around(centre, radius, this.feeds);
    const minimiser = this.minimiser(box, (point) => this.promise(point, attitude));
    return minimiser.sample(centre, this.feeds, RANDOM_CANDIDATES);
  }

  /** The most promising point that keeps a distance from some others. */
  bestAwayFrom(others: readonly Rated[], distance: number): Point | undefined {
    return this.minimise(this.box, others[0].point, (point) =>
      this.clearance(point, others) < distance ? REFUSED : this.promise(point, EXPLORING),
    );
  }

  /** The new point that is farthest from some others, for when the models give no lead. */
  farthestFrom(others: readonly Rated[]): Point | undefined {
    const { assessor } = this;
    return this.minimise(this.box, others[0].point, (point) => {
      assessor.costs(point, "recall");
      return assessor.standIns.unknownCalls === 0 ? REFUSED : [-this.clearance(point, others)];
    });
  }

  /** The best values for the decisions that no function reads, at a point whose results are known. */
  completed(start: Point): Point | undefined {
    const box = this.box.around(start, 0, this.feeds);
    return this.minimise(box, start, (point) => this.assessor.costs(point, "recall"));
  }

  private clearance(point: Point, others: readonly Rated[]): number {
    return others.reduce((least, other) => Math.min(least, this.distance(point, other.point)), Infinity);
  }

  private minimise(box: Box, start: Point, rate: (point: Point) => Costs): Point | undefined {
    return this.minimiser(box, rate).minimise(start, this.effort);
  }

  private minimiser(box: Box, rate: (point: Point) => Costs): Minimiser {
    const goal = { rate, violation: (point: Point): number => this.assessor.cheapViolation(point) };
    return new Minimiser(box, goal, this.random, this.hasFloatEquality);
  }
}
