import { Kind, type Node, Op } from "../../../model/index.ts";
import type { Builder } from "./builder.ts";
import type { Rules } from "./rule.ts";
import { termsOf } from "./unroll.ts";

/** An interval as numbers. `start` and `end` mean something only while `presence` is 1. */
interface Parts {
  readonly presence: Node;
  readonly start: Node;
  readonly end: Node;
}

const DEEPEST_CHOICE = 8;

/** An interval decision in terms of its numeric decisions. */
export function optionalRange(builder: Builder, presence: Node, start: Node, end: Node): Node {
  const absent = builder.make(Op.Range, [builder.constant(0), builder.constant(-1)]);
  return builder.make(Op.If, [presence, builder.make(Op.Range, [start, end]), absent]);
}

function partsOf(builder: Builder, interval: Node, depth = 0): Parts | undefined {
  const { graph } = builder;
  const allParts = (intervals: Node[]): Parts[] | undefined => {
    const parts = depth < DEEPEST_CHOICE ? intervals.map((each) => partsOf(builder, each, depth + 1)) : [];
    return parts.length > 0 && parts.every((each) => each !== undefined) ? parts : undefined;
  };
  switch (graph.op(interval)) {
    case Op.Range: {
      const [start, end] = graph.operands(interval);
      if (!builder.isTotal(start) || !builder.isTotal(end)) return undefined;
      return { presence: builder.make(Op.Leq, [builder.constant(0), builder.minus(end, start)]), start, end };
    }
    case Op.If: {
      const [condition, ...choices] = graph.operands(interval);
      const branches = allParts(choices);
      if (!branches || !builder.isTotal(condition)) return undefined;
      const present = branches.filter(({ presence }) => builder.constantOf(presence) !== 0);
      const choose = (part: keyof Parts): Node =>
        builder.make(Op.If, [condition, branches[0][part], branches[1][part]]);
      return present.length === 1
        ? { ...present[0], presence: choose("presence") }
        : { presence: choose("presence"), start: choose("start"), end: choose("end") };
    }
    case Op.Hull:
    case Op.Intersection:
      return builder.memoized(`parts ${interval}`, () => {
        const parts = allParts(graph.operands(interval).flatMap((each) => intervalsIn(builder, each)));
        if (!parts?.every(({ presence }) => builder.isTotal(presence))) return undefined;
        return graph.op(interval) === Op.Hull ? hullOf(builder, parts) : overlapOf(builder, parts);
      });
    default:
      return undefined;
  }
}

/** The elements of an array of intervals, where the model fixes their number; otherwise the operand itself. */
function intervalsIn(builder: Builder, operand: Node): Node[] {
  const { graph } = builder;
  if (graph.op(operand) === Op.Array) return graph.operands(operand);
  if (graph.op(operand) !== Op.Generate || graph.arity(operand) !== 2) return [operand];
  const [domain, lambda] = graph.operands(operand);
  return termsOf(builder, domain, lambda, () => true) ?? [operand];
}

function overlapOf(builder: Builder, parts: Parts[]): Parts {
  const all = (part: keyof Parts): Node[] => parts.map((each) => each[part]);
  const start = builder.make(Op.Max, all("start"));
  const end = builder.make(Op.Min, all("end"));
  return {
    presence: builder.make(Op.And, [...all("presence"), builder.make(Op.Leq, [start, end])]),
    start,
    end,
  };
}

function hullOf(builder: Builder, parts: Parts[]): Parts {
  // An absent part takes a value that no present one can be beaten by.
  const latest = builder.constant(
    parts.reduce((most, { start }) => Math.max(most, builder.bounds.upper[start]), 0),
  );
  const earliest = builder.constant(
    parts.reduce((least, { end }) => Math.min(least, builder.bounds.lower[end]), 0),
  );
  return {
    presence: builder.make(
      Op.Or,
      parts.map(({ presence }) => presence),
    ),
    start: builder.make(
      Op.Min,
      parts.map(({ presence, start }) => builder.make(Op.If, [presence, start, latest])),
    ),
    end: builder.make(
      Op.Max,
      parts.map(({ presence, end }) => builder.make(Op.If, [presence, end, earliest])),
    ),
  };
}

const property =
  (op: Op, read: (builder: Builder, parts: Parts) => Node) =>
  (builder: Builder, [interval]: readonly Node[]): Node | undefined => {
    const { graph } = builder;
    if (graph.op(interval) === Op.At && graph.op(graph.operand(interval, 0)) === Op.Array) {
      const [array, ...indices] = graph.operands(interval);
      const properties = mapArray(builder, op, array);
      return properties === undefined ? undefined : builder.make(Op.At, [properties, ...indices]);
    }
    const parts = partsOf(builder, interval);
    if (!parts) return undefined;
    const value = read(builder, parts);
    return op === Op.Presence ? value : builder.make(Op.If, [parts.presence, value, builder.undefined]);
  };

/** `start(tasks[i])` reads an array of the tasks' starts. */
function mapArray(builder: Builder, op: Op, array: Node): Node | undefined {
  const { graph } = builder;
  if (graph.typeOf(array) === Kind.Interval) return builder.make(op, [array]);
  if (graph.op(array) !== Op.Array) return undefined;
  return builder.memoized(`${op} ${array}`, () => {
    const elements = graph.operands(array).map((element) => mapArray(builder, op, element));
    return elements.every((element) => element !== undefined) ? builder.make(Op.Array, elements) : undefined;
  });
}

/** `contains(interval, instant)` as comparisons. */
export function rangeContains(builder: Builder, interval: Node, instant: Node): Node | undefined {
  const isIntervalAndInstant =
    builder.graph.typeOf(interval) === Kind.Interval && builder.isIntegral(instant);
  const parts = isIntervalAndInstant ? partsOf(builder, interval) : undefined;
  // An absent interval must not hide an undefined instant.
  const mayHide = parts && builder.constantOf(parts.presence) !== 1 && !builder.isTotal(instant);
  if (!parts || mayHide) return undefined;
  const { presence, start, end } = parts;
  return builder.make(Op.And, [
    presence,
    builder.make(Op.Leq, [start, instant]),
    builder.make(Op.Lt, [instant, end]),
  ]);
}

/** `count(interval)` is the length, or 0 when absent. */
export function rangeCount(builder: Builder, interval: Node): Node | undefined {
  const parts = partsOf(builder, interval);
  return (
    parts && builder.make(Op.If, [parts.presence, builder.minus(parts.end, parts.start), builder.constant(0)])
  );
}

export const intervalRules: Rules = {
  [Op.Presence]: property(Op.Presence, (_, { presence }) => presence),
  [Op.Start]: property(Op.Start, (_, { start }) => start),
  [Op.End]: property(Op.End, (_, { end }) => end),
  [Op.Length]: property(Op.Length, (builder, { start, end }) => builder.minus(end, start)),
};
