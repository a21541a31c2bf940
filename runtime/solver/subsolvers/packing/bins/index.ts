import { isIntegral } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import { Packer } from "../../../search/bin-packing/packer.ts";
import { readBinCosts } from "../../../structure/packing/bin-costs.ts";
import { readLine } from "../../../structure/packing/precedences.ts";
import type { GroupReader } from "../../../structure/packing/reader.ts";
import type { Rules } from "../../../structure/packing/rules.ts";
import type { Specialist } from "../core/specialist.ts";
import { leastCost } from "./bounds.ts";
import { LineFiller } from "./line-filler.ts";

/** The search for an objective that charges for the bins in use, under capacities or conflicts. */
export function binPacking(problem: Problem, reader: GroupReader, rules: Rules): Specialist | undefined {
  const { groups, itemCount } = reader.partition;
  const found = rules.constraints.length > 0 && readBinCosts(problem, reader);
  if (!found) return undefined;
  const { rank, binCosts, offset, leastOfOthers, holdsObjective } = found;
  const isWhole = isIntegral(problem.graph.typeOf(problem.objectives[rank]));
  return {
    description: `${itemCount} items packed into at most ${groups.length} bins`,
    rank,
    holdsObjective,
    constraints: rules.constraints,
    search(session, sink) {
      const floor = leastCost(rules.dimensions, binCosts);
      const bound = offset + floor + leastOfOthers;
      if (floor === Number.POSITIVE_INFINITY) session.proveInfeasible();
      else session.proveBound(rank, isWhole ? Math.ceil(bound - 1e-6) : bound);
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
