import {
  evaluateOperator,
  isComparisonOp,
  isNumeric,
  type Node,
  Op,
  operatorOf,
} from "../../../model/index.ts";
import type { Builder } from "./builder.ts";
import { containerRules } from "./containers.ts";
import { intervalRules } from "./intervals.ts";
import { logicRules } from "./logic.ts";
import { numberRules } from "./numbers.ts";
import type { Rules } from "./rule.ts";

const rules: Rules = { ...numberRules, ...logicRules, ...containerRules, ...intervalRules };

/** A simpler or more canonical node with the same value, undefined cases included, if there is one. */
export function simplify(
  builder: Builder,
  op: Op,
  operands: readonly Node[],
  payload: number,
): Node | undefined {
  if (op === Op.Lambda) return undefined;
  return foldConstants(builder, op, operands, payload) ?? rules[op]?.(builder, operands, payload);
}

function foldConstants(
  builder: Builder,
  op: Op,
  operands: readonly Node[],
  payload: number,
): Node | undefined {
  const { graph } = builder;
  // Comparisons have their own rule, which respects the tolerance of constraints.
  if (isComparisonOp(op) || !operands.every((operand) => graph.isConstant(operand))) return undefined;
  if (!operatorOf(op).code || !isNumeric(graph.resultType(op, operands, payload))) return undefined;
  const value = evaluateOperator(
    op,
    operands.map((operand) => graph.payload(operand)),
    payload,
  ) as number;
  // An infinite constant is a float, where an int may be needed.
  return Math.abs(value) === Number.POSITIVE_INFINITY ? undefined : builder.constant(value);
}
