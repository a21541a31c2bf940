import type { Node } from "../../../model/index.ts";
import { type Assignment, isCollectionDecision, type Problem } from "../../core/problem.ts";
import { isBetter, type Session } from "../../core/subsolver.ts";
import { nudge } from "../../evaluation/index.ts";
import { Cycles } from "../../search/cycles.ts";
import type { Steps } from "../../search/time-slicer.ts";
import { type Partition, readGroups, UNPLACED, withGroups } from "../../structure/packing/partition.ts";
import type { Grouping } from "./grouping.ts";

const MOVES_PER_STEP = 32;
const FIRST_CYCLE_SWEEPS = 200;
/** Tallies are computed afresh after so many moves per item, before rounding adds up. */
const REFRESH_SWEEPS = 100;
/** Temperatures, as shares of the mean rise in a cost. */
const HOTTEST = 0.3;
const COLDEST = 0.001;
const RISE_MEMORY = 0.99;
const MOST_MERGED = 8;

/** Anneals the whole model with moves that keep the partition. The first cost that a move changes decides. */
export class Annealer {
  private costs: number[];
  private trial: number[];
  /** By cost, then for the guide. */
  private readonly meanRises: Float64Array;
  private readonly numbers: readonly Node[];
  private readonly guideFactors: number[][];
  private heat = HOTTEST;
  private hasStarted = false;

  constructor(
    private readonly problem: Problem,
    private readonly partition: Partition,
    private readonly grouping: Grouping,
    guide: (node: Node) => number,
    private readonly session: Session,
  ) {
    this.costs = [...session.bestCosts];
    this.trial = [...session.bestCosts];
    this.meanRises = new Float64Array(this.costs.length + 1);
    this.numbers = problem.decisions.filter((decision) => !isCollectionDecision(problem.graph, decision));
    this.guideFactors = grouping.talliesOf.map((tallies) => tallies.map(({ node }) => guide(node)));
  }

  /** Weighs a grouping from elsewhere, and goes on from it if it is better. Returns whether it is feasible. */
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
      for (let move = 0; move < MOVES_PER_STEP; move++) this.step();
      yield MOVES_PER_STEP;
      if (cycles.advance(MOVES_PER_STEP, session.progress)) this.returnToBest();
      this.heat = HOTTEST * (COLDEST / HOTTEST) ** cycles.stage;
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
    this.grouping.weigh(this.trial);
    this.accept();
  }

  private step(): void {
    const { grouping, numbers } = this;
    const { groupOf, members } = grouping;
    const { random } = this.session;
    if (random.below(numbers.length + groupOf.length) < numbers.length) {
      nudge(grouping.network, random.pick(numbers), random);
      this.decide(0);
      return;
    }
    const item = random.below(groupOf.length);
    const source = groupOf[item];
    const target = random.chance(0.2) ? random.below(members.length) : random.pick(groupOf);
    if (source === target) return;
    const guideBefore = this.guideOf(source) + this.guideOf(target);
    this.exchange(item, source, target);
    this.decide(this.guideOf(source) + this.guideOf(target) - guideBefore);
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

  private guideOf(group: number): number {
    const tallies = this.grouping.talliesOf[group];
    const factors = this.guideFactors[group];
    let total = 0;
    for (let index = 0; index < factors.length; index++) total += factors[index] * tallies[index].value ** 2;
    return total;
  }

  private decide(guideRise: number): void {
    const { costs, trial, meanRises } = this;
    this.grouping.weigh(trial);
    let rank = 0;
    while (rank < costs.length && trial[rank] === costs[rank]) rank++;
    const rise = rank < costs.length ? trial[rank] - costs[rank] : guideRise;
    if (rise > 0 && rise < Number.POSITIVE_INFINITY)
      meanRises[rank] = RISE_MEMORY * meanRises[rank] + (1 - RISE_MEMORY) * rise;
    // Constraints and earlier objectives run colder, or the last objective would seldom be the one to decide.
    const heat = rank < costs.length - 1 ? this.heat / 3 : this.heat;
    if (rise <= 0 || rise < heat * meanRises[rank] * this.session.random.exponential()) this.accept();
    else this.grouping.rollback();
  }

  private accept(): void {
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
