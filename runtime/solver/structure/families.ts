/** Finds the groups of lists or sets that share out their items. */
import { type Graph, type Node, Op } from "../../model/index.ts";
import { difference, linearForm } from "../core/linear-form.ts";
import { isCollectionDecision, isPermutation, type Problem } from "../core/problem.ts";

export interface Family {
  /** All lists or all sets, in ascending order. No item may be in two of them. */
  readonly collections: readonly Node[];
  readonly itemCount: number;
  /** By item: 1 if it must be in one. */
  readonly isRequired: Uint8Array;
  /** Those that hold whenever no item is in two of the collections and every required item is in one. */
  readonly constraints: ReadonlySet<Node>;
}

/** What a constraint says of how often an item, or every item, is in some collections. It says no more. */
interface Coverage {
  readonly constraint: Node;
  readonly collections: readonly Node[];
  readonly item?: number;
  readonly atMostOnce: boolean;
  readonly atLeastOnce: boolean;
}

const known = new WeakMap<Problem, readonly Family[]>();

/** Every list or set decision is in exactly one. The largest come first. Callers share the result. */
export function familiesOf(problem: Problem): readonly Family[] {
  if (!known.has(problem)) known.set(problem, findFamilies(problem));
  return known.get(problem) as readonly Family[];
}

/** The one item that a constraint of a family is about, or undefined if it is about them all. */
export function itemCoveredBy(graph: Graph, constraint: Node): number | undefined {
  return coverageOf(graph, constraint)?.item;
}

function findFamilies(problem: Problem): Family[] {
  const { graph } = problem;
  const all = problem.decisions.filter((decision) => isCollectionDecision(graph, decision));
  if (all.length === 0) return [];
  const groups = coverageGroups(problem);
  const exclusive = groups.filter((group) => isExclusive(graph, group)).map(([first]) => first.collections);
  const familyOf = new Map<Node, Family & { constraints: Set<Node> }>();
  for (const candidates of [...exclusive.sort((a, b) => b.length - a.length), ...all.map((one) => [one])]) {
    const collections = candidates.filter((collection) => !familyOf.has(collection));
    if (collections.length === 0) continue;
    const itemCount = graph.domainSizeOf(collections[0]);
    const isRequired = new Uint8Array(itemCount).fill(Number(isPermutation(graph, collections[0])));
    const family = { collections, itemCount, isRequired, constraints: new Set<Node>() };
    for (const collection of collections) familyOf.set(collection, family);
  }
  for (const group of groups) {
    const { collections } = group[0];
    const family = familyOf.get(collections[0]);
    if (!family || collections.some((collection) => familyOf.get(collection) !== family)) continue;
    const isWhole = collections.length === family.collections.length;
    for (const { constraint, item, atLeastOnce } of group) {
      if (atLeastOnce) mark(family.isRequired, item);
      if (isWhole || !atLeastOnce) family.constraints.add(constraint);
    }
  }
  return [...new Set(familyOf.values())].sort((a, b) => b.collections.length - a.collections.length);
}

function mark(flags: Uint8Array, item: number | undefined): void {
  if (item === undefined) flags.fill(1);
  else flags[item] = 1;
}

function isExclusive(graph: Graph, group: readonly Coverage[]): boolean {
  const { collections } = group[0];
  const isLimited = new Uint8Array(graph.domainSizeOf(collections[0]));
  for (const { item, atMostOnce } of group) if (atMostOnce) mark(isLimited, item);
  return !isLimited.includes(0) && !collections.some((collection) => isPermutation(graph, collection));
}

/** The coverages of a problem, grouped by their collections. */
function coverageGroups({ graph, constraints }: Problem): Coverage[][] {
  const groups = new Map<string, Coverage[]>();
  for (const constraint of constraints) {
    const coverage = coverageOf(graph, constraint);
    if (!coverage || !isWellFormed(graph, coverage)) continue;
    const collections = coverage.collections.toSorted((a, b) => a - b);
    const key = collections.join();
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push({ ...coverage, collections });
  }
  return [...groups.values()];
}

function isWellFormed(graph: Graph, { collections, item = 0 }: Coverage): boolean {
  const [first] = collections;
  if (first === undefined || !isCollectionDecision(graph, first)) return false;
  const itemCount = graph.domainSizeOf(first);
  const isAlike = (other: Node): boolean =>
    graph.op(other) === graph.op(first) && graph.domainSizeOf(other) === itemCount;
  const isInside = Number.isInteger(item) && item >= 0 && item < itemCount;
  return isInside && new Set(collections).size === collections.length && collections.every(isAlike);
}

function coverageOf(graph: Graph, constraint: Node): Coverage | undefined {
  const op = graph.op(constraint);
  switch (op) {
    case Op.Partition:
    case Op.Disjoint:
    case Op.Cover: {
      const collections = graph.operands(constraint);
      return { constraint, collections, atMostOnce: op !== Op.Cover, atLeastOnce: op !== Op.Disjoint };
    }
    case Op.Contains:
    case Op.Or: {
      const tests = op === Op.Or ? graph.operands(constraint) : [constraint];
      const membership = membershipOf(graph, tests, Op.Contains);
      return membership && { constraint, ...membership, atMostOnce: false, atLeastOnce: true };
    }
    case Op.Eq:
    case Op.Neq:
    case Op.Leq:
      return comparedCoverage(graph, constraint);
    default:
      return undefined;
  }
}

/** A sum of `contains` that is compared with 1, or a `find` that may be anything but -1. */
function comparedCoverage(graph: Graph, constraint: Node): Coverage | undefined {
  const op = graph.op(constraint);
  const { offset, terms } = linearForm(graph, difference(graph, constraint));
  const tests = [...terms.keys()];
  const found = tests.length === 1 && membershipOf(graph, tests, Op.Find);
  if (found) {
    const weight = terms.get(tests[0]) as number;
    const isPresent = op === Op.Neq ? offset === weight : op === Op.Leq && weight < 0 && offset === 0;
    if (!isPresent || weight === 0) return undefined;
    return { constraint, ...found, atMostOnce: false, atLeastOnce: true };
  }
  if (op === Op.Neq || offset === 0 || tests.some((test) => terms.get(test) !== -offset)) return undefined;
  const membership = membershipOf(graph, tests, Op.Contains);
  const atMostOnce = op === Op.Eq || offset < 0;
  const atLeastOnce = op === Op.Eq || offset > 0;
  // A test on an array of collections does not count how many of them hold the item.
  if (!membership || (atMostOnce && membership.collections.length !== tests.length)) return undefined;
  return { constraint, ...membership, atMostOnce, atLeastOnce };
}

/** Where some nodes, all of one operator, look for one constant item. */
function membershipOf(
  graph: Graph,
  tests: readonly Node[],
  op: Op,
): Pick<Coverage, "collections" | "item"> | undefined {
  if (tests.length === 0 || tests.some((test) => graph.op(test) !== op)) return undefined;
  const item = graph.operand(tests[0], 1);
  if (!graph.isConstant(item) || tests.some((test) => graph.operand(test, 1) !== item)) return undefined;
  const collections = tests
    .map((test) => graph.operand(test, 0))
    .flatMap((place) => (graph.op(place) === Op.Array ? graph.operands(place) : [place]));
  return { collections, item: graph.payload(item) };
}
