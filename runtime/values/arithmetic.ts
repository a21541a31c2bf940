import { fail } from "./core/errors.ts";
import { type BinaryOperator, NativeObject } from "./core/native-object.ts";
import { float, fromBigInt, intOf, isBox, isDouble, isSafeInt, numberOf, unbox } from "./core/numbers.ts";
import { perSite } from "./core/sites.ts";
import { toText, typeName } from "./core/text.ts";
import type { Value } from "./core/value.ts";
import { Expression } from "./modeling/expression.ts";

// The first stage of an operator takes ints with a 32-bit result. The second takes the other ints below 2^53, and
// a result with a fraction, which can only be a float. The rest goes to `combine`.

export type Operator = (a: Value, b: Value) => Value;

const addNumbers: Operator = perSite(
  (isSafe, floor, next) => (a, b) => {
    if (typeof a === "number" && typeof b === "number") {
      const sum = a + b;
      if (floor(sum) !== sum || (isSafe(sum) && isSafe(a) && isSafe(b))) return sum;
    }
    return next(a, b);
  },
  Number.isSafeInteger,
  Math.floor,
  addOthers,
);

export const add: Operator = perSite(
  (isSafe, next) => (a, b) => {
    if (isSafe(a) && isSafe(b)) {
      const sum = a + b;
      if (sum === (sum | 0)) return sum;
    }
    return next(a, b);
  },
  isSafeInt,
  addNumbers,
);

const subNumbers: Operator = perSite(
  (isSafe, floor, next) => (a, b) => {
    if (typeof a === "number" && typeof b === "number") {
      const difference = a - b;
      if (floor(difference) !== difference || (isSafe(difference) && isSafe(a) && isSafe(b)))
        return difference;
    }
    return next(a, b);
  },
  Number.isSafeInteger,
  Math.floor,
  subOthers,
);

export const sub: Operator = perSite(
  (isSafe, next) => (a, b) => {
    if (isSafe(a) && isSafe(b)) {
      const difference = a - b;
      if (difference === (difference | 0)) return difference;
    }
    return next(a, b);
  },
  isSafeInt,
  subNumbers,
);

const mulNumbers: Operator = perSite(
  (isSafe, floor, next) => (a, b) => {
    if (typeof a === "number" && typeof b === "number") {
      const product = a * b;
      if (floor(product) !== product || (isSafe(product) && isSafe(a) && isSafe(b))) return product;
    }
    return next(a, b);
  },
  Number.isSafeInteger,
  Math.floor,
  mulOthers,
);

export const mul: Operator = perSite(
  (isSafe, next) => (a, b) => {
    if (isSafe(a) && isSafe(b)) {
      const product = a * b;
      // This also turns the -0 of `-1 * 0` into 0.
      if (product === (product | 0)) return product | 0;
    }
    return next(a, b);
  },
  isSafeInt,
  mulNumbers,
);

export const div: Operator = perSite(
  (box, others) => (a, b) => (typeof a === "number" && typeof b === "number" ? box(a / b) : others(a, b)),
  float,
  divOthers,
);

export const mod: Operator = perSite(
  (isSafe, others) => (a, b) => (isSafe(a) && isSafe(b) && b !== 0 ? (a % b) + 0 : others(a, b)),
  isSafeInt,
  modOthers,
);

export function neg(a: Value): Value {
  const number = numberOf(a);
  if (number === undefined && !(a instanceof Expression)) fail("operand-type", "-", typeName(a));
  return number !== undefined && isDouble(a) ? float(-number) : sub(0, a);
}

export function pos(a: Value): Value {
  if (numberOf(a) === undefined && !(a instanceof Expression)) fail("operand-type", "+", typeName(a));
  return typeof a === "boolean" ? Number(a) : a;
}

/** An operator on what is not two numbers: an object on either side may define it. */
export function overloaded(operator: BinaryOperator, a: Value, b: Value): Value {
  return (
    (a instanceof NativeObject ? a.operate?.(operator, a, b) : undefined) ??
    (b instanceof NativeObject ? b.operate?.(operator, a, b) : undefined)
  );
}

export function wrongOperands(operator: string, a: Value, b: Value): never {
  return fail("operand-type", operator, typeName(a), typeName(b));
}

// Data files are full of whole floats, so these come next.

function addOthers(a: Value, b: Value): Value {
  if (typeof a === "string") return a + (typeof b === "string" ? b : toText(b));
  if (hasWholeFloat(a, b)) return float(unbox(a) + unbox(b));
  return typeof b === "string" && !(a instanceof Expression) ? toText(a) + b : combine("+", a, b);
}

function subOthers(a: Value, b: Value): Value {
  return hasWholeFloat(a, b) ? float(unbox(a) - unbox(b)) : combine("-", a, b);
}

function mulOthers(a: Value, b: Value): Value {
  return hasWholeFloat(a, b) ? float(unbox(a) * unbox(b)) : combine("*", a, b);
}

function divOthers(a: Value, b: Value): Value {
  return hasWholeFloat(a, b) ? float(unbox(a) / unbox(b)) : combine("/", a, b);
}

/** Whether one operand is a boxed float, and the other a box or a bare number. */
function hasWholeFloat(a: Value, b: Value): boolean {
  if (typeof a === "number") return isBox(b);
  return isBox(a) && (typeof b === "number" || isBox(b));
}

function combine(operator: "+" | "-" | "*" | "/", a: Value, b: Value): Value {
  const x = numberOf(a);
  const y = numberOf(b);
  if (x === undefined || y === undefined) return overloaded(operator, a, b) ?? wrongOperands(operator, a, b);
  if (operator === "/") return float(x / y);
  const result = operator === "+" ? x + y : operator === "-" ? x - y : x * y;
  const i = intOf(a);
  const j = intOf(b);
  if (i === undefined || j === undefined) return float(result);
  if (typeof i === "number" && typeof j === "number" && Number.isSafeInteger(result)) return result + 0;
  const left = BigInt(i);
  const right = BigInt(j);
  return fromBigInt(operator === "+" ? left + right : operator === "-" ? left - right : left * right);
}

function modOthers(a: Value, b: Value): Value {
  const i = intOf(a);
  const j = intOf(b);
  if (i === undefined || j === undefined) return overloaded("%", a, b) ?? wrongOperands("%", a, b);
  if (j === 0) fail("division-by-zero", "%");
  return typeof i === "number" && typeof j === "number" ? (i % j) + 0 : fromBigInt(BigInt(i) % BigInt(j));
}
