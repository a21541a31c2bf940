import { type Costs, isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import { Cycles } from "../../../search/cycles.ts";
import { type Feature, LocalSearch, type Neighbourhood } from "../../../search/local-search.ts";
import { RankedScale } from "../../../search/ranked-scale.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import type { OrderEvaluator } from "./evaluator.ts";
import { JobSequence, type Line } from "./sequence.ts";

const SWAP_CHANCE = 0.25;
/** How many neighbouring positions compete, by makespan, for one trial. */
const MOST_CANDIDATES = 4;
const FIRST_CYCLE_STEPS_PER_JOB = 200;
/** In median uphill deltas. */
const HOTTEST = 0.15;
const COLDEST = 0.005;

/** Anneals the true costs. Heads and tails choose which insertions are worth a trial in the network. */
export class GuidedInsertion implements Neighbourhood, Feature {
  private readonly sequence: JobSequence;
  private readonly cycles: Cycles;
  private costs: Costs = [];
  private bestCosts: Costs = [];
  private trialCosts: Costs = [];
  private readonly scale: RankedScale;
  /** The move on trial. */
  private from = 0;
  private to = 0;
  private isSwap = false;

  constructor(
    line: Line,
    private readonly evaluator: OrderEvaluator,
    private readonly session: Session,
  ) {
    this.sequence = new JobSequence(line);
    this.cycles = new Cycles(FIRST_CYCLE_STEPS_PER_JOB * line.jobCount);
    this.scale = new RankedScale(session.bestCosts.length);
  }

  *search(): Steps {
    const { cycles, session } = this;
    const acceptor = new Acceptor(session.random);
    const localSearch = new LocalSearch([this], acceptor);
    this.adopt();
    for (;;) {
      if (cycles.advance(1, session.progress) || isBetter(session.bestCosts, this.bestCosts)) this.adopt();
      acceptor.cool(HOTTEST, COLDEST, cycles.stage);
      localSearch.step(this);
      yield 1;
    }
  }

  propose(): boolean {
    const { sequence } = this;
    const { random } = this.session;
    const last = sequence.count - 1;
    const from = random.below(last + 1);
    const reach = Math.ceil((last + 1) ** random.next());
    const lowest = Math.max(0, from - reach);
    let to = lowest + random.below(Math.min(last, from + reach) - lowest);
    if (to >= from) to++;
    this.isSwap = random.chance(SWAP_CHANCE);
    this.from = from;
    this.to = to;
    if (this.isSwap) this.swap(from, to);
    else this.to = this.insertNear(from, to);
    return true;
  }

  delta(): number {
    this.trialCosts = this.evaluator.costsOf(this.sequence.jobs);
    this.bestCosts = this.session.bestCosts;
    return this.scale.delta(this.trialCosts, this.costs);
  }

  commit(): void {
    this.costs = this.trialCosts;
  }

  rollback(): void {
    const { sequence, from, to } = this;
    if (this.isSwap) this.swap(from, to);
    else sequence.insert(sequence.remove(to), from);
  }

  /** Moves a job to `to` or a little beyond, and returns where. */
  private insertNear(from: number, to: number): number {
    const { sequence } = this;
    const job = sequence.remove(from);
    const beyond = this.session.random.below(MOST_CANDIDATES);
    const [first, last] =
      to > from ? [to, Math.min(sequence.count, to + beyond)] : [Math.max(0, to - beyond), to];
    const position = beyond > 0 ? sequence.bestPosition(job, first, last) : to;
    sequence.insert(job, position);
    return position;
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
}
