import { initialValue, type Model, type Node } from "../../model/index.ts";
import { rebuild } from "../presolve/rebuild.ts";
import { evidentReductions } from "../presolve/reductions.ts";
import { splitConstraints } from "../presolve/split.ts";
import type { Formulation } from "../structure/linear/index.ts";
import { UnrollingBuilder } from "./unrolling.ts";

/** A model in presolve's form, but with no decision replaced, and with the way back to what was stated. */
export interface Restatement extends Formulation {
  /** What a node of the model became. */
  imageOf(node: Node): Node;
  /** By constraint: the position of the model's constraint that it is part of; after those for an interval's bounds. */
  readonly sources: readonly number[];
}

export function restate(model: Model, stated: readonly Node[]): Restatement {
  const { graph, decisions } = model;
  const [{ node: objective, maximize }] = model.objectives;
  // As images, the constraints are copied and not yet split.
  const statement = {
    graph,
    constraints: [],
    objectives: [objective],
    images: [...decisions, ...stated],
    guards: new Map<Node, Node>(),
    initialValueOf: (decision: Node) => initialValue(graph, decision),
  };
  const builder = new UnrollingBuilder();
  const reductions = evidentReductions({ ...statement, constraints: stated });
  const { imageOf, constraints: ofIntervals } = rebuild(statement, reductions, builder);
  const wholes = [...stated.map(imageOf), ...ofIntervals];
  const positions = new Map<Node, number>();
  const place = (node: Node, position: number): void => {
    if (!positions.has(node)) positions.set(node, position);
  };
  wholes.forEach(place);
  const sourceOf = (node: Node): number => positions.get(node) as number;
  const constraints = splitConstraints(builder, wholes, (part, whole) => place(part, sourceOf(whole)));
  constraints.sort((a, b) => sourceOf(a) - sourceOf(b));
  const objectives = [builder.sum([[imageOf(objective), maximize ? -1 : 1]])];
  const { lower, upper, partial } = builder.bounds;
  return {
    graph: builder.graph,
    bounds: { lower, upper, partial },
    constraints,
    objectives,
    imageOf,
    sources: constraints.map(sourceOf),
  };
}
