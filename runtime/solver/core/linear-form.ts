import { type Graph, type Node, Op } from "../../model/index.ts";

/** `offset + Σ coefficient × term`. A coefficient of 0 keeps a term that may be undefined. */
export interface LinearForm {
  offset: number;
  readonly terms: Map<Node, number>;
}

export type Weighted = readonly [node: Node, coefficient: number];

/** Calls `visit` with each term of a `Linear` node. */
export function forEachTerm(
  graph: Graph,
  linear: Node,
  visit: (term: Node, coefficient: number) => void,
): void {
  const end = graph.firstOperand[linear + 1];
  for (let edge = graph.firstOperand[linear] + 1; edge < end; edge += 2) {
    visit(graph.operandPool[edge + 1], graph.payloads[graph.operandPool[edge]]);
  }
}

export const offsetOf = (graph: Graph, linear: Node): number => graph.payload(graph.operand(linear, 0));

const isAffine = (graph: Graph, node: Node): boolean =>
  graph.op(node) === Op.Linear || graph.op(node) === Op.Not;

/** A weighted sum of nodes, with `Linear` and `Not` opened at the top only. */
export function shallowForm(graph: Graph, parts: readonly Weighted[]): LinearForm {
  const form: LinearForm = { offset: 0, terms: new Map() };
  for (const [node, coefficient] of parts) {
    if (isAffine(graph, node)) open(graph, form, node, coefficient);
    else addTerm(graph, form, node, coefficient);
  }
  return form;
}

/** A weighted sum of nodes, with `Linear` and `Not` opened all the way down. */
export function linearForm(graph: Graph, parts: readonly Weighted[]): LinearForm {
  const form: LinearForm = { offset: 0, terms: new Map() };
  for (const [node, coefficient] of parts) addTerm(graph, form, node, coefficient);
  const affine = new Set([...form.terms.keys()].filter((node) => isAffine(graph, node)));
  for (const node of affine) {
    for (const operand of graph.operands(node)) if (isAffine(graph, operand)) affine.add(operand);
  }
  // Users before their operands, so that a shared sum is opened once.
  for (const node of [...affine].sort((a, b) => b - a)) {
    open(graph, form, node, form.terms.get(node) as number);
    form.terms.delete(node);
  }
  return form;
}

/** The left side of a comparison less its right side. */
export function difference(graph: Graph, comparison: Node): Weighted[] {
  return [
    [graph.operand(comparison, 0), 1],
    [graph.operand(comparison, 1), -1],
  ];
}

function addTerm(graph: Graph, form: LinearForm, node: Node, coefficient: number): void {
  if (graph.isConstant(node)) form.offset += coefficient * graph.payload(node);
  else form.terms.set(node, (form.terms.get(node) ?? 0) + coefficient);
}

function open(graph: Graph, form: LinearForm, node: Node, scale: number): void {
  if (graph.op(node) === Op.Not) {
    form.offset += scale;
    addTerm(graph, form, graph.operand(node, 0), -scale);
    return;
  }
  form.offset += scale * offsetOf(graph, node);
  forEachTerm(graph, node, (term, coefficient) => addTerm(graph, form, term, scale * coefficient));
}
