import { Evaluator, type Value } from "../../../../../model/index.ts";
import { IndexSet } from "../../../../core/index-set.ts";
import type { Assignment } from "../../../../core/problem.ts";
import { areClose, type Costs, isBetter } from "../../../../core/score.ts";
import type { Session } from "../../../../core/subsolver.ts";
import { isRounding } from "../../../../search/rounding.ts";
import { Link } from "../../../../structure/collections/decomposition.ts";
import { frozenPrefixes } from "../../../../structure/collections/pins.ts";
import { type Route, UNSERVED } from "./route.ts";
import type { State } from "./state.ts";

/** Translates between the state and assignments, and offers the state's true costs. */
export class Solutions {
  /** By cost of the decomposition, as of the latest `offer`. */
  readonly totals: Float64Array;
  /** As the session compares them. */
  readonly costs: number[];
  /** The session's best costs, when this search last held that solution. */
  ownBest: Costs = [];
  private readonly peaks: Float64Array;
  private readonly best: Value[];
  /** The routes that changed since they were copied to `best`. */
  private readonly uncopied: IndexSet;
  private readonly routeSlots: number[];
  private readonly numberSlots: number[];
  private readonly prefixes: number[][];

  constructor(
    private readonly state: State,
    private readonly session: Session,
  ) {
    const { problem, decomposition, routes, numbers } = state.layout;
    const slotOf = new Map(problem.decisions.map((decision, slot) => [decision, slot]));
    const prefixes = frozenPrefixes(problem);
    this.totals = new Float64Array(decomposition.costCount);
    this.costs = Array(decomposition.objectiveCount + 1).fill(0);
    this.peaks = new Float64Array(decomposition.maxima.length);
    this.best = [...problem.start];
    this.uncopied = new IndexSet(routes.length);
    this.routeSlots = routes.map(({ collection }) => slotOf.get(collection) as number);
    this.numberSlots = numbers.nodes.map((node) => slotOf.get(node) as number);
    this.prefixes = routes.map(({ collection }) => prefixes.get(collection) ?? []);
  }

  /** An edit of everything. Frozen items go to their places, and an item named twice to the first. */
  load(assignment: Assignment): void {
    const { state } = this;
    function append(route: Route, items: ArrayLike<number>): void {
      const added = Array.from(items).filter((item) => route.fleet.routeOf[item] === UNSERVED);
      state.rewrite(route, [...route.toArray(), ...added], route.count + added.length);
    }
    for (const route of state.routes) state.rewrite(route, [], 0);
    for (const route of state.routes) {
      append(route, this.prefixes[route.index]);
      route.frozen = route.count;
    }
    for (const route of state.routes)
      append(route, assignment[this.routeSlots[route.index]] as ArrayLike<number>);
    for (const [number, slot] of this.numberSlots.entries())
      state.setNumber(number, assignment[slot] as number);
  }

  /** Returns false, and stays, if the assignment leaves out an item that must be served. */
  moveTo(assignment: Assignment): boolean {
    this.load(assignment);
    const isComplete = this.isComplete();
    if (isComplete) this.commit();
    else this.state.rollback();
    return isComplete;
  }

  private isComplete(): boolean {
    return this.state.layout.fleets.every(({ isKept, routeOf }) =>
      isKept.every((flag, item) => !flag || routeOf[item] !== UNSERVED),
    );
  }

  /** Commits a complete state, and offers it. */
  commit(): void {
    const { state, uncopied, session, costs } = this;
    const { members, size } = state.touched;
    for (let index = 0; index < size; index++) uncopied.add(members[index]);
    state.commit();
    this.measure();
    if (session.checked) this.check();
    if (!isBetter(costs, session.bestCosts)) return;
    state.residual.recount();
    this.measure();
    if (!session.offer(costs, this.take)) return;
    for (let index = 0; index < uncopied.size; index++)
      this.best[this.routeSlots[uncopied.members[index]]] = state.routes[uncopied.members[index]].toArray();
    uncopied.clear();
    const { values } = state.layout.numbers;
    for (let number = 0; number < this.numberSlots.length; number++)
      this.best[this.numberSlots[number]] = values[number];
    this.ownBest = session.bestCosts;
  }

  assignment(): Assignment {
    const { routes, numbers } = this.state.layout;
    const assignment = this.best.slice();
    for (const route of routes) assignment[this.routeSlots[route.index]] = route.toArray();
    for (const [number, slot] of this.numberSlots.entries()) assignment[slot] = numbers.values[number];
    return assignment;
  }

  private readonly take = (): Assignment => this.best.slice();

  private measure(): void {
    const { state, totals, peaks, costs, session } = this;
    const { routes, residual } = state;
    const { maxima, objectiveCount, finishes } = state.layout.decomposition;
    let undefinedCount = 0;
    for (let cost = 0; cost < totals.length; cost++) {
      const isViolation = cost > objectiveCount && residual.isNonzero(cost);
      totals[cost] = isViolation ? Math.max(Number.MIN_VALUE, residual.totals[cost]) : residual.totals[cost];
      undefinedCount += residual.undefinedCounts[cost];
    }
    for (let maximum = 0; maximum < peaks.length; maximum++) peaks[maximum] = maxima[maximum].floor;
    for (let index = 0; index < routes.length; index++) {
      const { values, part } = routes[index];
      for (let at = 0; at < part.outputs.length; at++) {
        const { cost, link, maximum } = part.outputs[at];
        const value =
          link === Link.Maximum ? values[at] : state.evaluator.linked(part.outputs[at], values[at]);
        if (!Number.isFinite(value)) undefinedCount++;
        else if (link === Link.Maximum) peaks[maximum] = Math.max(peaks[maximum], value);
        else totals[cost] += value;
      }
    }
    for (let maximum = 0; maximum < peaks.length; maximum++) totals[maxima[maximum].cost] += peaks[maximum];
    totals[objectiveCount] = undefinedCount;
    costs[0] = 0;
    for (let cost = objectiveCount; cost < totals.length; cost++) costs[0] += totals[cost];
    for (let rank = 0; rank < objectiveCount; rank++) {
      const cost = finishes[rank](totals[rank]);
      const known = session.bestCosts[rank + 1];
      const isTie = isRounding(cost - known, cost);
      costs[rank + 1] = isTie && cost > session.bounds[rank] ? known : cost;
      if (Number.isFinite(cost)) continue;
      costs[0] ||= 1;
      costs[rank + 1] = Number.POSITIVE_INFINITY;
    }
  }

  private check(): void {
    const { problem } = this.state.layout;
    const reference = new Evaluator(problem.graph);
    for (const [slot, value] of this.assignment().entries()) reference.assign(problem.decisions[slot], value);
    const violation = problem.violations.reduce(
      (total, node) => total + (reference.valueOf(node) as number),
      0,
    );
    const objectives = problem.objectives.map((node) => reference.valueOf(node) as number);
    const [claimed, ...costs] = this.costs;
    const isWrong =
      claimed === 0
        ? violation > 0 || costs.some((cost, rank) => !areClose(cost, objectives[rank]))
        : violation === 0 && objectives.every(Number.isFinite);
    if (isWrong)
      throw new Error(
        `The lists' functions give ${this.costs}, which should be ${[violation, ...objectives]}.`,
      );
  }
}
