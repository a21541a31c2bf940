import { isIntegral, type Node } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { areClose, type Costs, isBetter } from "../../core/score.ts";
import type { Search, Session } from "../../core/subsolver.ts";
import { Evolution, usualPopulation } from "./evolution.ts";
import type { PointEvaluator } from "./point-evaluator.ts";
import { Polish } from "./polish.ts";
import type { Pausable } from "./space.ts";

/** Evolution takes quadratic time for each point, and quadratically many points to learn its shape. */
const MOST_EVOLVED_FLOATS = 100;
const MOST_POPULATION_DOUBLINGS = 6;
/** Bounds further apart than this say little about where the solution is. */
const WIDEST_PLAIN_DOMAIN = 1000;
const WIDEST_SAMPLED_DOMAIN = 1e15;
const MOST_SCOUTS = 20;
const RESTARTS_PER_CYCLE = 2;
const HOPS_PER_CYCLE = 8;

/** Polishes each new incumbent, and in between finds other points to polish from. */
export class ContinuousSearch implements Search {
  private readonly polisher: Polish;
  private readonly evaluator: PointEvaluator;
  private readonly integers: Node[];
  /** The ranks of the objectives that floats influence. */
  private readonly ranks: number[];
  private readonly steps: Pausable;
  private polishedCosts: Costs | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
    floats: readonly Node[],
    varies: Uint8Array,
  ) {
    this.polisher = new Polish(problem, session, floats, varies);
    this.evaluator = this.polisher.evaluator;
    this.integers = problem.decisions.filter((decision) => isIntegral(problem.graph.typeOf(decision)));
    const ranks = [...problem.objectives.keys()].filter((rank) => varies[problem.objectives[rank]]);
    this.ranks = ranks.length > 0 ? ranks : [0];
    this.steps = this.search();
  }

  run(): void {
    this.steps.next();
  }

  private *search(): Pausable {
    const { evaluator, problem } = this;
    const isPure = evaluator.size === problem.decisions.length;
    yield* evaluator.visit(evaluator.point());
    // A black box may allow few calls, and the default start is often a corner with nothing to go by.
    if (problem.graph.externals.length > 0 && !problem.hasStart) yield* this.scout();
    for (let cycle = 0; ; cycle++) {
      for (let restart = 0; restart < (isPure ? RESTARTS_PER_CYCLE : 1); restart++) {
        yield* this.returnToIncumbent();
        yield* this.scout();
        yield* this.polish();
      }
      if (isPure && evaluator.size <= MOST_EVOLVED_FLOATS) {
        yield* this.returnToIncumbent();
        yield* this.evolve(cycle);
        yield* this.polish();
      }
      for (let hop = 0; hop < HOPS_PER_CYCLE; hop++) {
        yield* this.returnToIncumbent();
        yield* this.hop();
        yield* this.polish();
      }
    }
  }

  /** Loads the incumbent, and polishes it for as long as that pays. */
  private *returnToIncumbent(): Pausable {
    const { session, evaluator } = this;
    for (;;) {
      const { bestCosts } = session;
      evaluator.network.load(session.bestAssignment());
      if (!session.proceed(1)) yield;
      if (this.polishedCosts?.every((cost, rank) => areClose(cost, bestCosts[rank]))) return;
      this.polishedCosts = bestCosts;
      yield* this.polish();
    }
  }

  private *polish(): Pausable {
    for (const rank of this.ranks) yield* this.polisher.run(rank);
  }

  /** Moves to the best of a few random points. */
  private *scout(): Pausable {
    const { evaluator } = this;
    const { from, widths } = this.region();
    let best = from;
    let bestCosts: Costs | undefined;
    for (let left = Math.min(MOST_SCOUTS, 2 * evaluator.size + 2); left > 0; left--) {
      const point = this.pointIn(from, widths);
      const costs = yield* evaluator.visit(point);
      if (bestCosts === undefined || isBetter(costs, bestCosts)) [best, bestCosts] = [point, costs];
    }
    yield* evaluator.visit(best);
  }

  /** Alternates between a small population around the incumbent and a growing one over the whole region. */
  private *evolve(cycle: number): Pausable {
    const { evaluator } = this;
    const population = usualPopulation(evaluator.size);
    let evolution: Evolution;
    if (cycle % 2 === 0) {
      const mean = evaluator.point();
      const reach = 10 ** (-1 - 3 * this.session.random.next());
      const deviations = mean.map((value, axis) => reach * evaluator.magnitude(axis, value));
      evolution = new Evolution(evaluator, mean, deviations, population);
    } else {
      const { from, widths } = this.region();
      const doublings = 1 + ((cycle >> 1) % MOST_POPULATION_DOUBLINGS);
      const deviations = widths.map((width) => width / 4);
      evolution = new Evolution(evaluator, this.pointIn(from, widths), deviations, population << doublings);
    }
    yield* evaluator.visit(yield* evolution.run());
  }

  /** Shifts a few floats, or an int: the general search cannot move an int and all that must follow it. */
  private *hop(): Pausable {
    const { evaluator, integers } = this;
    const { random } = this.session;
    const point = evaluator.point();
    const { widths } = this.region();
    do {
      if (integers.length > 0 && random.chance(0.7)) this.nudge(random.pick(integers));
      else {
        const axis = random.below(evaluator.size);
        const shift = (2 * random.next() - 1) * widths[axis] * 10 ** -random.next();
        point[axis] = evaluator.clamp(axis, point[axis] + shift);
      }
    } while (random.chance(0.4));
    yield* evaluator.visit(point);
  }

  private nudge(integer: Node): void {
    const [lower, upper] = this.problem.graph.boundsOf(integer);
    const value = this.evaluator.read(integer);
    const goesUp = value === lower || (value < upper && this.session.random.chance(0.5));
    this.evaluator.network.assign(integer, goesUp ? Math.min(upper, value + 1) : value - 1);
  }

  /** A box to sample. Of very wide domains it takes the part near 0, to a random order of magnitude. */
  private region(): { from: Float64Array; widths: Float64Array } {
    const { evaluator } = this;
    const exponent = this.session.random.next() ** 2;
    const from = evaluator.lower.slice();
    const widths = evaluator.upper.map((upper, axis) => upper - from[axis]);
    widths.forEach((width, axis) => {
      if (width <= WIDEST_PLAIN_DOMAIN) return;
      const radius = 2 * Math.min(width, WIDEST_SAMPLED_DOMAIN) ** exponent;
      const centre = evaluator.clamp(axis, 0);
      from[axis] = evaluator.clamp(axis, centre - radius);
      widths[axis] = evaluator.clamp(axis, centre + radius) - from[axis];
    });
    return { from, widths };
  }

  private pointIn(from: Float64Array, widths: Float64Array): Float64Array {
    const { evaluator, session } = this;
    return from.map((start, axis) => evaluator.clamp(axis, start + session.random.next() * widths[axis]));
  }
}
