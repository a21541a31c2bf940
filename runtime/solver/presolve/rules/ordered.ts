/** Sums and products of floats that round exactly as written: from left to right, with nothing merged. */
import { type Node, Op } from "../../../model/index.ts";
import { offsetOf, type Weighted } from "../../core/linear-form.ts";
import type { Builder } from "./builder.ts";
import { ascending } from "./rule.ts";

/** A `Linear` starts at its offset and holds a term once, so a later constant or a repeat starts an outer one. */
export function orderedSum(builder: Builder, parts: readonly Weighted[]): Node {
  const { graph } = builder;
  let offset = 0;
  let terms = new Map<Node, number>();
  const linear = (): Node =>
    builder.keep(Op.Linear, [
      builder.constant(offset),
      ...[...terms].flatMap(([term, weight]) => [builder.constant(weight), term]),
    ]);
  const nest = (): void => {
    terms = new Map([[linear(), 1]]);
    offset = 0;
  };
  for (const part of parts) {
    const [node, weight] = withoutMultiple(builder, part);
    if (graph.isConstant(node)) {
      const value = weight * graph.payload(node);
      if (Number.isNaN(value)) return builder.undefined;
      if (value !== 0 && terms.size > (offset === 0 ? 1 : 0)) nest();
      offset += value;
    } else if (weight !== 0 || !builder.isTotal(node)) {
      while (terms.has(node)) nest();
      terms.set(node, weight);
    }
  }
  if (terms.size === 0) return builder.constant(offset);
  const [[first, weight]] = terms;
  return terms.size === 1 && offset === 0 && weight === 1 ? first : linear();
}

function withoutMultiple({ graph }: Builder, part: Weighted): Weighted {
  const [node, sign] = part;
  const isMultiple = graph.op(node) === Op.Linear && graph.arity(node) === 3 && offsetOf(graph, node) === 0;
  return isMultiple && Math.abs(sign) === 1
    ? [graph.operand(node, 2), sign * graph.payload(graph.operand(node, 1))]
    : part;
}

export function orderedProduct(builder: Builder, factors: readonly Node[]): Node {
  const { graph } = builder;
  return factors.reduce((a, b) => {
    if (builder.isIntegral(a) && builder.isIntegral(b)) return builder.make(Op.Prod, [a, b]);
    if (graph.isConstant(a)) return orderedSum(builder, [[b, graph.payload(a)]]);
    if (graph.isConstant(b)) return orderedSum(builder, [[a, graph.payload(b)]]);
    return builder.keep(Op.Prod, ascending([a, b]));
  });
}
