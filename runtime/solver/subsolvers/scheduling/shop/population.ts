import { isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import type { EndCost } from "../../../structure/scheduling/scheduling.ts";
import type { ScheduleEvaluator } from "../core/evaluator.ts";
import { type Arrangement, DisjunctiveGraph } from "./disjunctive-graph.ts";
import { dispatch } from "./dispatch.ts";
import type { Shop } from "./shop.ts";
import { Sink } from "./sink.ts";
import { TabuSearch } from "./tabu.ts";

/** A tabu run ends after so many steps for each task without a new record. */
const PATIENCE_PER_TASK = 20;
const MOST_MEMBERS = 30;
const MEMBERS_WITHOUT_LIMIT = 12;
/** The share of the budget after which threads learn from each other. Until then they explore apart. */
const SHARING_PROGRESS = 0.6;
/** Members, for the square root of the runs that the budget allows. */
const MEMBERS_PER_ROOT = 0.7;
/** How far apart members must be at first, as a share of how far apart they start. */
const FIRST_SPACING = 0.5;

interface Member extends Arrangement {
  length: number;
  /** By task: the middle of its time, and the task before it on its machine. */
  readonly middles: Float64Array;
  readonly previous: Int32Array;
}

/** Tabu search with path relinking: each run starts between two good schedules. */
export class Population {
  /** Whether its shortest schedule so far also suits what the shop leaves out. */
  isRecordPlain = true;
  private readonly graph: DisjunctiveGraph;
  private readonly sink: Sink;
  private readonly tabu: TabuSearch;
  private readonly members: Member[] = [];
  /** The session's best costs when this search last made or saw them. */
  private known: readonly number[] = [];
  private hasNewTarget = false;

  constructor(
    private readonly shop: Shop,
    makespan: EndCost,
    private readonly evaluator: ScheduleEvaluator,
    private readonly session: Session,
  ) {
    this.graph = new DisjunctiveGraph(shop);
    this.sink = new Sink(this.graph, makespan);
    this.tabu = new TabuSearch(this.graph, this.sink, session.random);
  }

  *search(): Steps {
    const { members, session } = this;
    const startProgress = session.progress;
    this.adoptBest();
    members.push(yield* this.improve());
    while (members.length < this.sizeFor((session.progress - startProgress) / members.length)) {
      this.startAfresh();
      members.push(yield* this.improve());
    }
    const spread = members.reduce((sum, member) => sum + distance(member, members[0]), 0) / members.length;
    for (;;) {
      const isSharing = !(session.progress < SHARING_PROGRESS);
      if (isSharing && isBetter(session.bestCosts, this.known)) this.adoptBest();
      else this.relink();
      const child = yield* this.improve();
      // Members must differ by less and less, so that the population converges as the budget ends.
      const left = Number.isNaN(session.progress) ? session.random.next() : 1 - session.progress;
      this.admit(child, 1 + FIRST_SPACING * spread * left);
    }
  }

  /** The population that can converge in the budget, given the share of it that one run takes. */
  private sizeFor(runCost: number): number {
    if (Number.isNaN(runCost)) return MEMBERS_WITHOUT_LIMIT;
    return Math.max(
      2,
      Math.min(MOST_MEMBERS, Math.round(MEMBERS_PER_ROOT / Math.sqrt(Math.max(0, runCost)))),
    );
  }

  private adoptBest(): void {
    this.known = this.session.bestCosts;
    if (this.known[0] === 0) this.graph.adopt(this.evaluator.adoptBest());
    else this.startAfresh();
  }

  private startAfresh(): void {
    const { graph, shop, session } = this;
    const tails = shop.paths.tailsTo(graph.tails.base);
    const noise = tails.reduce((a, b) => Math.max(a, b)) - tails.reduce((a, b) => Math.min(a, b)) + 1;
    dispatch(
      graph,
      tails.map((tail) => noise * session.random.next() - tail),
    );
  }

  /** Blends two members' times. Every order on which they agree survives, and the others go either way. */
  private relink(): void {
    const { members, shop } = this;
    const { random } = this.session;
    const [one, other] = random.shuffle(members);
    const share = 0.3 + 0.4 * random.next();
    // Near copies have nothing between them, so their times are perturbed, by a few durations.
    const perturbation = distance(one, other) < 0.05 * shop.size + 2 ? 6 : 0;
    const modes = one.modes.map((mode, task) => (random.chance(share) ? other.modes[task] : mode));
    const keys = one.middles.map(
      (middle, task) =>
        middle +
        share * (other.middles[task] - middle) +
        perturbation * (random.next() - 0.5) * shop.durationOf[modes[task]],
    );
    this.graph.loadByKeys(modes, keys);
  }

  /** A tabu run from the current sequences. */
  private *improve(): Steps<Member> {
    const { graph, sink, tabu, session } = this;
    const patience = PATIENCE_PER_TASK * this.shop.size;
    const best = { modes: graph.modes.slice(), order: graph.order.slice() };
    let record = Number.POSITIVE_INFINITY;
    tabu.forget();
    for (let idle = 0; idle < patience; idle++) {
      let length = sink.measure();
      if (session.checked) graph.check();
      if (length < record) {
        if (sink.tighten(length)) length = this.offer();
        record = length;
        best.modes.set(graph.modes);
        best.order.set(graph.order);
        idle = 0;
      }
      yield 1;
      if (!tabu.step(length, record)) break;
    }
    graph.load(best);
    return {
      ...best,
      length: sink.measure(),
      middles: Float64Array.from(best.modes, (_, task) => graph.startOf(task) + graph.durations[task] / 2),
      previous: graph.heads.neighbour.slice(),
    };
  }

  /** Offers a schedule that met the target, and returns its length under the new one. */
  private offer(): number {
    const { session } = this;
    const before = session.bestCosts;
    const [violation] = this.evaluator.evaluate(this.graph.schedule());
    this.isRecordPlain = violation === 0 && this.evaluator.isPlain;
    if (session.bestCosts !== before) this.known = session.bestCosts;
    this.hasNewTarget = true;
    return this.sink.measure();
  }

  /** A child competes with the members within `radius` of it, or else with the worst. */
  private admit(child: Member, radius: number): void {
    const { members } = this;
    for (const member of this.hasNewTarget ? members : []) {
      this.graph.load(member);
      member.length = this.sink.measure();
    }
    this.hasNewTarget = false;
    const near = members.filter((member) => distance(member, child) < radius);
    if (near.some(({ length }) => length < child.length)) return;
    const worst = (near.length > 0 ? near : members).reduce((a, b) => (b.length > a.length ? b : a));
    if (child.length <= worst.length) members[members.indexOf(worst)] = child;
  }
}

/** The number of tasks with another mode or another task before them. */
function distance(one: Member, other: Member): number {
  let count = 0;
  for (let task = 0; task < one.modes.length; task++) {
    if (one.modes[task] !== other.modes[task] || one.previous[task] !== other.previous[task]) count++;
  }
  return count;
}
