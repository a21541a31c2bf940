import { type Graph, type Node, Op } from "../../../model/index.ts";
import { difference, linearForm } from "../../core/linear-form.ts";
import { type Assignment, isCollectionDecision, isPermutation, type Problem } from "../../core/problem.ts";
import { membersOf, UNPLACED } from "../../search/bin-packing/packing.ts";

/** The group of an item that is in none. */

/** Collections that hold every item once, and whose order nothing reads. */
export interface Partition {
  readonly groups: readonly Node[];
  readonly itemCount: number;
  /** Those that make it a partition. */
  readonly constraints: readonly Node[];
}

const ORDER_BLIND_USERS = new Set([
  Op.Count,
  Op.Contains,
  Op.Partition,
  Op.Disjoint,
  Op.Cover,
  Op.Find,
  Op.Distinct,
  Op.Intersection,
  Op.Union,
]);

export function findPartition(problem: Problem): Partition | undefined {
  const { graph, decisions } = problem;
  if (!decisions.some((decision) => isCollectionDecision(graph, decision))) return undefined;
  const partition = statedPartition(problem) ?? countedPartition(problem);
  return partition && !readsOrder(problem, partition.groups) ? partition : undefined;
}

function partitionOf(graph: Graph, groups: Node[], constraints: Node[]): Partition | undefined {
  if (groups.length < 2 || new Set(groups).size < groups.length) return undefined;
  if (!groups.every((group) => isCollectionDecision(graph, group) && !isPermutation(graph, group)))
    return undefined;
  const itemCount = graph.domainSizeOf(groups[0]);
  const isUniform = groups.every((group) => graph.domainSizeOf(group) === itemCount);
  return isUniform && itemCount > 1 ? { groups, itemCount, constraints } : undefined;
}

const keyOf = (groups: readonly Node[]): string => groups.toSorted((a, b) => a - b).join();

function statedPartition({ graph, constraints }: Problem): Partition | undefined {
  const withOp = (op: Op): Node[] => constraints.filter((constraint) => graph.op(constraint) === op);
  const [stated] = withOp(Op.Partition);
  if (stated !== undefined) return partitionOf(graph, graph.operands(stated), [stated]);
  for (const cover of withOp(Op.Cover)) {
    const groups = graph.operands(cover);
    const disjoint = withOp(Op.Disjoint).find((node) => keyOf(graph.operands(node)) === keyOf(groups));
    if (disjoint !== undefined) return partitionOf(graph, groups, [cover, disjoint]);
  }
  return undefined;
}

/** For each item, a sum of `contains` that equals 1. */
function countedPartition({ graph, constraints }: Problem): Partition | undefined {
  const rowOfItem = new Map<number, Node>();
  let groups: Node[] = [];
  for (const constraint of constraints) {
    if (graph.op(constraint) !== Op.Eq) continue;
    const { offset, terms } = linearForm(graph, difference(graph, constraint));
    const tests = [...terms.keys()];
    const isOnce = (test: Node): boolean => graph.op(test) === Op.Contains && terms.get(test) === -offset;
    if (offset === 0 || tests.length === 0 || !tests.every(isOnce)) continue;
    const item = graph.operand(tests[0], 1);
    if (!graph.isConstant(item) || tests.some((test) => graph.operand(test, 1) !== item)) continue;
    const holders = tests.map((test) => graph.operand(test, 0));
    if (groups.length === 0) groups = holders;
    if (keyOf(holders) === keyOf(groups)) rowOfItem.set(graph.payload(item), constraint);
  }
  const partition = partitionOf(graph, groups, [...rowOfItem.values()]);
  for (let item = 0; partition && item < partition.itemCount; item++)
    if (!rowOfItem.has(item)) return undefined;
  return partition;
}

function readsOrder({ graph, constraints, objectives }: Problem, groups: readonly Node[]): boolean {
  const ordered = new Set(groups.filter((group) => graph.op(group) === Op.ListDecision));
  if (ordered.size === 0) return false;
  const isLive = graph.reachableFrom([...constraints, ...objectives]);
  for (let node = 0; node < graph.size; node++) {
    if (!isLive[node] || ORDER_BLIND_USERS.has(graph.op(node))) continue;
    if (graph.op(node) === Op.Fold && isCollectionDecision(graph, graph.operand(node, 0))) continue;
    if (!graph.operands(node).some((operand) => ordered.has(operand))) continue;
    if (graph.op(node) !== Op.Array) return true;
    ordered.add(node);
  }
  return false;
}

/** The group of each item in an assignment, which need not be a partition. */
export function readGroups(problem: Problem, partition: Partition, assignment: Assignment): Int32Array {
  const groupOf = new Int32Array(partition.itemCount).fill(UNPLACED);
  const indices = new Map(partition.groups.map((node, group) => [node, group]));
  problem.decisions.forEach((decision, index) => {
    const group = indices.get(decision);
    if (group !== undefined) for (const item of assignment[index] as number[]) groupOf[item] = group;
  });
  return groupOf;
}

/** `others` with these groups. */
export function withGroups(
  problem: Problem,
  { groups }: Partition,
  groupOf: Int32Array,
  others: Assignment,
): Assignment {
  const members = new Map(membersOf(groupOf, groups.length).map((items, group) => [groups[group], items]));
  return problem.decisions.map((decision, index) => members.get(decision) ?? others[index]);
}
