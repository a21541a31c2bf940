/** Ranked objectives as one number to anneal. Solutions are still compared rank by rank when offered. */
import type { PathSum, Routing } from "../../../structure/routing/routing.ts";
import { DEPOT, PathCost, samplePair } from "./path-cost.ts";

const SAMPLES = 64;
const TIE_BREAK = 1e-4;

/** The first objective with arc costs weighs 1. Earlier ones outweigh it, and later ones break its ties. */
export function objectiveWeights({ vehicles, offsets, itemCount, residual }: Routing): number[] {
  const sums = offsets.map((_, rank) => [...new Set(vehicles.flatMap(({ costs }) => costs[rank] ?? []))]);
  const withArcs = sums.findIndex((ofRank) => ofRank.some((sum) => sum.arcs));
  const lead = withArcs >= 0 ? withArcs : offsets.length - 1;
  const sizes = sums.map((ofRank) => sizesOf(ofRank, itemCount));
  const isCounted = (rank: number): boolean => sums[rank].length + residual.terms[rank].length > 0;
  const weights = offsets.map((_, rank): number => (rank === lead ? 1 : 0));
  for (let rank = lead - 1, later = lead; rank >= 0; rank--) {
    if (!isCounted(rank)) continue;
    weights[rank] = (weights[later] * sizes[later].most * (itemCount + 1)) / sizes[rank].least;
    later = rank;
  }
  for (let rank = lead + 1, earlier = lead; rank < weights.length; rank++) {
    if (!isCounted(rank)) continue;
    weights[rank] = (TIE_BREAK * weights[earlier] * sizes[earlier].most) / sizes[rank].most;
    earlier = rank;
  }
  return weights;
}

/** The range of the nonzero terms in a sample. */
function sizesOf(sums: readonly PathSum[], itemCount: number): { least: number; most: number } {
  const zeros = new Float64Array(itemCount);
  let least = Number.POSITIVE_INFINITY;
  let most = 0;
  for (const sum of sums) {
    const pathCost = new PathCost(sum, zeros);
    for (let sample = 0; sample < SAMPLES; sample++) {
      const [from, to] = samplePair(sample, itemCount);
      const ends = pathCost.leg(DEPOT, to) + pathCost.leg(to, DEPOT);
      for (const term of [from === to ? 0 : pathCost.arc(from, to), pathCost.items[to], ends]) {
        if (term === 0 || !Number.isFinite(term)) continue;
        least = Math.min(least, Math.abs(term));
        most = Math.max(most, Math.abs(term));
      }
    }
  }
  return most === 0 ? { least: 1, most: 1 } : { least, most };
}
