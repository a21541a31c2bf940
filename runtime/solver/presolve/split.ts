import { type Node, Op } from "../../model/index.ts";
import { difference, shallowForm } from "../core/linear-form.ts";
import type { Builder } from "./rules/builder.ts";

/** Breaks constraints into their independent parts, and drops those that always hold. */
export function splitConstraints(
  builder: Builder,
  constraints: readonly Node[],
  onPart?: (part: Node, whole: Node) => void,
): Node[] {
  const seen = new Set(constraints);
  const result: Node[] = [];
  const opened = new Set<Node>();
  for (const constraint of seen) {
    const parts = partsOf(builder, constraint, opened);
    for (const part of parts ?? []) {
      seen.add(part);
      onPart?.(part, constraint);
    }
    if (!parts && builder.constantOf(constraint) !== 1) result.push(constraint);
  }
  return result;
}

/** A `min` or `max` is split once: many limits on a long one would each repeat all of its operands. */
function partsOf(builder: Builder, constraint: Node, opened: Set<Node>): Node[] | undefined {
  const { graph } = builder;
  const [a, b] = [graph.operand(constraint, 0), graph.operand(constraint, 1)];
  switch (graph.op(constraint)) {
    case Op.And:
      return graph.operands(constraint);
    case Op.Not:
      return graph.op(a) === Op.Or
        ? graph.operands(a).map((operand) => builder.make(Op.Not, [operand]))
        : undefined;
    case Op.Leq:
      if (graph.op(a) === Op.Max && !opened.has(a)) {
        opened.add(a);
        return graph.operands(a).map((operand) => builder.make(Op.Leq, [operand, b]));
      }
      if (graph.op(b) === Op.Min && !opened.has(b)) {
        opened.add(b);
        return graph.operands(b).map((operand) => builder.make(Op.Leq, [a, operand]));
      }
      return zeroTerms(builder, constraint);
    case Op.Eq:
      return zeroTerms(builder, constraint);
    default:
      return undefined;
  }
}

/** A total of violations that must be 0 is one constraint per violation. */
function zeroTerms(builder: Builder, comparison: Node): Node[] | undefined {
  const { graph } = builder;
  const [total, limit] = graph.operands(comparison);
  if (builder.constantOf(limit) !== 0 || builder.bounds.lower[total] !== 0) return undefined;
  if (graph.op(total) !== Op.Linear) {
    return graph.op(comparison) === Op.Eq ? [builder.make(Op.Leq, [total, limit])] : undefined;
  }
  const { offset, terms } = shallowForm(graph, difference(graph, comparison));
  if (offset !== 0 || [...terms].some(([term, weight]) => !(weight > 0) || builder.bounds.lower[term] !== 0))
    return undefined;
  return [...terms.keys()].map((term) => builder.make(Op.Leq, [term, limit]));
}
