/** Checks what HiGHS says of a program without ints, by weak duality: any multipliers of the rows give a bound. */
import { ZERO } from "../../structure/linear/affine.ts";
import type { Affine, Program } from "../../structure/linear/index.ts";

/** A reduced cost this small beside its own terms is rounding. */
const NEGLIGIBLE = 1e-13;

/**
 * A bound on the objective that holds whether or not the multipliers are right. A basic column's reduced cost is
 * 0 but for rounding, which a wide bound would blow up, so such a column counts at its value where that is given.
 */
export function dualBound(
  program: Program,
  objective: Affine,
  multipliers: ArrayLike<number>,
  values?: ArrayLike<number>,
): number {
  const { rowLower, rowUpper, rowStarts, entryColumns, entryValues, columnLower, columnUpper } = program;
  const reducedCosts = Float64Array.from(columnLower, (_, column) => objective.terms.get(column) ?? 0);
  const sizes = reducedCosts.map(Math.abs);
  let [bound, size] = [objective.offset, Math.abs(objective.offset)];
  for (let row = 0; row < rowLower.length; row++) {
    const multiplier = multipliers[row];
    const limit = multiplier > 0 ? rowLower[row] : rowUpper[row];
    if (multiplier === 0 || !Number.isFinite(limit)) continue;
    bound += multiplier * limit;
    size += Math.abs(multiplier * limit);
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
      reducedCosts[entryColumns[entry]] -= multiplier * entryValues[entry];
      sizes[entryColumns[entry]] += Math.abs(multiplier * entryValues[entry]);
    }
  }
  reducedCosts.forEach((cost, column) => {
    const end = cost > 0 ? columnLower[column] : columnUpper[column];
    const isNegligible = Math.abs(cost) <= NEGLIGIBLE * sizes[column];
    const value = isNegligible ? (values?.[column] ?? (Number.isFinite(end) ? end : 0)) : end;
    bound += cost * value;
    size += sizes[column] * Math.abs(value);
  });
  return bound - Number.EPSILON * Math.sqrt(entryValues.length + 4) * size;
}

/** Whether the rows, added up with these multipliers, contradict the columns' bounds. */
export function refutes(program: Program, ray: ArrayLike<number>): boolean {
  return dualBound(program, ZERO, ray) > 0;
}
