import type { Problem } from "../../core/problem.ts";
import { isBetter } from "../../core/score.ts";
import type { Search, Session } from "../../core/subsolver.ts";
import { type Steps, takeTurn } from "../../search/time-slicer.ts";
import { Assessor, type Attitude } from "./assessor.ts";
import type { Point } from "./box.ts";
import { type CostlyCalls, observedPoints } from "./calls.ts";
import type { Rated } from "./minimiser.ts";
import { Proposer } from "./proposer.ts";
import { Samples } from "./samples.ts";
import { TrustRegion } from "./trust-region.ts";

/** Steps take the attitudes of their kind in turn. */
const REFINING: readonly Attitude[] = [
  { optimism: 1.5, caution: 0.1 },
  { optimism: 0.7, caution: 0.5 },
  { optimism: 0, caution: 1 },
];
const POLISHING: readonly Attitude[] = [0.3, 1, 2].map((caution) => ({ optimism: 0, caution }));
const LUCKY: Attitude = { optimism: 3, caution: 0 };
const POLISH_RADIUS = { most: 0.1, least: 1e-4, growth: 2, decay: 0.7 };
const STEPS_PER_EXPLORATION = 5;
/** How far apart two valleys are taken to be, in diagonals of the box. */
const VALLEY_DISTANCE = { least: 0.1, most: 0.35 };
const MOST_VALLEYS_TESTED = 60;
/** Shares of the budget. */
const MOST_FOR_DESIGN = 0.3;
const POLISHING_FROM = 0.88;
/** If so many evaluation points prove wrong, the others only guide the search. */
const MOST_POINTS_CONFIRMED = 3;
/** Steps in a row without a call. After the first number the models give no lead; after the second no point is left. */
const IDLE_STEPS = { stuck: 10, most: 40 };
/** With this many calls left of a quick function, the other subsolvers do better once the first are made. */
const PLENTY = { callsLeft: 1000, afterCalls: 150, afterProgress: 0.25 };

/** Chooses each call of the costly functions by minimising the problem over models of them. */
export class SurrogateSearch implements Search {
  private readonly assessor: Assessor;
  private readonly proposer: Proposer;
  private readonly dimension: number;
  private readonly budget: number;
  private readonly steps = this.search();
  private readonly samples = new Samples();
  /** The centres of the trust regions that have converged. */
  private readonly optima: Rated[] = [];
  private region: TrustRegion | undefined;
  private polishRadius: number = POLISH_RADIUS.most;
  private visits = 0;

  constructor(
    private readonly problem: Problem,
    private readonly calls: CostlyCalls,
    private readonly session: Session,
  ) {
    this.assessor = new Assessor(problem, calls);
    this.proposer = new Proposer(problem, calls, this.assessor, session.random);
    this.dimension = calls.feeds.filter(Boolean).length;
    this.budget = this.callsLeft;
  }

  run(): void {
    takeTurn(this.steps, this.session);
  }

  private get callsLeft(): number {
    return Math.min(...this.calls.functions.map(({ callsLeft }) => callsLeft));
  }

  private get progress(): number {
    return Math.max(1 - this.callsLeft / this.budget || 0, this.session.progress || 0);
  }

  private get hasPlenty(): boolean {
    return (
      this.callsLeft > PLENTY.callsLeft &&
      !this.calls.functions.some(({ isSlow }) => isSlow) &&
      (this.visits >= PLENTY.afterCalls || this.session.progress > PLENTY.afterProgress)
    );
  }

  private *search(): Steps {
    const { samples } = this;
    this.recall();
    yield* this.design();
    if (samples.all.length === 0) return;
    this.region = new TrustRegion(samples.best, this.dimension);
    for (let step = 1, idleSteps = 0; idleSteps < IDLE_STEPS.most && !this.hasPlenty; step++) {
      const { visits } = this;
      const { best } = samples;
      if (idleSteps > IDLE_STEPS.stuck || best.costs.includes(Infinity))
        this.visit(this.proposer.farthestFrom(samples.all));
      else this.followModels(step);
      if (samples.best !== this.region?.centre && samples.gains(samples.best.costs, best.costs))
        this.region = new TrustRegion(samples.best, this.dimension);
      idleSteps = this.visits > visits ? 0 : idleSteps + 1;
      yield this.visits - visits;
    }
  }

  /** Takes in the points with known results. The best may become the answer, so the function has to confirm it. */
  private recall(): void {
    const { assessor, samples } = this;
    const start = this.session.bestAssignment() as Point;
    for (const values of [start, ...observedPoints(this.problem, this.calls, start)]) {
      const point = values.map((value, axis) => this.proposer.box.admit(axis, value));
      const costs = assessor.costs(point, "recall");
      const isRepeat = samples.all.some((other) => this.proposer.distance(point, other.point) === 0);
      if (assessor.standIns.unknownCalls === 0 && !isRepeat) samples.add({ point, costs });
    }
    for (let round = 0; round < MOST_POINTS_CONFIRMED && samples.best?.costs[0] === 0; round++) {
      if (!isBetter(samples.best.costs, this.session.bestCosts)) return;
      const [{ point }] = samples.all.splice(0, 1);
      samples.add(this.offer({ point, costs: assessor.costs(point, "confirm") }));
    }
  }

  /** Spreads points over the box until a model can be fitted. */
  private *design(): Steps {
    const { proposer } = this;
    const { box } = proposer;
    const affordable = Math.floor((MOST_FOR_DESIGN * this.budget) / this.calls.nodes.length);
    const wanted = Math.min(2 * this.dimension + 2, Math.max(2, affordable));
    const count = Math.max(
      wanted - this.assessor.standIns.observations,
      this.samples.all.length === 0 ? 1 : 0,
    );
    if (count === 0) return;
    const middle = box.lower.map((_, axis) => box.at(axis, 0.5));
    for (const target of [middle, ...box.latinHypercube(count - 1, this.session.random)]) {
      this.visit(proposer.nearest(target));
      yield 1;
    }
  }

  private followModels(step: number): void {
    const isClosing = this.progress >= POLISHING_FROM;
    const region = isClosing ? undefined : this.openRegion();
    const explores = step % (region ? STEPS_PER_EXPLORATION : 2) === 0;
    if (explores && !isClosing && !region?.isRough) this.explore();
    else if (region) this.refine(region, REFINING[step % REFINING.length]);
    else this.polish(POLISHING[step % POLISHING.length]);
  }

  /** Once a region has converged, the next is in the best valley that has had none. */
  private openRegion(): TrustRegion | undefined {
    if (this.region?.hasConverged === false) return this.region;
    if (this.region) this.optima.push(this.region.centre);
    this.assessor.costs(this.samples.best.point, "fit widely");
    const centre = this.samples.all
      .slice(0, MOST_VALLEYS_TESTED)
      .find((sample) => this.isInNewValley(sample));
    this.region = centre && new TrustRegion(centre, this.dimension);
    return this.region;
  }

  /** Whether the models see a hill between a point and each optimum that is about as good. */
  private isInNewValley({ point, costs }: Rated): boolean {
    const { proposer, samples } = this;
    const isHill = (between: Point): boolean => samples.gains(costs, this.assessor.costs(between, "predict"));
    return this.optima.every(
      (optimum) =>
        samples.gains(costs, optimum.costs) ||
        (proposer.distance(point, optimum.point) > VALLEY_DISTANCE.least * Math.sqrt(this.dimension) &&
          [0.25, 0.5, 0.75].some((share) => isHill(proposer.box.between(point, optimum.point, share)))),
    );
  }

  /** Looks outside the valleys searched so far. */
  private explore(): void {
    const { region, optima } = this;
    const { least, most } = VALLEY_DISTANCE;
    const distance = (least + (most - least) * this.session.random.next()) * Math.sqrt(this.dimension);
    this.assessor.costs(this.samples.best.point, "fit widely");
    this.visit(this.proposer.bestAwayFrom(region ? [region.centre, ...optima] : optima, distance));
  }

  /** A step that promises no real gain fails without a call. */
  private refine(region: TrustRegion, attitude: Attitude): void {
    const { proposer, samples } = this;
    const { centre, radius } = region;
    this.assessor.costs(centre.point, "fit");
    const ifPromising = (point: Point | undefined): Point | undefined =>
      point && samples.gains(proposer.promise(point, attitude), centre.costs) ? point : undefined;
    // The models' exact minimum tends to lie along what was already tried. Random points show them new directions.
    const random = attitude.optimism > 0 ? proposer.randomAround(centre.point, radius, attitude) : undefined;
    const sample = this.visit(
      (region.isRough ? random : ifPromising(random)) ??
        ifPromising(proposer.bestAround(centre.point, radius, attitude)),
    );
    const advances = sample && isBetter(sample.costs, centre.costs) && this.isInNewValley(sample);
    if (sample) region.isRough = this.isWithinNoise(sample.point, centre.point);
    if (advances) region.centre = sample;
    if (advances && samples.gains(sample.costs, centre.costs)) region.succeed();
    else if (!region.isRough) region.fail();
  }

  /** If so, a smaller region would only follow the noise. */
  private isWithinNoise(point: Point, centre: Point): boolean {
    const { assessor } = this;
    assessor.costs(centre, "fit");
    const lucky = assessor.forecast(point, LUCKY, "smooth");
    return lucky[0] === 0 && this.samples.gains(lucky, assessor.costs(centre, "smooth"));
  }

  /** Takes any gain near the best point, however small. */
  private polish(attitude: Attitude): void {
    const { best } = this.samples;
    const { least, most, growth, decay } = POLISH_RADIUS;
    this.assessor.costs(best.point, "fit");
    this.visit(this.proposer.bestAround(best.point, this.polishRadius, attitude));
    const radius = this.polishRadius * (this.samples.best === best ? decay : growth);
    this.polishRadius = Math.max(least, Math.min(most, radius));
  }

  /** Calls the functions, and then sets the decisions that they do not read, which costs no further call. */
  private visit(point: Point | undefined): Rated | undefined {
    if (!point) return undefined;
    const { assessor } = this;
    this.visits++;
    let sample = this.offer({ point, costs: assessor.costs(point, "call") });
    const completed = this.dimension < point.length ? this.proposer.completed(point) : undefined;
    if (completed) sample = this.offer({ point: completed, costs: assessor.costs(completed, "call") });
    this.samples.add(sample);
    return sample;
  }

  private offer(sample: Rated): Rated {
    this.session.offer(sample.costs, () => sample.point);
    return sample;
  }
}
