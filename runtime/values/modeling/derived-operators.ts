// Operators that the model lacks, written with those that it has wherever that is exact.
import { isIntegral, isNumeric, Kind, Op } from "../../model/index.ts";
import { POWER_HINT } from "../core/catalogue.ts";
import { fail } from "../core/errors.ts";
import { shiftCount } from "../core/exact.ts";
import { booleanOf, float, isDouble, numberOf } from "../core/numbers.ts";
import type { CastType } from "../core/sized-types.ts";
import { typeName } from "../core/text.ts";
import type { Value } from "../core/value.ts";
import { Expression } from "./expression.ts";
import { build } from "./nodes.ts";

/** A model's ints end at 2^53. */
const LARGEST_SHIFT = 53;

function isFloat(value: Value): boolean {
  return value instanceof Expression ? value.modelType === Kind.Float : isDouble(value);
}

/** The number of a plain value or of a constant expression. */
function constantIn(value: Value): number | undefined {
  if (!(value instanceof Expression)) return numberOf(value);
  return value.op === Op.Constant ? value.workspace.model.graph.payload(value.node) : undefined;
}

function expectNumbers(operator: string, ...operands: Value[]): void {
  const isNumber = (value: Value): boolean =>
    value instanceof Expression ? isNumeric(value.modelType) : numberOf(value) !== undefined;
  if (operands.every(isNumber)) return;
  const describe = (value: Value): string =>
    value instanceof Expression && !isNumber(value)
      ? "a model expression that is no number"
      : typeName(value);
  fail("operand-type", operator, ...operands.map(describe));
}

function asFloat(value: Value): Expression {
  return build(Op.Prod, [value, float(1)]);
}

export function buildQuotient(a: Value, b: Value): Expression {
  expectNumbers("%/", a, b);
  const givesFloat = isFloat(a) || isFloat(b);
  const divisor = constantIn(b);
  if (divisor === 0 && !givesFloat) fail("division-by-zero", "%/");
  const ratio = build(Op.Div, [a, b]);
  const quotient =
    divisor === undefined
      ? build(Op.If, [build(Op.Gt, [b, 0]), build(Op.Floor, [ratio]), build(Op.Ceil, [ratio])])
      : build(divisor > 0 ? Op.Floor : Op.Ceil, [ratio]);
  return givesFloat ? asFloat(quotient) : quotient;
}

export function buildOrder(a: Value, b: Value): Expression {
  expectNumbers("<=>", a, b);
  if (Number.isNaN(a) || Number.isNaN(b)) fail("unordered");
  return build(Op.Sub, [build(Op.Gt, [a, b]), build(Op.Lt, [a, b])]);
}

export function buildShift(operator: "<<" | ">>", a: Value, b: Value): Expression {
  expectNumbers(operator, a, b);
  if (isFloat(a) || isFloat(b))
    fail(
      "invalid-model",
      `'${operator}' shifts the bits of an int, and a float has none.`,
      "Convert it with 'as int'.",
    );
  const given = constantIn(b);
  if (given === undefined) {
    const hint = "Index a table of the powers of two, or use 'pow(2, n)'.";
    fail(
      "invalid-model",
      `In a model, '${operator}' needs a constant count, and this one depends on decisions.`,
      hint,
    );
  }
  const count = Number(shiftCount(BigInt(given), 64));
  if (operator === ">>") return build(Op.Floor, [build(Op.Div, [a, float(2 ** count)])]);
  if (count >= LARGEST_SHIFT)
    fail(
      "invalid-model",
      `A shift by ${given} bits goes beyond 2^53, the largest int that a model holds exactly.`,
    );
  return build(Op.Prod, [a, 2 ** count]);
}

export function buildLogic(operator: "&" | "|" | "^", a: Value, b: Value): Expression {
  expectNumbers(operator, a, b);
  const isBoolean = (value: Value): boolean =>
    value instanceof Expression ? value.modelType === Kind.Bool : booleanOf(value) !== undefined;
  if (!isBoolean(a) || !isBoolean(b)) {
    const hint = operator === "^" ? POWER_HINT : "Read a bit of an int with '(x >> k) % 2 != 0'.";
    fail(
      "invalid-model",
      `In a model, '${operator}' needs booleans: no operator works on the bits of a number.`,
      hint,
    );
  }
  return build({ "&": Op.And, "|": Op.Or, "^": Op.Xor }[operator], [a, b]);
}

export function buildCast(value: Expression, type: CastType): Expression {
  expectNumbers(`as ${type}`, value);
  const refuse = (reason: string, hint: string): never =>
    fail("invalid-model", `A model expression cannot be converted to ${type}: ${reason}.`, hint);
  switch (type) {
    case "int":
    case "i64":
      if (isIntegral(value.modelType))
        return value.modelType === Kind.Int ? value : build(Op.Sum, [value, 0]);
      return build(Op.If, [build(Op.Geq, [value, 0]), build(Op.Floor, [value]), build(Op.Ceil, [value])]);
    case "float":
    case "double":
    case "f64":
      return isFloat(value) ? value : asFloat(value);
    case "bool":
      return refuse("a model converts only to int and float", "Write 'x != 0'.");
    case "string":
      return refuse("its value changes during the search", "Convert its '.value' after the search.");
    default:
      return refuse(
        "a model has no sized numbers",
        "Write 'as int' or 'as float', and state any bounds as constraints.",
      );
  }
}
