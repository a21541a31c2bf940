/** Groups the loops over one list into passes, each of which walks the list once and can resume. */
import { arrayOf, type Graph, isNumeric, type Node, Op } from "../../model/index.ts";
import { linearForm } from "../core/linear-form.ts";
import type { Problem } from "../core/problem.ts";

/** A fold or a recursive array that takes one step at each position from `start` on. */
export interface Loop {
  readonly node: Node;
  readonly start: number;
  /** The list, a range, or an array that another loop makes. */
  readonly domain: Node;
  /** The numbers from outside that its steps read. */
  readonly inputs: Node[];
  /** How far past its own position a step reads the list or an array; infinite if anywhere. */
  lookahead: number;
  pass: number;
}

export interface Passes {
  /** The nodes outside lambdas, in order, with the leaves. */
  readonly nodes: readonly Node[];
  readonly loops: ReadonlyMap<Node, Loop>;
  /** By node: how many passes must have ended before it is known. */
  readonly levels: ReadonlyMap<Node, number>;
  /** The arrays that are read at some index other than an item of the list. */
  readonly readAnywhere: ReadonlySet<Node>;
}

/** Ranges such as `0..count(list) + 1` visit the depot too. */
const MOST_EXTRA_STEPS = 3;

export const isLeaf = (graph: Graph, node: Node): boolean =>
  graph.arity(node) === 0 || graph.isDecision(node) || graph.op(node) === Op.Array;

export function passesOf(problem: Problem, list: Node, roots: readonly Node[]): Passes {
  const { graph } = problem;
  const reached = new Set(roots);
  for (const node of reached)
    if (!isLeaf(graph, node)) for (const each of graph.operands(node)) reached.add(each);
  const loops = new Map<Node, Loop>();
  const levels = new Map<Node, number>();
  const sorted = [...reached].sort((a, b) => a - b);
  for (const node of sorted) {
    const loop = loopOf(problem, list, node, loops, levels);
    if (loop) loops.set(node, loop);
    const operands = isLeaf(graph, node) ? [] : graph.operands(node);
    const latest = operands.reduce((most, operand) => Math.max(most, levels.get(operand) as number), 0);
    levels.set(node, loop ? loop.pass + 1 : latest);
  }
  const nodes = sorted.filter((node) => graph.scopes[node] === 0);
  return { nodes, loops, levels, readAnywhere: arraysReadAnywhere(graph, list, sorted) };
}

function arraysReadAnywhere(graph: Graph, list: Node, nodes: readonly Node[]): Set<Node> {
  const isItem = (index: Node): boolean => graph.op(index) === Op.At && graph.operand(index, 0) === list;
  const arrays = new Set<Node>();
  function note(read: Node, item: Node): void {
    const [array, index, ...others] = graph.operands(read);
    if (graph.op(read) !== Op.At || graph.op(array) !== Op.Array) return;
    if (others.length > 0 || !(index === item || isItem(index))) arrays.add(array);
  }
  for (const node of nodes) {
    if (graph.scopes[node] === 0) note(node, -1);
    const lambda = graph.operands(node).find((operand) => graph.op(operand) === Op.Lambda);
    if (lambda === undefined || isLeaf(graph, node)) continue;
    // Lambdas share their parameters, so only the loop tells an item from a position.
    const item = graph.operand(node, 0) === list ? graph.operand(lambda, 1) : -1;
    for (const step of graph.bodyOf(lambda)) note(step, item);
  }
  return arrays;
}

function loopOf(
  { graph, bounds }: Problem,
  list: Node,
  node: Node,
  loops: ReadonlyMap<Node, Loop>,
  levels: ReadonlyMap<Node, number>,
): Loop | undefined {
  const isNumbers = graph.op(node) === Op.Generate && isNumeric(arrayOf(graph.typeOf(node), -1));
  if (graph.scopes[node] !== 0 || !(isNumbers || graph.op(node) === Op.Fold)) return undefined;
  const [domain, lambda, first] = graph.operands(node);
  const source = loops.get(domain);
  const isRange = graph.op(domain) === Op.Range;
  let start = source?.start ?? 0;
  if (isRange) {
    const [lower, upper] = graph.operands(domain);
    start = graph.isConstant(lower) ? graph.payload(lower) : -1;
    if (start < 0 || !(bounds.upper[upper] <= graph.domainSizeOf(list) + MOST_EXTRA_STEPS)) return undefined;
  } else if (domain !== list && !source) return undefined;

  const pass = source?.pass ?? (levels.get(domain) as number);
  const loop: Loop = { node, start, domain, inputs: [], lookahead: 0, pass };
  const position = isRange ? graph.operand(lambda, 1) : -1;
  function use(input: Node, user: Node): void {
    const array = loops.get(input);
    let level = levels.get(input) as number;
    if (isNumeric(graph.typeOf(input))) {
      if (!graph.isConstant(input)) loop.inputs.push(input);
    } else if (input === list || !isLeaf(graph, input)) {
      const isAligned = input === list || array !== undefined;
      const ahead = isAligned
        ? offsetOfRead(graph, user, position) + (array?.start ?? 0)
        : Number.POSITIVE_INFINITY;
      loop.lookahead = Math.max(loop.lookahead, ahead);
      if (array && ahead <= 0) level = array.pass;
    }
    loop.pass = Math.max(loop.pass, level);
  }
  if (first !== undefined) use(first, node);
  const inside = new Set([lambda]);
  for (const user of inside) {
    for (const operand of graph.operands(user)) {
      if (graph.scopes[operand] !== 0 || graph.op(operand) === Op.Lambda) inside.add(operand);
      else use(operand, user);
    }
  }
  return loop;
}

/** The `c` of a read at `position + c`; infinite for any other node. */
function offsetOfRead(graph: Graph, read: Node, position: Node): number {
  if (graph.op(read) !== Op.At && graph.op(read) !== Op.AtOrMinusOne) return Number.POSITIVE_INFINITY;
  const { offset, terms } = linearForm(graph, [[graph.operand(read, 1), 1]]);
  return terms.size === 1 && terms.get(position) === 1 ? offset : Number.POSITIVE_INFINITY;
}
