import { type Operator, overloaded, wrongOperands } from "./arithmetic.ts";
import { fail } from "./core/errors.ts";
import { NativeObject } from "./core/native-object.ts";
import { numberOf } from "./core/numbers.ts";
import { perSite } from "./core/sites.ts";
import { toText } from "./core/text.ts";
import type { Value } from "./core/value.ts";
import { buildOrder } from "./modeling/derived-operators.ts";
import { Expression } from "./modeling/expression.ts";

type Comparison = "==" | "!=" | "<" | "<=" | ">" | ">=";

export const eq: Operator = perSite(
  (others) => (a, b) => (typeof a === "number" && typeof b === "number" ? a === b : others(a, b)),
  (a: Value, b: Value) => equate("==", a, b),
);

export const neq: Operator = perSite(
  (others) => (a, b) => (typeof a === "number" && typeof b === "number" ? a !== b : others(a, b)),
  (a: Value, b: Value) => equate("!=", a, b),
);

export const lt: Operator = perSite(
  (others) => (a, b) => (typeof a === "number" && typeof b === "number" ? a < b : others(a, b)),
  (a: Value, b: Value) => compare("<", a, b),
);

export const leq: Operator = perSite(
  (others) => (a, b) => (typeof a === "number" && typeof b === "number" ? a <= b : others(a, b)),
  (a: Value, b: Value) => compare("<=", a, b),
);

export const gt: Operator = perSite(
  (others) => (a, b) => (typeof a === "number" && typeof b === "number" ? a > b : others(a, b)),
  (a: Value, b: Value) => compare(">", a, b),
);

export const geq: Operator = perSite(
  (others) => (a, b) => (typeof a === "number" && typeof b === "number" ? a >= b : others(a, b)),
  (a: Value, b: Value) => compare(">=", a, b),
);

/** `a <=> b` */
export const order: Operator = perSite(
  (others) => (a, b) => {
    if (typeof a === "number" && typeof b === "number") {
      if (a < b) return -1;
      if (a >= b) return a > b ? 1 : 0;
    }
    return others(a, b);
  },
  orderOthers,
);

function orderOthers(a: Value, b: Value): Value {
  if (a instanceof Expression || b instanceof Expression) return buildOrder(a, b);
  const sign = Number(compare(">", a, b, "<=>")) - Number(compare("<", a, b, "<=>"));
  return sign !== 0 || compare("==", a, b, "<=>") ? sign : fail("unordered");
}

function equate(operator: "==" | "!=", a: Value, b: Value): Value {
  const areStrings = typeof a === "string" && typeof b === "string";
  if (areStrings || a === undefined || b === undefined) return (a === b) === (operator === "==");
  if (!hasIdentity(a) || !hasIdentity(b)) return compare(operator, a, b);
  return overloaded(operator, a, b) ?? (a === b) === (operator === "==");
}

function hasIdentity(value: Value): boolean {
  return typeof value === "function" || value instanceof NativeObject;
}

function compare(operator: Comparison, a: Value, b: Value, written: string = operator): Value {
  if (typeof a === "string" || typeof b === "string") {
    if (isComparableAsText(a) && isComparableAsText(b)) return holds(operator, toText(a), toText(b));
    return wrongOperands(written, a, b);
  }
  // Only two ints beyond 2^53 need more than a double to be told apart.
  if (typeof a === "bigint" && typeof b === "bigint") return holds(operator, a, b);
  const x = numberOf(a);
  const y = numberOf(b);
  if (x !== undefined && y !== undefined) return holds(operator, x, y);
  return overloaded(operator, a, b) ?? wrongOperands(written, a, b);
}

function isComparableAsText(value: Value): boolean {
  return value !== undefined && !(value instanceof Expression);
}

function holds<Ordered extends string | number | bigint>(
  operator: Comparison,
  a: Ordered,
  b: Ordered,
): boolean {
  switch (operator) {
    case "==":
      return a === b;
    case "!=":
      return a !== b;
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case ">":
      return a > b;
    case ">=":
      return a >= b;
  }
}
