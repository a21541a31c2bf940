/** Starts a search from the best of the evaluation points that the program gave. */
import { ModelError, type Node, type Solution, type Value } from "../../model/index.ts";
import { numberOf, type Workspace } from "../../values/index.ts";

type Assignment = readonly (readonly [decision: Node, value: Value])[];

/** A point can be a start where a call takes nothing but decisions, and constants that agree with it. */
function startsOf({ model: { graph }, externals }: Workspace): Assignment[] {
  return [...externals.values()].flatMap(({ calls, points }) =>
    points.flatMap(({ args }) =>
      calls.flatMap((call) => {
        const operands = graph.operands(call).slice(1);
        const pairs = operands.map((node, k) => [node, numberOf(args[k]) as number] as const);
        const others = pairs.filter(([node]) => !graph.isDecision(node));
        const agrees = others.every(
          ([node, value]) => graph.isConstant(node) && graph.payload(node) === value,
        );
        return agrees && operands.length === args.length && others.length < pairs.length
          ? [pairs.filter(([node]) => graph.isDecision(node))]
          : [];
      }),
    ),
  );
}

/** False for a point outside the domains of the decisions. */
function assign(solution: Solution, assignment: Assignment): boolean {
  try {
    for (const [decision, value] of assignment) solution.assign(decision, value);
    return true;
  } catch (error) {
    if (error instanceof ModelError) return false;
    throw error;
  }
}

/** Violated constraints first, then each objective; lower is better. */
function costsOf(solution: Solution): number[] {
  const { constraints, objectives } = solution.model;
  const costs = solution.objectiveValues().map((value, rank) => (objectives[rank].maximize ? -value : value));
  const violated = [...constraints.keys()].filter((node) => solution.isViolated(node));
  return [violated.length + costs.filter(Number.isNaN).length, ...costs];
}

function isLower(costs: readonly number[], others: readonly number[]): boolean {
  const rank = costs.findIndex((cost, k) => cost !== others[k]);
  return rank >= 0 && costs[rank] < others[rank];
}

/** The given results only rank the points, so a wrong one cannot reach the solution. */
export function startFromKnownPoints(workspace: Workspace, solution: Solution): void {
  const starts = startsOf(workspace);
  if (starts.length === 0) return;
  const decisions = new Set(starts.flatMap((start) => start.map(([decision]) => decision)));
  const original: Assignment = [...decisions].map((decision) => [decision, solution.valueOf(decision)]);
  let best: Assignment = [];
  let bestCosts = solution.isAssigned ? costsOf(solution) : [Number.POSITIVE_INFINITY];
  workspace.trustsKnownPoints = true;
  try {
    for (const start of starts) {
      const costs = assign(solution, [...original, ...start]) ? costsOf(solution) : bestCosts;
      if (isLower(costs, bestCosts)) [best, bestCosts] = [start, costs];
    }
  } finally {
    workspace.trustsKnownPoints = false;
    assign(solution, [...original, ...best]);
  }
}
