import { type Graph, type Node, Op, type Value, VOID } from "../../../runtime/model/index.ts";
import { isPermutation } from "../../../runtime/solver/core/problem.ts";
import type { Random } from "../../../runtime/solver/core/random.ts";

const FLOAT_STEPS = 4;

export const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function extensions(items: number[], size: number, ascends: boolean): number[][] {
  const free = upTo(size).filter((item) => items.every((held) => (ascends ? held < item : held !== item)));
  return [items, ...free.flatMap((item) => extensions([...items, item], size, ascends))];
}

/** Every value of a decision. A float is sampled on a grid. */
export function domainOf(graph: Graph, decision: Node): Value[] {
  const op = graph.op(decision);
  if (op === Op.ListDecision || op === Op.SetDecision) {
    const size = graph.domainSizeOf(decision);
    const all = extensions([], size, op === Op.SetDecision);
    return isPermutation(graph, decision) ? all.filter((items) => items.length === size) : all;
  }
  const [lower, upper] = graph.boundsOf(decision);
  if (op === Op.FloatDecision)
    return upTo(FLOAT_STEPS + 1).map((step) =>
      Math.min(upper, lower + (step * (upper - lower)) / FLOAT_STEPS),
    );
  const points = upTo(upper - lower + 1).map((step) => lower + step);
  if (op === Op.BoolDecision || op === Op.IntDecision) return points;
  const intervals = points.flatMap((start) =>
    points.filter((end) => end >= start).map((end) => ({ start, end })),
  );
  return op === Op.IntervalDecision ? intervals : [VOID, ...intervals];
}

/** Every combination of the decisions' values. */
export function allAssignments(graph: Graph, decisions: readonly Node[]): Value[][] {
  let assignments: Value[][] = [[]];
  for (const decision of decisions) {
    const domain = domainOf(graph, decision);
    assignments = assignments.flatMap((values) => domain.map((value) => [...values, value]));
  }
  return assignments;
}

/** A value of a decision of any size, of a model or of a presolved problem. */
export function randomValue(graph: Graph, decision: Node, random: Random): Value {
  const op = graph.op(decision);
  if (op === Op.ListDecision || op === Op.SetDecision) {
    const size = graph.domainSizeOf(decision);
    const count = isPermutation(graph, decision) ? size : random.below(size + 1);
    const items = random.shuffle(upTo(size)).slice(0, count);
    return op === Op.SetDecision ? items.sort((a, b) => a - b) : items;
  }
  if (op === Op.FloatDecision) return random.pick(domainOf(graph, decision));
  const [lower, upper] = graph.boundsOf(decision);
  const point = () => lower + random.below(upper - lower + 1);
  if (op === Op.BoolDecision || op === Op.IntDecision) return point();
  if (op === Op.OptionalIntervalDecision && random.chance(0.25)) return VOID;
  const [start, end] = [point(), point()].sort((a, b) => a - b);
  return { start, end };
}
