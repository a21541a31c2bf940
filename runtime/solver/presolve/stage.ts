import type { Graph, Node, Value } from "../../model/index.ts";
import type { Provenance } from "./provenance.ts";
import type { Builder } from "./rules/builder.ts";

/** A model on its way through presolve. */
export interface Statement {
  readonly graph: Graph;
  readonly constraints: readonly Node[];
  readonly objectives: readonly Node[];
  /** For each decision of the original model, the node that now gives its value. */
  readonly images: readonly Node[];
  /** The starts and lengths of optional intervals, each with the condition without which it has no effect. */
  readonly guards: ReadonlyMap<Node, Node>;
  /** Undefined where the graph is the model's own. */
  readonly provenance?: Provenance;
  initialValueOf(decision: Node): Value;
}

/** A statement in canonical form, whose builder can still add nodes. */
export interface Stage extends Statement {
  readonly builder: Builder;
  readonly provenance: Provenance;
}

/** What the constraints say about single decisions, for the next rebuild to apply. */
export class Reductions {
  readonly domains = new Map<Node, [lower: number, upper: number]>();
  readonly permutations = new Set<Node>();
  /** Intervals whose length is fixed. Only the first rebuild meets intervals. */
  readonly lengths = new Map<Node, number>();
  /** Decisions that become expressions. No definition depends on itself. */
  readonly definitions = new Map<Node, Node>();
  /** Constraints that the definition of a decision makes redundant, with that decision. */
  readonly implied = new Map<Node, Node>();

  get isEmpty(): boolean {
    return this.domains.size + this.permutations.size + this.definitions.size === 0;
  }
}
