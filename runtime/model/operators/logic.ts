import { Op } from "../core/op.ts";
import { Kind, type Type } from "../core/types.ts";
import { isUndefined } from "../core/value.ts";
import { binary } from "./arithmetic.ts";
import { commonType, expect, expectAll, isBool, MANY, type Operator, widest } from "./operator.ts";

function comparisonType(types: readonly Type[]): Type {
  widest(types, Kind.Bool);
  return Kind.Bool;
}

function logicType(types: readonly Type[]): Type {
  expectAll(types, isBool, "booleans");
  return Kind.Bool;
}

/** With NaN on either side, neither the test nor its opposite holds. */
function comparison(
  name: string,
  holds: (a: number, b: number) => boolean,
  code: (a: string, b: string) => string,
): Operator {
  return binary(name, comparisonType, (a, b) => Number(holds(a, b)), code);
}

const ordering =
  (test: string, opposite: string) =>
  (a: string, b: string): string =>
    `${a} ${test} ${b} ? 1 : ${a} ${opposite} ${b} ? 0 : NaN`;

const equality =
  (whenEqual: number) =>
  (a: string, b: string): string =>
    `${a} === ${b} ? ${whenEqual} : ${a} === ${a} && ${b} === ${b} ? ${1 - whenEqual} : NaN`;

/** An operand equal to `deciding` settles the result, even beside undefined ones. */
function junction(name: string, deciding: number, otherwise: " * " | " + "): Operator {
  return {
    name,
    arity: [0, MANY],
    type: logicType,
    takesUndefined: true,
    evaluate: (operands) => {
      if (operands.includes(deciding)) return deciding;
      return operands.some(isUndefined) ? Number.NaN : 1 - deciding;
    },
    code: (operands) =>
      operands.length === 0
        ? `${1 - deciding}`
        : `${operands.map((a) => `${a} === ${deciding}`).join(" || ")} ? ${deciding} : ${operands.join(otherwise)}`,
  };
}

export const logic = {
  [Op.Eq]: comparison("eq", (a, b) => a === b, equality(1)),
  [Op.Neq]: comparison("neq", (a, b) => a !== b, equality(0)),
  [Op.Leq]: comparison("leq", (a, b) => a <= b, ordering("<=", ">")),
  [Op.Geq]: comparison("geq", (a, b) => a >= b, ordering(">=", "<")),
  [Op.Lt]: comparison("lt", (a, b) => a < b, ordering("<", ">=")),
  [Op.Gt]: comparison("gt", (a, b) => a > b, ordering(">", "<=")),
  [Op.Not]: {
    name: "not",
    arity: [1, 1],
    type: logicType,
    evaluate: ([a]) => 1 - (a as number),
    code: ([a]) => `1 - ${a}`,
  },
  [Op.And]: junction("and", 0, " * "),
  [Op.Or]: junction("or", 1, " + "),
  [Op.Xor]: {
    name: "xor",
    arity: [0, MANY],
    type: logicType,
    evaluate: (operands) => operands.filter((operand) => operand === 1).length % 2,
    code: (operands) => `(${operands.join(" + ") || "0"}) % 2`,
  },
  [Op.If]: {
    name: "iif",
    arity: [3, 3],
    type: ([condition, ...branches]) => {
      expect(condition, isBool, "a boolean condition");
      return commonType(branches);
    },
    takesUndefined: true,
    evaluate: ([condition, whenTrue, whenFalse]) => {
      if (isUndefined(condition)) return Number.NaN;
      return condition === 1 ? whenTrue : whenFalse;
    },
    code: ([condition, whenTrue, whenFalse]) =>
      `${condition} === 1 ? ${whenTrue} : ${condition} === 0 ? ${whenFalse} : NaN`,
  },
} satisfies Partial<Record<Op, Operator>>;
