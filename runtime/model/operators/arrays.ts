import { spend } from "../core/interruption.ts";
import { Op } from "../core/op.ts";
import {
  arrayOf,
  dimensionsOf,
  isCollection,
  isIntegral,
  isNumeric,
  Kind,
  kindOf,
  type Type,
} from "../core/types.ts";
import { type Callable, isUndefined, type Sequence, type Value } from "../core/value.ts";
import {
  commonType,
  expect,
  expectAll,
  isGroup,
  isVector,
  MANY,
  OperandError,
  type Operator,
} from "./operator.ts";

type Numbers = ArrayLike<number> & Iterable<number>;

function atType([container, ...indices]: readonly Type[]): Type {
  expectAll(indices, isIntegral, "ints as indices");
  if (container === Kind.List && indices.length === 1) return Kind.Int;
  expect(container, (type) => dimensionsOf(type) > 0, "an array or a list");
  if (indices.length > dimensionsOf(container))
    throw new OperandError("has more indices than the array has dimensions");
  return arrayOf(container, -indices.length);
}

function at(operands: readonly Value[]): Value {
  let value = operands[0];
  for (let k = 1; k < operands.length && !isUndefined(value); k++) {
    value = (value as Sequence)[operands[k] as number] ?? Number.NaN;
  }
  return value;
}

/** How many of the ascending `points` are at most `x`. */
export function rank(points: Numbers, x: number): number {
  let low = 0;
  let high = points.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (points[middle] <= x) low = middle + 1;
    else high = middle;
  }
  return low;
}

function stepAt(ends: Numbers, values: Numbers, index: number): number {
  return index < 0 ? Number.NaN : (values[rank(ends, index)] ?? Number.NaN);
}

function piecewise(xs: Numbers, ys: Numbers, x: number): number {
  const left = rank(xs, x) - 1;
  if (left < 0 || x > xs[xs.length - 1]) return Number.NaN;
  if (x === xs[left]) return ys[left];
  return ys[left] + ((ys[left + 1] - ys[left]) * (x - xs[left])) / (xs[left + 1] - xs[left]);
}

function scalar(a: Numbers, b: Numbers): number {
  if (a.length !== b.length) return Number.NaN;
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * b[k];
  return total;
}

function sort(elements: Numbers, key: Callable | undefined): Value {
  const keyed = Array.from(elements, (element) => {
    spend(1);
    return { element, key: (key ? key(element) : element) as number };
  });
  if (keyed.some((entry) => Number.isNaN(entry.key))) return Number.NaN;
  keyed.sort((a, b) => {
    spend(1);
    return a.key - b.key;
  });
  return keyed.map((entry) => entry.element);
}

export const arrays = {
  [Op.Array]: {
    name: "array",
    arity: [0, MANY],
    type: (types) => arrayOf(commonType(types)),
    takesUndefined: true,
    evaluate: (operands) => operands.slice(),
  },
  [Op.At]: { name: "at", arity: [2, MANY], type: atType, evaluate: at },
  [Op.AtOrMinusOne]: {
    name: "at",
    arity: [2, 2],
    type: (types) => {
      expect(types[0], (type) => type === Kind.List, "a list");
      return atType(types);
    },
    evaluate: ([list, position]) => (list as Sequence)[position as number] ?? -1,
  },
  [Op.StepArray]: {
    name: "stepArray",
    arity: [2, 2],
    type: (types) => {
      expectAll(types, isVector, "arrays of numbers");
      expect(kindOf(types[0]), isIntegral, "ints as the ends of its steps");
      return types[1];
    },
    evaluate: (operands) => {
      const [ends, values] = operands as Numbers[];
      return Float64Array.from({ length: ends[ends.length - 1] }, (_, index) => stepAt(ends, values, index));
    },
  },
  [Op.StepAt]: {
    name: "at",
    arity: [3, 3],
    type: (types) => atType(types.slice(1)),
    evaluate: ([ends, values, index]) => stepAt(ends as Numbers, values as Numbers, index as number),
  },
  [Op.Scalar]: {
    name: "scalar",
    arity: [2, 2],
    type: (types) => {
      expectAll(types, isVector, "arrays of numbers");
      return Math.max(Kind.Int, ...types.map(kindOf));
    },
    evaluate: ([a, b]) => scalar(a as Numbers, b as Numbers),
  },
  [Op.Piecewise]: {
    name: "piecewise",
    arity: [3, 3],
    type: ([xs, ys, x]) => {
      expectAll([xs, ys], isVector, "arrays of numbers");
      expect(x, isNumeric, "a number");
      return Kind.Float;
    },
    evaluate: ([xs, ys, x]) => piecewise(xs as Numbers, ys as Numbers, x as number),
  },
  [Op.Sort]: {
    name: "sort",
    arity: [1, 2],
    type: ([elements, ...key]) => {
      expect(elements, isGroup, "a collection or an array of numbers");
      expectAll(key, isNumeric, "a number as its key");
      return isCollection(elements) ? arrayOf(Kind.Int) : elements;
    },
    evaluate: ([elements, key]) => sort(elements as Numbers, key as Callable | undefined),
  },
} satisfies Partial<Record<Op, Operator>>;
