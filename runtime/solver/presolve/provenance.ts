import type { Node } from "../../model/index.ts";

/** Stands for the source of a node that presolve or a subsolver made up. */
export const NO_SOURCE = -1;

/** Leads from the nodes of a presolved graph back to those of the model. */
export interface Provenance {
  /** The model's expression whose copying first made the node. */
  expressionOf(node: Node): Node;
  /** The model's constraint that a presolved one is part of, or the decision whose domain it keeps. */
  constraintOf(constraint: Node): Node;
}

export const IDENTITY: Provenance = { expressionOf: (node) => node, constraintOf: (node) => node };

/** Filled in during one rebuild. Typed arrays, since a million entries make a `Map` slow. */
export class RecordedProvenance implements Provenance {
  private expressions: Int32Array = new Int32Array(0);
  private constraints: Int32Array = new Int32Array(0);
  private size = 0;

  /** The nodes that were added since the last call, up to `size`, come from `expression`. */
  addExpression(expression: Node, size: number): void {
    if (size > this.expressions.length) this.expressions = grown(this.expressions, size);
    while (this.size < size) this.expressions[this.size++] = expression;
  }

  /** Constraints that came out equal keep the first source. */
  addConstraint(constraint: Node, stated: Node): void {
    if (constraint >= this.constraints.length) this.constraints = grown(this.constraints, constraint + 1);
    if (this.constraints[constraint] === NO_SOURCE) this.constraints[constraint] = stated;
  }

  expressionOf(node: Node): Node {
    return node < this.size ? this.expressions[node] : NO_SOURCE;
  }

  constraintOf(constraint: Node): Node {
    const stated = constraint < this.constraints.length ? this.constraints[constraint] : NO_SOURCE;
    return stated === NO_SOURCE ? this.expressionOf(constraint) : stated;
  }
}

function grown(sources: Int32Array, least: number): Int32Array {
  const copy = new Int32Array(2 * least).fill(NO_SOURCE, sources.length);
  copy.set(sources);
  return copy;
}
