import type { Node } from "../../../../model/index.ts";
import { IndexSet } from "../../../core/index-set.ts";
import type { Assignment, Problem } from "../../../core/problem.ts";
import type { Costs } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { Network } from "../../../evaluation/index.ts";
import { isRounding } from "../../../search/rounding.ts";
import type { Routing } from "../../../structure/routing/routing.ts";
import type { RouteResidual } from "./residual.ts";
import { type Itineraries, type State, UNSERVED } from "./state.ts";

/** Translates between routes and assignments, and offers solutions at a cost that follows what changed. */
export class Translator {
  /** The session's best costs, when this search last held that solution. */
  ownBest: Costs = [];
  private readonly slotOf: Map<Node, number>;
  /** The routes that changed since they were last valued, and since they were last copied to `best`. */
  private readonly unvalued: IndexSet;
  private readonly uncopied: IndexSet;
  /** By objective, then route. */
  private readonly routeValues: Float64Array[];
  private readonly best: number[][];
  private readonly costs: number[];
  private whole: Network | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly routing: Routing,
    private readonly state: State,
    private readonly routeResidual: RouteResidual | undefined,
    private readonly session: Session,
  ) {
    const { length } = state.routes;
    this.slotOf = new Map(problem.decisions.map((decision, slot) => [decision, slot]));
    this.unvalued = new IndexSet(length);
    this.uncopied = new IndexSet(length);
    this.routeValues = problem.objectives.map(() => new Float64Array(length));
    this.best = state.itineraries();
    this.costs = Array(problem.objectives.length + 1).fill(0);
  }

  itinerariesIn(assignment: Assignment): Itineraries {
    return this.routing.vehicles.map(({ list }) =>
      Array.from(assignment[this.slot(list)] as ArrayLike<number>),
    );
  }

  /** Call just before the state commits. */
  noteChanges(): void {
    const { members, size } = this.state.touched;
    for (let index = 0; index < size; index++) {
      this.unvalued.add(members[index]);
      this.uncopied.add(members[index]);
    }
  }

  /** Offers the current solution, in which no item is missing. */
  offer(): void {
    const { state, routeResidual, session, costs, unvalued, uncopied, routeValues } = this;
    for (let index = 0; index < unvalued.size; index++) {
      const route = state.routes[unvalued.members[index]];
      for (let rank = 0; rank < routeValues.length; rank++)
        routeValues[rank][route.index] = route.kind.objectives[rank]?.total(route.items, route.count) ?? 0;
    }
    unvalued.clear();
    costs[0] = routeResidual?.violation ?? 0;
    for (let rank = 0; rank < routeValues.length; rank++) {
      let cost = this.routing.offsets[rank] + (routeResidual?.termsOf(rank) ?? 0);
      for (let index = 0; index < state.routes.length; index++) cost += routeValues[rank][index];
      cost = this.routing.finishes[rank](cost);
      const known = session.bestCosts[rank + 1];
      costs[rank + 1] = isRounding(cost - known, cost) && cost > session.bounds[rank] ? known : cost;
    }
    if (!session.offer(costs, this.take)) return;
    for (let index = 0; index < uncopied.size; index++)
      this.best[uncopied.members[index]] = state.routes[uncopied.members[index]].toArray();
    uncopied.clear();
    this.ownBest = session.bestCosts;
  }

  /** Offers the current routes with the missing items forced in, at the costs that the whole model gives them. */
  offerCompleted(): void {
    const { problem, session } = this;
    this.whole ??= new Network(problem, [...problem.violations, ...problem.objectives]);
    const { whole } = this;
    const assignment = this.assignmentOf(this.completed());
    whole.load(assignment);
    const numberOf = (node: Node): number => whole.valueOf(node) as number;
    const violation = problem.violations.reduce((total, node) => total + numberOf(node), 0);
    if (session.offer([violation, ...problem.objectives.map(numberOf)], () => assignment))
      this.ownBest = session.bestCosts;
  }

  /** Each missing item goes to its group's route or else the shortest, in the order of the time windows. */
  private completed(): Itineraries {
    const { routes, missing, groups } = this.state;
    const itineraries = this.state.itineraries();
    const routeOf = this.state.routeOf.slice();
    for (const item of missing.members.subarray(0, missing.size)) {
      const companion = groups.members[item].find((member) => routeOf[member] !== UNSERVED);
      const allowed = routes.filter(({ kind }) => kind.allowed?.[item] !== 0);
      const { index, kind } =
        companion === undefined
          ? allowed.reduce(
              (a, b) => (itineraries[b.index].length < itineraries[a.index].length ? b : a),
              allowed[0] ?? routes[0],
            )
          : routes[routeOf[companion]];
      const items = itineraries[index];
      const latest = kind.timing?.latest;
      const earliestGap = items.findLastIndex((other) => groups.predecessors[item].includes(other)) + 1;
      const gap = items.findIndex(
        (other, position) =>
          groups.successors[item].includes(other) ||
          (position >= earliestGap && latest && latest[other] > latest[item]),
      );
      items.splice(gap < 0 ? items.length : gap, 0, item);
      routeOf[item] = index;
    }
    return itineraries;
  }

  private readonly take = (): Assignment => this.assignmentOf(this.best);

  private assignmentOf(itineraries: Itineraries): Assignment {
    const { vehicles, unservedCollection, itemCount } = this.routing;
    const assignment = this.problem.start.slice();
    vehicles.forEach(({ list }, index) => {
      assignment[this.slot(list)] = itineraries[index];
    });
    if (unservedCollection !== undefined) {
      const served = new Set(itineraries.flat());
      assignment[this.slot(unservedCollection)] = [...Array(itemCount).keys()].filter(
        (item) => !served.has(item),
      );
    }
    return assignment;
  }

  private slot(decision: Node): number {
    return this.slotOf.get(decision) as number;
  }
}
