import type { Affine } from "./affine.ts";
import type { Program } from "./program.ts";

const PROHIBITIVE_COST = 2 ** 53;
const LARGEST_OTHER_COSTS = 2 ** 50;

/**
 * Fixes at 0 the ints that cost the largest int or the like, which stands for "never", and returns the objective
 * without them. Each solution that this excludes costs more than all that remain. Undefined if that is not so.
 */
export function prohibit(program: Program, objective: Affine): Affine | undefined {
  const { columnLower, columnUpper, isInteger } = program;
  const prohibited: number[] = [];
  let otherCosts = Math.abs(objective.offset);
  for (const [column, cost] of objective.terms) {
    if (cost >= PROHIBITIVE_COST && isInteger[column] && columnLower[column] === 0) prohibited.push(column);
    else otherCosts += Math.abs(cost) * Math.max(-columnLower[column], columnUpper[column]);
  }
  if (prohibited.length === 0 || !(otherCosts <= LARGEST_OTHER_COSTS)) return undefined;
  const terms = new Map(objective.terms);
  for (const column of prohibited) {
    columnUpper[column] = 0;
    terms.delete(column);
  }
  return { ...objective, terms };
}
