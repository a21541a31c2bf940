/** Picks the form of each operator that has one. */
import { type Graph, isIntegral, Kind, type Node, Op, type Value } from "../../../model/index.ts";
import { forEachTerm, offsetOf } from "../../core/linear-form.ts";
import {
  type Affine,
  combine,
  constant,
  isConstant,
  minus,
  negated,
  not,
  type Part,
  scaled,
  shifted,
  within,
} from "./affine.ts";
import { type FormAnalysis, flipped, Guard, MOST_TABULATED_VALUES } from "./analysis.ts";
import type { Forms, Segment } from "./forms.ts";
import { Flaw } from "./program.ts";

export interface Context {
  readonly graph: Graph;
  readonly analysis: FormAnalysis;
  readonly forms: Forms;
  formOf(node: Node): Affine;
  knownValue(node: Node): Value;
}

const MOST_CHORDS = 512;

/** Undefined when the operands turn out not to suit the form. */
export function nativeForm(context: Context, node: Node): Affine | undefined {
  const { graph, forms, analysis } = context;
  const op = graph.op(node);
  const guard: Guard = analysis.guards[node];
  if (op === Op.Linear) {
    const parts: Part[] = [];
    forEachTerm(graph, node, (term, factor) => parts.push([context.formOf(term), factor]));
    return combine(parts, offsetOf(graph, node));
  }
  if (op === Op.Piecewise || op === Op.StepAt) return polyline(context, node, guard);
  const operands = graph.operands(node).map((operand) => context.formOf(operand));
  const [a, b, c] = operands;
  switch (op) {
    case Op.Not:
      return not(a);
    case Op.And:
      return forms.all(operands, guard);
    case Op.Or:
      return not(forms.all(operands.map(not), flipped(guard)));
    case Op.Xor:
      return forms.parity(operands, guard);
    case Op.If:
      return forms.choice(
        [
          [a, b],
          [not(a), c],
        ],
        guard,
      );
    case Op.Max:
      return forms.maximum(operands, guard);
    case Op.Min:
      return negated(forms.maximum(operands.map(negated), flipped(guard)));
    case Op.Abs:
      return within(forms.maximum([a, negated(a)], guard), 0, Number.POSITIVE_INFINITY);
    case Op.Leq:
      return forms.atMost(minus(a, b), grainOfComparison(context, node), guard);
    case Op.Lt:
      return not(forms.atMost(minus(b, a), grainOfComparison(context, node), flipped(guard)));
    case Op.Eq:
      return equality(context, node, guard);
    case Op.Neq:
      return not(equality(context, node, flipped(guard)));
    case Op.Prod:
      return product(context, node, guard);
    case Op.Div:
      return b.offset === 0 ? undefined : scaled(a, 1 / b.offset);
    case Op.Mod:
      return b.offset === 0 ? undefined : forms.remainder(a, Math.abs(b.offset));
    case Op.Floor:
      return forms.floor(a, grainOf(context, graph.operand(node, 0)));
    case Op.Ceil:
      return negated(forms.floor(negated(a), grainOf(context, graph.operand(node, 0))));
    case Op.Round:
      // Negative halves go the other way.
      return forms.floor(shifted(a, 0.5), a.lower < 0 ? 0 : grainOf(context, graph.operand(node, 0)) / 2);
    default:
      return undefined;
  }
}

/** A step of which the node's values are multiples, whatever the rounding; or 0. */
function grainOf(context: Context, node: Node): number {
  const { graph, forms } = context;
  if (isIntegral(graph.typeOf(node))) return 1;
  if (graph.op(node) !== Op.Div) return forms.grainOf(context.formOf(node));
  const [dividend, divisor] = graph.operands(node);
  if (!context.analysis.isKnown(divisor) || !isIntegral(graph.typeOf(dividend))) return 0;
  const size = Math.abs(context.knownValue(divisor) as number);
  return Number.isInteger(size) && size > 0 && size <= 1e4 ? 1 / size : 0;
}

export function grainOfComparison(context: Context, comparison: Node): number {
  const [a, b] = context.graph.operands(comparison).map((side) => grainOf(context, side));
  // Only binary fractions subtract without rounding.
  return Number.isInteger(Math.log2(a)) && Number.isInteger(Math.log2(b)) ? Math.min(a, b) : 0;
}

function equality(context: Context, node: Node, guard: Guard): Affine {
  const { graph, forms } = context;
  const sides = graph.operands(node);
  const [a, b] = sides.map((side) => context.formOf(side));
  if (sides.every((side) => graph.typeOf(side) === Kind.Bool))
    return not(forms.parity([a, b], flipped(guard)));
  return forms.isZero(minus(a, b), grainOfComparison(context, node), guard);
}

function product(context: Context, node: Node, guard: Guard): Affine | undefined {
  const { graph, forms, analysis } = context;
  let scale = 1;
  const factors: Node[] = [];
  for (const factor of graph.operands(node)) {
    if (isConstant(context.formOf(factor))) scale *= context.formOf(factor).offset;
    else factors.push(factor);
  }
  if (factors.length === 0) return constant(scale);
  const width = (factor: Node): number =>
    graph.typeOf(factor) === Kind.Bool ? 0 : Math.min(Number.MAX_VALUE, analysis.valueCount(factor));
  factors.sort((a, b) => width(b) - width(a));
  const [widest, ...multipliers] = factors.map((factor) => context.formOf(factor));
  if (!multipliers.every(({ lower, upper }) => upper - lower <= MOST_TABULATED_VALUES)) return undefined;
  const lastGuard = scale < 0 ? flipped(guard) : guard;
  const isSquare = factors.length === 2 && factors[0] === factors[1];
  if (isSquare && lastGuard === Guard.TooLow && widest.upper - widest.lower <= MOST_CHORDS)
    return scaled(forms.squareOrMore(widest), scale);
  const multiply = (value: Affine, multiplier: Affine, index: number): Affine =>
    forms.product(multiplier, value, index === multipliers.length - 1 ? lastGuard : Guard.Both);
  return scaled(multipliers.reduce(multiply, widest), scale);
}

function polyline(context: Context, node: Node, guard: Guard): Affine | undefined {
  const { graph, forms, analysis } = context;
  const [xs, ys] = [0, 1].map((side) =>
    Array.from(context.knownValue(graph.operand(node, side)) as number[]),
  );
  const x = context.formOf(graph.operand(node, 2));
  const ascends = xs.every((point, index) => index === 0 || point >= xs[index - 1]);
  if (!ascends || xs.length !== ys.length || ![...xs, ...ys].every(Number.isFinite)) return undefined;
  const isStepped = graph.op(node) === Op.StepAt;
  const pieces: Segment[] = isStepped
    ? xs.map((end, index) => [Math.max(0, xs[index - 1] ?? 0), ys[index], end - 1, ys[index]])
    : xs.slice(1).map((end, index) => [xs[index], ys[index], end, ys[index + 1]]);
  const segments = pieces.filter(([x0, , x1]) => x0 <= x1);
  if (segments.length === 0) return undefined;
  const isCovered = x.lower >= segments[0][0] && x.upper <= segments[segments.length - 1][2];
  if (!isCovered && !analysis.isNeeded[node]) return undefined;
  if (!isStepped && new Set(xs).size < xs.length) forms.flaw ??= Flaw.Strict;
  return forms.polyline(x, segments, guard);
}
