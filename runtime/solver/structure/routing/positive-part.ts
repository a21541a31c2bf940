import { type Graph, isIntegral, type Node, Op } from "../../../model/index.ts";
import { difference, linearForm } from "../../core/linear-form.ts";

/** `x`, if a node is `max(0, x)` in disguise: `a < b ? b - a : 0`, or the product that presolve makes of that. */
export function positivePartOf(graph: Graph, node: Node): Node | undefined {
  const op = graph.op(node);
  if (op !== Op.If && op !== Op.Prod) return undefined;
  const [a, b, otherwise] = graph.operands(node);
  const isTest = (operand: Node): boolean => graph.op(operand) === Op.Leq || graph.op(operand) === Op.Lt;
  const [test, amount] = op === Op.Prod && isTest(b) ? [b, a] : [a, b];
  const isElseZero =
    op === Op.Prod ? otherwise === undefined : graph.isConstant(otherwise) && graph.payload(otherwise) === 0;
  if (!isElseZero || !isTest(test) || graph.op(amount) !== Op.Linear) return undefined;
  const { offset, terms } = linearForm(graph, [[amount, 1], ...difference(graph, test)]);
  // On ints, `a < b` has become `a + 1 <= b`.
  const isSame =
    offset === 0 || (offset === 1 && graph.op(test) === Op.Leq && isIntegral(graph.typeOf(amount)));
  return isSame && [...terms.values()].every((weight) => weight === 0) ? amount : undefined;
}
