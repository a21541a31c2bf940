import { isComparisonOp, type Node, Op } from "../../../model/index.ts";
import type { Builder } from "./builder.ts";

const DEEPEST = 3;
const MOST_OPERANDS = 9;

/**
 * Expressions for the case that some conditions all have one value. In `!presence(t) || end(t) <= 9`,
 * the comparison only counts while `t` is present, so it need not allow for an undefined end.
 */
export function assuming(
  builder: Builder,
  conditions: readonly Node[],
  value: number,
  expressions: readonly Node[],
): readonly Node[] {
  if (expressions.every((expression) => builder.isTotal(expression))) return expressions;
  const { graph } = builder;
  const known = new Map<Node, number>();
  for (const condition of conditions) {
    if (!builder.isTotal(condition)) continue;
    if (graph.op(condition) === Op.Not) known.set(graph.operand(condition, 0), 1 - value);
    else known.set(condition, value);
  }
  const resolve = (node: Node, depth: number): Node => {
    const op = graph.op(node);
    if (builder.isTotal(node) || depth === DEEPEST || graph.arity(node) > MOST_OPERANDS) return node;
    const operands = graph.operands(node);
    if (op === Op.If && known.has(operands[0])) return operands[known.get(operands[0]) === 1 ? 1 : 2];
    if (!isComparisonOp(op) && op !== Op.Linear && op !== Op.And && op !== Op.Or) return node;
    const resolved = operands.map((operand) => resolve(operand, depth + 1));
    return resolved.every((operand, index) => operand === operands[index])
      ? node
      : builder.remake(node, resolved);
  };
  return known.size === 0 ? expressions : expressions.map((expression) => resolve(expression, 0));
}
