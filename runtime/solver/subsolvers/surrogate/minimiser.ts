import type { Random } from "../../core/random.ts";
import { type Costs, isBetter } from "../../core/score.ts";
import type { Box, Point } from "./box.ts";

export interface Rated {
  readonly point: Point;
  /** The violation of the cheap constraints; where that is 0, the ratings follow. */
  readonly costs: Costs;
}

export interface Goal {
  violation(point: Point): number;
  /** Asked only where the violation is 0. */
  rate(point: Point): Costs;
}

const MOST_AXES_SAMPLED = 8;
const POPULATION = 12;
/** Shares of the effort; the rest goes to the descent. */
const SAMPLING = 0.25;
const EVOLUTION = 0.5;
const CROSSOVER = 0.9;
/** Steps range over so many powers of ten below the width of the box. */
const DECADES = 2.5;
const MOST_PROJECTIONS = 6;
const DIFFERENCE_STEP = 1e-8;

export const byCosts = (a: Rated, b: Rated): number =>
  Number(isBetter(b.costs, a.costs)) - Number(isBetter(a.costs, b.costs));

/** Undefined unless the point meets the cheap constraints and has a finite rating. */
const ifAcceptable = ({ point, costs }: Rated): Point | undefined =>
  costs[0] === 0 && costs[1] < Infinity ? point : undefined;

/** Minimises a cheap goal over a box: by sampling, then differential evolution, then a random descent. */
export class Minimiser {
  constructor(
    private readonly box: Box,
    private readonly goal: Goal,
    private readonly random: Random,
    /** Whether some constraint is an equality of floats, which no random point meets. */
    private readonly projects: boolean,
  ) {}

  /** The best of some random points, which differ from the start on marked axes only. */
  sample(start: Point, marked: readonly boolean[], count: number): Point | undefined {
    const { box, random } = this;
    const chance = MOST_AXES_SAMPLED / marked.filter(Boolean).length;
    const points = box
      .latinHypercube(count, random)
      .map((point) =>
        point.map((value, axis) => (marked[axis] && random.chance(chance) ? value : start[axis])),
      );
    return ifAcceptable(points.map((point) => this.rated(point)).sort(byCosts)[0]);
  }

  /** Rates about `effort` points. */
  minimise(start: Point, effort: number): Point | undefined {
    const { box, random } = this;
    if (box.axes.length === 0) return ifAcceptable(this.rated(start));
    const count = Math.ceil((SAMPLING * effort) / 2);
    const nearby = Array.from({ length: count }, () => this.neighbour(start));
    const population = [start, ...nearby, ...box.latinHypercube(count, random)]
      .map((point) => this.rated(point))
      .sort(byCosts)
      .slice(0, POPULATION);
    for (let spent = 0; spent < EVOLUTION * effort; spent += population.length) this.evolve(population);
    let [best] = population;
    for (let spent = (SAMPLING + EVOLUTION) * effort; spent < effort; spent++) {
      const next = this.rated(this.neighbour(best.point));
      if (!isBetter(best.costs, next.costs)) best = next;
    }
    return ifAcceptable(best);
  }

  private neighbour(point: Point): Point {
    return this.box.perturb(point, 10 ** (-DECADES * this.random.next()), this.random);
  }

  /** One generation. The population is sorted before and after. */
  private evolve(population: Rated[]): void {
    const { box, random } = this;
    population.forEach((parent, index) => {
      const leader = population[random.below(Math.min(3, population.length))].point;
      const [a, b] = [random.pick(population).point, random.pick(population).point];
      const factor = 0.5 + 0.5 * random.next();
      const point = parent.point.map((value, axis) =>
        random.chance(CROSSOVER)
          ? box.admit(axis, value + factor * (leader[axis] - value + a[axis] - b[axis]))
          : value,
      );
      const child = this.rated(a === b ? this.neighbour(point) : point);
      if (isBetter(child.costs, parent.costs)) population[index] = child;
    });
    population.sort(byCosts);
  }

  private rated(first: Point): Rated {
    let point = first;
    let violation = this.goal.violation(point);
    for (let round = 0; this.projects && violation > 0 && round < MOST_PROJECTIONS; round++) {
      point = this.projected(point, violation);
      violation = this.goal.violation(point);
    }
    return { point, costs: violation > 0 ? [violation] : [0, ...this.goal.rate(point)] };
  }

  /** A step of Newton's method on the floats, towards a violation of 0. */
  private projected(point: Point, violation: number): Point {
    const { box } = this;
    const slopes = point.map((value, axis) => {
      if (box.isWhole[axis] || box.width(axis) === 0) return 0;
      const step = value < box.upper[axis] ? DIFFERENCE_STEP : -DIFFERENCE_STEP;
      const moved = point.slice();
      moved[axis] += step * box.width(axis);
      const slope = (this.goal.violation(moved) - violation) / step;
      return value === (slope > 0 ? box.lower : box.upper)[axis] ? 0 : slope;
    });
    const length = violation / slopes.reduce((total, slope) => total + slope * slope, 0);
    if (!Number.isFinite(length)) return point;
    return point.map((value, axis) => box.admit(axis, value - length * slopes[axis] * box.width(axis)));
  }
}
