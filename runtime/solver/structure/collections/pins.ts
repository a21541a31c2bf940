import { type Node, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";

/** An item that a constraint fixes at a position of a list. */
export interface Pin {
  readonly list: Node;
  readonly item: number;
  readonly position: number;
}

/** Reads `list[position] == item` and `indexOf(list, item) == position`. */
export function pinOf({ graph, bounds }: Problem, constraint: Node): Pin | undefined {
  const relation = graph.op(constraint);
  if (relation !== Op.Eq && relation !== Op.Leq) return undefined;
  const sides = graph.operands(constraint);
  const isConstantFirst = graph.isConstant(sides[0]);
  const [read, wanted] = isConstantFirst ? sides.reverse() : sides;
  const [list, key] = graph.operands(read);
  if (graph.arity(read) !== 2 || graph.op(list) !== Op.ListDecision) return undefined;
  const numbers = [key, wanted].map((node) => (graph.isConstant(node) ? graph.payload(node) : -1));
  if (!numbers.every((each) => Number.isInteger(each) && each >= 0 && each < graph.domainSizeOf(list)))
    return undefined;
  // Presolve turns an equality with the least or the greatest value into an inequality.
  if (relation === Op.Leq && numbers[1] !== (isConstantFirst ? bounds.upper : bounds.lower)[read])
    return undefined;
  const op = graph.op(read);
  if (op === Op.IndexOf) return { list, item: numbers[0], position: numbers[1] };
  return op === Op.At || op === Op.AtOrMinusOne
    ? { list, item: numbers[1], position: numbers[0] }
    : undefined;
}

/** By list: the items that it must begin with. */
export function frozenPrefixes(problem: Problem): Map<Node, number[]> {
  const prefixes = new Map<Node, number[]>();
  const pins = problem.constraints.flatMap((constraint) => pinOf(problem, constraint) ?? []);
  for (const { list, item, position } of pins.sort((a, b) => a.position - b.position)) {
    const prefix = prefixes.get(list) ?? [];
    if (position === prefix.length && !prefix.includes(item)) prefixes.set(list, [...prefix, item]);
  }
  return prefixes;
}
