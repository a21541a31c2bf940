/**
 * Folds over time. A body that only compares its instant with other values is constant until one of those
 * comparisons turns. So it is evaluated once for each such piece, and each comparison says how long it lasts.
 */

import { isComparisonOp, Op } from "./core/op.ts";
import { isIntegral, Kind } from "./core/types.ts";
import { type Interval, isUndefined, type Value } from "./core/value.ts";
import type { Graph, Node } from "./graph.ts";
import { rank } from "./operators/arrays.ts";

/** What a moving int is tested against. */
export enum Test {
  /** `<` or `>=` a number */
  Below,
  /** `<=` or `>` a number */
  AtMost,
  Equal,
  /** an interval */
  Within,
  /** the ends of a step array */
  Step,
}

/** A test of `moving`, which gains `slope` on `other` from each instant to the next. */
export interface Watch {
  readonly test: Test;
  readonly moving: Node;
  readonly other: Node;
  readonly slope: number;
}

/** By the node that holds the test's result. */
export type Watches = ReadonlyMap<Node, Watch>;

const COMBINERS: readonly Op[] = [Op.And, Op.Or, Op.Min, Op.Max, Op.Sum];
const FOREVER = Number.POSITIVE_INFINITY;

/** How a lambda reads its instant. */
export interface Reading {
  readonly watches: Watches;
  /** The ints that move with the instant, such as `t + 1`, and what they gain at each. */
  readonly slopes: ReadonlyMap<Node, number>;
  /** The nodes that read it in any other way, such as `capacity[t]`, and so may change at every instant. */
  readonly unsteady: ReadonlySet<Node>;
}

const known = new WeakMap<Graph, Map<Node, Reading | undefined>>();

/** The tests through which a fold over a range reads its instant; undefined if it reads it in any other way. */
export function watchesOf(graph: Graph, fold: Node): Watches | undefined {
  const reading = readingOf(graph, fold);
  return reading?.unsteady.size === 0 ? reading.watches : undefined;
}

/** Undefined unless some part of the body is steady over pieces of the range. */
export function readingOf(graph: Graph, fold: Node): Reading | undefined {
  if (graph.typeOf(graph.operand(fold, 0)) !== Kind.Interval) return undefined;
  if (!COMBINERS.includes(graph.payload(fold))) return undefined;
  const byLambda = known.get(graph) ?? new Map<Node, Reading | undefined>();
  known.set(graph, byLambda);
  const lambda = graph.operand(fold, 1);
  if (!byLambda.has(lambda)) byLambda.set(lambda, findReading(graph, lambda));
  return byLambda.get(lambda);
}

/** For how many instants, this one included, a test is sure to keep its result. */
export function steadyFor(test: Test, slope: number, moving: number, other: Value): number {
  if (test === Test.Below) return untilCrossing(moving, slope, other as number);
  if (test === Test.AtMost) return untilCrossing(moving, slope, (other as number) + 1);
  if (isUndefined(other)) return FOREVER;
  let low: number;
  let high: number;
  if (test === Test.Equal) [low, high] = [other as number, (other as number) + 1];
  else if (test === Test.Within) ({ start: low, end: high } = other as Interval);
  else {
    const ends = other as Float64Array;
    const step = rank(ends, moving);
    [low, high] = [ends[step - 1] ?? 0, ends[step] ?? FOREVER];
  }
  return Math.min(untilCrossing(moving, slope, low), untilCrossing(moving, slope, high));
}

/** How many steps it takes for `value >= threshold` to turn. */
function untilCrossing(value: number, slope: number, threshold: number): number {
  if (slope > 0 && value < threshold) return Math.ceil((threshold - value) / slope) || 1;
  if (slope < 0 && value >= threshold) return Math.floor((value - threshold) / -slope) + 1 || 1;
  return FOREVER;
}

function findReading(graph: Graph, lambda: Node): Reading | undefined {
  const [result, instant] = graph.operands(lambda);
  const readsInstant = (node: Node): boolean => (graph.scopes[node] & graph.scopes[instant]) !== 0;
  const readers = new Set([result].filter(readsInstant));
  for (const node of readers) {
    for (const operand of graph.operands(node)) if (readsInstant(operand)) readers.add(operand);
  }
  const slopes = new Map([[instant, 1]]);
  const watches = new Map<Node, Watch>();
  const unsteady = new Set<Node>();
  for (const node of [...readers].sort((a, b) => a - b)) {
    if (graph.op(node) === Op.Fold) {
      // A test of two instants would be tried at only some of the inner ones.
      for (const inner of readingOf(graph, node)?.watches.keys() ?? [])
        if (watches.delete(inner)) unsteady.add(inner);
    }
    if (!graph.operands(node).some((operand) => slopes.has(operand))) continue;
    const watch = watchAt(graph, node, slopes);
    const slope = slopeAt(graph, node, slopes);
    if (watch) watches.set(node, watch);
    else if (Number.isInteger(slope) && isIntegral(graph.typeOf(node))) slopes.set(node, slope);
    else unsteady.add(node);
  }
  const hasNothingSteady = slopes.has(result) || (unsteady.size > 0 && watches.size === 0);
  return hasNothingSteady ? undefined : { watches, slopes, unsteady };
}

function watchAt(graph: Graph, node: Node, slopes: ReadonlyMap<Node, number>): Watch | undefined {
  const op = graph.op(node);
  const [a, b, c] = graph.operands(node);
  const watch = (test: Test, moving: Node, other: Node): Watch => {
    return { test, moving, other, slope: (slopes.get(moving) ?? 0) - (slopes.get(other) ?? 0) };
  };
  if (op === Op.StepAt) return watch(Test.Step, c, a);
  if (op === Op.Contains && graph.typeOf(a) === Kind.Interval) return watch(Test.Within, b, a);
  // Floats are compared with a tolerance, which would end pieces elsewhere.
  if (!isComparisonOp(op) || !isIntegral(graph.typeOf(a)) || !isIntegral(graph.typeOf(b))) return undefined;
  if (op === Op.Eq || op === Op.Neq) return watch(Test.Equal, a, b);
  return watch(op === Op.Lt || op === Op.Geq ? Test.Below : Test.AtMost, a, b);
}

/** NaN unless the node is linear in its moving operands. */
function slopeAt(graph: Graph, node: Node, slopes: ReadonlyMap<Node, number>): number {
  const operands = graph.operands(node);
  const slopeOf = (index: number): number => slopes.get(operands[index]) ?? 0;
  const constantAt = (index: number): number =>
    graph.isConstant(operands[index]) ? graph.payload(operands[index]) : Number.NaN;
  const total = (termAt: (index: number) => number): number =>
    operands.reduce((sum, operand, index) => (slopes.has(operand) ? sum + termAt(index) : sum), 0);
  switch (graph.op(node)) {
    case Op.Sum:
      return total(slopeOf);
    case Op.Sub:
      return slopeOf(0) - slopeOf(1);
    case Op.Prod:
      return operands.length === 2 ? total((index) => constantAt(1 - index) * slopeOf(index)) : Number.NaN;
    case Op.Linear:
      return total((index) => constantAt(index - 1) * slopeOf(index));
    default:
      return Number.NaN;
  }
}
