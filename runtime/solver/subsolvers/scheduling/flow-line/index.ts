import type { Problem } from "../../../core/problem.ts";
import type { Session, Subsolver } from "../../../core/subsolver.ts";
import { type Steps, TimeSlicer, takeTurn } from "../../../search/time-slicer.ts";
import { makespanBound } from "./bound.ts";
import { OrderEvaluator } from "./evaluator.ts";
import { GuidedInsertion } from "./guided.ts";
import { IteratedGreedy } from "./iterated-greedy.ts";
import { type Chain, findChain, measureLine } from "./recognise.ts";

const WHOLE_SHARE = 30;
const PARTIAL_SHARE = 1;
const CONSTRAINED_SHARE = 4;
/** The makespan is a weak guide to other objectives, on which the general search does better. */
const OTHER_OBJECTIVE_SHARE = 0.1;
const ITERATIONS_PER_SLICE = 256;

/** Orders the jobs of a permutation flow line. */
export const flowLineSubsolver: Subsolver = {
  name: "flow-line",
  plan(problem) {
    const chain = findChain(problem);
    if (!chain) return undefined;
    const allotment = { share: problem.decisions.length === 1 ? WHOLE_SHARE : PARTIAL_SHARE };
    return {
      structure: `${problem.graph.domainSizeOf(chain.list)} jobs through ${chain.stages.length} stages`,
      residual: () => ({ violations: problem.violations, terms: problem.objectives.slice(1) }),
      share: () => allotment.share,
      start(session) {
        const steps = search(problem, chain, session, allotment);
        return { run: () => void takeTurn(steps, session) };
      },
    };
  },
  refusal: () => ({
    reason: "it needs one permutation of jobs, with a recursive array of end times for each stage",
  }),
};

function* search(problem: Problem, chain: Chain, session: Session, allotment: { share: number }): Steps {
  const line = measureLine(problem, chain);
  if (!line) return;
  const bound = makespanBound(problem, chain, line);
  if (bound !== undefined) session.proveBound(0, bound);
  const evaluator = new OrderEvaluator(problem, chain.list, session);
  evaluator.costsOf(evaluator.adoptBest());
  const greedy = new IteratedGreedy(line, evaluator, session, problem.objectives.length > 1);
  // For other objectives this order is a trap: the general search does worse from it than from none.
  if (line.isMakespanFirst) yield* greedy.construct();
  const isWhole = line.isMakespanFirst && problem.constraints.length === 0 && problem.objectives.length === 1;
  if (isWhole) return yield* greedy.search();

  // The general search knows more ways to repair constraints, so it gets its part of the time.
  allotment.share = Math.min(
    allotment.share,
    line.isMakespanFirst ? CONSTRAINED_SHARE : OTHER_OBJECTIVE_SHARE,
  );
  const slicer = new TimeSlicer<Steps>();
  if (line.isMakespanFirst) slicer.add(greedy.search());
  slicer.add(new GuidedInsertion(line, evaluator, session).search());
  // The two get equally many iterations, not equal time: a trial in the network takes far longer than an insertion.
  for (let steps = slicer.next(); steps; steps = slicer.next()) {
    for (let left = ITERATIONS_PER_SLICE; left > 0; left--) yield steps.next().value ?? 0;
    slicer.charge(steps, ITERATIONS_PER_SLICE, 1);
  }
}
