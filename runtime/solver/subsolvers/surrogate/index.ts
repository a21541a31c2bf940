import { counted } from "../../core/number-text.ts";
import { isCollectionDecision, type Problem } from "../../core/problem.ts";
import type { Refusal, Subsolver } from "../../core/subsolver.ts";
import { type CostlyCalls, costlyCallsOf } from "./calls.ts";
import { SurrogateSearch } from "./search.ts";

const MOST_DECISIONS = 200;
const MOST_NODES = 20_000;
const NOT_ASKED_FOR: Refusal = { reason: "it needs an external function with surrogate modelling enabled" };

/** Spends the calls of costly external functions where Gaussian processes of them promise most. */
export const surrogateSubsolver: Subsolver = {
  name: "surrogate",
  plan(problem) {
    const calls = read(problem);
    if ("reason" in calls) return undefined;
    const inputs = counted(calls.feeds.filter(Boolean).length, "decision");
    return {
      structure: `${counted(calls.functions.length, "costly function")} of ${inputs}`,
      // Any other subsolver would spend the calls, so none has a turn until this one has finished.
      share: ({ index }) => (index === 0 ? Number.POSITIVE_INFINITY : 0),
      start: (session) => new SurrogateSearch(problem, calls, session),
    };
  },
  refusal(problem) {
    const calls = read(problem);
    return "reason" in calls ? calls : NOT_ASKED_FOR;
  },
};

function read(problem: Problem): CostlyCalls | Refusal {
  const { graph, decisions } = problem;
  if (!graph.externals.some(({ costly }) => costly)) return NOT_ASKED_FOR;
  const expressions = decisions.filter((decision) => isCollectionDecision(graph, decision));
  if (expressions.length > 0) return { reason: "it takes no list or set", culprits: { expressions } };
  if (decisions.length > MOST_DECISIONS || graph.size > MOST_NODES)
    return {
      reason: `the model has over ${counted(MOST_DECISIONS, "decision")} or ${counted(MOST_NODES, "expression")}`,
    };
  const calls = costlyCallsOf(problem);
  return calls.feeds.includes(true)
    ? calls
    : { reason: "no decision reaches a function with surrogate modelling" };
}
