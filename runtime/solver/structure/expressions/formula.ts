/** Turns an expression into a function of some of its nodes, for which the caller substitutes values. */
import {
  evaluateOperator,
  type Graph,
  isNumeric,
  type Node,
  Op,
  type Table,
  tableRows,
  type Value,
} from "../../../model/index.ts";
import type { Weighted } from "../../core/linear-form.ts";
import { isUnknown, nodesUnder } from "./dependencies.ts";

/** Takes the values of its variables in order. Gives NaN where the expression is undefined. */
export type Formula = (values: ArrayLike<Value>) => number;

/** Computes one node from the slots of earlier ones. */
type Step = (slots: readonly Value[]) => Value;

const MOST_NODES = 5000;

const rowsByTable = new WeakMap<Table, Value>();

/** Undefined if the expression is large, holds a lambda, or depends on anything but data and `variables`. */
export function compileFormula(
  graph: Graph,
  root: Node,
  variables: readonly Node[],
  mostNodes: number = MOST_NODES,
): Formula | undefined {
  return compileSum(graph, [[root, 1]], variables, mostNodes);
}

/** The same for a weighted sum, each of whose terms may have `mostNodes`. */
export function compileSum(
  graph: Graph,
  terms: readonly Weighted[],
  variables: readonly Node[],
  mostNodes: number = MOST_NODES,
): Formula | undefined {
  const roots = terms.map(([term]) => term);
  const places = new Map<Node, number>();
  for (let place = variables.length - 1; place >= 0; place--) places.set(variables[place], place);
  let isComputable = roots.every((root) => isNumeric(graph.typeOf(root)));
  const operandsOf = (node: Node): Node[] => {
    if (places.has(node)) return [];
    isComputable &&=
      !isUnknown(graph, node) && graph.op(node) !== Op.Lambda && graph.op(node) !== Op.Parameter;
    return isComputable ? (tableRead(graph, node)?.indices ?? graph.operands(node)) : [];
  };
  const nodes = nodesUnder(roots, operandsOf, mostNodes * roots.length)?.sort((a, b) => a - b);
  if (!nodes || !isComputable) return undefined;

  const slotByNode = new Map<Node, number>();
  const slotOf = (node: Node): number => slotByNode.get(node) as number;
  const slots: Value[] = [];
  const inputs: { slot: number; place: number }[] = [];
  const steps: { slot: number; step: Step }[] = [];
  for (const node of nodes) {
    const slot = slots.push(0) - 1;
    const place = places.get(node);
    slotByNode.set(node, slot);
    if (place !== undefined) inputs.push({ slot, place });
    else if (graph.isConstant(node)) slots[slot] = graph.payload(node);
    else if (graph.op(node) === Op.Table) slots[slot] = rowsOf(graph.tableOf(node));
    else steps.push({ slot, step: stepOf(graph, node, slotOf) });
  }
  const results = roots.map(slotOf);
  const weights = terms.map(([, weight]) => weight);
  return (values) => {
    for (let k = 0; k < inputs.length; k++) slots[inputs[k].slot] = values[inputs[k].place];
    for (let k = 0; k < steps.length; k++) slots[steps[k].slot] = steps[k].step(slots);
    let total = 0;
    for (let k = 0; k < results.length; k++) total += weights[k] * (slots[results[k]] as number);
    return total;
  };
}

function rowsOf(table: Table): Value {
  if (!rowsByTable.has(table)) rowsByTable.set(table, tableRows(table));
  return rowsByTable.get(table) as Value;
}

/** A read of one number of a table, perhaps through its rows. */
function tableRead(graph: Graph, node: Node): { table: Table; indices: Node[] } | undefined {
  if (graph.op(node) !== Op.At) return undefined;
  const indices: Node[] = [];
  let container = node;
  for (; graph.op(container) === Op.At; container = graph.operand(container, 0))
    indices.unshift(...graph.operands(container).slice(1));
  const table = graph.op(container) === Op.Table ? graph.tableOf(container) : undefined;
  return table?.shape.length === indices.length ? { table, indices } : undefined;
}

/** Table reads and sums are nearly all of the work, so they allocate nothing. */
function stepOf(graph: Graph, node: Node, slotOf: (node: Node) => number): Step {
  const read = tableRead(graph, node);
  if (read) return tableStep(read.table, read.indices.map(slotOf));
  const op = graph.op(node);
  const payload = graph.payload(node);
  const operands = graph.operands(node).map(slotOf);
  if (op !== Op.Linear)
    return (slots) =>
      evaluateOperator(
        op,
        operands.map((slot) => slots[slot]),
        payload,
      );
  return (slots) => {
    let total = slots[operands[0]] as number;
    for (let k = 1; k < operands.length; k += 2)
      total += (slots[operands[k]] as number) * (slots[operands[k + 1]] as number);
    return total;
  };
}

function tableStep({ shape, values }: Table, indices: readonly number[]): Step {
  return (slots) => {
    let position = 0;
    for (let axis = 0; axis < indices.length; axis++) {
      const index = slots[indices[axis]] as number;
      if (!(index >= 0 && index < shape[axis])) return Number.NaN;
      position = position * shape[axis] + index;
    }
    return values[position];
  };
}
