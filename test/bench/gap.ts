import type { Instance } from "./instances.ts";

/** How much worse than the best known value. Negative is better. */
export interface Gap {
  readonly amount: number;
  readonly isPercentage: boolean;
}

/** Their objectives are small counts, so the literature compares them by difference. */
const COUNTED_FAMILIES = new Set(["binpacking", "carseq"]);

export function gapOf(
  cost: number,
  { family, best, maximizes }: Pick<Instance, "family" | "best" | "maximizes">,
): Gap {
  const excess = maximizes ? best - cost : cost - best;
  return best === 0 || COUNTED_FAMILIES.has(family)
    ? { amount: excess, isPercentage: false }
    : { amount: (100 * excess) / Math.abs(best), isPercentage: true };
}

export function formatGap({ amount, isPercentage }: Gap): string {
  return isPercentage ? `${amount.toFixed(2)}%` : `${amount < 0 ? "" : "+"}${Number(amount.toFixed(2))}`;
}

export function mean(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0) / values.length;
}

/** One mean for the percentages and one for the differences, as far as there are any. */
export function meanGaps(gaps: readonly Gap[]): Gap[] {
  return [true, false].flatMap((isPercentage) => {
    const amounts = gaps.filter((gap) => gap.isPercentage === isPercentage).map((gap) => gap.amount);
    return amounts.length === 0 ? [] : [{ amount: mean(amounts), isPercentage }];
  });
}
