import { Op } from "../model/index.ts";
import { fail } from "./core/errors.ts";
import { booleanOf } from "./core/numbers.ts";
import { describeValue } from "./core/text.ts";
import type { Value } from "./core/value.ts";
import { Expression } from "./modeling/expression.ts";
import { build } from "./modeling/nodes.ts";

/** The condition of an `if`, a loop or a filter. */
export function test(condition: Value): boolean {
  return typeof condition === "boolean" ? condition : testOthers(condition);
}

function testOthers(condition: Value): boolean {
  return (
    booleanOf(condition) ?? fail("condition-type", describeValue(condition), condition instanceof Expression)
  );
}

/** Whether the left side of `||` or the condition of `?:` is known to be true. A model expression is not. */
export function isTrue(condition: Value): boolean {
  return typeof condition === "boolean"
    ? condition
    : !(condition instanceof Expression) && testOthers(condition);
}

export function isFalse(condition: Value): boolean {
  return typeof condition === "boolean"
    ? !condition
    : !(condition instanceof Expression) && !testOthers(condition);
}

/** `a && b`, where `a` did not settle it. */
export function and(a: Value, b: Value): Value {
  return a === true && typeof b === "boolean" ? b : join(Op.And, a, b);
}

/** `a || b`, where `a` did not settle it. */
export function or(a: Value, b: Value): Value {
  return a === false && typeof b === "boolean" ? b : join(Op.Or, a, b);
}

function join(op: Op, a: Value, b: Value): Value {
  if (a instanceof Expression) return build(op, [a, b]);
  if (!(b instanceof Expression)) testOthers(b);
  return b;
}

export function not(a: Value): Value {
  if (typeof a === "boolean") return !a;
  return a instanceof Expression ? build(Op.Not, [a]) : !testOthers(a);
}

/** `condition ? a : b`. Under a plain condition, only the chosen branch has been evaluated. */
export function choose(condition: Value, a: Value, b: Value): Value {
  if (condition instanceof Expression) return build(Op.If, [condition, a, b]);
  return test(condition) ? a : b;
}
