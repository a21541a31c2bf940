/** Picks the family of lists that may be routes, and finds which list or item each node depends on. */
import { type Graph, type Node, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { isUnknown, MIXED, soleDependencies } from "../expressions/dependencies.ts";
import { familiesOf } from "../families.ts";

/** With fewer, an arc cannot be told from its reverse, and enumeration is instant. */
const FEWEST_ITEMS = 3;

export interface RouteFamily {
  /** No item is in two of them. */
  readonly lists: readonly Node[];
  readonly itemCount: number;
  /** By item: 1 if it must be in one. Reading the other constraints may add to it. */
  readonly isRequired: Uint8Array;
  /** The constraints that say no more than that. */
  readonly constraints: ReadonlySet<Node>;
  /** By node: the index of the one list that it depends on. */
  readonly owners: Int32Array;
  /** By node: the one item on whose list it depends, through `contains` or `find`. */
  readonly subjects: Int32Array;
}

/** The largest family of several lists, or else the only list. */
export function findRouteFamily(problem: Problem): RouteFamily | undefined {
  const { graph } = problem;
  const [family, other] = familiesOf(problem).filter(
    ({ collections }) => graph.op(collections[0]) === Op.ListDecision,
  );
  if (!family || family.itemCount < FEWEST_ITEMS || (other && family.collections.length === 1))
    return undefined;
  const { collections: lists, itemCount, isRequired, constraints } = family;
  const indices = new Map(lists.map((list, index) => [list, index]));
  const owners = soleDependencies(graph, (node) =>
    isUnknown(graph, node) ? (indices.get(node) ?? MIXED) : undefined,
  );
  const subjects = subjectsOf(graph, new Set(lists), itemCount);
  return { lists, itemCount, isRequired: isRequired.slice(), constraints, owners, subjects };
}

function subjectsOf(graph: Graph, lists: ReadonlySet<Node>, itemCount: number): Int32Array {
  const arraysOfLists = new Set<Node>();
  return soleDependencies(graph, (node) => {
    const op = graph.op(node);
    if (isUnknown(graph, node) || op === Op.Parameter) return MIXED;
    if (op === Op.Array && graph.operands(node).every((operand) => lists.has(operand)))
      arraysOfLists.add(node);
    if (op !== Op.Contains && op !== Op.Find) return undefined;
    const [place, item] = graph.operands(node);
    const isItem = graph.isConstant(item) && graph.payload(item) >= 0 && graph.payload(item) < itemCount;
    return isItem && (op === Op.Find ? arraysOfLists : lists).has(place) ? graph.payload(item) : undefined;
  });
}
