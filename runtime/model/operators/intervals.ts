import { Op } from "../core/op.ts";
import { arrayOf, isIntegral, Kind, type Type } from "../core/types.ts";
import {
  elementsOf,
  type Interval,
  intervalOf,
  isInterval,
  isUndefined,
  isVoid,
  type Value,
  VOID,
} from "../core/value.ts";
import { expectAll, isIntervalType, MANY, type Operator } from "./operator.ts";

function property(
  name: string,
  type: Type,
  read: (interval: Interval) => number,
  whenVoid: number,
): Operator {
  return {
    name,
    arity: [1, 1],
    type: (types) => {
      expectAll(types, isIntervalType, "an interval");
      return type;
    },
    evaluate: ([interval]) => (isVoid(interval as Interval) ? whenVoid : read(interval as Interval)),
  };
}

export const holdsIntervals = (type: Type): boolean =>
  isIntervalType(type) || type === arrayOf(Kind.Interval);

const intervalsIn = (operands: readonly Value[]): Value[] =>
  operands.flatMap((operand) => (isInterval(operand) ? [operand] : elementsOf(operand)));

function hull(operands: readonly Value[]): Value {
  let result = VOID;
  for (const part of intervalsIn(operands)) {
    if (isUndefined(part)) return Number.NaN;
    const { start, end } = part as Interval;
    if (end < start) continue;
    result = isVoid(result)
      ? { start, end }
      : { start: Math.min(result.start, start), end: Math.max(result.end, end) };
  }
  return result;
}

/** What all the intervals share. That is undefined for an empty array of them. */
export function overlap(operands: readonly Value[]): Value {
  const parts = intervalsIn(operands);
  if (parts.length === 0 || parts.some(isUndefined)) return Number.NaN;
  return (parts as Interval[]).reduce((a, b) =>
    isVoid(a) || isVoid(b) ? VOID : intervalOf(Math.max(a.start, b.start), Math.min(a.end, b.end)),
  );
}

export function intervalContains(outer: Interval, inner: number | Interval): number {
  if (typeof inner === "number") return Number(outer.start <= inner && inner < outer.end);
  if (isVoid(inner)) return Number.NaN;
  return Number(outer.start <= inner.start && inner.end <= outer.end);
}

export const intervals = {
  [Op.Range]: {
    name: "range",
    arity: [2, 2],
    type: (types) => {
      expectAll(types, isIntegral, "ints as its bounds");
      return Kind.Interval;
    },
    evaluate: ([start, end]) => intervalOf(start as number, end as number),
  },
  [Op.Start]: property("start", Kind.Int, ({ start }) => start, Number.NaN),
  [Op.End]: property("end", Kind.Int, ({ end }) => end, Number.NaN),
  [Op.Length]: property("length", Kind.Int, ({ start, end }) => end - start, Number.NaN),
  [Op.Presence]: property("presence", Kind.Bool, () => 1, 0),
  [Op.Hull]: {
    name: "hull",
    arity: [0, MANY],
    type: (types) => {
      expectAll(types, holdsIntervals, "intervals");
      return Kind.Interval;
    },
    evaluate: hull,
  },
} satisfies Partial<Record<Op, Operator>>;
