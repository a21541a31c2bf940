/** What the search reads from the sums at the top of a problem. */
import { type Node, Op } from "../../../../../model/index.ts";
import { forEachTerm, offsetOf } from "../../../../core/linear-form.ts";
import type { Problem } from "../../../../core/problem.ts";

/** A coefficient so many times the next smaller one marks a constraint in disguise. */
const HEAVY_RATIO = 50;

/** The problem's violations, each once, with those that add up several distances taken apart. */
export function separateViolations(problem: Problem): Node[] {
  return [...new Set(problem.violations.flatMap((violation) => distancesIn(problem, violation)))];
}

/** The parts of the first objective that weigh far more than the rest, and can be 0. */
export function heavyTerms(problem: Problem): Node[] {
  const { graph, bounds, objectives } = problem;
  if (objectives.length === 0 || graph.op(objectives[0]) !== Op.Linear) return [];
  const sizes = new Set<number>();
  forEachTerm(graph, objectives[0], (_, weight) => sizes.add(Math.abs(weight)));
  const least = Float64Array.from(sizes)
    .sort()
    .reverse()
    .find((size, place, all) => all[place + 1] > 0 && size >= HEAVY_RATIO * all[place + 1]);
  const heavy: Node[] = [];
  forEachTerm(graph, objectives[0], (term, weight) => {
    if (least !== undefined && weight >= least && bounds.lower[term] === 0) heavy.push(term);
  });
  return heavy.flatMap((term) => distancesIn(problem, term));
}

/** By node, its coefficient in the objectives, as far as those are linear in it. */
export function objectiveSlopes({ graph, objectives }: Problem): Float64Array {
  const slopes = new Float64Array(graph.size);
  for (const objective of objectives) slopes[objective] = 1;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (slopes[node] === 0 || graph.op(node) !== Op.Linear) continue;
    forEachTerm(graph, node, (term, weight) => {
      slopes[term] += slopes[node] * weight;
    });
  }
  return slopes;
}

function distancesIn({ graph, bounds }: Problem, total: Node): Node[] {
  if (graph.op(total) !== Op.Linear || offsetOf(graph, total) !== 0) return [total];
  const terms: Node[] = [];
  let areDistances = true;
  forEachTerm(graph, total, (term, weight) => {
    areDistances &&= weight > 0 && bounds.lower[term] >= 0;
    terms.push(term);
  });
  return areDistances ? terms : [total];
}
