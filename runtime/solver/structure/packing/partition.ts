import { type Node, Op } from "../../../model/index.ts";
import { type Assignment, isCollectionDecision, type Problem } from "../../core/problem.ts";
import { familiesOf } from "../families.ts";

/** The group of an item that is in none. */
export const UNPLACED = -1;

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

/** The largest family that is one. */
export function findPartition(problem: Problem): Partition | undefined {
  const family = familiesOf(problem).find(
    ({ collections, itemCount, isRequired }) =>
      collections.length > 1 && itemCount > 1 && !isRequired.includes(0) && !readsOrder(problem, collections),
  );
  return (
    family && {
      groups: family.collections,
      itemCount: family.itemCount,
      constraints: [...family.constraints],
    }
  );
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

/** The items of each group, in ascending order. */
export function membersOf(groupOf: Int32Array, groupCount: number): number[][] {
  const members = Array.from({ length: groupCount }, (): number[] => []);
  groupOf.forEach((group, item) => {
    if (group !== UNPLACED) members[group].push(item);
  });
  return members;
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
