import { type Operator, wrongOperands } from "./arithmetic.ts";
import { euclidean, floatQuotient } from "./core/exact.ts";
import { float, fromBigInt, intOf, isSafeInt, numberOf } from "./core/numbers.ts";
import { perSite } from "./core/sites.ts";
import type { Value } from "./core/value.ts";
import { buildQuotient } from "./modeling/derived-operators.ts";
import { Expression } from "./modeling/expression.ts";

/** `a %/ b`. Below 2^53, no quotient of ints is rounded to a whole number. */
export const quotient: Operator = perSite(
  (isSafe, others) => (a, b) => {
    if (isSafe(a) && isSafe(b) && b !== 0) return b > 0 ? Math.floor(a / b) : Math.ceil(a / b) + 0;
    return others(a, b);
  },
  isSafeInt,
  quotientOthers,
);

function quotientOthers(a: Value, b: Value): Value {
  if (a instanceof Expression || b instanceof Expression) return buildQuotient(a, b);
  const [i, j] = [intOf(a), intOf(b)];
  if (i !== undefined && j !== undefined) return fromBigInt(euclidean(BigInt(i), BigInt(j)));
  const [x, y] = [numberOf(a), numberOf(b)];
  return x === undefined || y === undefined ? wrongOperands("%/", a, b) : float(floatQuotient(x, y));
}
