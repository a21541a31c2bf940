import { type Node, Op } from "../../../../model/index.ts";
import { difference, linearForm } from "../../../core/linear-form.ts";
import type { Problem } from "../../../core/problem.ts";

/** Limits on the plain sum of some nodes. */
export interface Cardinality {
  readonly members: readonly Node[];
  least: number;
  most: number;
  readonly constraints: Node[];
}

/** The cardinalities that the constraints put on nodes that `counts` admits. */
export function readCardinalities(
  { graph, bounds, constraints }: Problem,
  counts: (node: Node) => boolean,
): Cardinality[] {
  const cardinalities = new Map<string, Cardinality>();
  for (const constraint of constraints) {
    const op = graph.op(constraint);
    if (op !== Op.Eq && op !== Op.Leq) continue;
    const { offset, terms } = linearForm(graph, difference(graph, constraint));
    const [scale] = terms.values();
    if (!scale || !Number.isInteger(scale) || !Number.isInteger(offset)) continue;
    if (![...terms].every(([node, weight]) => weight === scale && counts(node))) continue;
    const members = [...terms.keys()].sort((a, b) => a - b);
    const most = members.reduce((total, member) => total + bounds.upper[member], 0);
    const cardinality = cardinalities.get(members.join()) ?? { members, least: 0, most, constraints: [] };
    if (op === Op.Eq || scale > 0) cardinality.most = Math.min(cardinality.most, Math.floor(-offset / scale));
    if (op === Op.Eq || scale < 0)
      cardinality.least = Math.max(cardinality.least, Math.ceil(-offset / scale));
    cardinality.constraints.push(constraint);
    cardinalities.set(members.join(), cardinality);
  }
  return [...cardinalities.values()].filter(({ least, most }) => least <= most);
}
