import { Random } from "../../../core/random.ts";
import type { ArcFunction } from "../../../structure/routing/routing.ts";
import { pivotOrder } from "../core/neighbour-descent.ts";
import { nearestByFunction } from "../core/neighbours.ts";
import { patchedTour, setAssignmentPenalties } from "./assignment.ts";
import { alphaNearest, type Candidates, candidatesOf, nearest } from "./candidates.ts";
import { arcCost, type Circuit, cycleLength } from "./circuit.ts";
import { greedyTour, nearestNeighbourTour } from "./greedy.ts";
import { setHeldKarpPenalties } from "./held-karp.ts";
import { setPotentialPenalties } from "./potentials.ts";
import { sparseAlphaNearest } from "./sparse-alpha.ts";

const ASCENT_WIDTH = 10;
const SPARSE_WIDTH = 10;
const SYMMETRIC_WIDTH = 6;
const ASYMMETRIC_WIDTH = 10;
/** The assignment may take cubic time. */
const MOST_ASSIGNED_ITEMS = 1500;

interface Preparation {
  readonly candidates: Candidates;
  readonly start: number[];
}

type Offer = (cycle: Int32Array) => void;

/**
 * Sets the node penalties from a relaxation, and derives from them the candidates and a first tour.
 * It offers a rough tour early, since a short time limit may end the search during the set-up.
 */
export function prepare(circuit: Circuit, offer: Offer): Preparation {
  if (circuit.compute) return prepareSparsely(circuit, circuit.compute, offer);
  offer(nearestNeighbourTour(circuit));
  if (circuit.isSymmetric) {
    setHeldKarpPenalties(circuit, alphaNearest(circuit, ASCENT_WIDTH));
    const candidates = alphaNearest(circuit, SYMMETRIC_WIDTH);
    return { candidates, start: greedyTour(circuit, candidates) };
  }
  const assignment = circuit.size <= MOST_ASSIGNED_ITEMS ? setAssignmentPenalties(circuit) : undefined;
  const candidates = nearest(circuit, ASYMMETRIC_WIDTH);
  return {
    candidates,
    start: assignment ? patchedTour(circuit, assignment) : greedyTour(circuit, candidates),
  };
}

function prepareSparsely(circuit: Circuit, compute: ArcFunction, offer: Offer): Preparation {
  const { size } = circuit;
  const order = pivotOrder(compute, size, new Random(0));
  offer(order);
  if (!circuit.isSymmetric) setPotentialPenalties(circuit, order);
  const cost: ArcFunction = (from, to) => arcCost(circuit, from, to);
  const near = candidatesOf(circuit, nearestByFunction(cost, size, Math.min(SPARSE_WIDTH, size - 1)));
  const start = greedyTour(circuit, near);
  if (!circuit.isSymmetric) {
    const undirected = undirectedTour(circuit, near);
    const [shortest] = [start, undirected, undirected.slice().reverse()].sort(
      (a, b) => cycleLength(circuit, a) - cycleLength(circuit, b),
    );
    return { candidates: near, start: shortest };
  }
  offer(Int32Array.from(start));
  setHeldKarpPenalties(circuit, sparseAlphaNearest(circuit, near, start, ASCENT_WIDTH));
  const candidates = sparseAlphaNearest(circuit, near, start, SYMMETRIC_WIDTH);
  return { candidates, start: greedyTour(circuit, candidates) };
}

/** Directed greedy edges all follow the cheap direction and leave long ways back, so the mean of both may do better. */
function undirectedTour(circuit: Circuit, near: Candidates): number[] {
  const zeros = new Float64Array(circuit.size);
  const undirected: Circuit = {
    ...circuit,
    compute: (from, to) => (arcCost(circuit, from, to) + arcCost(circuit, to, from)) / 2,
    isSymmetric: true,
    leaving: zeros,
    entering: zeros,
  };
  return greedyTour(undirected, candidatesOf(undirected, near.items.slice()));
}
