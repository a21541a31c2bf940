/** Narrows a covering problem with far more columns than rows to those of low Lagrangian cost. */
import { checkpoint } from "../../../core/interruption.ts";
import type { Limit, System } from "../../../structure/discrete/system.ts";

const LEAST_COLUMNS_PER_ROW = 3;
const SPARE_COLUMNS_PER_ROW = 8;
const MOST_ROUNDS = 200;
const MOST_ENTRIES_READ = 40_000_000;
const FIRST_STEP = 0.3;
const LAST_STEP = 0.01;

interface Cover {
  readonly literals: Int32Array;
  readonly demand: number;
}

/** The system's barred literals, and for such a problem the columns that no row ranks among its cheapest. */
export function barredByPrices(
  { variables, limits, pairs, isBarred }: System,
  costs: Float64Array,
): Uint8Array {
  const isColumn = (literal: number): boolean =>
    literal % 2 === 1 && costs[literal] > 0 && costs[literal - 1] === 0;
  const isWide = variables.count >= LEAST_COLUMNS_PER_ROW * limits.length;
  const areBooleans = variables.firstLiteral.every((literal, variable) => literal === 2 * variable);
  if (!isWide || !areBooleans || pairs.length > 0 || isBarred.includes(1)) return isBarred;
  const covers = limits.map(coverOf);
  if (!covers.every((cover): cover is Cover => cover?.literals.every(isColumn) === true)) return isBarred;
  const reduced = reducedCosts(covers, costs);
  const barred = isBarred.map((_, literal) => Number(isColumn(literal)));
  for (const { literals, demand } of covers) {
    const ranked = Float64Array.from(literals, (literal) => reduced[literal]).sort();
    const dearest =
      ranked[Math.min(ranked.length, Math.max(0, Math.ceil(demand)) + SPARE_COLUMNS_PER_ROW) - 1];
    for (const literal of literals) if (reduced[literal] <= dearest) barred[literal] = 0;
  }
  return barred;
}

function coverOf({ sum: { offset, literals, coefficients }, lower, upper }: Limit): Cover | undefined {
  if (upper === Number.POSITIVE_INFINITY && coefficients.every((each) => each === 1))
    return { literals, demand: lower - offset };
  if (lower === Number.NEGATIVE_INFINITY && coefficients.every((each) => each === -1))
    return { literals, demand: offset - upper };
  return undefined;
}

/** Subgradient ascent with relative steps, which need no estimate of the optimum. */
function reducedCosts(covers: readonly Cover[], costs: Float64Array): Float64Array {
  const rowsOf = new Float64Array(costs.length);
  for (const { literals } of covers) for (const literal of literals) rowsOf[literal]++;
  const entries = rowsOf.reduce((total, rows) => total + rows, 1);
  const rounds = Math.min(MOST_ROUNDS, Math.ceil(MOST_ENTRIES_READ / entries));
  const prices = covers.map(({ literals }) =>
    literals.reduce((least, literal) => Math.min(least, costs[literal] / rowsOf[literal]), Number.MAX_VALUE),
  );
  const reduced = costs.slice();
  const reprice = (literals: Int32Array, rise: number): void => {
    for (let index = 0; index < literals.length; index++) reduced[literals[index]] -= rise;
  };
  for (const [row, { literals }] of covers.entries()) reprice(literals, prices[row]);
  for (let round = 0; round < rounds; round++) {
    checkpoint();
    const step = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** (round / rounds);
    covers.forEach(({ literals, demand }, row) => {
      let lack = demand;
      for (let index = 0; index < literals.length; index++) if (reduced[literals[index]] < 0) lack--;
      if (lack === 0) return;
      const rise = prices[row] * step * Math.max(-2, Math.min(2, lack));
      prices[row] += rise;
      reprice(literals, rise);
    });
  }
  return reduced;
}
