import type { Node, Value } from "../../../../../model/index.ts";
import type { Assignment, Problem } from "../../../../core/problem.ts";
import type { Random } from "../../../../core/random.ts";
import type { Network } from "../../../../evaluation/index.ts";
import type { Cardinality } from "../../../../structure/costs/core/cardinalities.ts";
import type { PairModel } from "../../../../structure/costs/core/costs.ts";
import { Selection } from "../core/selection.ts";
import type { Tables } from "../core/structure.ts";

const NONE = -1;

function startsOf(lists: readonly { length: number }[]): Int32Array {
  const starts = new Int32Array(lists.length + 1);
  for (const [index, { length }] of lists.entries()) starts[index + 1] = starts[index] + length;
  return starts;
}

/** Keeps what each value of each variable would cost. A candidate is O(1), and a move O(neighbours' values). */
export class PairTables implements Tables {
  readonly state: Int32Array;
  readonly easyDescent = 0.45;
  readonly moveCount: number;
  readonly moveWork: number;
  cost = 0;
  private readonly firstValue: Int32Array;
  private readonly ownCosts: Float64Array;
  private readonly valueCosts: Float64Array;
  private readonly firstLink: Int32Array;
  private readonly neighbours: Int32Array;
  private readonly linkTables: Int32Array;
  private readonly weights: Float64Array;
  private readonly entries: Float64Array;
  private readonly selections: Selection[];
  private readonly selectionOf: Int32Array;
  private readonly decisions: readonly Node[];
  private readonly lowest: number[];
  /** Where each variable is in an assignment. */
  private readonly indices: number[];
  private variable = 0;
  private value = 0;
  private partner = NONE;
  private partnerValue = 0;

  /** With `pairsFreely`, variables outside cardinalities also move two at a time, as other constraints may demand. */
  constructor(
    problem: Problem,
    model: PairModel,
    cardinalities: readonly Cardinality[],
    private readonly random: Random,
    private readonly pairsFreely: boolean,
  ) {
    const { decisions } = model;
    const links = model.links.flat();
    this.decisions = decisions;
    this.state = new Int32Array(decisions.length);
    this.firstValue = startsOf(model.ownCosts);
    this.ownCosts = Float64Array.from(model.ownCosts.flat());
    this.valueCosts = this.ownCosts.slice();
    this.moveCount = this.ownCosts.length - decisions.length;
    this.moveWork = (links.length * this.ownCosts.length) / decisions.length ** 2;
    this.firstLink = startsOf(model.links);
    this.neighbours = new Int32Array(links.map(({ neighbour }) => neighbour));
    this.linkTables = new Int32Array(links.map(({ table }) => table));
    this.weights = new Float64Array(links.map(({ weight }) => weight));
    this.entries = new Float64Array(model.entries);
    this.lowest = decisions.map((decision) => problem.bounds.lower[decision]);
    const variableOf = new Map(decisions.map((decision, variable) => [decision, variable]));
    this.indices = problem.decisions.flatMap((decision, index) => (variableOf.has(decision) ? [index] : []));
    const places = new Int32Array(decisions.length);
    this.selectionOf = new Int32Array(decisions.length).fill(NONE);
    this.selections = cardinalities.map(({ members, least, most }, index) => {
      const variables = members.map((member) => variableOf.get(member) as number);
      for (const variable of variables) this.selectionOf[variable] = index;
      return new Selection(variables, least, most, places);
    });
  }

  load(assignment: Assignment): void {
    const { state, valueCosts, firstValue, firstLink } = this;
    state.set(this.indices.map((index, variable) => (assignment[index] as number) - this.lowest[variable]));
    for (const selection of this.selections) selection.load(state, this.random);
    valueCosts.set(this.ownCosts);
    state.forEach((value, variable) => {
      for (let link = firstLink[variable]; link < firstLink[variable + 1]; link++) {
        const neighbour = this.neighbours[link];
        for (let other = 0; other < this.sizeOf(neighbour); other++)
          valueCosts[firstValue[neighbour] + other] += this.linkCost(link, value, other);
      }
    });
    this.cost = state.reduce((total, value, variable) => {
      const place = firstValue[variable] + value;
      return total + (valueCosts[place] + this.ownCosts[place]) / 2;
    }, 0);
  }

  propose(): number {
    const variable = this.variable + 1 < this.state.length ? this.variable + 1 : 0;
    this.variable = variable;
    this.value = this.otherValue(variable);
    this.partner = NONE;
    const change = this.changeOf(variable, this.value);
    return this.selectionOf[variable] === NONE && !this.pairsFreely ? change : change + this.proposePartner();
  }

  mirror(network: Network): void {
    const { variable, partner, decisions, lowest } = this;
    network.assign(decisions[variable], lowest[variable] + this.value);
    if (partner !== NONE) network.assign(decisions[partner], lowest[partner] + this.partnerValue);
  }

  accept(): void {
    this.assign(this.variable, this.value);
    if (this.partner !== NONE) this.assign(this.partner, this.partnerValue);
  }

  write(state: Int32Array, assignment: Value[]): void {
    for (const [variable, index] of this.indices.entries())
      assignment[index] = this.lowest[variable] + state[variable];
  }

  private sizeOf(variable: number): number {
    return this.firstValue[variable + 1] - this.firstValue[variable];
  }

  private otherValue(variable: number): number {
    const size = this.sizeOf(variable);
    const value = this.state[variable];
    return size === 2 ? 1 - value : (value + 1 + this.random.below(size - 1)) % size;
  }

  private changeOf(variable: number, value: number): number {
    const first = this.firstValue[variable];
    return this.valueCosts[first + value] - this.valueCosts[first + this.state[variable]];
  }

  private linkCost(link: number, value: number, other: number): number {
    const row = this.linkTables[link] + value * this.sizeOf(this.neighbours[link]);
    return this.weights[link] * this.entries[row + other];
  }

  /** Adds a second variable to the move if a cardinality demands it, or by chance. Returns the further change. */
  private proposePartner(): number {
    const { variable, value, random, selectionOf, state } = this;
    if (selectionOf[variable] === NONE) {
      const partner = random.below(state.length);
      if (partner === variable || selectionOf[partner] !== NONE || random.chance(0.5)) return 0;
      this.partner = partner;
    } else {
      const { order, count, least, most } = this.selections[selectionOf[variable]];
      const isFree = value === 1 ? count < most : count > least;
      const choices = value === 1 ? count : order.length - count;
      if (isFree && (choices === 0 || random.chance(0.5))) return 0;
      if (choices === 0) return Number.POSITIVE_INFINITY;
      this.partner = order[(value === 1 ? 0 : count) + random.below(choices)];
    }
    this.partnerValue = this.otherValue(this.partner);
    return this.changeOf(this.partner, this.partnerValue) + this.interaction();
  }

  /** What the terms on both moved variables add to their separate changes. O(log neighbours). */
  private interaction(): number {
    const { variable, value, partner, partnerValue, neighbours, state } = this;
    const end = this.firstLink[variable + 1];
    let link = this.firstLink[variable];
    for (let high = end; link < high; ) {
      const middle = (link + high) >> 1;
      if (neighbours[middle] < partner) link = middle + 1;
      else high = middle;
    }
    let total = 0;
    for (; link < end && neighbours[link] === partner; link++) {
      total += this.linkCost(link, value, partnerValue) - this.linkCost(link, value, state[partner]);
      total -=
        this.linkCost(link, state[variable], partnerValue) -
        this.linkCost(link, state[variable], state[partner]);
    }
    return total;
  }

  private assign(variable: number, value: number): void {
    const { valueCosts, firstValue, neighbours, linkTables, weights, entries } = this;
    const before = this.state[variable];
    this.cost += this.changeOf(variable, value);
    this.state[variable] = value;
    if (this.selectionOf[variable] !== NONE) this.selections[this.selectionOf[variable]].toggle(variable);
    const end = this.firstLink[variable + 1];
    for (let link = this.firstLink[variable]; link < end; link++) {
      const first = firstValue[neighbours[link]];
      const size = firstValue[neighbours[link] + 1] - first;
      const newRow = linkTables[link] + value * size;
      const oldRow = linkTables[link] + before * size;
      const weight = weights[link];
      for (let other = 0; other < size; other++)
        valueCosts[first + other] += weight * (entries[newRow + other] - entries[oldRow + other]);
    }
  }
}
