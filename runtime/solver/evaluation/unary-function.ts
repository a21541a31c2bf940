import { type Graph, isNumeric, type Node, Op, operatorOf } from "../../model/index.ts";

/** A node as a function of one number below it. */
export interface UnaryFunction {
  readonly argument: Node;
  readonly compute: (argument: number) => number;
  /** Equal for functions that compute the same. */
  readonly code: string;
}

const MOST_STEPS = 16;

/** Finds the deepest node through which alone `node` varies, such as the load in `pow(max(0, load - 9), 2)`. */
export function unaryFunctionOf(
  graph: Graph,
  node: Node,
  known: Map<string, UnaryFunction["compute"]>,
): UnaryFunction | undefined {
  const frontier = new Set([node]);
  const steps: Node[] = [];
  let [argument, stepCount] = [node, 0];
  while (steps.length < MOST_STEPS) {
    const latest = Math.max(...frontier);
    const operands = graph.operands(latest);
    const isPlain =
      operands.length <= MOST_STEPS && operands.every((operand) => isNumeric(graph.typeOf(operand)));
    if (graph.isDecision(latest) || !isPlain || !operatorOf(graph.op(latest)).code) break;
    frontier.delete(latest);
    steps.push(latest);
    for (const operand of operands) if (!graph.isConstant(operand)) frontier.add(operand);
    if (frontier.size === 0) return undefined;
    if (frontier.size === 1) [argument, stepCount] = [Math.max(...frontier), steps.length];
  }
  const used = steps.slice(0, stepCount).reverse();
  if (used.every((step) => graph.op(step) === Op.Linear)) return undefined;
  const nameOf = (each: Node): string =>
    graph.isConstant(each) ? `(${graph.payload(each)})` : each === argument ? "x" : `x${used.indexOf(each)}`;
  const lines = used.map(
    (step) =>
      `const ${nameOf(step)} = ${operatorOf(graph.op(step)).code?.(graph.operands(step).map(nameOf))};`,
  );
  const code = `${lines.join("\n")}\nreturn ${nameOf(node)};`;
  const compute = known.get(code) ?? (new Function("x", code) as UnaryFunction["compute"]);
  known.set(code, compute);
  return { argument, compute, code };
}
