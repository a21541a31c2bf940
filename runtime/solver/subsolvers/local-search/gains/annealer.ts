import { Evaluator, type Value } from "../../../../model/index.ts";
import type { Assignment, Problem } from "../../../core/problem.ts";
import { areClose, isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import { LocalSearch, Outcome } from "../../../search/local-search.ts";
import { type Division, isWhole } from "../../../structure/costs/division.ts";
import { CoolingSchedule, type MoveCounts } from "./cooling-schedule.ts";
import type { Tables } from "./core/structure.ts";
import { ResidualFeature } from "./residual-feature.ts";
import { TableFeature } from "./table-feature.ts";

/** A batch is so many candidates from the tables, or so many that reach the network, which count as iterations. */
const BATCH_CANDIDATES = 256;
const BATCH_ITERATIONS = 8;
/** A batch also ends when its moves have taken so many steps. */
const BATCH_WORK = 50_000;
const BATCHES_PER_ADJUSTMENT = 4;
/** A power of 2. */
const THRESHOLD_COUNT = 4096;
/** The share of moves that reach the network whatever the tables say, to learn what it may gain. */
const UNFILTERED = 1 / 64;
const MOST_NUDGES = 0.5;
/** A gain below this share of the cost is rounding. */
const ROUNDING = 1e-13;

/** Simulated annealing, in which the tables evaluate each move, and filter those that the residual gets to see. */
export class Annealer {
  private readonly residual: ResidualFeature | undefined;
  private readonly moves: TableFeature;
  private readonly acceptor: Acceptor;
  private readonly search: LocalSearch;
  private readonly schedule: CoolingSchedule;
  /** Thresholds of the acceptor at temperature 1, drawn in advance. */
  private readonly thresholds: Float64Array;
  private readonly counts: MoveCounts = { candidates: 0, uphill: 0 };
  private readonly costs: number[];
  private readonly bestState: Int32Array;
  private readonly otherIndices: number[];
  private readonly bestValues: Value[];
  private batches = 0;
  private sinceOffer = 0;

  constructor(
    private readonly problem: Problem,
    private readonly division: Division,
    private readonly tables: Tables,
    private readonly session: Session,
  ) {
    const others = new Set(division.otherDecisions);
    this.moves = new TableFeature(tables, (delta) => this.accept(delta));
    this.residual = isWhole(division)
      ? undefined
      : new ResidualFeature(problem, division, this.moves, session);
    this.acceptor = new Acceptor(session.random);
    this.search = new LocalSearch(this.residual ? [this.moves, this.residual] : [this.moves], this.acceptor);
    this.schedule = new CoolingSchedule(tables, tables.easyDescent, this.acceptor);
    this.thresholds = Float64Array.from({ length: THRESHOLD_COUNT }, () => session.random.exponential());
    this.costs = Array(problem.objectives.length + 1).fill(0);
    this.bestState = tables.state.slice();
    this.otherIndices = problem.decisions.flatMap((decision, index) => (others.has(decision) ? [index] : []));
    this.bestValues = [...problem.start];
    this.load(session.bestAssignment());
  }

  run(): void {
    const { session, residual } = this;
    do {
      if (residual) this.runFilteredBatch(residual);
      else this.runBatch();
      if (++this.batches % BATCHES_PER_ADJUSTMENT === 0) this.adjust();
    } while (session.proceed(BATCH_ITERATIONS));
  }

  private get cost(): number {
    return this.division.form.offset + this.tables.cost + (this.residual?.cost ?? 0);
  }

  /**
   * The step of `LocalSearch` for tables alone, where a move costs less than drawing a threshold.
   * Through the shared loop, max-cut on 2,000 vertices took 2.2 times as long, and a QAP of 50 items 1.4 times.
   */
  private runBatch(): void {
    const { tables, thresholds, counts, session } = this;
    const { temperature } = this.acceptor;
    const first = session.random.below(THRESHOLD_COUNT);
    const stride = 2 * session.random.below(THRESHOLD_COUNT / 2) + 1;
    // Copying the state at every record would make a long descent quadratic.
    const mayCopy = this.sinceOffer > tables.state.length / 16;
    const record =
      session.bestCosts[0] === 0
        ? session.bestCosts[1] - this.division.form.offset
        : Number.POSITIVE_INFINITY;
    let count = 0;
    for (let work = 0; count < BATCH_CANDIDATES && work < BATCH_WORK; count++) {
      const change = tables.propose();
      if (!(change <= temperature * thresholds[(first + count * stride) & (THRESHOLD_COUNT - 1)])) continue;
      if (change > 0) {
        counts.uphill++;
        if (mayCopy && tables.cost < record) this.offer();
      }
      this.accept(change);
      work += tables.moveWork;
    }
    counts.candidates += count;
    this.sinceOffer += BATCH_CANDIDATES;
    if (mayCopy && tables.cost < record) this.offer();
  }

  private runFilteredBatch(residual: ResidualFeature): void {
    const { tables, counts, search, moves } = this;
    const { random } = this.session;
    const nudges = Math.min(MOST_NUDGES, residual.numbers.length / tables.state.length);
    for (let count = 0, evaluated = 0; count < BATCH_CANDIDATES && evaluated < BATCH_ITERATIONS; count++) {
      const isNudge = nudges > 0 && random.chance(nudges);
      const outcome = search.step(isNudge ? residual : moves, !random.chance(UNFILTERED));
      counts.candidates++;
      if (outcome !== Outcome.Filtered) evaluated++;
      if (outcome !== Outcome.Accepted) continue;
      if (search.delta > 0) counts.uphill++;
      this.offer();
    }
  }

  private accept(change: number): void {
    const expected = this.tables.cost + change;
    this.tables.accept();
    if (this.session.checked) this.check(expected);
  }

  private adjust(): void {
    const { session, schedule, counts } = this;
    this.residual?.adapt(this.acceptor.temperature);
    if (schedule.advance(counts, this.cost, session.progress)) this.load(session.bestAssignment());
    counts.candidates = 0;
    counts.uphill = 0;
  }

  private load(assignment: Assignment): void {
    const { tables } = this;
    const values = [...assignment];
    tables.load(assignment);
    tables.write(tables.state, values);
    this.residual?.load(values);
    this.offer();
  }

  private offer(): void {
    const { costs, session, residual, problem, cost } = this;
    const { rank, floor } = this.division;
    const best = session.bestCosts[rank + 1];
    residual?.writeCosts(costs);
    costs[rank + 1] = Math.abs(cost - best) < ROUNDING * Math.abs(cost) ? best : Math.max(floor, cost);
    if (!isBetter(costs, session.bestCosts) || !session.offer(costs, this.takeBest)) return;
    this.sinceOffer = 0;
    this.bestState.set(this.tables.state);
    if (!residual) return;
    for (const index of this.otherIndices)
      this.bestValues[index] = residual.network.valueOf(problem.decisions[index]);
  }

  private readonly takeBest = (): Assignment => {
    const values = [...this.bestValues];
    this.tables.write(this.bestState, values);
    return values;
  };

  private check(expected: number): void {
    const { problem, tables } = this;
    const { structure, form } = this.division;
    const values = [...problem.start];
    tables.write(tables.state, values);
    const reference = new Evaluator(problem.graph);
    for (const [index, decision] of problem.decisions.entries()) reference.assign(decision, values[index]);
    const actual = structure.terms.reduce(
      (total, term) => total + (form.terms.get(term) as number) * (reference.valueOf(term) as number),
      0,
    );
    if (!areClose(actual, tables.cost) || !areClose(actual, expected))
      throw new Error(
        `The gain tables foretold ${expected} and hold ${tables.cost}, which should be ${actual}.`,
      );
  }
}
