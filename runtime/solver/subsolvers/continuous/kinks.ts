import { Kind, type Node, Op } from "../../../model/index.ts";
import { forEachTerm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import type { Conditions, Row } from "./conditions.ts";

/** Which way the objectives and rows want a node to go. Both bits are set when they disagree. */
const DOWN = 1;
const UP = 2;
const BOTH = DOWN | UP;

const INCREASING = new Set([Op.Max, Op.Min, Op.Sqrt, Op.Log, Op.Exp]);

const reversed = (wish: number): number => (wish === BOTH ? BOTH : BOTH - wish);

/**
 * The kinks that can be smoothed away, in the graph's order. A `max` or `abs` that everything wants lower
 * can be a variable of its own that stays above each piece, and likewise a `min` that is wanted higher.
 */
export function findKinks(problem: Problem, { rows, facts }: Conditions, varies: Uint8Array): Node[] {
  const { graph } = problem;
  const wishes = new Uint8Array(graph.size);
  for (const objective of problem.objectives) wishes[objective] |= DOWN;
  for (const fact of facts) wishes[fact] = BOTH;
  for (const { kind, left, right } of rows) {
    wishes[left] |= kind === "equality" ? BOTH : DOWN;
    if (right !== undefined) wishes[right] |= kind === "equality" ? BOTH : UP;
  }
  const kinks: Node[] = [];
  for (let node = graph.size - 1; node >= 0; node--) {
    const wish = wishes[node];
    if (wish === 0 || !varies[node]) continue;
    const op = graph.op(node);
    if (op === Op.Linear) {
      forEachTerm(graph, node, (term, coefficient) => {
        wishes[term] |= coefficient < 0 ? reversed(wish) : wish;
      });
      continue;
    }
    for (const operand of graph.operands(node)) wishes[operand] |= INCREASING.has(op) ? wish : BOTH;
    const isConvex = op === Op.Min ? wish === UP : (op === Op.Max || op === Op.Abs) && wish === DOWN;
    if (isConvex && graph.typeOf(node) === Kind.Float && graph.scopes[node] === 0) kinks.push(node);
  }
  return kinks.reverse();
}

/** The rows that hold a kink's variable on the right side of its pieces. */
export function rowsOfKink({ graph }: Problem, kink: Node): Row[] {
  const op = graph.op(kink);
  const rows = graph.operands(kink).map((piece): Row => {
    const [left, right] = op === Op.Min ? [kink, piece] : [piece, kink];
    return { kind: "inequality", left, right, limit: 0 };
  });
  return op === Op.Abs ? [rows[0], { ...rows[0], leftFactor: -1 }] : rows;
}
