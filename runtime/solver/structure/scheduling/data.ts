/** Expressions of constant data, such as set-up times and capacities, as plain functions. */
import { evaluateOperator, type Graph, isNumeric, type Node, Op, operatorOf } from "../../../model/index.ts";
import { forEachTerm, offsetOf, type Weighted } from "../../core/linear-form.ts";

export type Formula = (values: ArrayLike<number>) => number;

const MOST_NODES = 5000;
const DEEPEST = 24;

/** Undefined if the node depends on anything but `variables`, whose values the formula takes in order. */
export function compileData(graph: Graph, root: Node, variables: readonly Node[]): Formula | undefined {
  let budget = MOST_NODES;

  function all(nodes: readonly Node[], depth: number): Formula[] | undefined {
    const formulas = nodes.map((node) => compile(node, depth + 1));
    return formulas.every((formula) => formula !== undefined) ? formulas : undefined;
  }

  function compile(node: Node, depth: number): Formula | undefined {
    const variable = variables.indexOf(node);
    if (variable >= 0) return (values) => values[variable];
    const op = graph.op(node);
    const payload = graph.payload(node);
    if (op === Op.Constant) return () => payload;
    if (budget-- < 0 || depth > DEEPEST || graph.isDecision(node)) return undefined;
    if (op === Op.Parameter || !isNumeric(graph.typeOf(node))) return undefined;
    const operands = graph.operands(node);
    if (op === Op.At) {
      // A row of a table is read as part of the table.
      while (graph.op(operands[0]) === Op.At) operands.splice(0, 1, ...graph.operands(operands[0]));
      const indices = graph.op(operands[0]) === Op.Table && all(operands.slice(1), depth);
      return indices ? lookUp(graph, operands[0], indices) : undefined;
    }
    if (op === Op.StepAt) {
      const index = compile(operands[2], depth + 1);
      if (!index || graph.op(operands[0]) !== Op.Table || graph.op(operands[1]) !== Op.Table)
        return undefined;
      const [ends, levels] = operands.slice(0, 2).map((table) => graph.tableOf(table).values);
      return (values) => evaluateOperator(op, [ends, levels, index(values)], 0) as number;
    }
    if (op === Op.Linear) {
      const terms: Weighted[] = [];
      forEachTerm(graph, node, (term, weight) => terms.push([term, weight]));
      const parts = all(
        terms.map(([term]) => term),
        depth,
      );
      return parts && weightedSum(offsetOf(graph, node), parts, terms);
    }
    const parts = operatorOf(op).code && all(operands, depth);
    if (!parts) return undefined;
    return (values) => {
      const inputs = parts.map((part) => part(values));
      return evaluateOperator(op, inputs, payload) as number;
    };
  }

  return compile(root, 0);
}

export function compileSum(
  graph: Graph,
  terms: readonly Weighted[],
  variables: readonly Node[],
): Formula | undefined {
  const parts = terms.map(([term]) => compileData(graph, term, variables));
  return parts.every((part) => part !== undefined) ? weightedSum(0, parts, terms) : undefined;
}

function weightedSum(offset: number, parts: readonly Formula[], terms: readonly Weighted[]): Formula {
  const weights = terms.map(([, weight]) => weight);
  return (values) => {
    let total = offset;
    for (let k = 0; k < parts.length; k++) total += weights[k] * parts[k](values);
    return total;
  };
}

function lookUp(graph: Graph, table: Node, indices: readonly Formula[]): Formula {
  const { shape, values: entries } = graph.tableOf(table);
  return (values) => {
    let position = 0;
    for (let axis = 0; axis < indices.length; axis++) {
      const index = indices[axis](values);
      if (!(index >= 0 && index < shape[axis])) return Number.NaN;
      position = position * shape[axis] + index;
    }
    return entries[position];
  };
}
