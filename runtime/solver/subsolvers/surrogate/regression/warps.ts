/** An increasing change of scale, after which results that span orders of magnitude are easier to model. */
export interface Warp {
  apply(result: number): number;
  invert(warped: number): number;
  logSlope(result: number): number;
}

const IDENTITY: Warp = { apply: (result) => result, invert: (warped) => warped, logSlope: () => 0 };
/** How far a logarithm's pole lies beyond the extreme result, in distances from that result to the median. */
const POLE_DISTANCES = [0.5, 3];
const LARGEST_EXPONENT = 700;

/** Of the distance to a pole, which lies below the results if `side` is 1, and above them if it is -1. */
function logarithm(pole: number, side: number): Warp {
  return {
    apply: (result) => side * Math.log(side * (result - pole)),
    invert: (warped) => pole + side * Math.exp(Math.min(LARGEST_EXPONENT, side * warped)),
    logSlope: (result) => -Math.log(side * (result - pole)),
  };
}

/** The warps that are defined on all these results. */
export function warpsFor(results: Float64Array): Warp[] {
  const sorted = results.slice().sort();
  const median = sorted[sorted.length >> 1];
  const warps = [IDENTITY];
  // With few distinct results, a pole beside the commonest would look likely whatever the function.
  if (new Set(sorted).size < Math.max(4, sorted.length / 2)) return warps;
  for (const side of [1, -1]) {
    const extreme = sorted[side > 0 ? 0 : sorted.length - 1];
    const poles = [0, ...POLE_DISTANCES.map((distance) => extreme - distance * (median - extreme))];
    for (const pole of poles) if (side * (extreme - pole) > 0) warps.push(logarithm(pole, side));
  }
  return warps;
}
