import { patchedTour, setAssignmentPenalties } from "./assignment.ts";
import { alphaNearest, type Candidates, nearest } from "./candidates.ts";
import type { Circuit } from "./circuit.ts";
import { greedyTour } from "./greedy.ts";
import { setHeldKarpPenalties } from "./held-karp.ts";

const ASCENT_WIDTH = 10;
const SYMMETRIC_WIDTH = 6;
const ASYMMETRIC_WIDTH = 10;
/** The assignment may take cubic time. */
const MOST_ASSIGNED_ITEMS = 1500;

/** Sets the node penalties from a relaxation, and derives from them the candidates and a first tour. */
export function prepare(circuit: Circuit): { candidates: Candidates; start: number[] } {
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
