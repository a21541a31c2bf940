import { type Node, Op } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import { type Shape, shapeOf } from "../../expressions/shape.ts";
import { type Encoding, upTo } from "../core/encoding.ts";
import type { TermReader } from "../core/term-reader.ts";
import { directionOf } from "./extrema.ts";

const MOST_FACILITIES = 20_000;

/** An int per open facility, as in `min[k in K](cost[site[k]])`. A facility's mark is its int's number, from 1. */
export function indexEncoding(problem: Problem, sample: Node, reader: TermReader): Encoding | undefined {
  const { graph, bounds } = problem;
  const isInt = (node: Node): boolean => graph.op(node) === Op.IntDecision;
  const varying = (leaf: Node): Node[] => graph.operands(leaf).filter((node) => !graph.isConstant(node));
  /** The ints of a minimum that applies one function to each. */
  const intsOf = (leaf: Node): Set<Node> | undefined => {
    const shapes = varying(leaf).map((node) => shapeOf(graph, node, isInt));
    const isAlike = shapes.every((shape) => shape?.variables.length === 1 && shape.key === shapes[0]?.key);
    return isAlike ? new Set(shapes.map((shape) => (shape as Shape).variables[0])) : undefined;
  };
  const ints = intsOf(sample);
  if (!ints || ints.size < 2) return undefined;
  const decisions = problem.decisions.filter((decision) => ints.has(decision));
  const indices = problem.decisions.flatMap((decision, index) => (ints.has(decision) ? [index] : []));
  const [lowest, highest] = [bounds.lower[decisions[0]], bounds.upper[decisions[0]]];
  const count = highest - lowest + 1;
  const isShared = decisions.every((node) => bounds.lower[node] === lowest && bounds.upper[node] === highest);
  if (!isShared || count <= ints.size || count > MOST_FACILITIES) return undefined;
  const facilities = upTo(count);
  const facilitiesIn = (assignment: readonly unknown[]): number[] =>
    indices.map((index) => (assignment[index] as number) - lowest);

  return {
    decisions,
    constraints: [],
    facilityCount: count,
    // Two ints on one facility never do better than on two.
    leastOpen: ints.size,
    mostOpen: ints.size,
    admits(leaf) {
      const own = directionOf(graph, leaf) === 0 ? undefined : intsOf(leaf);
      return own?.size === ints.size && decisions.every((decision) => own.has(decision));
    },
    collect(leaf, weight, location) {
      const [operand] = varying(leaf);
      const [variable] = (shapeOf(graph, operand, isInt) as Shape).variables;
      const costAt = reader.functionOf(operand, variable);
      const costs = new Float64Array(count).map((_, facility) => weight * costAt(lowest + facility));
      const constants = graph.operands(leaf).filter((node) => graph.isConstant(node));
      const cap = Math.min(...constants.map((node) => weight * graph.payload(node)));
      location.clients.push({ facilities, costs, cap });
    },
    flag(assignment, flags) {
      for (const facility of facilitiesIn(assignment)) flags[facility] = 1;
    },
    mark(assignment, state) {
      const unheld = new Set(facilities.filter((facility) => state[facility] === 1));
      const held = facilitiesIn(assignment).map((facility) =>
        unheld.delete(facility) ? facility : undefined,
      );
      const spare = [...unheld];
      for (const [number, facility] of held.entries())
        state[facility ?? (spare.pop() as number)] = number + 1;
    },
    write(state, assignment) {
      state.forEach((mark, facility) => {
        if (mark > 0) assignment[indices[mark - 1]] = lowest + facility;
      });
    },
    mirror(network, closed, opened, state) {
      network.assign(decisions[state[closed] - 1], lowest + opened);
    },
  };
}
