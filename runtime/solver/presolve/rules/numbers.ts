import { type Node, Op } from "../../../model/index.ts";
import type { Builder } from "./builder.ts";
import { orderedProduct } from "./ordered.ts";
import { ascending, distinct, type Rule, type Rules } from "./rule.ts";
import { summands } from "./sums.ts";

const additive =
  (op: Op): Rule =>
  (builder, operands) =>
    builder.sum(summands(op, operands, (constant) => builder.graph.payload(constant)));

function product(builder: Builder, operands: readonly Node[]): Node {
  const { graph } = builder;
  if (builder.keepsOrder && !operands.every((operand) => builder.isIntegral(operand)))
    return orderedProduct(builder, operands);
  const factors: Node[] = [];
  let scale = 1;
  for (const operand of operands) {
    const isMultiple =
      graph.op(operand) === Op.Linear &&
      graph.arity(operand) === 3 &&
      builder.isIntegral(operand) &&
      graph.payload(graph.operand(operand, 0)) === 0;
    if (graph.isConstant(operand)) scale *= graph.payload(operand);
    else if (isMultiple) {
      scale *= graph.payload(graph.operand(operand, 1));
      factors.push(graph.operand(operand, 2));
    } else factors.push(operand);
  }
  if (factors.length === 0 || Number.isNaN(scale)) return builder.constant(scale);
  // A boolean times 0 may be undefined, and must then stay a boolean.
  const isUndecidedZero = scale === 0 && !factors.every((factor) => builder.isTotal(factor));
  if (isUndecidedZero && operands.every((operand) => builder.isBool(operand)))
    return builder.keep(Op.Prod, ascending(operands));
  if (factors.length === 1) return builder.sum([[factors[0], scale]]);
  const unscaled = areTotalBools(builder, factors)
    ? builder.make(Op.And, factors)
    : builder.keep(Op.Prod, ascending(factors));
  return builder.sum([[unscaled, scale]]);
}

function areTotalBools(builder: Builder, nodes: readonly Node[]): boolean {
  return nodes.every((node) => builder.isBool(node) && builder.isTotal(node));
}

const extremum =
  (op: Op.Min | Op.Max): Rule =>
  (builder, operands) => {
    const { lower, upper } = builder.bounds;
    const best = (node: Node): number => (op === Op.Min ? lower[node] : -upper[node]);
    const worst = (node: Node): number => (op === Op.Min ? upper[node] : -lower[node]);
    const safest = operands.reduce((a, b) =>
      worst(b) < worst(a) || (worst(b) === worst(a) && best(b) < best(a)) ? b : a,
    );
    const contenders = distinct(operands).filter(
      (node) => node === safest || !builder.isTotal(node) || best(node) < worst(safest),
    );
    if (contenders.length === 1) return contenders[0];
    if (areTotalBools(builder, contenders)) return builder.make(op === Op.Min ? Op.And : Op.Or, contenders);
    return builder.keep(op, contenders);
  };

const rounding: Rule = (builder, [operand]) => (builder.isIntegral(operand) ? operand : undefined);

export const numberRules: Rules = {
  [Op.Sum]: additive(Op.Sum),
  [Op.Sub]: additive(Op.Sub),
  [Op.Linear]: additive(Op.Linear),
  [Op.Prod]: product,
  [Op.Min]: extremum(Op.Min),
  [Op.Max]: extremum(Op.Max),
  [Op.Ceil]: rounding,
  [Op.Floor]: rounding,
  [Op.Round]: rounding,
  [Op.Dist]: (builder, [a, b]) => builder.make(Op.Abs, [builder.minus(a, b)]),
  [Op.Abs]: (builder, [operand]) => {
    if (builder.bounds.lower[operand] >= 0) return operand;
    return builder.bounds.upper[operand] <= 0 ? builder.sum([[operand, -1]]) : undefined;
  },
  [Op.Div]: (builder, [dividend, divisor]) => {
    // Only a power of two has an exact reciprocal.
    const value = builder.constantOf(divisor);
    const isExact = value !== undefined && Math.abs(value) === 2 ** Math.round(Math.log2(Math.abs(value)));
    return isExact && Number.isFinite(value + 1 / value) ? builder.sum([[dividend, 1 / value]]) : undefined;
  },
  [Op.Pow]: (builder, [base, exponent]) => {
    if (builder.constantOf(exponent) === 1) return base;
    return builder.constantOf(exponent) === 2 ? product(builder, [base, base]) : undefined;
  },
  [Op.Fallback]: (builder, [value, otherwise]) => {
    if (value === builder.undefined) return otherwise;
    return builder.isTotal(value) ? value : undefined;
  },
};
