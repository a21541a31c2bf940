/**
 * Gives tasks their own starts again. Presolve replaces a start that an equality defines, as under a no-wait or
 * blocking rule, by a sum over an earlier start. Here each such sum becomes a decision with lags to its predecessor.
 */

import { Evaluator, type Node, type Value } from "../../../../model/index.ts";
import type { Assignment, Problem } from "../../../core/problem.ts";
import { findChains } from "./chains.ts";
import { Rewriter } from "./rewriter.ts";

/** The same problem in other decisions. It has the original's constraints first, in their order. */
export interface Untied {
  readonly problem: Problem;
  /** A node of the original that has the same value. */
  originalOf(node: Node): Node;
  untie(assignment: Assignment): Assignment;
  tie(assignment: Assignment): Assignment;
}

/** Undefined where no start was replaced. */
export function untie(problem: Problem): Untied | undefined {
  const chains = findChains(problem);
  if (chains.size === 0) return undefined;
  const rewriter = new Rewriter(problem, chains);
  const constraints = [...problem.constraints.map((node) => rewriter.imageOf(node)), ...rewriter.lags];
  const objectives = problem.objectives.map((node) => rewriter.imageOf(node));
  if (rewriter.isTooDeep) return undefined;

  const added = [...chains.values()].flatMap((chain) => chain.slice(1));
  const lengths = new Set(added.map(({ length }) => length));
  const decisions = [
    ...problem.decisions.filter((node) => !lengths.has(node)),
    ...added.map(({ decision }) => decision),
  ];
  const valuesIn = (nodes: readonly Node[], assignment: Assignment): Map<Node, Value> =>
    new Map(nodes.map((node, place) => [node, assignment[place]]));
  const evaluator = new Evaluator(problem.graph);
  const untied = (assignment: Assignment): Assignment => {
    for (const [node, value] of valuesIn(problem.decisions, assignment)) evaluator.assign(node, value);
    return decisions.map((node) => {
      const value = evaluator.valueOf(rewriter.originalOf(node));
      return Number.isNaN(value) ? problem.bounds.lower[rewriter.originalOf(node)] : value;
    });
  };
  const { graph } = rewriter;
  return {
    problem: {
      ...problem,
      graph,
      bounds: rewriter.bounds(),
      decisions,
      constraints,
      objectives,
      start: untied(problem.start),
    },
    originalOf: (node) => rewriter.originalOf(node),
    untie: untied,
    tie(assignment) {
      const values = valuesIn(decisions, assignment);
      for (const { decision, form, length, previous } of added) {
        if (length === undefined || !previous) continue;
        const gap = (values.get(decision) as number) - (values.get(previous.decision) as number);
        const [lower, upper] = graph.boundsOf(length);
        values.set(length, Math.max(lower, Math.min(upper, gap - form.offset + previous.form.offset)));
      }
      return problem.decisions.map((node) => values.get(node) as Value);
    },
  };
}
