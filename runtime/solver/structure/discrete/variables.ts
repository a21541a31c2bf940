/** Reads booleans and small ints as variables with a few values each. */
import { type Graph, type Node, Op } from "../../../model/index.ts";
import { forEachTerm, offsetOf } from "../../core/linear-form.ts";
import type { Assignment, Problem } from "../../core/problem.ts";

const MOST_VALUES = 2048;
const MOST_LITERALS = 4_000_000;

/** Booleans of which one is true, or at most one. */
interface Group {
  readonly constraint: Node;
  readonly members: readonly Node[];
  readonly isExact: boolean;
  /** Other expressions read its sum. */
  readonly isShared: boolean;
}

/**
 * A variable is a boolean, an int or a one-hot group. A *literal* is one value of one variable. Literals are
 * numbered by variable, and variables in the order of their decisions.
 */
export class Variables {
  readonly count: number;
  /** By variable, and one more. */
  readonly firstLiteral: Int32Array;
  /** By literal: its variable. */
  readonly owner: Int32Array;
  /** By the node of a decision: the literal at which a boolean is true, or an int at its lower bound. */
  readonly literalOf: Int32Array;
  /** The constraints that the groups keep. */
  readonly held: ReadonlySet<Node>;

  constructor(
    private readonly problem: Problem,
    groups: readonly Group[],
  ) {
    const { graph, decisions, bounds } = problem;
    const groupOf = new Int32Array(graph.size).fill(-1);
    for (const [index, { members }] of groups.entries()) for (const node of members) groupOf[node] = index;
    this.literalOf = new Int32Array(graph.size).fill(-1);
    const firsts = [0];
    for (const node of decisions) {
      if (this.literalOf[node] >= 0) continue;
      let next = firsts[firsts.length - 1];
      if (graph.op(node) === Op.IntDecision) {
        this.literalOf[node] = next;
        next += bounds.upper[node] - bounds.lower[node] + 1;
      } else {
        const group = groupOf[node] < 0 ? undefined : groups[groupOf[node]];
        if (!group?.isExact) next++;
        for (const member of group?.members ?? [node]) this.literalOf[member] = next++;
      }
      firsts.push(next);
    }
    this.count = firsts.length - 1;
    this.firstLiteral = Int32Array.from(firsts);
    this.owner = new Int32Array(firsts[this.count]);
    for (let variable = 0; variable < this.count; variable++)
      for (let literal = firsts[variable]; literal < firsts[variable + 1]; literal++)
        this.owner[literal] = variable;
    this.held = new Set(groups.map(({ constraint }) => constraint));
  }

  sizeOf(variable: number): number {
    return this.firstLiteral[variable + 1] - this.firstLiteral[variable];
  }

  /** A decision's value when its variable is at `literal`. */
  valueAt(decision: Node, literal: number): number {
    const { graph, bounds } = this.problem;
    const step = literal - this.literalOf[decision];
    return graph.op(decision) === Op.IntDecision ? bounds.lower[decision] + step : Number(step === 0);
  }

  /** `chosen` has a literal for each variable. */
  assignmentOf(chosen: Int32Array): number[] {
    return this.problem.decisions.map((node) => this.valueAt(node, chosen[this.owner[this.literalOf[node]]]));
  }

  /** The inverse of `assignmentOf`, where the assignment keeps the groups. */
  literalsOf(assignment: Assignment): Int32Array {
    const { graph, bounds, decisions } = this.problem;
    const chosen = this.firstLiteral.slice(0, this.count);
    decisions.forEach((node, index) => {
      const literal = this.literalOf[node];
      const value = assignment[index] as number;
      if (graph.op(node) === Op.IntDecision)
        chosen[this.owner[literal]] = literal + value - bounds.lower[node];
      else if (value === 1) chosen[this.owner[literal]] = literal;
    });
    return chosen;
  }
}

/** Undefined unless all decisions are booleans and small ints. Groups that may be empty count on request. */
export function readVariables(problem: Problem, allowsEmpty: boolean): Variables | undefined {
  const { graph, bounds, decisions } = problem;
  let literals = 0;
  for (const node of decisions) {
    const size = bounds.upper[node] - bounds.lower[node] + 1;
    const isSmall =
      graph.op(node) === Op.IntDecision
        ? size <= MOST_VALUES
        : graph.op(node) === Op.BoolDecision && size === 2;
    if (!isSmall) return undefined;
    literals += size;
  }
  if (literals === 0 || literals > MOST_LITERALS) return undefined;
  return new Variables(problem, disjointGroups(problem, allowsEmpty));
}

function disjointGroups({ graph, constraints, decisions }: Problem, allowsEmpty: boolean): Group[] {
  const uses = new Int32Array(graph.size);
  for (let edge = 0; edge < graph.firstOperand[graph.size]; edge++) uses[graph.operandPool[edge]]++;
  const groups: Group[] = [];
  for (const constraint of constraints) {
    const isExact = graph.op(constraint) === Op.Eq;
    if (!isExact && !(allowsEmpty && graph.op(constraint) === Op.Leq)) continue;
    const [sum, limit] = graph.operands(constraint);
    if (!graph.isConstant(limit) || graph.payload(limit) !== 1) continue;
    const members = booleansIn(graph, sum);
    if (members)
      // The constraint and its violation are two uses.
      groups.push({ constraint, members, isExact, isShared: uses[sum] > 2 });
  }
  const booleans = decisions.filter((node) => graph.op(node) === Op.BoolDecision).length;
  const ranked = rankGroups(groups, decisions).filter(
    (group) => !allowsEmpty || 2 * group.coverage > booleans,
  );
  const isTaken = new Uint8Array(graph.size);
  return ranked.filter(({ members }) => {
    if (members.some((node) => isTaken[node])) return false;
    for (const node of members) isTaken[node] = 1;
    return true;
  });
}

/**
 * "One nurse on this shift" and "no early shift after a late one" have the same form as "one shift a day".
 * Groups along one index of an array have one stride, and the stride that covers the most booleans goes first.
 */
function rankGroups(groups: readonly Group[], decisions: readonly Node[]): (Group & { coverage: number })[] {
  const places = new Int32Array(decisions[decisions.length - 1] + 1);
  for (const [place, node] of decisions.entries()) places[node] = place;
  const byStride = new Map<number, Group[]>();
  for (const group of groups) {
    const stride = group.members.reduce(
      (least, node, index, all) =>
        index > 0 ? Math.min(least, places[node] - places[all[index - 1]]) : least,
      decisions.length,
    );
    if (!byStride.has(stride)) byStride.set(stride, []);
    byStride.get(stride)?.push(group);
  }
  const coveredBy = new Int32Array(decisions.length);
  return [...byStride]
    .flatMap(([stride, alike]) => {
      let coverage = 0;
      for (const { members } of alike) {
        for (const node of members) {
          if (coveredBy[places[node]] !== stride) coverage++;
          coveredBy[places[node]] = stride;
        }
      }
      return alike.map((group) => ({ ...group, stride, coverage }));
    })
    .sort(
      (a, b) =>
        b.coverage - a.coverage ||
        Number(b.isShared) - Number(a.isShared) ||
        a.stride - b.stride ||
        Number(b.isExact) - Number(a.isExact) ||
        b.members.length - a.members.length ||
        a.members[0] - b.members[0],
    );
}

/** The ascending terms of a plain sum of distinct boolean decisions, which may be a sum of such sums. */
function booleansIn(graph: Graph, sum: Node): Node[] | undefined {
  const members: Node[] = [];
  const sums = [sum];
  let isPlain = true;
  for (let next = sums.pop(); next !== undefined && isPlain; next = sums.pop()) {
    if (graph.op(next) !== Op.Linear || offsetOf(graph, next) !== 0 || members.length > graph.size)
      return undefined;
    forEachTerm(graph, next, (term, coefficient) => {
      isPlain &&= coefficient === 1;
      (graph.op(term) === Op.BoolDecision ? members : sums).push(term);
    });
  }
  members.sort((a, b) => a - b);
  return isPlain && members.every((node, index) => index === 0 || node !== members[index - 1])
    ? members
    : undefined;
}
