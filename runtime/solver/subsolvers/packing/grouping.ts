import { Evaluator, type Node } from "../../../model/index.ts";
import type { Assignment, Problem } from "../../core/problem.ts";
import { areClose, checkNetwork, Network } from "../../evaluation/index.ts";
import { type Partition, withGroups } from "../../structure/packing/partition.ts";
import type { Survey, Tally } from "./tallies.ts";

/** A partition under edit. Tallies follow its groups, and a network computes the model from them. */
export class Grouping {
  readonly network: Network;
  readonly groupOf: Int32Array;
  readonly talliesOf: Tally[][];
  /** By group, in no order. */
  members: number[][] = [];
  private readonly places: Int32Array;
  /** Each move since the last commit: the item, then the group that it left. */
  private readonly journal: number[] = [];
  private readonly violationsInCell: Float64Array;
  private committed = { violation: 0, violatedCount: 0 };
  private trial = { violation: 0, violatedCount: 0 };

  constructor(
    private readonly problem: Problem,
    private readonly partition: Partition,
    private readonly survey: Survey,
    private readonly violations: readonly Node[],
  ) {
    const given = survey.tallies.map(({ node }) => node);
    this.network = new Network(problem, [...violations, ...problem.objectives], given);
    this.groupOf = new Int32Array(partition.itemCount);
    this.places = new Int32Array(partition.itemCount);
    this.talliesOf = partition.groups.map(() => []);
    for (const tally of survey.tallies) this.talliesOf[tally.group].push(tally);
    this.violationsInCell = new Float64Array(this.network.values.length);
    for (const violation of violations) this.violationsInCell[this.network.cellOf[violation]]++;
  }

  /** Computes everything afresh. `others` holds the decisions outside the partition. */
  load(groupOf: Int32Array, others: Assignment): void {
    const { network, partition, survey } = this;
    this.groupOf.set(groupOf);
    this.members = partition.groups.map(() => []);
    for (const tally of survey.tallies) tally.clear();
    for (let item = 0; item < groupOf.length; item++) this.join(item, groupOf[item]);
    for (const { node, value } of survey.tallies) network.assign(node, value);
    network.load(withGroups(this.problem, partition, groupOf, others));
    const distances = this.violations.map((node) => network.valueOf(node) as number);
    this.committed = {
      violation: distances.reduce((total, distance) => total + distance, 0),
      violatedCount: distances.filter((distance) => distance > 0).length,
    };
  }

  move(item: number, group: number): void {
    this.journal.push(item, this.groupOf[item]);
    this.leave(item);
    this.join(item, group);
  }

  /** Writes the costs after the moves, of which each item may make one. Follow with `commit` or `rollback`. */
  weigh(costs: number[]): void {
    const { network, journal, trial, violationsInCell } = this;
    const { values, cellOf, changedCells, committedValues } = network;
    for (let entry = 0; entry < journal.length; entry += 2) this.publish(journal[entry], journal[entry + 1]);
    network.propagate();
    trial.violation = this.committed.violation;
    trial.violatedCount = this.committed.violatedCount;
    for (let index = 0; index < network.changedCount; index++) {
      const cell = changedCells[index];
      const count = violationsInCell[cell];
      if (count === 0) continue;
      trial.violation += count * (values[cell] - committedValues[index]);
      trial.violatedCount += count * (Number(values[cell] > 0) - Number(committedValues[index] > 0));
    }
    trial.violation = trial.violatedCount === 0 ? 0 : Math.max(Number.MIN_VALUE, trial.violation);
    costs[0] = trial.violation;
    const { objectives } = this.problem;
    for (let rank = 0; rank < objectives.length; rank++) {
      const cost = values[cellOf[objectives[rank]]];
      costs[rank + 1] = Number.isNaN(cost) ? Number.POSITIVE_INFINITY : cost;
    }
  }

  commit(): void {
    this.network.commit();
    this.journal.length = 0;
    this.committed.violation = this.trial.violation;
    this.committed.violatedCount = this.trial.violatedCount;
  }

  rollback(): void {
    const { journal } = this;
    this.network.rollback();
    while (journal.length > 0) {
      const group = journal.pop() as number;
      const item = journal.pop() as number;
      this.leave(item);
      this.join(item, group);
    }
  }

  /** Throws unless the tallies and the network agree with the reference evaluator. */
  check(): void {
    const reference = new Evaluator(this.problem.graph);
    for (const [group, node] of this.partition.groups.entries()) reference.assign(node, this.members[group]);
    for (const { node } of this.survey.tallies) {
      const [expected, actual] = [reference.valueOf(node) as number, this.network.valueOf(node) as number];
      if (!areClose(expected, actual))
        throw new Error(`The tally of node ${node} is ${actual}, not ${expected}.`);
    }
    checkNetwork(this.network, "a move between groups");
  }

  private publish(item: number, source: number): void {
    const { network, talliesOf } = this;
    const target = this.groupOf[item];
    for (const { node, value } of talliesOf[source]) network.set(network.cellOf[node], value);
    for (const { node, value } of talliesOf[target]) network.set(network.cellOf[node], value);
    if (!this.survey.readsItems) return;
    network.collectionOf(this.partition.groups[source]).remove(item);
    network.collectionOf(this.partition.groups[target]).add(item);
  }

  private join(item: number, group: number): void {
    const others = this.members[group];
    for (const tally of this.talliesOf[group]) tally.shift(item, 1, others);
    this.groupOf[item] = group;
    this.places[item] = others.push(item) - 1;
  }

  private leave(item: number): void {
    const group = this.groupOf[item];
    const others = this.members[group];
    const last = others.pop() as number;
    if (last !== item) {
      others[this.places[item]] = last;
      this.places[last] = this.places[item];
    }
    for (const tally of this.talliesOf[group]) {
      if (others.length === 0) tally.clear();
      else tally.shift(item, -1, others);
    }
  }
}
