import { type Node, Op } from "../../../model/index.ts";
import { offsetOf, type Weighted } from "../../core/linear-form.ts";
import type { Builder } from "./builder.ts";
import { sortBy } from "./rule.ts";

/** Short sums are opened into their users; longer ones stay shared. */
const MOST_OPENED_TERMS = 2;

/** Whether a number can be added and taken away again: `1e20 + x - 1e20 * b` loses `x`. */
export const isModest = (value: number): boolean => Math.abs(value) <= 2 ** 32;

/** The canonical node for `offset + Σ coefficient × node`: terms merged and in ascending order. */
export function weightedSum(builder: Builder, parts: readonly Weighted[], offset: number): Node {
  const { graph } = builder;
  const terms: Weighted[] = [];
  let constant = offset;
  for (const part of parts) {
    const [node, scale] = part;
    const op = graph.op(node);
    if (op === Op.Constant) {
      constant += scale * graph.payload(node);
    } else if (op === Op.Not && Number.isInteger(scale) && isModest(scale)) {
      constant += scale;
      terms.push([graph.operand(node, 0), -scale]);
    } else if (
      op === Op.Linear &&
      graph.arity(node) <= 2 * MOST_OPENED_TERMS + 1 &&
      distributes(builder, node, scale)
    ) {
      constant += scale * offsetOf(graph, node);
      for (let index = 1; index < graph.arity(node); index += 2) {
        terms.push([graph.operand(node, index + 1), scale * graph.payload(graph.operand(node, index))]);
      }
    } else {
      terms.push(part);
    }
  }
  if (Number.isNaN(constant)) return builder.undefined;
  sortBy(terms, (term) => term[0]);

  const operands = [builder.constant(constant)];
  for (let next = 0; next < terms.length; ) {
    const [node] = terms[next];
    let coefficient = 0;
    for (; next < terms.length && terms[next][0] === node; next++) coefficient += terms[next][1];
    if (coefficient !== 0 || !builder.isTotal(node)) operands.push(builder.constant(coefficient), node);
  }
  if (operands.length === 1) return operands[0];
  if (operands.length === 3) {
    const coefficient = graph.payload(operands[1]);
    if (constant === 0 && coefficient === 1) return operands[2];
    if (constant === 1 && coefficient === -1 && builder.isBool(operands[2]))
      return builder.make(Op.Not, [operands[2]]);
  }
  return builder.keep(Op.Linear, operands);
}

/** `0.1 * (x + y)` and `0.1 * x + 0.1 * y` round differently, and a `floor` above them would tell. */
export function distributes(builder: Builder, linear: Node, scale: number): boolean {
  const { graph } = builder;
  const isMultiple = graph.arity(linear) === 3 && offsetOf(graph, linear) === 0;
  if (isMultiple && builder.isIntegral(linear) && Number.isFinite(scale)) return true;
  return Math.abs(scale) === 1 || (Number.isInteger(scale) && isModest(scale) && builder.isIntegral(linear));
}

/** The weighted operands of a `Sum`, `Sub` or `Linear`, whose coefficients `constantOf` reads. */
export function summands(
  op: Op,
  operands: readonly Node[],
  constantOf: (constant: Node) => number,
): Weighted[] {
  if (op !== Op.Linear)
    return operands.map((operand, index) => [operand, op === Op.Sub && index === 1 ? -1 : 1]);
  const parts: Weighted[] = [[operands[0], 1]];
  for (let index = 1; index < operands.length; index += 2)
    parts.push([operands[index + 1], constantOf(operands[index])]);
  return parts;
}
