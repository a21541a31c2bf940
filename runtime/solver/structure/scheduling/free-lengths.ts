/** Which int decisions are lengths, and whether anything gains from a long one. */

import { type Graph, type Node, Op } from "../../../model/index.ts";
import { forEachTerm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";

/** By start: the int decision that is added to it to make an end. */
export function findFreeLengths(graph: Graph, isOpen: (node: Node) => boolean): Map<Node, Node> {
  const lengths = new Map<Node, Node>();
  const taken = new Set<Node>();
  const widthOf = (node: Node): number => graph.boundsOf(node)[1] - graph.boundsOf(node)[0];
  const addendsOf = (sum: Node): Node[] => {
    if (graph.op(sum) !== Op.Linear || graph.arity(sum) !== 5) return [];
    const [, first, one, second, other] = graph.operands(sum);
    const isPlain = graph.payload(first) === 1 && graph.payload(second) === 1;
    return isPlain && isOpen(one) && isOpen(other) ? [one, other] : [];
  };
  const add = (start: Node, length: Node): void => {
    if (taken.has(start) || taken.has(length) || graph.boundsOf(length)[0] < 0) return;
    lengths.set(start, length);
    taken.add(start).add(length);
  };
  for (let node = 0; node < graph.size; node++) {
    if (graph.op(node) !== Op.Range) continue;
    const [start, end] = graph.operands(node);
    const addends = addendsOf(end);
    if (addends.includes(start)) add(start, addends[1 - addends.indexOf(start)]);
  }
  // Without an interval, only the domains tell which is which.
  for (let node = 0; node < graph.size; node++) {
    const [length, start] = addendsOf(node).sort((a, b) => widthOf(a) - widthOf(b));
    if (start !== undefined && 2 * widthOf(length) < widthOf(start)) add(start, length);
  }
  return lengths;
}

const LOW = 1;
const HIGH = 2;
const opposite = (wish: number): number => ((wish & LOW) << 1) | (wish >> 1);

/** A test for the nodes from whose rise an objective or one of the constraints could gain. */
export function rewardTest(
  { graph, objectives, bounds }: Problem,
  constraints: readonly Node[],
): (node: Node) => boolean {
  const wishes = new Uint8Array(graph.size);
  for (const constraint of constraints) wishes[constraint] |= HIGH;
  for (const objective of objectives) wishes[objective] |= LOW;
  const isRising = (op: Op): boolean => [Op.Max, Op.Min, Op.And, Op.Or, Op.Sum, Op.Array].includes(op);
  for (let node = graph.size - 1; node >= 0; node--) {
    const wish = wishes[node];
    if (wish === 0) continue;
    const op = graph.op(node);
    if (op === Op.Linear) {
      forEachTerm(graph, node, (term, weight) => {
        wishes[term] |= weight > 0 ? wish : opposite(wish);
      });
      continue;
    }
    const operands = graph.operands(node);
    const wishFor = (index: number): number => {
      if (isRising(op) || (op === Op.If && index > 0)) return wish;
      if (op === Op.Prod && operands.every((factor) => bounds.lower[factor] >= 0)) return wish;
      if (op === Op.Leq || op === Op.Range) return index === 0 ? opposite(wish) : wish;
      if (op === Op.Not) return opposite(wish);
      if ((op === Op.At || op === Op.Lambda || op === Op.Contains) && index === 0) return wish;
      if (op !== Op.Fold || !isRising(graph.payload(node))) return LOW | HIGH;
      if (index === 1) return wish;
      return graph.payload(node) === Op.And ? opposite(wish) : LOW | HIGH;
    };
    operands.forEach((operand, index) => {
      wishes[operand] |= wishFor(index);
    });
  }
  return (node) => (wishes[node] & HIGH) !== 0;
}
