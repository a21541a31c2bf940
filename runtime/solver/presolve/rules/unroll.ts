import { type Graph, type Node, Op } from "../../../model/index.ts";
import type { Builder } from "./builder.ts";

/** Unrolling stops short of making the graph larger than this. */
const MOST_NODES = 1_000_000;

/**
 * `sum(0...n, i => w[i] * x[i])` over an array of expressions is `sum[i in 0...n](w[i] * x[i])`,
 * where a move costs only the terms that it changes. Other loops are better left rolled.
 */
export function unroll(builder: Builder, op: Op, domain: Node, lambda: Node): Node | undefined {
  const terms = termsOf(builder, domain, lambda, (body) => selectsExpression(builder.graph, body));
  return terms && builder.make(op, terms);
}

/** A lambda's result for each int of a constant range, if `isWorthIt` for its body and there is room. */
export function termsOf(
  builder: Builder,
  domain: Node,
  lambda: Node,
  isWorthIt: (body: readonly Node[], count: number) => boolean,
): Node[] | undefined {
  const { graph } = builder;
  if (graph.op(domain) !== Op.Range) return undefined;
  const [start, end] = graph.operands(domain).map((bound) => builder.constantOf(bound));
  if (start === undefined || end === undefined || !(start < end)) return undefined;
  const body = graph.bodyOf(lambda);
  if (graph.size + (end - start) * body.length > MOST_NODES || !isWorthIt(body, end - start))
    return undefined;
  const parameter = graph.operand(lambda, 1);
  return Array.from({ length: end - start }, (_, step) =>
    builder.substitute(lambda, new Map([[parameter, builder.constant(start + step)]])),
  );
}

/** Whether a body reads an array of expressions at indices that no decision moves. */
function selectsExpression(graph: Graph, body: readonly Node[]): boolean {
  const fixed = new Set<Node>();
  const isFixed = (node: Node): boolean => {
    const op = graph.op(node);
    return op === Op.Constant || op === Op.Table || op === Op.Parameter || fixed.has(node);
  };
  for (const node of body) {
    const [container, ...indices] = graph.operands(node);
    if (!indices.every(isFixed)) continue;
    if (graph.op(node) === Op.At && graph.op(container) === Op.Array) return true;
    if (isFixed(container)) fixed.add(node);
  }
  return false;
}
