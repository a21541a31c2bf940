/** Costs that are evaluated, since they have no simple form. */

import type { Node } from "../../../model/index.ts";
import type { Weighted } from "../../core/linear-form.ts";
import { compileSum } from "../expressions/formula.ts";
import type { Activity, ActivityMode } from "./activities.ts";
import { isLevel, type Reader } from "./reader.ts";
import type { StartCost } from "./scheduling.ts";

const MOST_CHECKED_VALUES = 500_000;
/** A power of 2. The starts that a search tries for one task lie close together. */
const REMEMBERED_STARTS = 256;

/** Some terms as a function of a latest end, if they are defined for all its values and never fall. */
export function curveOf(
  { graph, problem }: Reader,
  latest: Node,
  terms: readonly Weighted[],
): ((latest: number) => number) | undefined {
  const formula = compileSum(graph, terms, [latest]);
  const [lower, upper] = [problem.bounds.lower[latest], problem.bounds.upper[latest]];
  if (!formula || !Number.isInteger(lower) || !(upper - lower <= MOST_CHECKED_VALUES)) return undefined;
  for (let value = lower, before = -Infinity; value <= upper; value++) {
    const cost = formula([value]);
    if (!Number.isFinite(cost) || cost < before) return undefined;
    before = cost;
  }
  return (value) => formula([Math.max(lower, Math.min(upper, value))]);
}

/** Some terms of one task as a function of its mode and start. What they are without it goes to its absence. */
export function startCostOf(
  reader: Reader,
  activity: Activity,
  terms: readonly Weighted[],
  rank: number,
): StartCost | undefined {
  const { lower, upper } = reader.problem.bounds;
  const costAt = (mode: ActivityMode, start: number): number | undefined => {
    const inside = Math.max(mode.lower, Math.min(mode.upper, start));
    return reader.withValue(mode.start, inside, () => reader.sum(terms, mode))?.offset;
  };
  const modes = activity.presentModes;
  const absent = activity.modes.find(({ isAbsent }) => isAbsent);
  const idle = absent && reader.sum(terms, absent);
  if (absent && !(isLevel(idle) && Number.isFinite(idle.offset))) return undefined;
  if (modes.some((mode) => costAt(mode, mode.lower) === undefined)) return undefined;
  if (absent && idle) absent.costs[rank] += idle.offset;

  const memories: (Float64Array | undefined)[] = modes.map(() => undefined);
  return {
    task: activity.task,
    least: terms.reduce((sum, [term, weight]) => sum + weight * (weight > 0 ? lower : upper)[term], 0),
    at(mode, start) {
      memories[mode] ??= new Float64Array(2 * REMEMBERED_STARTS).fill(Number.NaN);
      const memory = memories[mode];
      const slot = 2 * (start & (REMEMBERED_STARTS - 1));
      if (memory[slot] !== start) {
        const cost = costAt(modes[mode], start);
        memory[slot] = start;
        memory[slot + 1] = cost === undefined || Number.isNaN(cost) ? Infinity : cost;
      }
      return memory[slot + 1];
    },
  };
}
