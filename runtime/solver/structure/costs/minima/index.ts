import { type Node, Op } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import type { CostStructure } from "../costs.ts";
import type { TermReader } from "../term-reader.ts";
import { booleanSpelling } from "./booleans.ts";
import { directionOf } from "./extrema.ts";
import { indexSpelling } from "./indices.ts";
import { ranked } from "./ranking.ts";
import { setSpelling } from "./sets.ts";
import type { Market, Spelling } from "./spelling.ts";

/** Beyond this, a row of the swap table for each open facility takes too much memory. */
const MOST_SWAPS = 25_000_000;

/** Sums of minima over the open facilities, and costs of opening them. */
export function recogniseMinima(
  problem: Problem,
  weights: ReadonlyMap<Node, number>,
  reader: TermReader,
): CostStructure | undefined {
  const { graph } = problem;
  // Subtracting a minimum would make more facilities worse.
  const isOpposed = (term: Node): boolean => directionOf(graph, term) * (weights.get(term) as number) < 0;
  const leavesOf = (term: Node): Node[] =>
    isOpposed(term) ? [] : (reader.leavesOf(term)?.map(({ node }) => node) ?? []);
  const isMinimum = (leaf: Node): boolean => directionOf(graph, leaf) !== 0;
  const minima = [...weights.keys()]
    .filter((term) => graph.op(term) === Op.Fold || isMinimum(term))
    .flatMap(leavesOf)
    .filter(isMinimum);
  if (minima.length === 0) return undefined;
  const spelling = spellingOf(
    problem,
    minima.reduce((a, b) => (graph.arity(b) > graph.arity(a) ? b : a)),
    reader,
  );
  if (!spelling || spelling.facilityCount * spelling.mostOpen > MOST_SWAPS) return undefined;

  const terms = [...weights.keys()].filter((term) => {
    const leaves = leavesOf(term);
    return leaves.length > 0 && leaves.every((leaf) => reader.isData(leaf) || spelling.admits(leaf));
  });
  if (terms.length < weights.size / 4 || !terms.some((term) => leavesOf(term).some(isMinimum)))
    return undefined;
  return {
    description: `sums of minima over ${spelling.facilityCount} options`,
    terms,
    decisions: spelling.decisions,
    constraints: spelling.constraints,
    *tabulate() {
      const market: Market = { clients: [], fees: new Float64Array(spelling.facilityCount), constant: 0 };
      let areAligned = true;
      const constant = yield* reader.forEachLeaf(terms, weights, (leaf, weight) => {
        areAligned &&= directionOf(graph, leaf) * weight >= 0;
        if (weight !== 0) spelling.collect(leaf, weight, market);
      });
      market.constant += constant;
      const needsOne = market.clients.some(({ cap }) => cap === Number.POSITIVE_INFINITY);
      const leastOpen = Math.max(spelling.leastOpen, Number(needsOne));
      const isSound = areAligned && Number.isFinite(market.constant) && market.fees.every(Number.isFinite);
      if (!isSound || leastOpen > spelling.mostOpen) return undefined;
      const clients = yield* ranked(market.clients, spelling.facilityCount);
      return clients && { kind: "facilities", market: { ...market, clients }, spelling, leastOpen };
    },
  };
}

function spellingOf(problem: Problem, sample: Node, reader: TermReader): Spelling | undefined {
  if (problem.graph.op(sample) === Op.Fold) return setSpelling(problem, sample, reader);
  return booleanSpelling(problem, sample, reader) ?? indexSpelling(problem, sample, reader);
}
