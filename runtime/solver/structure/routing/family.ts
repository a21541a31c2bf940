/** Finds the lists that share out the items, and what each node depends on. */
import { type Graph, type Node, Op } from "../../../model/index.ts";
import { difference, linearForm } from "../../core/linear-form.ts";
import { isCollectionDecision, isPermutation, type Problem } from "../../core/problem.ts";

/** Beside an index: a node depends on nothing of the kind, or on more than one thing. */
export const NONE = -1;
export const MIXED = -2;

/** With fewer, an arc cannot be told from the way back, and enumeration is instant. */
const FEWEST_ITEMS = 3;

export interface Family {
  /** No item is in two of them. */
  readonly lists: readonly Node[];
  readonly itemCount: number;
  /** By item: 1 if it must be in one. */
  readonly isRequired: Uint8Array;
  /** The constraints that say no more than that. */
  readonly constraints: ReadonlySet<Node>;
  /** By node: the index of the one list that it depends on. */
  readonly owners: Int32Array;
  /** By node: the one item on whose list it depends, through `contains` or `find`. */
  readonly subjects: Int32Array;
}

/** What a constraint says of how often an item, or every item, is in some collections. */
interface Coverage {
  readonly constraint: Node;
  readonly lists: readonly Node[];
  readonly item: number | undefined;
  readonly atMostOnce: boolean;
  readonly atLeastOnce: boolean;
}

function coverageOf(graph: Graph, constraint: Node): Coverage | undefined {
  const op = graph.op(constraint);
  if (op === Op.Partition || op === Op.Disjoint || op === Op.Cover) {
    const lists = graph.operands(constraint).sort((a, b) => a - b);
    return {
      constraint,
      lists,
      item: undefined,
      atMostOnce: op !== Op.Cover,
      atLeastOnce: op !== Op.Disjoint,
    };
  }
  if (op !== Op.Eq && op !== Op.Leq) return undefined;
  const { offset, terms } = linearForm(graph, difference(graph, constraint));
  const [first] = terms.keys();
  if (terms.size < 2 || graph.op(first) !== Op.Contains) return undefined;
  const item = graph.operand(first, 1);
  const isAlike = ([node, weight]: [Node, number]): boolean =>
    graph.op(node) === Op.Contains && graph.operand(node, 1) === item && weight === -offset;
  if (offset === 0 || !graph.isConstant(item) || ![...terms].every(isAlike)) return undefined;
  return {
    constraint,
    lists: [...terms.keys()].map((node) => graph.operand(node, 0)).sort((a, b) => a - b),
    item: graph.payload(item),
    atMostOnce: op === Op.Eq || offset < 0,
    atLeastOnce: op === Op.Eq || offset > 0,
  };
}

function itemsWhere(itemCount: number, coverages: readonly Coverage[]): Uint8Array {
  const flags = new Uint8Array(itemCount);
  for (const { item } of coverages) {
    if (item === undefined) flags.fill(1);
    else flags[item] = 1;
  }
  return flags;
}

/** The largest group of lists in which no item occurs twice, or else the only list. */
export function findFamily({ graph, decisions, constraints }: Problem): Family | undefined {
  const allLists = decisions.filter((decision) => graph.op(decision) === Op.ListDecision);
  if (allLists.length === 0) return undefined;
  const groups = new Map<string, Coverage[]>();
  for (const constraint of constraints) {
    const coverage = coverageOf(graph, constraint);
    if (!coverage) continue;
    const key = `${coverage.lists}`;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(coverage);
  }
  const isFamily = (group: readonly Coverage[]): boolean => {
    const { lists } = group[0];
    if (!lists.every((list) => graph.op(list) === Op.ListDecision && !isPermutation(graph, list)))
      return false;
    const itemCount = graph.domainSizeOf(lists[0]);
    const isInside = ({ item = 0 }: Coverage): boolean => item >= 0 && item < itemCount;
    return (
      new Set(lists).size === lists.length &&
      lists.every((list) => graph.domainSizeOf(list) === itemCount) &&
      group.every(isInside) &&
      !itemsWhere(
        itemCount,
        group.filter(({ atMostOnce }) => atMostOnce),
      ).includes(0)
    );
  };
  const [group = []] = [...groups.values()]
    .filter(isFamily)
    .sort(([a], [b]) => b.lists.length - a.lists.length);
  if (group.length === 0 && allLists.length > 1) return undefined;
  const lists = group[0]?.lists ?? allLists;
  const itemCount = graph.domainSizeOf(lists[0]);
  if (itemCount < FEWEST_ITEMS) return undefined;
  const isRequired = itemsWhere(
    itemCount,
    group.filter(({ atLeastOnce }) => atLeastOnce),
  );
  if (isPermutation(graph, lists[0])) isRequired.fill(1);
  const stated = new Set(group.map(({ constraint }) => constraint));
  return { lists, itemCount, isRequired, constraints: stated, ...dependenciesOf(graph, lists, itemCount) };
}

const joined = (a: number, b: number): number => (a === NONE || a === b ? b : b === NONE ? a : MIXED);

function dependenciesOf(
  graph: Graph,
  lists: readonly Node[],
  itemCount: number,
): Pick<Family, "owners" | "subjects"> {
  const owners = new Int32Array(graph.size).fill(NONE);
  const subjects = new Int32Array(graph.size).fill(NONE);
  for (const [index, list] of lists.entries()) owners[list] = index;
  const isMember = (node: Node): boolean => isCollectionDecision(graph, node) && owners[node] >= 0;
  const fleets = new Set<Node>();
  for (let node = 0; node < graph.size; node++) {
    const op = graph.op(node);
    if (graph.isDecision(node) || op === Op.External) {
      if (owners[node] === NONE) owners[node] = MIXED;
      subjects[node] = MIXED;
      continue;
    }
    if (op === Op.Parameter) subjects[node] = MIXED;
    for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++) {
      owners[node] = joined(owners[node], owners[graph.operandPool[edge]]);
      subjects[node] = joined(subjects[node], subjects[graph.operandPool[edge]]);
    }
    if (op === Op.Array && graph.operands(node).every(isMember)) fleets.add(node);
    if (op !== Op.Contains && op !== Op.Find) continue;
    const [place, item] = graph.operands(node);
    const isItem = graph.isConstant(item) && graph.payload(item) >= 0 && graph.payload(item) < itemCount;
    if (isItem && (op === Op.Find ? fleets.has(place) : isMember(place)))
      subjects[node] = graph.payload(item);
  }
  return { owners, subjects };
}
