import { spend } from "../core/interruption.ts";
import { Op } from "../core/op.ts";
import { isUndefined, type Value } from "../core/value.ts";
import { arithmetic } from "./arithmetic.ts";
import { arrays } from "./arrays.ts";
import { collections } from "./collections.ts";
import { functions } from "./functions.ts";
import { intervals } from "./intervals.ts";
import { logic } from "./logic.ts";
import type { Operator } from "./operator.ts";

const operators: Partial<Record<Op, Operator>> = {
  ...arithmetic,
  ...logic,
  ...arrays,
  ...collections,
  ...intervals,
  ...functions,
};

/** The definition of an operator that computes; constants, decisions and lambdas have none. */
export const operatorOf = (op: Op): Operator => operators[op] as Operator;

/** The name that modellers know an operator by. */
export function operatorName(op: Op, payload = 0): string {
  if (op === Op.Fold) return operatorName(payload);
  return operators[op]?.name ?? Op[op].replace("Decision", "").replace(/^./, (first) => first.toLowerCase());
}

/** About what an operator costs: most that take a container go through it. */
function stepsOf(op: Op, operands: readonly Value[]): number {
  let steps = 1 + operands.length;
  if (op < Op.Scalar || op === Op.Count) return steps;
  for (const operand of operands)
    if (typeof operand === "object" && "length" in operand) steps += operand.length;
  return steps;
}

export function evaluateOperator(op: Op, operands: readonly Value[], payload: number): Value {
  const operator = operatorOf(op);
  spend(stepsOf(op, operands));
  if (!operator.takesUndefined && operands.some(isUndefined)) return Number.NaN;
  return operator.evaluate(operands, payload);
}
