import { type Node, Op } from "../../../model/index.ts";
import { difference, linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";

/** Limits on the plain sum of some nodes. */
export interface Quota {
  readonly members: readonly Node[];
  least: number;
  most: number;
  readonly constraints: Node[];
}

/** The quotas that the constraints put on nodes that `counts` admits. */
export function readQuotas(
  { graph, bounds, constraints }: Problem,
  counts: (node: Node) => boolean,
): Quota[] {
  const quotas = new Map<string, Quota>();
  for (const constraint of constraints) {
    const op = graph.op(constraint);
    if (op !== Op.Eq && op !== Op.Leq) continue;
    const { offset, terms } = linearForm(graph, difference(graph, constraint));
    const [scale] = terms.values();
    if (!scale || !Number.isInteger(scale) || !Number.isInteger(offset)) continue;
    if (![...terms].every(([node, weight]) => weight === scale && counts(node))) continue;
    const members = [...terms.keys()].sort((a, b) => a - b);
    const most = members.reduce((total, member) => total + bounds.upper[member], 0);
    const quota = quotas.get(members.join()) ?? { members, least: 0, most, constraints: [] };
    if (op === Op.Eq || scale > 0) quota.most = Math.min(quota.most, Math.floor(-offset / scale));
    if (op === Op.Eq || scale < 0) quota.least = Math.max(quota.least, Math.ceil(-offset / scale));
    quota.constraints.push(constraint);
    quotas.set(members.join(), quota);
  }
  return [...quotas.values()].filter(({ least, most }) => least <= most);
}
