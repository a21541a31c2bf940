/** Collects the constraints that keep two items on one route, and in order. */

import { type Graph, type Node, Op } from "../../../model/index.ts";
import { difference, linearForm } from "../../core/linear-form.ts";
import { isPermutation } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import type { RouteFamily } from "./family.ts";
import { placementOf, valueOn } from "./placements.ts";
import type { Reader } from "./reader.ts";
import type { Pair } from "./routing.ts";

/** Something said of two items, and the lists of which it is said. */
interface PairRule {
  readonly first: number;
  readonly second: number;
  readonly lists: Set<number>;
  readonly constraints: Node[];
}

export class Pairs {
  private readonly together = new Map<string, PairRule>();
  private readonly ordered = new Map<string, PairRule>();
  private readonly graph: Graph;
  private readonly everyList: readonly number[];

  constructor(
    private readonly reader: Reader,
    private readonly family: RouteFamily,
  ) {
    this.graph = reader.graph;
    this.everyList = family.lists.map((_, index) => index);
  }

  /** Whether a constraint is about a pair. It counts only if `settle` finds the same said of every vehicle. */
  note(constraint: Node): boolean {
    return this.graph.op(constraint) === Op.Eq ? this.noteTogether(constraint) : this.noteOrder(constraint);
  }

  /** Whether the order on a list matters to some pair. */
  orders(index: number): boolean {
    return [...this.ordered.values()].some(({ lists }) => lists.has(index));
  }

  /** The pairs, and the constraints that they leave out. `unserved` is the index of the list that is no vehicle. */
  settle(unserved: number): { pairs: Pair[]; left: Node[] } {
    const { graph, family } = this;
    const isComplete = ({ lists }: PairRule): boolean =>
      this.everyList.every((index) => index === unserved || lists.has(index));
    const pairs = new Map<string, Pair>();
    const left: Node[] = [];
    for (const [key, rule] of this.together) {
      if (isComplete(rule)) pairs.set(key, { first: rule.first, second: rule.second, isOrdered: false });
      else left.push(...rule.constraints);
    }
    for (const rule of this.ordered.values()) {
      const { first, second } = rule;
      const key = `${Math.min(first, second)} ${Math.max(first, second)}`;
      const isTogether = pairs.has(key) || isPermutation(graph, family.lists[0]);
      if (isTogether && isComplete(rule) && !pairs.get(key)?.isOrdered)
        pairs.set(key, { first, second, isOrdered: true });
      else left.push(...rule.constraints);
    }
    return { pairs: [...pairs.values()], left };
  }

  private noteTogether(constraint: Node): boolean {
    const { graph, family } = this;
    const sides = graph.operands(constraint);
    const [first, second] = sides.map((side) => family.subjects[side]).sort((a, b) => a - b);
    if (first < 0 || first === second) return false;
    const owner = family.owners[constraint];
    if (owner >= 0 && sides.every((side) => graph.op(side) === Op.Contains))
      return record(this.together, first, second, [owner], constraint);
    // Both sides must give each place a number of its own, and the same one.
    const isServed = family.isRequired[first] && family.isRequired[second];
    const places = isServed ? this.everyList : [...this.everyList, NONE];
    const [a, b] = sides.map((side) => {
      const placement = placementOf(this.reader, family, side);
      return places.map((index) => (placement ? valueOn(placement, index) : Number.NaN));
    });
    const isLabelling = new Set(a).size === places.length && a.every((label, index) => label === b[index]);
    return isLabelling && record(this.together, first, second, this.everyList, constraint);
  }

  /** `indexOf(r, a) <= indexOf(r, b)`, or `<`, perhaps only while `r` holds one of them. */
  private noteOrder(constraint: Node): boolean {
    const { graph, family } = this;
    const options = graph.op(constraint) === Op.Or ? graph.operands(constraint) : [constraint];
    const [comparison, ...others] = options.filter((option) => graph.op(option) !== Op.Not);
    if (comparison === undefined || others.length > 0 || graph.op(comparison) !== Op.Leq) return false;
    const { offset, terms } = linearForm(graph, difference(graph, comparison));
    const sides = [1, -1].map(
      (sign) => [...terms.keys()].find((node) => terms.get(node) === sign) ?? comparison,
    );
    if (
      terms.size !== 2 ||
      (offset !== 0 && offset !== 1) ||
      sides.some((side) => graph.op(side) !== Op.IndexOf)
    )
      return false;
    const [first, second] = sides.map((side) => this.itemAt(graph.operand(side, 1)));
    if (first === NONE || second === NONE || first === second) return false;
    const isOfPair = (node: Node): boolean => [first, second].includes(family.subjects[node]);
    const guards = options
      .filter((option) => option !== comparison)
      .map((option) => graph.operand(option, 0));
    const holders = sides.map((side) => graph.operand(side, 0));
    if (holders.every((holder) => this.isFound(holder, isOfPair))) {
      const isServed = family.isRequired[first] && family.isRequired[second];
      return (
        guards.length === 0 &&
        isServed === 1 &&
        record(this.ordered, first, second, this.everyList, constraint)
      );
    }
    const owner = family.owners[constraint];
    const isGuard = (guard: Node): boolean => graph.op(guard) === Op.Contains && isOfPair(guard);
    if (holders.some((holder) => holder !== family.lists[owner]) || !guards.every(isGuard)) return false;
    // Without a guard, `<` fails on every list that holds neither.
    const allowsAbsence = offset === 0 || guards.length > 0 || isPermutation(graph, holders[0]);
    return allowsAbsence && record(this.ordered, first, second, [owner], constraint);
  }

  /** Whether a node is `routes[find(routes, item)]`, over the whole family. */
  private isFound(holder: Node, isOfPair: (node: Node) => boolean): boolean {
    const { graph } = this;
    if (graph.op(holder) !== Op.At) return false;
    const [routes, index] = graph.operands(holder);
    if (graph.op(index) !== Op.Find || graph.operand(index, 0) !== routes || !isOfPair(index)) return false;
    return new Set(graph.operands(routes)).size === this.everyList.length;
  }

  private itemAt(node: Node): number {
    const item = this.graph.isConstant(node) ? this.graph.payload(node) : NONE;
    return item >= 0 && item < this.family.itemCount ? item : NONE;
  }
}

function record(
  rules: Map<string, PairRule>,
  first: number,
  second: number,
  lists: readonly number[],
  constraint: Node,
): true {
  const key = `${first} ${second}`;
  const rule = rules.get(key) ?? { first, second, lists: new Set(), constraints: [] };
  for (const index of lists) rule.lists.add(index);
  rule.constraints.push(constraint);
  rules.set(key, rule);
  return true;
}
