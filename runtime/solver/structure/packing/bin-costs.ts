/** Recognises an objective that charges for the bins in use. */
import { linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import type { GroupReader } from "./reader.ts";

export interface BinCosts {
  readonly rank: number;
  /** By bin: what using it adds. None is negative. */
  readonly binCosts: Float64Array;
  readonly offset: number;
  /** A lower bound on the objective's other terms. */
  readonly leastOfOthers: number;
  /** Whether it has no other terms. */
  readonly holdsObjective: boolean;
}

export function readBinCosts(
  { graph, bounds, objectives }: Problem,
  reader: GroupReader,
): BinCosts | undefined {
  const { groups } = reader.partition;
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
    return { rank, binCosts, offset, leastOfOthers, holdsObjective };
  }
  return undefined;
}
