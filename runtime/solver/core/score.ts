/** How far a solution is from feasible, 0 if it is, then its objectives in rank. Less is better. */
export type Costs = readonly number[];

export function isBetter(costs: Costs, other: Costs): boolean {
  for (let rank = 0; rank < costs.length; rank++) {
    if (costs[rank] !== other[rank]) return costs[rank] < other[rank];
  }
  return false;
}

const ROUNDING = 1e-9;

export function areClose(a: number, b: number): boolean {
  if (!Number.isFinite(a - b)) return Object.is(a, b);
  return Math.abs(a - b) <= ROUNDING * Math.max(1, Math.abs(a), Math.abs(b));
}
