/** Estimates how many operations it takes to evaluate expressions once. It only ranks them. */
import { type Node, Op } from "../../model/index.ts";
import { spend } from "../core/interruption.ts";
import { isCollectionDecision, type Problem } from "../core/problem.ts";

/** A call of script code converts its arguments and checks its result. */
const CALL_STEPS = 100;
/** Ranges with wider bounds are far shorter in any solution that a search can evaluate. */
const LONGEST_LOOP = 1_000_000;

export interface Work {
  readonly steps: number;
  /** All that the roots read, within lambdas too. */
  readonly nodes: readonly Node[];
}

export function workOf(problem: Problem, roots: readonly Node[]): Work {
  const { graph } = problem;
  const nodes: Node[] = [];

  /** Counts the nodes of one lambda's body, and leaves to `outer` those that do not depend on its parameters. */
  function stepsAt(depth: number, reached: Set<Node>, outer: Set<Node>): number {
    let steps = 0;
    for (const node of reached) {
      if (graph.depthOf(node) < depth) {
        outer.add(node);
        continue;
      }
      spend(1 + graph.arity(node));
      nodes.push(node);
      if (graph.isDecision(node)) continue;
      steps += graph.op(node) === Op.Call ? CALL_STEPS : graph.arity(node);
      for (const operand of graph.operands(node)) {
        if (graph.op(operand) !== Op.Lambda) reached.add(operand);
        else {
          const body = stepsAt(graph.payload(operand), new Set([graph.operand(operand, 0)]), reached);
          steps += longestOf(problem, graph.operand(node, 0)) * (1 + body);
        }
      }
    }
    return steps;
  }

  return { steps: stepsAt(-1, new Set(roots), new Set()), nodes };
}

/** Roughly the most elements that a loop's domain can have. */
function longestOf(problem: Problem, domain: Node): number {
  const { graph, bounds } = problem;
  if (isCollectionDecision(graph, domain)) return graph.domainSizeOf(domain);
  switch (graph.op(domain)) {
    case Op.Range: {
      const span = bounds.upper[graph.operand(domain, 1)] - bounds.lower[graph.operand(domain, 0)];
      return span > 1 ? Math.min(span, LONGEST_LOOP) : 1;
    }
    case Op.Array:
      return graph.arity(domain);
    case Op.Table:
      return graph.tableOf(domain).shape[0];
    case Op.At: {
      const array = graph.operand(domain, 0);
      if (graph.op(array) === Op.Table) return graph.tableOf(array).shape[graph.arity(domain) - 1] ?? 1;
      return graph.arity(array) > 0 ? longestOf(problem, graph.operand(array, 0)) : 1;
    }
    case Op.If:
      return Math.max(...[1, 2].map((branch) => longestOf(problem, graph.operand(domain, branch))));
    default:
      return graph.arity(domain) > 0 ? longestOf(problem, graph.operand(domain, 0)) : 1;
  }
}
