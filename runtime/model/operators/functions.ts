import { Op } from "../core/op.ts";
import { arrayOf, Kind } from "../core/types.ts";
import { type Callable, elementsOf, isUndefined, type Value } from "../core/value.ts";
import { arithmetic } from "./arithmetic.ts";
import { logic } from "./logic.ts";
import { commonType, expect, isIterable, MANY, type Operator } from "./operator.ts";

/** The operators that can combine the terms of a lambda. */
export type FoldOp = Op.Sum | Op.Prod | Op.Min | Op.Max | Op.And | Op.Or | Op.Xor;

const combiners: Record<FoldOp, Operator> = { ...arithmetic, ...logic };
export const ITERABLE = "a range, a list, a set or an array";

function fold([domain, term]: readonly Value[], op: number): Value {
  return combine(
    op,
    elementsOf(domain).map((element) => (term as Callable)(element)),
  );
}

export function combine(op: FoldOp, terms: readonly Value[]): Value {
  const combiner = combiners[op];
  return !combiner.takesUndefined && terms.some(isUndefined) ? Number.NaN : combiner.evaluate(terms, 0);
}

function generate([domain, next, first]: readonly Value[]): Value {
  if (isUndefined(domain)) return Number.NaN;
  let previous = first;
  return elementsOf(domain).map((element) => {
    previous = (next as Callable)(element, previous);
    return previous;
  });
}

export const functions = {
  [Op.Fold]: {
    name: "fold",
    arity: [2, 2],
    type: ([domain, term], op) => {
      expect(domain, isIterable, ITERABLE);
      return combiners[op as FoldOp].type([term], 0);
    },
    evaluate: fold,
  },
  [Op.Generate]: {
    name: "array",
    arity: [2, 3],
    type: ([domain, ...elementAndFirst]) => {
      expect(domain, isIterable, ITERABLE);
      commonType(elementAndFirst);
      return arrayOf(elementAndFirst[0]);
    },
    // The first `previous` may be undefined and never read.
    takesUndefined: true,
    evaluate: generate,
  },
  // The callee takes all arguments as one array, since there may be more than a call can spread.
  [Op.Call]: {
    name: "call",
    arity: [1, MANY],
    type: ([callee], resultType) => {
      expect(callee, (type) => type === Kind.Function, "a function");
      return resultType;
    },
    takesUndefined: true,
    evaluate: (operands) => (operands[0] as Callable)(operands.slice(1)),
  },
} satisfies Partial<Record<Op, Operator>>;
