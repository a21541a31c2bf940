import { type Node, Op } from "../../../model/index.ts";
import { linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import type { GroupReader } from "../../structure/packing/reader.ts";
import type { Rules } from "../../structure/packing/rules.ts";

/**
 * Factors for the squares of loads, whose sum leads across plateaus: towards even loads under a maximum or
 * a minimum, and else, where bins have a cost, towards full and empty ones.
 */
export function tieBreakerOf(
  { graph, objectives }: Problem,
  reader: GroupReader,
  rules: Rules,
): (node: Node) => number {
  const extremes = new Set<Node>();
  let chargesForBins = false;
  for (const objective of objectives) {
    for (const term of linearForm(graph, [[objective, 1]]).terms.keys()) {
      if (reader.useTest(term)) chargesForBins = true;
      else if (graph.op(term) === Op.Max || graph.op(term) === Op.Min)
        for (const operand of graph.operands(term)) extremes.add(operand);
    }
  }
  const limited = new Set(rules.dimensions.map(({ weights }) => weights));
  return (node: Node): number => {
    if (extremes.has(node)) return 1;
    const load = chargesForBins ? reader.itemSum(node) : undefined;
    if (!load) return 0;
    return (limited.size > 0 ? limited.has(load.weights) : load.weights === reader.ones) ? -1 : 0;
  };
}
