import { Evaluator, type Node } from "../../../model/index.ts";
import type { Assignment, Problem } from "../../core/problem.ts";
import { areClose } from "../../core/score.ts";
import { checkNetwork, type Network } from "../../evaluation/index.ts";
import { Residual } from "../../search/residual.ts";
import { type Partition, withGroups } from "../../structure/packing/partition.ts";
import type { Accumulator, Survey } from "./accumulators.ts";

/** Among the totals of the residual. The objectives follow, in rank. */
const VIOLATIONS = 0;

/** A partition under edit. Accumulators follow its groups, and the residual computes the model from them. */
export class Grouping {
  readonly network: Network;
  readonly groupOf: Int32Array;
  readonly accumulatorsOf: Accumulator[][];
  /** By group, in no order. */
  members: number[][] = [];
  private readonly places: Int32Array;
  /** Each move since the last commit: the item, then the group that it left. */
  private readonly journal: number[] = [];
  private readonly residual: Residual;

  constructor(
    private readonly problem: Problem,
    private readonly partition: Partition,
    private readonly survey: Survey,
    violations: readonly Node[],
  ) {
    const given = survey.accumulators.map(({ node }) => node);
    const terms = [
      ...violations.map((node) => ({ node, weight: 1, total: VIOLATIONS })),
      ...problem.objectives.map((node, rank) => ({ node, weight: 1, total: rank + 1 })),
    ];
    this.residual = new Residual(problem, terms, problem.objectives.length + 1, given);
    this.network = this.residual.network;
    this.groupOf = new Int32Array(partition.itemCount);
    this.places = new Int32Array(partition.itemCount);
    this.accumulatorsOf = partition.groups.map(() => []);
    for (const accumulator of survey.accumulators) this.accumulatorsOf[accumulator.group].push(accumulator);
  }

  /** Computes everything afresh. `others` holds the decisions outside the partition. */
  load(groupOf: Int32Array, others: Assignment): void {
    const { network, partition, survey } = this;
    this.groupOf.set(groupOf);
    this.members = partition.groups.map(() => []);
    for (const accumulator of survey.accumulators) accumulator.clear();
    for (let item = 0; item < groupOf.length; item++) this.join(item, groupOf[item]);
    for (const { node, value } of survey.accumulators) network.assign(node, value);
    this.residual.load(withGroups(this.problem, partition, groupOf, others));
  }

  move(item: number, group: number): void {
    this.journal.push(item, this.groupOf[item]);
    this.leave(item);
    this.join(item, group);
  }

  /** Writes the costs after the moves, of which each item may make one. Follow with `commit` or `rollback`. */
  evaluate(costs: number[]): void {
    const { residual, journal } = this;
    const { values, cellOf } = this.network;
    for (let entry = 0; entry < journal.length; entry += 2) this.publish(journal[entry], journal[entry + 1]);
    residual.evaluate();
    costs[0] = residual.violation(VIOLATIONS);
    const { objectives } = this.problem;
    for (let rank = 0; rank < objectives.length; rank++) {
      const cost = values[cellOf[objectives[rank]]];
      costs[rank + 1] = Number.isNaN(cost) ? Number.POSITIVE_INFINITY : cost;
    }
  }

  commit(): void {
    this.residual.commit();
    this.journal.length = 0;
  }

  rollback(): void {
    const { journal } = this;
    this.residual.rollback();
    while (journal.length > 0) {
      const group = journal.pop() as number;
      const item = journal.pop() as number;
      this.leave(item);
      this.join(item, group);
    }
  }

  /** Throws unless the accumulators and the network agree with the reference evaluator. */
  check(): void {
    const reference = new Evaluator(this.problem.graph);
    for (const [group, node] of this.partition.groups.entries()) reference.assign(node, this.members[group]);
    for (const { node } of this.survey.accumulators) {
      const [expected, actual] = [reference.valueOf(node) as number, this.network.valueOf(node) as number];
      if (!areClose(expected, actual))
        throw new Error(`The accumulator of node ${node} is ${actual}, not ${expected}.`);
    }
    checkNetwork(this.network, "a move between groups");
  }

  private publish(item: number, source: number): void {
    const { network, accumulatorsOf } = this;
    const target = this.groupOf[item];
    for (const { node, value } of accumulatorsOf[source]) network.set(network.cellOf[node], value);
    for (const { node, value } of accumulatorsOf[target]) network.set(network.cellOf[node], value);
    if (!this.survey.readsItems) return;
    network.collectionOf(this.partition.groups[source]).remove(item);
    network.collectionOf(this.partition.groups[target]).add(item);
  }

  private join(item: number, group: number): void {
    const others = this.members[group];
    for (const accumulator of this.accumulatorsOf[group]) accumulator.shift(item, 1, others);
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
    for (const accumulator of this.accumulatorsOf[group]) {
      if (others.length === 0) accumulator.clear();
      else accumulator.shift(item, -1, others);
    }
  }
}
