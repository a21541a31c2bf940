import type { Node } from "../../../model/index.ts";
import { type Assignment, isCollectionDecision, type Problem } from "../../core/problem.ts";
import { isBetter } from "../../core/score.ts";
import type { Session } from "../../core/subsolver.ts";
import { nudge } from "../../evaluation/index.ts";
import { Acceptor } from "../../search/acceptor.ts";
import { Cycles } from "../../search/cycles.ts";
import { type Feature, LocalSearch, type Neighbourhood } from "../../search/local-search.ts";
import { firstDifference, RankedScale } from "../../search/ranked-scale.ts";
import type { Steps } from "../../search/time-slicer.ts";
import { type Partition, readGroups, UNPLACED, withGroups } from "../../structure/packing/partition.ts";
import type { Grouping } from "./grouping.ts";

const MOVES_PER_STEP = 32;
const FIRST_CYCLE_SWEEPS = 200;
/** Accumulators are computed afresh after so many moves per item, before rounding adds up. */
const REFRESH_SWEEPS = 100;
/** Temperatures, as shares of a typical uphill delta. */
const HOTTEST = 0.3;
const COLDEST = 0.001;
const TYPICAL_QUANTILE = 0.65;
/** Constraints and earlier objectives run colder, or the last objective would seldom be the one to decide. */
const EARLIER_RANK_FACTOR = 3;
const MOST_MERGED = 8;

/** Anneals the whole model with moves that keep the partition. The first cost that a move changes decides. */
export class Annealer implements Neighbourhood, Feature {
  private costs: number[];
  private trial: number[];
  /** By cost, then for the tie-breaker. */
  private readonly scale: RankedScale;
  private readonly acceptor: Acceptor;
  private readonly localSearch: LocalSearch;
  private readonly numbers: readonly Node[];
  private readonly tieBreakerFactors: number[][];
  private tieBreakerDelta = 0;
  private hasStarted = false;

  constructor(
    private readonly problem: Problem,
    private readonly partition: Partition,
    private readonly grouping: Grouping,
    tieBreaker: (node: Node) => number,
    private readonly session: Session,
  ) {
    this.costs = [...session.bestCosts];
    this.trial = [...session.bestCosts];
    this.scale = new RankedScale(this.costs.length + 1, TYPICAL_QUANTILE);
    this.acceptor = new Acceptor(session.random, HOTTEST);
    this.localSearch = new LocalSearch([this], this.acceptor);
    this.numbers = problem.decisions.filter((decision) => !isCollectionDecision(problem.graph, decision));
    this.tieBreakerFactors = grouping.accumulatorsOf.map((accumulators) =>
      accumulators.map(({ node }) => tieBreaker(node)),
    );
  }

  /** Evaluates a grouping from elsewhere, and goes on from it if it is better. Returns whether it is feasible. */
  consider(groupOf: Int32Array): boolean {
    const { grouping } = this;
    const before = { groupOf: grouping.groupOf.slice(), others: grouping.network.assignment() };
    const costs = [...this.costs];
    this.load(groupOf, this.session.bestAssignment());
    const isFeasible = this.costs[0] === 0;
    if (this.hasStarted && !isBetter(this.costs, costs)) this.load(before.groupOf, before.others);
    this.hasStarted = true;
    return isFeasible;
  }

  *search(): Steps {
    const { grouping, session, partition } = this;
    const cycles = new Cycles(FIRST_CYCLE_SWEEPS * partition.itemCount);
    this.returnToBest();
    for (let moves = 0; ; moves += MOVES_PER_STEP) {
      for (let move = 0; move < MOVES_PER_STEP; move++) this.localSearch.step(this);
      yield MOVES_PER_STEP;
      if (cycles.advance(MOVES_PER_STEP, session.progress)) this.returnToBest();
      this.acceptor.cool(HOTTEST, COLDEST, cycles.stage);
      if (moves < REFRESH_SWEEPS * partition.itemCount) continue;
      this.load(grouping.groupOf, grouping.network.assignment());
      moves = 0;
    }
  }

  private returnToBest(): void {
    const { session, partition } = this;
    const best = session.bestAssignment();
    const groupOf = readGroups(this.problem, partition, best).map((group) =>
      group === UNPLACED ? session.random.below(partition.groups.length) : group,
    );
    this.load(groupOf, best);
    this.hasStarted = true;
  }

  private load(groupOf: Int32Array, others: Assignment): void {
    this.grouping.load(groupOf, others);
    this.grouping.evaluate(this.trial);
    this.commit();
  }

  propose(): boolean {
    const { grouping, numbers } = this;
    const { groupOf, members } = grouping;
    const { random } = this.session;
    if (random.below(numbers.length + groupOf.length) < numbers.length) {
      nudge(grouping.network, random.pick(numbers), random);
      this.tieBreakerDelta = 0;
      return true;
    }
    const item = random.below(groupOf.length);
    const source = groupOf[item];
    const target = random.chance(0.2) ? random.below(members.length) : random.pick(groupOf);
    if (source === target) return false;
    const tieBreakerBefore = this.tieBreakerOf(source) + this.tieBreakerOf(target);
    this.exchange(item, source, target);
    this.tieBreakerDelta = this.tieBreakerOf(source) + this.tieBreakerOf(target) - tieBreakerBefore;
    return true;
  }

  /** Moves one item, swaps one or two for one or two, or moves a small group whole. */
  private exchange(item: number, source: number, target: number): void {
    const { grouping } = this;
    const { random } = this.session;
    const here = grouping.members[source];
    const there = grouping.members[target];
    const kind = random.next();
    if (kind < 0.04 && here.length <= MOST_MERGED) {
      const returning = kind < 0.02 && there.length <= MOST_MERGED ? there.slice() : [];
      while (here.length > 0) grouping.move(here[0], target);
      for (const other of returning) grouping.move(other, source);
      return;
    }
    const isSwap = kind > 0.4 && there.length > 0;
    const second = kind > 0.8 ? random.pick(here) : item;
    const partner = isSwap ? random.pick(there) : UNPLACED;
    const secondPartner = isSwap && kind > 0.93 ? random.pick(there) : partner;
    grouping.move(item, target);
    if (second !== item) grouping.move(second, target);
    if (isSwap) grouping.move(partner, source);
    if (secondPartner !== partner) grouping.move(secondPartner, source);
  }

  private tieBreakerOf(group: number): number {
    const accumulators = this.grouping.accumulatorsOf[group];
    const factors = this.tieBreakerFactors[group];
    let total = 0;
    for (let index = 0; index < factors.length; index++)
      total += factors[index] * accumulators[index].value ** 2;
    return total;
  }

  delta(): number {
    const { costs, trial } = this;
    this.grouping.evaluate(trial);
    const rank = firstDifference(trial, costs);
    const delta = this.scale.scaled(
      rank,
      rank < costs.length ? trial[rank] - costs[rank] : this.tieBreakerDelta,
    );
    return rank < costs.length - 1 ? EARLIER_RANK_FACTOR * delta : delta;
  }

  rollback(): void {
    this.grouping.rollback();
  }

  commit(): void {
    const { grouping, session, problem, partition, trial } = this;
    if (session.checked) grouping.check();
    grouping.commit();
    this.trial = this.costs;
    this.costs = trial;
    if (!isBetter(trial, session.bestCosts)) return;
    const groupOf = grouping.groupOf.slice();
    const hasOthers = problem.decisions.length > partition.groups.length;
    const others = hasOthers ? grouping.network.assignment() : problem.start;
    session.offer(trial, () => withGroups(problem, partition, groupOf, others));
  }
}
