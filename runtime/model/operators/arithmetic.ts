import { Op } from "../core/op.ts";
import { isIntegral, Kind, type Type } from "../core/types.ts";
import type { Value } from "../core/value.ts";
import { expectAll, MANY, type Operator, widest } from "./operator.ts";

type Typing = Operator["type"];

const promoted: Typing = (types) => widest(types, Kind.Int);
const sameAsOperands: Typing = (types) => widest(types, Kind.Bool);
const float: Typing = (types) => widest(types, Kind.Float);
const rounded: Typing = (types) => Math.min(promoted(types, 0), Kind.Int);

function unary(
  name: string,
  type: Typing,
  apply: (a: number) => number,
  code: (a: string) => string,
): Operator {
  return { name, arity: [1, 1], type, evaluate: ([a]) => apply(a as number), code: ([a]) => code(a) };
}

export function binary(
  name: string,
  type: Typing,
  apply: (a: number, b: number) => number,
  code: (a: string, b: string) => string,
): Operator {
  return {
    name,
    arity: [2, 2],
    type,
    evaluate: (operands) => apply(operands[0] as number, operands[1] as number),
    code: ([a, b]) => code(a, b),
  };
}

function reduce(first: number, combine: (a: number, b: number) => number): Operator["evaluate"] {
  return (operands) => {
    let result = first;
    for (const operand of operands) result = combine(result, operand as number);
    return result;
  };
}

function extremum(name: "min" | "max", neutral: number): Operator {
  const best = reduce(neutral, Math[name]);
  return {
    name,
    arity: [1, MANY],
    type: sameAsOperands,
    evaluate: (operands) => (operands.length === 0 ? Number.NaN : best(operands, 0)),
    code: (operands) => `Math.${name}(${operands.join(", ")})`,
  };
}

const transcendental = (name: "sqrt" | "exp" | "cos" | "sin" | "tan"): Operator =>
  unary(name, float, Math[name], (a) => `Math.${name}(${a})`);

function modType(types: readonly Type[]): Type {
  expectAll(types, isIntegral, "ints");
  return Kind.Int;
}

function evaluateLinear(operands: readonly Value[]): number {
  let total = operands[0] as number;
  for (let k = 1; k < operands.length; k += 2) total += (operands[k] as number) * (operands[k + 1] as number);
  return total;
}

export const arithmetic = {
  [Op.Sum]: {
    name: "sum",
    arity: [0, MANY],
    type: promoted,
    evaluate: reduce(0, (a, b) => a + b),
    code: (operands) => operands.join(" + ") || "0",
  },
  [Op.Prod]: {
    name: "prod",
    arity: [0, MANY],
    type: sameAsOperands,
    evaluate: reduce(1, (a, b) => a * b),
    code: (operands) => operands.join(" * ") || "1",
  },
  [Op.Min]: extremum("min", Number.POSITIVE_INFINITY),
  [Op.Max]: extremum("max", Number.NEGATIVE_INFINITY),
  [Op.Sub]: binary(
    "sub",
    promoted,
    (a, b) => a - b,
    (a, b) => `${a} - ${b}`,
  ),
  [Op.Dist]: binary(
    "dist",
    promoted,
    (a, b) => Math.abs(a - b),
    (a, b) => `Math.abs(${a} - ${b})`,
  ),
  [Op.Div]: binary(
    "div",
    float,
    (a, b) => (b === 0 ? Number.NaN : a / b),
    (a, b) => `${b} === 0 ? NaN : ${a} / ${b}`,
  ),
  [Op.Mod]: binary(
    "mod",
    modType,
    (a, b) => a % b,
    (a, b) => `${a} % ${b}`,
  ),
  // JavaScript has NaN ** 0 equal to 1, and its general power is slow for the usual square.
  [Op.Pow]: binary(
    "pow",
    float,
    (a, b) => (b === 2 ? a * a : a ** b),
    (a, b) => `${b} === 2 ? ${a} * ${a} : ${a} !== ${a} ? NaN : ${a} ** ${b}`,
  ),
  [Op.Abs]: unary("abs", promoted, Math.abs, (a) => `Math.abs(${a})`),
  [Op.Sqrt]: transcendental("sqrt"),
  [Op.Exp]: transcendental("exp"),
  [Op.Cos]: transcendental("cos"),
  [Op.Sin]: transcendental("sin"),
  [Op.Tan]: transcendental("tan"),
  [Op.Log]: unary(
    "log",
    float,
    (a) => (a > 0 ? Math.log(a) : Number.NaN),
    (a) => `${a} > 0 ? Math.log(${a}) : NaN`,
  ),
  [Op.Ceil]: unary("ceil", rounded, Math.ceil, (a) => `Math.ceil(${a})`),
  [Op.Floor]: unary("floor", rounded, Math.floor, (a) => `Math.floor(${a})`),
  // Halves go away from zero, where Math.round sends them up.
  [Op.Round]: unary(
    "round",
    rounded,
    (a) => Math.sign(a) * Math.round(Math.abs(a)),
    (a) => `${a} < 0 ? -Math.round(-${a}) : Math.round(${a})`,
  ),
  [Op.Linear]: {
    name: "linear",
    arity: [1, MANY],
    type: promoted,
    evaluate: evaluateLinear,
    code: (operands) =>
      operands.map((operand, k) => (k === 0 ? operand : `${k % 2 ? "+" : "*"} ${operand}`)).join(" "),
  },
  [Op.Fallback]: {
    ...binary(
      "fallback",
      promoted,
      (a, b) => (Number.isNaN(a) ? b : a),
      (a, b) => `${a} === ${a} ? ${a} : ${b}`,
    ),
    takesUndefined: true,
  },
} satisfies Partial<Record<Op, Operator>>;
