// The first stage of an operator takes 32-bit ints, and the second those below 2^53. The rest needs bigints.
import { type Operator, wrongOperands } from "./arithmetic.ts";
import { shiftCount } from "./core/exact.ts";
import { fromBigInt, intOf, isSafeInt } from "./core/numbers.ts";
import { perSite } from "./core/sites.ts";
import type { Value } from "./core/value.ts";
import { buildLogic, buildShift } from "./modeling/derived-operators.ts";
import { Expression } from "./modeling/expression.ts";

const HALF = 2 ** 32;

export const bitAnd: Operator = perSite(
  (next) => (a, b) =>
    typeof a === "number" && typeof b === "number" && (a | 0) === a && (b | 0) === b ? a & b : next(a, b),
  beyond32Bits(
    "&",
    (a, b) => a & b,
    (a, b) => a & b,
  ),
);

export const bitOr: Operator = perSite(
  (next) => (a, b) =>
    typeof a === "number" && typeof b === "number" && (a | 0) === a && (b | 0) === b ? a | b : next(a, b),
  beyond32Bits(
    "|",
    (a, b) => a | b,
    (a, b) => a | b,
  ),
);

export const bitXor: Operator = perSite(
  (next) => (a, b) =>
    typeof a === "number" && typeof b === "number" && (a | 0) === a && (b | 0) === b ? a ^ b : next(a, b),
  beyond32Bits(
    "^",
    (a, b) => a ^ b,
    (a, b) => a ^ b,
  ),
);

function beyond32Bits(
  operator: "&" | "|" | "^",
  onHalves: (a: number, b: number) => number,
  onBigints: (a: bigint, b: bigint) => bigint,
): Operator {
  return (a, b) => {
    if (isSafeInt(a) && isSafeInt(b)) {
      const result = onHalves(Math.floor(a / HALF), Math.floor(b / HALF)) * HALF + (onHalves(a, b) >>> 0);
      if (isSafeInt(result)) return result;
    }
    if (typeof a === "boolean" && typeof b === "boolean") return onHalves(+a, +b) === 1;
    if (a instanceof Expression || b instanceof Expression) return buildLogic(operator, a, b);
    return fromBigInt(onBigints(...bigintsOf(operator, a, b)));
  };
}

export const shiftLeft: Operator = perSite(
  (next) => (a, b) => {
    if (typeof a === "number" && typeof b === "number" && (b & 31) === b && (a << b) >> b === a)
      return a << b;
    return next(a, b);
  },
  (a: Value, b: Value) => shift("<<", a, b),
);

export const shiftRight: Operator = perSite(
  (next) => (a, b) =>
    typeof a === "number" && typeof b === "number" && (a | 0) === a && (b & 31) === b ? a >> b : next(a, b),
  (a: Value, b: Value) => shift(">>", a, b),
);

const POWERS_OF_TWO = Array.from({ length: 64 }, (_, exponent) => 2 ** exponent);

function shift(operator: "<<" | ">>", a: Value, b: Value): Value {
  if (isSafeInt(a) && isSafeInt(b) && b >= 0 && b < POWERS_OF_TWO.length) {
    const result = operator === "<<" ? a * POWERS_OF_TWO[b] : Math.floor(a / POWERS_OF_TWO[b]);
    if (isSafeInt(result)) return result;
  }
  if (a instanceof Expression || b instanceof Expression) return buildShift(operator, a, b);
  const [integer, given] = bigintsOf(operator, a, b);
  const count = shiftCount(given, 64);
  return fromBigInt(operator === "<<" ? integer << count : integer >> count);
}

function bigintsOf(operator: string, a: Value, b: Value): [bigint, bigint] {
  const [i, j] = [intOf(a), intOf(b)];
  return i === undefined || j === undefined ? wrongOperands(operator, a, b) : [BigInt(i), BigInt(j)];
}
