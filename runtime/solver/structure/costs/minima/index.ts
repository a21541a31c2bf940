import { type Node, Op } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import type { CostStructure } from "../core/costs.ts";
import type { Encoding, LocationCosts } from "../core/encoding.ts";
import type { TermReader } from "../core/term-reader.ts";
import { booleanEncoding } from "./booleans.ts";
import { directionOf } from "./extrema.ts";
import { indexEncoding } from "./indices.ts";
import { ranked } from "./ranking.ts";
import { setEncoding } from "./sets.ts";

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
  const encoding = encodingOf(
    problem,
    minima.reduce((a, b) => (graph.arity(b) > graph.arity(a) ? b : a)),
    reader,
  );
  if (!encoding || encoding.facilityCount * encoding.mostOpen > MOST_SWAPS) return undefined;

  const terms = [...weights.keys()].filter((term) => {
    const leaves = leavesOf(term);
    return leaves.length > 0 && leaves.every((leaf) => reader.isData(leaf) || encoding.admits(leaf));
  });
  if (terms.length < weights.size / 4 || !terms.some((term) => leavesOf(term).some(isMinimum)))
    return undefined;
  return {
    description: `sums of minima over ${encoding.facilityCount} options`,
    terms,
    decisions: encoding.decisions,
    constraints: encoding.constraints,
    *tabulate() {
      const location: LocationCosts = {
        clients: [],
        fees: new Float64Array(encoding.facilityCount),
        constant: 0,
      };
      let areAligned = true;
      const constant = yield* reader.forEachLeaf(terms, weights, (leaf, weight) => {
        areAligned &&= directionOf(graph, leaf) * weight >= 0;
        if (weight !== 0) encoding.collect(leaf, weight, location);
      });
      location.constant += constant;
      const needsOne = location.clients.some(({ cap }) => cap === Number.POSITIVE_INFINITY);
      const leastOpen = Math.max(encoding.leastOpen, Number(needsOne));
      const isSound =
        areAligned && Number.isFinite(location.constant) && location.fees.every(Number.isFinite);
      if (!isSound || leastOpen > encoding.mostOpen) return undefined;
      const clients = yield* ranked(location.clients, encoding.facilityCount);
      return clients && { kind: "facilities", location: { ...location, clients }, encoding, leastOpen };
    },
  };
}

function encodingOf(problem: Problem, sample: Node, reader: TermReader): Encoding | undefined {
  if (problem.graph.op(sample) === Op.Fold) return setEncoding(problem, sample, reader);
  return booleanEncoding(problem, sample, reader) ?? indexEncoding(problem, sample, reader);
}
