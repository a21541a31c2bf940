import { isIntegral } from "../../../../model/index.ts";
import { linearForm } from "../../../core/linear-form.ts";
import type { Problem } from "../../../core/problem.ts";
import { Packer } from "../../../search/bin-packing/packer.ts";
import type { GroupReader } from "../reader.ts";
import type { Specialist } from "../specialist.ts";
import { leastCost } from "./bounds.ts";
import { LineFiller } from "./line-filler.ts";
import { readLine } from "./precedences.ts";
import type { Rules } from "./rules.ts";

/** An objective that charges for the bins in use, under capacities or conflicts. */
export function recognisePacking(
  problem: Problem,
  reader: GroupReader,
  rules: Rules,
): Specialist | undefined {
  const { graph, bounds, objectives } = problem;
  const { groups, itemCount } = reader.partition;
  if (rules.constraints.length === 0) return undefined;
  for (const [rank, objective] of objectives.entries()) {
    const form = linearForm(graph, [[objective, 1]]);
    const binCosts = new Float64Array(groups.length);
    let { offset } = form;
    let leastOfOthers = 0;
    let holdsObjective = true;
    for (const [term, factor] of form.terms) {
      const test = reader.useTest(term);
      if (test) {
        offset += factor * test.ifEmpty;
        binCosts[test.group] += factor * (test.ifUsed - test.ifEmpty);
      } else {
        holdsObjective = false;
        if (factor !== 0) leastOfOthers += factor * (factor > 0 ? bounds.lower[term] : bounds.upper[term]);
      }
    }
    if (binCosts.some((cost) => cost < 0) || binCosts.every((cost) => cost === 0)) continue;
    return {
      description: `${itemCount} items packed into at most ${groups.length} bins`,
      rank,
      holdsObjective,
      constraints: rules.constraints,
      search(session, sink) {
        const floor = leastCost(rules.dimensions, binCosts);
        const bound = offset + floor + leastOfOthers;
        if (floor === Number.POSITIVE_INFINITY) session.proveInfeasible();
        else session.proveBound(rank, isIntegral(graph.typeOf(objective)) ? Math.ceil(bound - 1e-6) : bound);
        const { random } = session;
        const line = readLine(problem, reader);
        const packer = line
          ? new LineFiller(rules, line, binCosts, random)
          : new Packer(rules, binCosts, random);
        return packer.search(floor, {
          submit: (binOf, cost) => sink.submit(binOf, offset + cost),
          betterThan: (cost) => sink.betterThan(offset + cost),
        });
      },
    };
  }
  return undefined;
}
