/** Tells which small expressions are the same function of their variables. */
import { type Graph, type Node, Op } from "../../../model/index.ts";
import { isUnknown } from "./dependencies.ts";

/** A small expression as a function of its variables. Expressions with equal keys are the same function. */
export interface Shape {
  readonly variables: Node[];
  key: string;
  /** Whether it also reads the index of a loop around it, so that the key does not settle the function. */
  readsIndex: boolean;
}

const MOST_SHAPE_NODES = 48;

/** Undefined if the expression is large, or reads a decision other than through a variable. */
export function shapeOf(graph: Graph, root: Node, isVariable: (node: Node) => boolean): Shape | undefined {
  const shape: Shape = { variables: [], key: "", readsIndex: false };
  const pending = [root];
  for (const node of pending) {
    const op = graph.op(node);
    if (op === Op.Constant || op === Op.Table) shape.key += `n${node}`;
    else if (isVariable(node)) {
      if (!shape.variables.includes(node)) shape.variables.push(node);
      shape.key += `v${shape.variables.indexOf(node)}`;
    } else if (op === Op.Parameter) {
      shape.readsIndex = true;
      shape.key += `n${node}`;
    } else {
      const isOpaque = op === Op.Lambda || isUnknown(graph, node);
      if (isOpaque || pending.length + graph.arity(node) > MOST_SHAPE_NODES) return undefined;
      shape.key += `o${op}/${graph.arity(node)}`;
      pending.push(...graph.operands(node));
    }
  }
  return shape;
}
