import type { Search, Session } from "../../../core/subsolver.ts";
import type { Grid } from "../../../structure/grids/index.ts";
import { Publisher } from "../core/publisher.ts";
import { RowCompiler } from "./compiler.ts";
import { FilledGrid } from "./filled-grid.ts";
import type { Paths } from "./paths.ts";
import type { Slacks } from "./slacks.ts";

const ARCS_PER_ITERATION = 5000;
/** In units of a small cost of the model. */
const FIRST_STIFFNESS = 0.3;
const LEAST_STIFFNESS = 0.02;
/** A cycle starts within this factor of the stiffness that has done well. */
const STIFFNESS_SPREAD = 3;
/** A cycle that has not settled ends when the stiffness has grown by this factor. */
const STIFFNESS_RANGE = 300;
const FIRST_SWEEPS = 150;
const MOST_SWEEPS = 600;
const SWEEPS_GROWTH = 1.03;
/** A first cycle is hurried to fit into this. */
const MOST_OF_BUDGET_LEFT = 0.7;
/** As a share of the stiffness. */
const LEAST_NOISE = 0.1;
const MOST_NOISE = 3;
/** A cycle that settles sooner has gone nowhere. */
const FEW_SWEEPS = 5;
const TRIAL_CYCLES = 5;

/**
 * The method of multipliers, with one row as a block. A cycle rebuilds the rows in sweeps and raises the
 * stiffness until they agree. The next starts soft again, with the multipliers learnt so far.
 */
export class GridSearch implements Search {
  private readonly publisher: Publisher;
  /** Yields the iterations done. */
  private readonly steps: Generator<number, void>;
  private best = Number.POSITIVE_INFINITY;
  private cycles = 0;
  private sweeps = FIRST_SWEEPS;
  private noise = LEAST_NOISE;

  constructor(
    private readonly grid: Grid,
    private readonly session: Session,
  ) {
    this.publisher = new Publisher(grid.reader.problem, grid.reader.variables, session);
    this.steps = this.search();
  }

  /** Whether it has had its chance, and has found nothing or less than another subsolver. */
  get isLosing(): boolean {
    return this.cycles >= TRIAL_CYCLES && (this.publisher.isBehind || this.best === Number.POSITIVE_INFINITY);
  }

  run(): void {
    let step = this.steps.next();
    while (!step.done && this.session.proceed(step.value)) step = this.steps.next();
    this.publisher.publish();
  }

  private *search(): Generator<number, void> {
    const { grid } = this;
    const { random } = this.session;
    const compiler = new RowCompiler(grid);
    const paths: Paths[] = [];
    for (const row of grid.rows) {
      const compiled = compiler.compile(row);
      if (!compiled) return;
      paths.push(compiled);
      yield 1;
    }
    const filled = new FilledGrid(grid, paths, random);
    const unit = smallCostOf(grid, filled.slacks);
    let centre = FIRST_STIFFNESS * unit;
    let usualCost = Number.POSITIVE_INFINITY;
    for (let start = centre; ; start = centre * STIFFNESS_SPREAD ** (2 * random.next() - 1)) {
      const cost = yield* this.cycle(filled, start);
      if (cost === undefined) return;
      this.cycles++;
      if (cost < usualCost) centre = Math.max(LEAST_STIFFNESS * unit, Math.sqrt(centre * start));
      if (Number.isFinite(cost)) usualCost = Number.isFinite(usualCost) ? (3 * usualCost + cost) / 4 : cost;
      else if (this.best === cost) centre = Math.min(2 * centre, STIFFNESS_RANGE * unit);
      this.sweeps = Math.min(MOST_SWEEPS, this.sweeps * SWEEPS_GROWTH);
    }
  }

  /** Returns the least cost that it met, or undefined if some row cannot be filled. */
  private *cycle(filled: FilledGrid, start: number): Generator<number, number | undefined> {
    const { session } = this;
    const { tallies, couplings } = filled;
    const order = filled.slacks.rows.slice();
    const isFirst = this.best === Number.POSITIVE_INFINITY;
    const startProgress = session.progress;
    let least = Number.POSITIVE_INFINITY;
    let halfway: Float64Array | undefined;
    for (let sweep = 0, stage = 0; stage < 1; sweep++) {
      const stiffness = start * STIFFNESS_RANGE ** stage;
      tallies.setStiffness(stiffness);
      if (sweep === 1) couplings.drawTargets(session.random);
      for (const row of session.random.shuffle(order)) {
        const attempts = filled.rebuild(row, this.noise * stiffness);
        if (attempts === 0) return undefined;
        least = Math.min(least, this.record(filled));
        yield attempts * Math.ceil(filled.paths[row].arcs / ARCS_PER_ITERATION);
      }
      if (sweep === FEW_SWEEPS) this.noise = Math.max(LEAST_NOISE, this.noise / 2);
      if (tallies.ascend() + couplings.ascend(stiffness) === 0 && sweep > 0) {
        if (sweep < FEW_SWEEPS) this.noise = Math.min(MOST_NOISE, 2 * this.noise);
        return least;
      }
      const ofBudget = (session.progress - startProgress) / (MOST_OF_BUDGET_LEFT * (1 - startProgress));
      stage = Math.max(stage + 1 / this.sweeps, (isFirst && ofBudget) || 0);
      if (stage >= 0.5) halfway ??= tallies.multipliers.slice();
    }
    // The late steps were too large for a soft start to undo.
    if (halfway) tallies.multipliers.set(halfway);
    return least;
  }

  private record(filled: FilledGrid): number {
    const { cost } = filled;
    if (cost >= this.best) return cost;
    this.best = cost;
    this.publisher.keep(filled.solution);
    filled.couplings.noteRecord();
    return cost;
  }
}

/** The lower quartile of the steps that the objective takes. */
function smallCostOf({ literalCosts, rows, couplings, reader }: Grid, slacks: Slacks): number {
  const { firstLiteral } = reader.variables;
  const steps = [
    ...slacks.rows
      .flatMap((row) => rows[row].cells)
      .flatMap((cell) => [...literalCosts.subarray(firstLiteral[cell], firstLiteral[cell + 1])]),
    ...rows.flatMap(({ costs }) => costs.map(([, weight]) => weight)),
    ...slacks.tallies.flatMap(({ costs }) => [
      ...new Set(costs.map((cost, level) => cost - costs[level - 1])),
    ]),
    ...couplings.map(({ weight }) => weight ?? 0),
  ];
  const sizes = Float64Array.from(steps, Math.abs).filter((size) => size > 0 && Number.isFinite(size));
  return sizes.sort()[sizes.length >> 2] ?? 1;
}
