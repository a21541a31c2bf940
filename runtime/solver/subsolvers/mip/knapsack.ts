import { isIntegral, Kind, Op } from "../../../model/index.ts";
import { difference, linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import type { Search, Session, Subsolver } from "../../core/subsolver.ts";

/** Taking it flips a decision away from its lighter value. */
interface Item {
  readonly decision: number;
  readonly weight: number;
  readonly profit: number;
}

interface Knapsack {
  /** By falling profit per weight. */
  readonly items: readonly Item[];
  /** The lightest assignment, what it costs and the room that it leaves. */
  readonly empty: readonly number[];
  readonly cost: number;
  readonly capacity: number;
  readonly hasWholeProfits: boolean;
}

/** A packing, as its latest change to the greedy one and the packing before that. */
interface State {
  readonly weight: number;
  readonly profit: number;
  readonly item: number;
  readonly before: State | undefined;
}

const MOST_STATES = 300_000;

/** One inequality over booleans: dynamic programming proves in milliseconds what takes a tree very long. */
export const knapsackSubsolver: Subsolver = {
  name: "knapsack",
  plan(problem) {
    const knapsack = recognise(problem);
    if (!knapsack) return undefined;
    return {
      structure: `one capacity over ${problem.decisions.length} booleans`,
      share: ({ index }) => (index === 0 ? 20 : 0),
      start: (session) => new ExpandingCore(knapsack, session),
    };
  },
  refusal: () => ({
    reason: "it needs only booleans, one linear inequality with int weights, and one linear objective",
  }),
};

function recognise({ graph, decisions, constraints, objectives }: Problem): Knapsack | undefined {
  if (constraints.length !== 1 || objectives.length !== 1 || graph.op(constraints[0]) !== Op.Leq)
    return undefined;
  if (!decisions.every((decision) => graph.typeOf(decision) === Kind.Bool)) return undefined;
  if (!graph.operands(constraints[0]).every((side) => isIntegral(graph.typeOf(side)))) return undefined;
  const load = linearForm(graph, difference(graph, constraints[0]));
  const costs = linearForm(graph, [[objectives[0], 1]]);
  const terms = [...load.terms, ...costs.terms];
  const magnitude = terms.reduce((total, [, factor]) => total + Math.abs(factor), Math.abs(costs.offset));
  if (!terms.every(([term]) => graph.isDecision(term)) || !(magnitude < 2 ** 48)) return undefined;

  let [capacity, cost] = [-load.offset, costs.offset];
  const items: Item[] = [];
  const empty = decisions.map((node, decision) => {
    const [weight, coefficient] = [load.terms.get(node) ?? 0, costs.terms.get(node) ?? 0];
    const value = Number(weight < 0 || (weight === 0 && coefficient < 0));
    capacity -= value * weight;
    cost += value * coefficient;
    const profit = value === 1 ? coefficient : -coefficient;
    if (profit > 0) items.push({ decision, weight: Math.abs(weight), profit });
    return value;
  });
  items.sort((a, b) => b.profit / b.weight - a.profit / a.weight);
  return { items, empty, cost, capacity, hasWholeProfits: isIntegral(graph.typeOf(objectives[0])) };
}

/**
 * Starts from the greedy packing, and lets ever more items around its end change sides. Keeps the packings
 * that no other dominates and that could still beat the best one.
 */
class ExpandingCore implements Search {
  /** By rising weight, and so by rising profit. */
  private states: State[];
  private best: State;
  private readonly greedyCount: number;
  /** The items from `first` up to `end` have been decided. */
  private first: number;
  private end: number;

  constructor(
    private readonly knapsack: Knapsack,
    private readonly session: Session,
  ) {
    const { items, capacity } = knapsack;
    let [count, weight, profit] = [0, 0, 0];
    for (; count < items.length && weight + items[count].weight <= capacity; count++) {
      weight += items[count].weight;
      profit += items[count].profit;
    }
    this.greedyCount = this.first = this.end = count;
    this.best = { weight, profit, item: -1, before: undefined };
    this.states = [this.best];
  }

  run(): void {
    const { knapsack, session } = this;
    if (knapsack.capacity < 0) {
      session.proveInfeasible();
      return;
    }
    do {
      const { best } = this;
      const cost = knapsack.cost - best.profit;
      session.offer([0, cost], () => this.assignmentOf(best));
      const [canAdd, canDrop] = [this.end < knapsack.items.length, this.first > 0];
      if (this.states.length === 0 || !(canAdd || canDrop)) {
        session.proveBound(0, Math.min(cost, session.bestCosts[1]));
        return;
      }
      if (this.states.length > MOST_STATES) return;
      const adds = canAdd && (!canDrop || this.end - this.greedyCount <= this.greedyCount - this.first);
      if (adds) this.decide(this.end++, 1);
      else this.decide(--this.first, -1);
    } while (session.proceed(1 + (this.states.length >> 6)));
  }

  /** Merges the states with their copies in which the item has changed sides. O(states). */
  private decide(item: number, sign: number): void {
    const { items, capacity, hasWholeProfits } = this.knapsack;
    const { states, first, end } = this;
    const [extraWeight, extraProfit] = [sign * items[item].weight, sign * items[item].profit];
    const gainRate = end < items.length ? items[end].profit / items[end].weight : 0;
    const lossRate = first > 0 ? items[first - 1].profit / items[first - 1].weight : Number.POSITIVE_INFINITY;
    // An overfull packing may be worth far more than the best one, and its estimate is rounded accordingly.
    const rounding = 1e-14 * (states[states.length - 1].profit + items[item].profit + this.best.profit);
    const leastGain = (hasWholeProfits ? 1 - 1e-6 : 1e-12 * this.best.profit) - rounding;
    const merged: State[] = [];
    let record = Number.NEGATIVE_INFINITY;
    for (let kept = 0, changed = 0; kept < states.length || changed < states.length; ) {
      const changes =
        kept === states.length ||
        (changed < states.length && states[changed].weight + extraWeight < states[kept].weight);
      const from = changes ? states[changed++] : states[kept++];
      const weight = changes ? from.weight + extraWeight : from.weight;
      const profit = changes ? from.profit + extraProfit : from.profit;
      if (profit <= record) continue;
      record = profit;
      const room = capacity - weight;
      const isBest = room >= 0 && profit > this.best.profit;
      if (!isBest && profit + room * (room >= 0 ? gainRate : lossRate) < this.best.profit + leastGain)
        continue;
      const state = changes ? { weight, profit, item, before: from } : from;
      if (isBest) this.best = state;
      if (merged.at(-1)?.weight === weight) merged.pop();
      merged.push(state);
    }
    this.states = merged;
  }

  private assignmentOf(last: State): number[] {
    const { items, empty } = this.knapsack;
    const values = [...empty];
    for (let item = 0; item < this.greedyCount; item++) values[items[item].decision] ^= 1;
    for (let state = last; state.before; state = state.before) values[items[state.item].decision] ^= 1;
    return values;
  }
}
