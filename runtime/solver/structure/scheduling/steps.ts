/** Finds the constraints that relate neighbours in a list, or its first item, rolled or position by position. */

import { type Graph, type Node, Op } from "../../../model/index.ts";
import { difference, linearForm, shallowForm, type Weighted } from "../../core/linear-form.ts";
import { isPermutation, type Problem } from "../../core/problem.ts";
import { leavesUnder } from "../expressions/dependencies.ts";
import { compileFormula } from "../expressions/formula.ts";

/** `offset + Σ terms <= 0`, where `reads` stand for the earlier and the later item, or for the first alone. */
export interface Step {
  readonly list: Node;
  readonly reads: readonly Node[];
  readonly offset: number;
  readonly terms: readonly Weighted[];
}

/** Steps that together say the same as some constraints. */
export interface ListRule {
  readonly constraints: Node[];
  readonly steps: readonly Step[];
}

type Decider = (condition: Node) => number | undefined;

const MOST_NODES = 80;

const isRead = (graph: Graph, node: Node): boolean =>
  (graph.op(node) === Op.At || graph.op(node) === Op.AtOrMinusOne) &&
  graph.op(graph.operand(node, 0)) === Op.ListDecision;

export function readsUnder(graph: Graph, roots: readonly Node[]): Node[] {
  const isLeaf = (node: Node): boolean => graph.op(node) === Op.Array || isRead(graph, node);
  return leavesUnder(graph, roots, isLeaf, MOST_NODES)?.filter((leaf) => isRead(graph, leaf)) ?? [];
}

/** `k` where a node is `base + k`, or the constant `k` when there is no base. */
function shiftOf(graph: Graph, node: Node, isBase?: (term: Node) => boolean): number {
  const { offset, terms } = shallowForm(graph, [[node, 1]]);
  const [[term, weight] = [0, 0]] = terms;
  return (isBase ? terms.size === 1 && weight === 1 && isBase(term) : terms.size === 0) ? offset : Number.NaN;
}

/** The inequalities that a condition comes to, once `decide` has settled its tests on the position. */
function stepsOf(graph: Graph, node: Node, decide: Decider, parameter?: Node): Step[] | undefined {
  const operands = graph.operands(node);
  const inner = (operand: Node): Step[] | undefined => stepsOf(graph, operand, decide, parameter);
  const op = graph.op(node);
  if (op === Op.And) {
    const parts = operands.map(inner);
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
  if (op === Op.Or) {
    if (operands.some((operand) => decide(operand) === 1)) return [];
    const open = operands.filter((operand) => decide(operand) === undefined);
    return open.length === 1 ? inner(open[0]) : undefined;
  }
  if (op === Op.If) {
    const value = decide(operands[0]);
    return value === undefined ? undefined : inner(operands[2 - value]);
  }
  if (op !== Op.Leq) return undefined;
  const outer = linearForm(graph, difference(graph, node));
  const chosen = [...outer.terms].map(([term, weight]): Weighted => {
    const value = graph.op(term) === Op.If ? decide(graph.operand(term, 0)) : undefined;
    return [value === undefined ? term : graph.operand(term, 2 - value), weight];
  });
  const { offset, terms } = linearForm(graph, chosen);
  const reads = readsUnder(graph, [...terms.keys()]);
  reads.sort((a, b) => positionOf(graph, a, parameter) - positionOf(graph, b, parameter));
  if (reads.length === 0 || reads.length > 2) return undefined;
  const [list, other = list] = reads.map((read) => graph.operand(read, 0));
  const [first, second = first + 1] = reads.map((read) => positionOf(graph, read, parameter));
  if (other !== list || second !== first + 1) return undefined;
  return [{ list, reads, offset: outer.offset + offset, terms: [...terms] }];
}

function positionOf(graph: Graph, read: Node, parameter?: Node): number {
  return shiftOf(graph, graph.operand(read, 1), parameter === undefined ? undefined : (t) => t === parameter);
}

/** Equal for steps that differ only in their positions. */
function shapeOf(graph: Graph, { reads, offset, terms }: Step): string {
  const text = (node: Node): string => {
    if (reads.includes(node)) return `item${reads.indexOf(node)}`;
    if (readsUnder(graph, [node]).length === 0) return `${node}`;
    return `${graph.op(node)}(${graph.operands(node).map(text)})`;
  };
  return `${offset} ${terms.map(([term, weight]) => `${weight}*${text(term)}`).sort()}`;
}

function rolled(graph: Graph, fold: Node): Step[] | undefined {
  const [range, lambda] = graph.operands(fold);
  if (graph.payload(fold) !== Op.And || graph.op(range) !== Op.Range) return undefined;
  const [body, parameter] = graph.operands(lambda);
  const [read] = readsUnder(graph, [body]);
  const from = shiftOf(graph, graph.operand(range, 0));
  if (read === undefined || Number.isNaN(from)) return undefined;
  const list = graph.operand(read, 0);
  const size = graph.domainSizeOf(list);
  const isCount = (term: Node): boolean => graph.op(term) === Op.Count && graph.operand(term, 0) === list;
  const end = graph.operand(range, 1);
  const pastCount = isPermutation(graph, list) ? shiftOf(graph, end) - size : shiftOf(graph, end, isCount);
  const over = (first: number, count: number): Step[] | undefined => {
    const decide: Decider = (condition) => {
      const formula = compileFormula(graph, condition, [parameter]);
      const values = new Set(formula && Array.from({ length: count }, (_, k) => formula([first + k])));
      const [value] = values;
      return values.size === 1 && !Number.isNaN(value) ? value : undefined;
    };
    return stepsOf(graph, body, decide, parameter);
  };
  /** Whether the last read of each step runs from a position to the end of the list. */
  const runs = (steps: Step[] | undefined, start: number, position: number): steps is Step[] =>
    steps?.every(({ list: own, reads }) => {
      const shift = positionOf(graph, reads[reads.length - 1], parameter);
      return (
        own === list && reads.length === position + 1 && start + shift === position && pastCount === -shift
      );
    }) ?? false;
  const plain = over(from, size - 1);
  if (runs(plain, from, 1)) return plain;
  const [opening, later] = [over(from, 1), over(from + 1, size - 1)];
  return runs(opening, from, 0) && runs(later, from + 1, 1) ? [...opening, ...later] : undefined;
}

/** One step at a fixed position, which must hold whenever the list is long enough, and only then. */
function unrolled(graph: Graph, constraint: Node): { step: Step; position: number } | undefined {
  const reads = readsUnder(graph, [constraint]);
  if (reads.length === 0) return undefined;
  const list = graph.operand(reads[0], 0);
  const size = graph.domainSizeOf(list);
  const position = Math.max(...reads.map((read) => positionOf(graph, read)));
  let isGuarded = isPermutation(graph, list);
  const decide: Decider = (condition) => {
    const count = graph.operands(condition).find((operand) => graph.op(operand) === Op.Count);
    if (count === undefined || graph.operand(count, 0) !== list) return undefined;
    const formula = compileFormula(graph, condition, [count]);
    const isShort = (length: number): boolean => formula?.([length]) === Number(length <= position);
    if (![0, position, position + 1, size].every(isShort)) return undefined;
    isGuarded = true;
    return 0;
  };
  const steps = stepsOf(graph, constraint, decide);
  return steps?.length === 1 && isGuarded ? { step: steps[0], position } : undefined;
}

export function findListRules({ graph, constraints, decisions }: Problem): ListRule[] {
  if (!decisions.some((decision) => graph.op(decision) === Op.ListDecision)) return [];
  const listRules: ListRule[] = [];
  const series = new Map<string, ListRule & { positions: Set<number> }>();
  for (const constraint of constraints) {
    const steps = graph.op(constraint) === Op.Fold ? rolled(graph, constraint) : undefined;
    if (steps?.length) listRules.push({ constraints: [constraint], steps });
    const single = graph.op(constraint) === Op.Fold ? undefined : unrolled(graph, constraint);
    if (!single) continue;
    const { step, position } = single;
    if (step.reads.length === 1) {
      if (position === 0) listRules.push({ constraints: [constraint], steps: [step] });
    } else if (position >= 1 && position < graph.domainSizeOf(step.list)) {
      const key = `${step.list} ${shapeOf(graph, step)}`;
      const known = series.get(key) ?? { constraints: [], steps: [step], positions: new Set() };
      known.constraints.push(constraint);
      known.positions.add(position);
      series.set(key, known);
    }
  }
  for (const each of series.values())
    if (each.positions.size === graph.domainSizeOf(each.steps[0].list) - 1) listRules.push(each);
  return listRules;
}
