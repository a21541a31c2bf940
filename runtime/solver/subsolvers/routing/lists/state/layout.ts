/** Builds the routes, fleets and numbers that the search edits. */
import { initialValue, Kind, type Node, Op } from "../../../../../model/index.ts";
import { IndexSet } from "../../../../core/index-set.ts";
import { checkpoint } from "../../../../core/interruption.ts";
import type { Weighted } from "../../../../core/linear-form.ts";
import { isCollectionDecision, isPermutation, type Problem } from "../../../../core/problem.ts";
import { ListCompiler } from "../../../../evaluation/list-function.ts";
import type { Decomposition } from "../../../../structure/collections/decomposition.ts";
import { itemRulesOf } from "../../../../structure/collections/item-rules.ts";
import { ANY, tiesOf } from "../../../../structure/collections/ties.ts";
import type { Family } from "../../../../structure/families.ts";
import { DEPOT, Domain, Fleet, Form, Route } from "./route.ts";

/** The numeric decisions. */
export interface Numbers {
  readonly nodes: readonly Node[];
  /** Constants that share an array with decisions follow them. */
  readonly values: Float64Array;
  /** The values nearest to 0. */
  readonly initial: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isWhole: Uint8Array;
  /** By number: the routes whose functions read it; with an item, only while they hold it. */
  readonly readers: readonly { readonly routes: readonly Route[]; readonly item: number }[];
  /** By route: those that belong to it as a whole, and to each position. */
  readonly ofRoute: readonly number[][];
  readonly ofPosition: readonly number[][][];
  /** By route, then item: those that matter while the route holds the item. */
  readonly ofVisit: readonly (readonly number[] | undefined)[][];
  /** By number: 1 if the coupling terms read it. */
  readonly isCoupled: Uint8Array;
  readonly isTiedSomewhere: Uint8Array;
  readonly hasTies: boolean;
}

export interface Layout {
  readonly problem: Problem;
  readonly decomposition: Decomposition;
  readonly domains: readonly Domain[];
  readonly fleets: readonly Fleet[];
  readonly routes: readonly Route[];
  readonly numbers: Numbers;
}

/** Routes that the coupling terms may tell apart are measured one by one, up to so many places in all. */
const MOST_PLACES_TOLD_APART = 30_000;

export function layoutOf(
  problem: Problem,
  families: readonly Family[],
  decomposition: Decomposition,
): Layout {
  const { graph } = problem;
  const nodes = problem.decisions.filter((decision) => !isCollectionDecision(graph, decision));
  const { slotOf, values } = slotsOf(problem, nodes);
  const compiler = new ListCompiler(problem, (node) => slotOf.get(node) as number, values);
  const violations = decomposition.coupling.filter(({ total }) => total > decomposition.objectiveCount);
  const rules = itemRulesOf(
    problem,
    families,
    violations.map(({ node }) => node),
  );
  const costed = graph.reachableFrom(
    decomposition.coupling
      .filter(({ total }) => total < decomposition.objectiveCount)
      .map(({ node }) => node),
  );
  const domains = new Map<number, Domain>();
  const routes: Route[] = [];
  const fleets = families.map(({ collections, itemCount, isRequired }, index) => {
    const domain = domains.get(itemCount) ?? new Domain(itemCount);
    domains.set(itemCount, domain);
    const fleet = new Fleet(domain, rules[index], isRequired, collections.length);
    domain.fleets.push(fleet);
    const kinds = new Map<string, number>();
    for (const [place, collection] of collections.entries()) {
      checkpoint();
      const part = decomposition.parts[routes.length];
      const sums = [
        ...part.outputs.map(({ terms }) => terms),
        ...part.exports.map((node): Weighted[] => [[node, 1]]),
      ];
      const compiled = compiler.compile(collection, sums);
      const isToldApart = costed[collection] && collections.length * itemCount <= MOST_PLACES_TOLD_APART;
      const key = isToldApart
        ? `${place}`
        : `${compiled.signature} ${part.outputs.map(({ cost, link, curve }) => [cost, link, curve?.weight, curve?.code])}`;
      if (!kinds.has(key)) kinds.set(key, fleet.idle.push(new IndexSet(collections.length)) - 1);
      const kind = kinds.get(key) as number;
      const isSet = graph.op(collection) === Op.SetDecision;
      const form = isSet ? Form.Set : isPermutation(graph, collection) ? Form.Permutation : Form.List;
      const route = new Route(
        routes.length,
        fleet,
        place,
        kind,
        form,
        part,
        compiled,
        decomposition.costCount,
      );
      fleet.idle[kind].add(place);
      fleet.routes.push(route);
      routes.push(route);
    }
    return fleet;
  });
  const numbers: Numbers = {
    nodes,
    values,
    initial: Float64Array.from(nodes, (node) => initialValue(graph, node) as number),
    lower: Float64Array.from(nodes, (node) => graph.boundsOf(node)[0]),
    upper: Float64Array.from(nodes, (node) => graph.boundsOf(node)[1]),
    isWhole: Uint8Array.from(nodes, (node) => Number(graph.typeOf(node) !== Kind.Float)),
    isCoupled: Uint8Array.from(nodes, (node) => decomposition.isCoupled[node]),
    readers: readersOf(nodes, routes, slotOf),
    ...tiedNumbers(problem, routes, slotOf),
  };
  return { problem, decomposition, domains: [...domains.values()], fleets, routes, numbers };
}

function slotsOf(
  problem: Problem,
  numbers: readonly Node[],
): { slotOf: Map<Node, number>; values: Float64Array } {
  const { graph, decisions, start } = problem;
  const slotOf = new Map(numbers.map((node, index) => [node, index]));
  const values = start.filter((_, index) => slotOf.has(decisions[index])) as number[];
  function addConstants(array: Node): void {
    for (const element of graph.operands(array))
      if (graph.isConstant(element) && !slotOf.has(element))
        slotOf.set(element, values.push(graph.payload(element)) - 1);
  }
  for (let node = 0; node < graph.size && numbers.length > 0; node++)
    if (graph.op(node) === Op.Array) addConstants(node);
  return { slotOf, values: Float64Array.from(values) };
}

function readersOf(
  nodes: readonly Node[],
  routes: readonly Route[],
  slotOf: Map<Node, number>,
): Numbers["readers"] {
  const readers = nodes.map(() => ({ routes: [] as Route[], item: DEPOT }));
  for (const route of routes) {
    for (const [number, item] of route.compiled.numbers) {
      const entry = readers[slotOf.get(number) as number];
      entry.item = entry.routes.length === 0 || entry.item === item ? item : DEPOT;
      if (entry.routes.at(-1) !== route) entry.routes.push(route);
    }
  }
  return readers;
}

function tiedNumbers(
  problem: Problem,
  routes: readonly Route[],
  slotOf: Map<Node, number>,
): Pick<Numbers, "ofRoute" | "ofPosition" | "ofVisit" | "isTiedSomewhere" | "hasTies"> {
  const ties = slotOf.size > 0 ? tiesOf(problem) : [];
  const routeOf = new Map(routes.map((route) => [route.collection, route.index]));
  const ofRoute = routes.map((): number[] => []);
  const ofPosition = routes.map((): number[][] => []);
  const ofItem: number[][] = [];
  const add = (table: (readonly number[] | undefined)[], key: number, number: Node): void => {
    table[key] = [...(table[key] ?? []), slotOf.get(number) as number];
  };
  for (const { number, collection, item } of ties) if (collection === ANY) add(ofItem, item, number);
  const ofVisit = routes.map(() => ofItem);
  for (const { number, collection, item, position } of ties) {
    const route = routeOf.get(collection);
    if (route === undefined) continue;
    if (item !== ANY) {
      if (ofVisit[route] === ofItem) ofVisit[route] = ofItem.slice();
      add(ofVisit[route], item, number);
    } else if (position !== ANY) add(ofPosition[route], position, number);
    else add(ofRoute, route, number);
  }
  const isTiedSomewhere = new Uint8Array(slotOf.size);
  for (const { number } of ties) isTiedSomewhere[slotOf.get(number) as number] = 1;
  return { ofRoute, ofPosition, ofVisit, isTiedSomewhere, hasTies: ties.length > 0 };
}
