import type { Random } from "../../../../core/random.ts";
import { Link } from "../../../../structure/collections/decomposition.ts";
import { nearestNeighbours } from "../../core/neighbours.ts";
import type { CostEvaluator } from "../state/cost-evaluator.ts";
import { DEPOT, type Domain, type Fleet, Form, type Route } from "../state/route.ts";
import type { State } from "../state/state.ts";
import { type Arcs, arcsOf, isJoint, tabulate } from "./arcs.ts";
import { type Measure, type Profile, profileOf } from "./measures.ts";
import { type PairCosts, pairCostsOf } from "./pair-costs.ts";

const NEIGHBOUR_COUNT = 64;
const LEG_SAMPLES = 16;
const MOST_PAIRS = 1_500_000;
const MOST_ITEMS_PAIRED = 600;

/** A fast estimate of what an insertion costs. It ranks places and screens moves, and never settles a cost. */
export class Guide {
  /** By route. */
  readonly arcs: (Arcs | undefined)[];
  readonly profiles: Profile[] = [];
  readonly pairCosts: (PairCosts | undefined)[] = [];
  /** Whether the estimate includes coupling terms. */
  readonly isCoupled: boolean;

  // The estimate for the latest `weigh`: `own + arcWeight × detour`, and `first` or `last` at an end.
  own = 0;
  arcWeight = 0;
  pairWeight = 0;
  first = 0;
  last = 0;
  private readonly evaluator: CostEvaluator;

  /** All routes but permutations must be empty. */
  constructor(private readonly state: State) {
    const { problem, routes, fleets, domains } = state.layout;
    this.evaluator = state.evaluator;
    this.arcs = arcsOf(problem, routes);
    for (const fleet of fleets) {
      const byKind: Profile[] = [];
      for (const route of fleet.routes) {
        byKind[route.kind] ??= profileOf(state, route, this.arcs[route.index]);
        this.profiles[route.index] = byKind[route.kind];
      }
      this.findPairCosts(fleet);
    }
    this.isCoupled = this.profiles.some(({ measuresCoupling }) => measuresCoupling);
    for (const domain of domains) this.findNeighbours(domain);
  }

  /** Prepares the estimate for an item in a route. */
  weigh(route: Route, item: number): void {
    const { evaluator } = this;
    const { measures } = this.profiles[route.index];
    const { count, items, values } = route;
    let total = 0;
    let arcWeight = 0;
    let first = 0;
    let last = 0;
    for (let index = 0; index < measures.length; index++) {
      const measure = measures[index];
      const { output } = measure;
      let weight = route.weights[output.cost];
      if (weight === 0) continue;
      const own = count === 0 ? measure.alone[item] : measure.items[item];
      if (route.loadReward !== 0 && measure.index === route.loadOutput)
        total -= route.loadReward * own * (own + 2 * (values[measure.index] - route.emptyLoad));
      if (measure.index < 0) total += weight * own;
      else {
        const value = values[measure.index];
        total += weight * (evaluator.linked(output, value + own) - evaluator.linked(output, value));
        const hasLegs = measure.arcScale !== 0 || output.link !== Link.Curve;
        weight = hasLegs ? weight * evaluator.slope(output, value + own) : 0;
      }
      if (count === 0 || weight === 0) continue;
      arcWeight += weight * measure.arcScale;
      first += weight * (measure.firsts[item] - measure.firsts[items[0]]);
      last += weight * (measure.lasts[item] - measure.lasts[items[count - 1]]);
    }
    const pairCosts = this.pairCosts[route.index];
    this.pairWeight = pairCosts ? route.weights[pairCosts.cost] : 0;
    if (pairCosts) total += this.pairWeight * pairCosts.alone[item];
    this.own = total || 0;
    this.arcWeight = arcWeight || 0;
    this.first = first || 0;
    this.last = last || 0;
  }

  /** What an item costs in a route, apart from its arcs and from any limit. */
  ownCostOf(route: Route, item: number): number {
    let total = 0;
    for (const { index, output, items } of this.profiles[route.index].measures)
      if (index < 0) total += route.weights[output.cost] * items[item];
    return total;
  }

  /** Just before an insertion that is not evaluated: keeps the values that `weigh` reads near the truth. */
  anticipate(route: Route, item: number, gap: number): void {
    const { measures } = this.profiles[route.index];
    const [before, after] = [route.before(gap), route.items[gap]];
    for (let index = 0; index < measures.length; index++) {
      const measure = measures[index];
      if (measure.index < 0) continue;
      if (route.count === 0) route.values[measure.index] += measure.alone[item];
      else if (measure.arcScale === 0) route.values[measure.index] += measure.items[item];
      else {
        const legs = this.legOf(route, measure, before, item) + this.legOf(route, measure, item, after);
        route.values[measure.index] += measure.items[item] + legs - this.legOf(route, measure, before, after);
      }
    }
  }

  /** The weighted cost of going from one item to the next. Either may be the depot. */
  leg(route: Route, from: number, to: number): number {
    const { evaluator } = this;
    const { measures } = this.profiles[route.index];
    let total = 0;
    for (let index = 0; index < measures.length; index++) {
      const measure = measures[index];
      if (measure.arcScale === 0 && from !== DEPOT && to !== DEPOT) continue;
      const slope = measure.index < 0 ? 1 : evaluator.slope(measure.output, route.values[measure.index]);
      if (slope !== 0)
        total += route.weights[measure.output.cost] * slope * this.legOf(route, measure, from, to);
    }
    return total;
  }

  /** The estimate for all the state's edits, counting only their arcs. O(items of the routes touched). */
  changeInArcs(): number {
    const { state } = this;
    let change = 0;
    for (let index = 0; index < state.touched.size; index++) {
      const route = state.routes[state.touched.members[index]];
      const arcs = this.arcs[route.index];
      if (arcs === undefined) continue;
      this.weigh(route, 0);
      change += this.arcWeight * (arcs.along(route.items) - arcs.along(state.committedItems(route)));
    }
    return change;
  }

  /** The route's weighted cost beyond its legs and items, which a move might remove. */
  excessOf(route: Route): number {
    const { evaluator } = this;
    const { unmeasured, measures } = this.profiles[route.index];
    const { outputs } = route.part;
    let total = 0;
    for (let index = 0; index < unmeasured.length; index++) {
      const output = outputs[unmeasured[index]];
      total +=
        route.weights[output.cost] * Math.abs(evaluator.linked(output, route.values[unmeasured[index]]));
    }
    for (let index = 0; index < measures.length; index++) {
      const { output, index: at } = measures[index];
      if (output.link !== Link.Linear)
        total += route.weights[output.cost] * Math.abs(evaluator.linked(output, route.values[at]));
    }
    return Number.isNaN(total) ? Number.POSITIVE_INFINITY : total;
  }

  /** The mean weighted cost of a few arcs in use. */
  sampleLegs(random: Random): number {
    let [total, count] = [0, 0];
    for (let sample = 0; sample < LEG_SAMPLES; sample++) {
      const { routes, routeOf, positionOf } = random.pick(this.state.layout.fleets);
      const item = random.below(routeOf.length);
      const route: Route | undefined = routes[routeOf[item]];
      if (!route || positionOf[item] === 0) continue;
      total += Math.abs(this.leg(route, route.before(positionOf[item]), item));
      count++;
    }
    return total / count || 0;
  }

  /** Whether measures follow every term of an objective. */
  followsAll(rank: number): boolean {
    return this.state.routes.every(({ index, part, form }) => {
      const { unmeasured, hasUnmeasuredCoupling } = this.profiles[index];
      const isMissed =
        hasUnmeasuredCoupling[rank] || unmeasured.some((output) => part.outputs[output].cost === rank);
      return !isMissed && form !== Form.Permutation;
    });
  }

  /** Whether some measure of a cost has arcs. */
  followsArcs(cost: number): boolean {
    return this.profiles.some(({ measures }) =>
      measures.some((each) => each.output.cost === cost && each.arcScale !== 0),
    );
  }

  private legOf(
    route: Route,
    { firsts, lasts, arcScale, alone, items }: Measure,
    from: number,
    to: number,
  ): number {
    // An empty route saves whatever its first item costs beyond its own legs.
    if (from === DEPOT) return to === DEPOT ? firsts[0] + items[0] + lasts[0] - alone[0] : firsts[to];
    return to === DEPOT ? lasts[from] : arcScale * (this.arcs[route.index]?.between(from, to) ?? 0);
  }

  /** Where a table for each kind of route would take too long, one that holds only penalties serves all. */
  private findPairCosts({ routes, idle, domain }: Fleet): void {
    const size = domain.itemCount ** 2;
    if (routes[0].form !== Form.List || size > MOST_PAIRS) return;
    const isShared = size * idle.length * this.state.layout.fleets.length > MOST_PAIRS;
    const byKind = new Map<number, PairCosts | undefined>();
    for (const route of routes) {
      const kind = isShared ? 0 : route.kind;
      if (!byKind.has(kind)) {
        const costs = pairCostsOf(this.state, route, this.profiles[route.index].unmeasured);
        byKind.set(
          kind,
          isShared && idle.length > 1 && costs?.pairs.some((cost) => cost < -1e-6) ? undefined : costs,
        );
      }
      this.pairCosts[route.index] = byKind.get(kind);
    }
  }

  private findNeighbours(domain: Domain): void {
    const routes = domain.fleets.flatMap((fleet) => fleet.routes);
    const withArcs = routes.find(({ index }) => this.arcs[index]);
    const arcs = withArcs ? this.arcs[withArcs.index] : this.jointCosts(routes[0]);
    if (!arcs) return;
    const scale =
      withArcs && this.profiles[withArcs.index].measures.find(({ arcScale }) => arcScale !== 0)?.arcScale;
    const sign = Math.sign(scale ?? 1);
    const { itemCount } = domain;
    domain.neighbourCount = Math.min(NEIGHBOUR_COUNT, itemCount - 1);
    const distance = (from: number, to: number): number => sign * arcs.between(from, to);
    domain.neighbours = nearestNeighbours(
      sign > 0 && arcs.values.length > 0 ? arcs : distance,
      itemCount,
      domain.neighbourCount,
    );
  }

  /** What two items cost together beyond what each costs alone, for costs that show no arc. */
  private jointCosts(route: Route): Arcs | undefined {
    const { state } = this;
    const { itemCount } = route.fleet.domain;
    if (route.form === Form.Permutation || itemCount > MOST_ITEMS_PAIRED) return undefined;
    function costOf(...items: number[]): number {
      state.rewrite(route, route.form === Form.Set ? items.sort((a, b) => a - b) : items, items.length);
      const { outputs } = route.part;
      state.update(route);
      const isObjective = (index: number): boolean => outputs[index].cost < state.evaluator.undefinedCost;
      return outputs.reduce((sum, _, index) => sum + (isObjective(index) ? route.values[index] || 0 : 0), 0);
    }
    const alone = Float64Array.from({ length: itemCount }, (_, item) => costOf(item));
    const compute = (from: number, to: number): number => costOf(from, to) - (alone[from] + alone[to]) / 2;
    const arcs = isJoint(compute, itemCount) ? tabulate(itemCount, compute) : undefined;
    state.rollback();
    return arcs;
  }
}
