import { kindOf, type Node, Op } from "../../model/index.ts";
import type { Problem } from "../core/problem.ts";
import { Builder } from "./rules/builder.ts";
import { splitConstraints } from "./split.ts";
import { Violations } from "./violations.ts";

/** Copies a presolved problem into a new graph, where some nodes may take another meaning. */
export class Restatement {
  readonly builder = new Builder();
  private readonly images: Int32Array;

  /** `replace` gives a node's image, or undefined for a plain copy. It may ask for the images of other nodes. */
  constructor(
    private readonly source: Problem,
    private readonly replace: (node: Node, restatement: Restatement) => Node | undefined,
  ) {
    this.images = new Int32Array(source.graph.size).fill(-1);
  }

  imageOf(root: Node): Node {
    const { images } = this;
    const { graph } = this.source;
    for (const stack = [root]; stack.length > 0; ) {
      const node = stack[stack.length - 1];
      const missing = images[node] < 0 ? graph.operands(node).filter((operand) => images[operand] < 0) : [];
      for (const operand of missing.reverse()) stack.push(operand);
      if (missing.length > 0) continue;
      stack.pop();
      if (images[node] < 0)
        images[node] =
          this.replace(node, this) ??
          this.copy(
            node,
            graph.operands(node).map((each) => images[each]),
          );
    }
    return images[root];
  }

  /** A node's operator over operands of the new graph. */
  copy(node: Node, operands: readonly Node[]): Node {
    const { builder } = this;
    const { graph } = this.source;
    const op = graph.op(node);
    if (op === Op.Constant) return builder.constant(graph.payload(node));
    if (op === Op.Table) return builder.table(graph.tableOf(node), kindOf(graph.typeOf(node)));
    if (op === Op.Parameter || graph.isDecision(node))
      return builder.analysed(builder.graph.append(op, graph.typeOf(node), operands, graph.payload(node)));
    return builder.make(op, operands, graph.payload(node));
  }

  /** A problem of nodes of the new graph. Constraints that have become constants are left out. */
  problemOf(parts: Pick<Problem, "decisions" | "constraints" | "objectives" | "start">): Problem {
    const { builder, source } = this;
    const { graph } = builder;
    const constraints = splitConstraints(builder, parts.constraints).filter(
      (node) => !graph.isConstant(node),
    );
    const distances = new Violations(builder);
    const violations = [
      ...constraints.map((constraint) => distances.of(constraint)),
      ...parts.objectives.filter((node) => !builder.isTotal(node)).map((node) => distances.ofUndefined(node)),
    ];
    const { lower, upper, partial } = builder.bounds;
    return { ...source, ...parts, graph, bounds: { lower, upper, partial }, constraints, violations };
  }
}
