import { type Costs, isBetter, type Session } from "../../../core/subsolver.ts";
import { Cycles } from "../../../search/cycles.ts";
import type { OrderEvaluator } from "./evaluator.ts";
import { JobSequence, type Line } from "./sequence.ts";

const SWAP_CHANCE = 0.25;
/** How many neighbouring positions compete, by makespan, for one trial. */
const MOST_CANDIDATES = 4;
const FIRST_CYCLE_STEPS_PER_JOB = 200;
/** In typical losses of a move. */
const HOTTEST = 0.15;
const COLDEST = 0.005;
const LOSS_STEP = 1.01;

/** Anneals the true costs. Heads and tails choose which insertions are worth a trial in the network. */
export class GuidedInsertion {
  private readonly sequence: JobSequence;
  private readonly cycles: Cycles;
  private costs: Costs = [];
  private bestCosts: Costs = [];
  /** By cost: a running median of what worsening moves lose. */
  private readonly losses: number[];

  constructor(
    line: Line,
    private readonly evaluator: OrderEvaluator,
    private readonly session: Session,
  ) {
    this.sequence = new JobSequence(line);
    this.cycles = new Cycles(FIRST_CYCLE_STEPS_PER_JOB * line.jobCount);
    this.losses = session.bestCosts.map(() => 0);
    this.adopt();
  }

  step(): void {
    const { sequence, session } = this;
    const { random } = session;
    if (this.cycles.advance(1, session.progress) || isBetter(session.bestCosts, this.bestCosts)) this.adopt();
    const last = sequence.count - 1;
    const from = random.below(last + 1);
    const reach = Math.ceil((last + 1) ** random.next());
    const lowest = Math.max(0, from - reach);
    let to = lowest + random.below(Math.min(last, from + reach) - lowest);
    if (to >= from) to++;
    if (random.chance(SWAP_CHANCE)) {
      this.swap(from, to);
      if (!this.accepts()) this.swap(from, to);
      return;
    }
    const job = sequence.remove(from);
    const candidates = random.below(MOST_CANDIDATES);
    if (candidates > 0) {
      to =
        to > from
          ? sequence.bestPosition(job, to, Math.min(last, to + candidates))
          : sequence.bestPosition(job, Math.max(0, to - candidates), to);
    }
    sequence.insert(job, to);
    if (!this.accepts()) sequence.insert(sequence.remove(to), from);
  }

  private swap(a: number, b: number): void {
    const { sequence } = this;
    const [low, high] = a < b ? [a, b] : [b, a];
    sequence.insert(sequence.remove(high), low);
    sequence.insert(sequence.remove(low + 1), high);
  }

  private adopt(): void {
    this.sequence.load(this.evaluator.adoptBest());
    this.costs = this.evaluator.costsOf(this.sequence.jobs);
    this.bestCosts = this.session.bestCosts;
  }

  private accepts(): boolean {
    const { session, losses } = this;
    const costs = this.evaluator.costsOf(this.sequence.jobs);
    this.bestCosts = session.bestCosts;
    const rank = costs.findIndex((cost, index) => cost !== this.costs[index]);
    if (rank >= 0 && !(costs[rank] < this.costs[rank])) {
      const loss = costs[rank] - this.costs[rank];
      if (!Number.isFinite(loss)) return false;
      losses[rank] = (losses[rank] || loss) * (loss > losses[rank] ? LOSS_STEP : 1 / LOSS_STEP);
      const temperature = losses[rank] * HOTTEST * (COLDEST / HOTTEST) ** this.cycles.stage;
      if (loss > temperature * session.random.exponential()) return false;
    }
    this.costs = costs;
    return true;
  }
}
