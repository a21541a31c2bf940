/** Costs that differ by less than this share differ by rounding. */
const ROUNDING = 1e-12;

export const isRounding = (change: number, cost: number): boolean =>
  Math.abs(change) < ROUNDING * Math.abs(cost) && !Number.isInteger(change);
