import { type Costs, isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import type { OrderEvaluator } from "./evaluator.ts";
import { JobSequence, type Line, LONGEST } from "./sequence.ts";

const REMOVED_JOBS = 2;
/** In mean durations. */
const TEMPERATURE = 0.05;

/** Iterated greedy (Ruiz and Stützle) for the makespan, with a descent on the partial order too. */
export class IteratedGreedy {
  /** Those of the best order that it has seen. */
  private bestCosts: Costs;
  private bestMakespan = LONGEST;
  private readonly sequence: JobSequence;
  private readonly current: Int32Array;
  private currentMakespan = LONGEST;
  private readonly acceptor: Acceptor;

  constructor(
    private readonly line: Line,
    private readonly evaluator: OrderEvaluator,
    private readonly session: Session,
    /** Whether an order of equal makespan can be better, by a later objective. */
    private readonly evaluatesTies: boolean,
  ) {
    this.sequence = new JobSequence(line);
    this.current = new Int32Array(line.jobCount);
    this.bestCosts = session.bestCosts.map(() => Number.POSITIVE_INFINITY);
    const total = line.durations.reduce((sum, duration) => sum + duration, 0);
    this.acceptor = new Acceptor(session.random, (TEMPERATURE * total) / line.durations.length);
  }

  /** Inserts the jobs one by one, the longest first (Nawaz, Enscore and Ham). */
  *construct(): Steps {
    const { jobCount, stageCount, durations } = this.line;
    const totals = new Float64Array(jobCount);
    durations.forEach((duration, index) => {
      totals[Math.floor(index / stageCount)] += duration;
    });
    yield* this.insertAll([...totals.keys()].sort((a, b) => totals[b] - totals[a]));
    this.keep();
    this.report();
  }

  *search(): Steps {
    for (;;) yield* this.iterate();
  }

  private *iterate(): Steps {
    const { sequence, session } = this;
    if (isBetter(session.bestCosts, this.bestCosts)) this.adopt();
    sequence.load(this.current);
    const removed = Array.from({ length: REMOVED_JOBS }, () =>
      sequence.remove(session.random.below(sequence.count)),
    );
    yield* this.descend();
    yield* this.insertAll(removed);
    yield* this.descend();
    if (this.acceptor.accepts(sequence.makespan - this.currentMakespan)) this.keep();
  }

  private adopt(): void {
    this.sequence.load(this.evaluator.adoptBest());
    this.bestCosts = this.session.bestCosts;
    this.bestMakespan = this.bestCosts[0] === 0 ? this.sequence.makespan : LONGEST;
    this.keep();
  }

  private keep(): void {
    this.current.set(this.sequence.jobs);
    this.currentMakespan = this.sequence.makespan;
  }

  private report(): void {
    const { makespan, jobs } = this.sequence;
    if (makespan > this.bestMakespan || (makespan === this.bestMakespan && !this.evaluatesTies)) return;
    const costs = this.evaluator.costsOf(jobs);
    if (!isBetter(costs, this.bestCosts)) return;
    this.bestCosts = costs;
    if (costs[0] === 0) this.bestMakespan = makespan;
  }

  private *insertAll(jobs: readonly number[]): Steps {
    for (const job of jobs) {
      this.place(job);
      yield 1;
    }
  }

  /** Moves each job to its best position, until a whole round gains nothing. */
  private *descend(): Steps {
    const { sequence, session } = this;
    const { count } = sequence;
    const jobs = session.random.shuffle(sequence.jobs.slice(0, count));
    let { makespan } = sequence;
    for (let turn = 0, idle = 0; idle < count; turn++, idle++) {
      this.place(sequence.remove(sequence.jobs.indexOf(jobs[turn % count])));
      if (sequence.bestMakespan < makespan) idle = 0;
      makespan = sequence.bestMakespan;
      if (idle === 0 && count === this.line.jobCount) this.report();
      yield 1;
    }
  }

  private place(job: number): void {
    const { sequence } = this;
    sequence.insert(job, sequence.bestPosition(job));

    if (this.session.checked && sequence.makespan !== sequence.bestMakespan) {
      throw new Error(
        `Inserting job ${job} gave a makespan of ${sequence.makespan}, not ${sequence.bestMakespan}.`,
      );
    }
  }
}
