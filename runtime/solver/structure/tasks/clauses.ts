/** Splits the constraints on times into clauses that a change of modes touches one by one. */
import { type Graph, Kind, type Node, Op } from "../../../model/index.ts";
import { difference, linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import { isOverInstants } from "../../evaluation/terms/specialiser.ts";
import { NONE, nodesUnder } from "../expressions/dependencies.ts";
import type { Timeline } from "./events.ts";

/** The values of the parameters of the loops that were written out. */
export type Indices = readonly (readonly [parameter: Node, value: number])[];

/** A condition that holds for each item of a collection, or for each run of neighbours in a list. */
export interface Window {
  readonly collection: Node;
  /** The range of positions. Without one, the window visits every item. */
  readonly range?: Node;
  /** The nodes that read an item, with their distance from the position. */
  readonly items: readonly (readonly [node: Node, offset: number])[];
}

/** `offset + Σ weight × term <= 0` at each instant of a range. */
export interface Cumulative {
  readonly range: Node;
  readonly instant: Node;
  readonly indices: Indices;
  readonly offset: number;
  readonly terms: readonly (readonly [node: Node, weight: number])[];
}

export interface Clause {
  readonly condition: Node;
  readonly indices: Indices;
  readonly window?: Window;
  /** Another reading of a condition on every instant, as the limits of resources. */
  readonly limits?: readonly Cumulative[];
}

const LONGEST_LOOP = 100_000;
const LARGEST_BODY = 10_000;
const WIDEST_WINDOW = 3;

export function clausesOf(problem: Problem, timeline: Timeline, constraint: Node): Clause[] {
  const { graph } = problem;
  const clauses: Clause[] = [];
  forEachConjunct(graph, timeline, constraint, [], (condition, indices) => {
    if (!isConjunction(graph, condition)) clauses.push({ condition, indices });
    else if (isOverInstants(graph, timeline, condition))
      clauses.push({ condition, indices, limits: limitsOf(graph, timeline, condition, indices) });
    else {
      const window = windowOf(graph, timeline, condition);
      const body = graph.operand(graph.operand(condition, 1), 0);
      clauses.push({ condition: window ? body : condition, indices, window });
    }
  });
  return clauses;
}

const isConjunction = (graph: Graph, node: Node): boolean =>
  graph.op(node) === Op.Fold && graph.payload(node) === Op.And;

/** Opens `and`, and writes out its loops over constant ranges, except those over instants or windows. */
function forEachConjunct(
  graph: Graph,
  timeline: Timeline,
  node: Node,
  indices: Indices,
  visit: (condition: Node, indices: Indices) => void,
): void {
  if (graph.op(node) === Op.And) {
    for (const operand of graph.operands(node)) forEachConjunct(graph, timeline, operand, indices, visit);
    return;
  }
  const range = isConjunction(graph, node) ? constantRange(graph, graph.operand(node, 0)) : undefined;
  if (!range || isOverInstants(graph, timeline, node) || windowOf(graph, timeline, node)) {
    visit(node, indices);
    return;
  }
  const [body, parameter] = graph.operands(graph.operand(node, 1));
  for (let value = range[0]; value < range[1]; value++)
    forEachConjunct(graph, timeline, body, [...indices, [parameter, value]], visit);
}

function constantRange(graph: Graph, range: Node): number[] | undefined {
  if (graph.op(range) !== Op.Range || !graph.operands(range).every((end) => graph.isConstant(end)))
    return undefined;
  const ends = graph.operands(range).map((end) => graph.payload(end));
  return ends[1] - ends[0] <= LONGEST_LOOP ? ends : undefined;
}

/** The nodes of a lambda's body that read its first parameter. */
function readersOf(graph: Graph, lambda: Node): Node[] | undefined {
  const [body, parameter] = graph.operands(lambda);
  const reads = (node: Node): boolean => (graph.scopes[node] & graph.scopes[parameter]) !== 0;
  return nodesUnder([body].filter(reads), (node) => graph.operands(node).filter(reads), LARGEST_BODY);
}

/** Whether a node is the same list or set decision whatever the modes. */
function isOneCollection(graph: Graph, timeline: Timeline, node: Node): boolean {
  if (graph.op(node) !== Op.At) return graph.isDecision(node);
  const [array, ...keys] = graph.operands(node);
  const isWritten = (each: Node): boolean =>
    graph.op(each) === Op.Array ? graph.operands(each).every(isWritten) : graph.isDecision(each);
  return keys.every((key) => !timeline.readsModes[key] && timeline.eventOf[key] === NONE) && isWritten(array);
}

function windowOf(graph: Graph, timeline: Timeline, fold: Node): Window | undefined {
  const [domain, lambda] = graph.operands(fold);
  const position = graph.operand(lambda, 1);
  const type = graph.typeOf(domain);
  if (type === Kind.List || type === Kind.Set)
    return isOneCollection(graph, timeline, domain)
      ? { collection: domain, items: [[position, 0]] }
      : undefined;
  const readers =
    type === Kind.Interval && timeline.eventOf[domain] === NONE ? readersOf(graph, lambda) : undefined;
  if (!readers) return undefined;
  const offsets = new Map([[position, 0]]);
  const items: [Node, number][] = [];
  const lists = new Set<Node>();
  for (const node of readers.sort((a, b) => a - b)) {
    const operands = graph.operands(node);
    if (!operands.some((operand) => offsets.has(operand))) continue;
    const op = graph.op(node);
    if (op === Op.Linear && operands.length === 3 && graph.payload(operands[1]) === 1)
      offsets.set(node, graph.payload(operands[0]) + (offsets.get(operands[2]) as number));
    else if ((op === Op.At || op === Op.AtOrMinusOne) && graph.typeOf(operands[0]) === Kind.List) {
      items.push([node, offsets.get(operands[1]) as number]);
      lists.add(operands[0]);
    } else return undefined;
  }
  const [collection] = lists;
  if (lists.size !== 1 || graph.depthOf(collection) >= graph.payload(lambda)) return undefined;
  const isNarrow = new Set(items.map(([, offset]) => offset)).size <= WIDEST_WINDOW;
  return isNarrow && isOneCollection(graph, timeline, collection)
    ? { collection, range: domain, items }
    : undefined;
}

function limitsOf(graph: Graph, timeline: Timeline, fold: Node, outer: Indices): Clause["limits"] {
  const [range, lambda] = graph.operands(fold);
  const [body, instant] = graph.operands(lambda);
  const limits: Cumulative[] = [];
  let isLinear = true;
  forEachConjunct(graph, timeline, body, outer, (condition, indices) => {
    isLinear &&= graph.op(condition) === Op.Leq;
    if (!isLinear) return;
    const { offset, terms } = linearForm(graph, difference(graph, condition));
    limits.push({ range, instant, offset, terms: [...terms], indices });
  });
  return isLinear ? limits : undefined;
}

/** A read of a task's time by an item of a collection, such as `start(task[order[p]])`. */
export interface ItemRead {
  readonly collection: Node;
  readonly item: Node;
  /** The `At` node. */
  readonly entry: Node;
  /** It stands on the later side of an inequality. */
  readonly isLater: boolean;
}

export function itemReadsOf(
  graph: Graph,
  { eventOf, readsModes }: Timeline,
  { condition, window }: Clause,
): ItemRead[] {
  if (!readsModes[condition] && !window) return [];
  const below = (node: Node): Node[] => (graph.op(node) === Op.Array ? [] : graph.operands(node));
  const under = (roots: Node[]): Node[] => nodesUnder(roots, below, LARGEST_BODY) ?? [];
  const nodes = under([condition]);
  const entries = nodes.filter(
    (node) =>
      graph.op(node) === Op.At && graph.op(graph.operand(node, 0)) === Op.Array && eventOf[node] !== NONE,
  );
  if (entries.length === 0) return [];
  const later = new Set<Node>();
  for (const node of nodes) {
    if (graph.op(node) !== Op.Leq && graph.op(node) !== Op.Lt) continue;
    for (const [term, weight] of linearForm(graph, difference(graph, node)).terms)
      if (weight < 0) later.add(term);
  }
  const collectionOf = (node: Node): Node | undefined => {
    if (window?.items.some(([item]) => item === node)) return window.collection;
    const isRead = graph.op(node) === Op.At || graph.op(node) === Op.AtOrMinusOne;
    return isRead && graph.typeOf(graph.operand(node, 0)) === Kind.List ? graph.operand(node, 0) : undefined;
  };
  return entries.flatMap((entry) => {
    const item = under(graph.operands(entry).slice(1)).find((node) => collectionOf(node) !== undefined);
    return item === undefined
      ? []
      : [{ collection: collectionOf(item) as Node, item, entry, isLater: later.has(entry) }];
  });
}
