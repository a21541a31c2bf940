import { Graph, Kind, type Node, Op } from "../../model/index.ts";
import type { Candidate, Message } from "../core/message.ts";
import type { Assignment, Problem } from "../core/problem.ts";
import { Network } from "../evaluation/index.ts";
import { MIXED, soleDependencies } from "../structure/expressions/dependencies.ts";
import { linearSubsolver } from "../subsolvers/mip/index.ts";
import { Pool } from "./pool.ts";
import type { WorkerSettings } from "./worker.ts";

export interface Part {
  readonly problem: Problem;
  /** So many of the first objectives are the model's own. One more may follow, which only guides the search. */
  readonly exactRanks: number;
}

/** The constraints and objective terms that call no external function. Undefined if they are nothing for HiGHS. */
export function partWithoutExternals(whole: Problem): Part | undefined {
  const labels = soleDependencies(whole.graph, (node) =>
    whole.graph.op(node) === Op.External ? MIXED : undefined,
  );
  const isFree = (node: Node): boolean => labels[node] !== MIXED;
  const constraints = whole.constraints.filter(isFree);
  if (constraints.length === 0) return undefined;
  const graph = Graph.from(whole.graph.share());
  const calling = whole.objectives.findIndex((objective) => !isFree(objective));
  const objectives = whole.objectives.slice(0, calling < 0 ? undefined : calling);
  const exactRanks = objectives.length;
  if (calling >= 0) {
    const objective = whole.objectives[calling];
    const [offset, ...pairs] =
      graph.op(objective) === Op.Linear ? graph.operands(objective) : [graph.constant(0)];
    // Coefficients and terms alternate.
    const kept = pairs.filter((_, position) => isFree(pairs[position | 1]));
    objectives.push(graph.append(Op.Linear, Kind.Float, [offset, ...kept]));
  }
  const extended = <Cells extends Float64Array | Uint8Array>(
    known: Cells,
    cells: Cells,
    rest: number,
  ): Cells => {
    cells.fill(rest).set(known.subarray(0, whole.graph.size));
    return cells;
  };
  const bounds = {
    lower: extended(whole.bounds.lower, new Float64Array(graph.size), Number.NEGATIVE_INFINITY),
    upper: extended(whole.bounds.upper, new Float64Array(graph.size), Number.POSITIVE_INFINITY),
    partial: extended(whole.bounds.partial, new Uint8Array(graph.size), 0),
  };
  const problem = {
    ...whole,
    graph,
    bounds,
    constraints,
    objectives,
    violations: whole.violations.filter(isFree),
  };
  return linearSubsolver.plan(problem) && { problem, exactRanks };
}

/**
 * HiGHS beside external functions, which only the program's thread can call. A thread solves the part without them,
 * and its solutions are proposals that the whole model judges. The part's proofs hold for the whole, which is narrower.
 */
export class LinearPart {
  private readonly pool: Pool;
  private network: Network | undefined;
  private proposal: Assignment | undefined;

  constructor(
    private readonly whole: Problem,
    { problem, exactRanks }: Part,
    settings: WorkerSettings,
    send: (message: Message, sender: unknown) => void,
    onFailure: (reason: string) => void,
  ) {
    const receive = (message: Message, sender: unknown): void => {
      if (message.kind === "solution") {
        if (message.candidate.costs[0] === 0) this.proposal = message.candidate.assignment;
      } else if (message.kind !== "bound" || message.rank < exactRanks) send(message, sender);
    };
    this.pool = new Pool(problem, [{ ...settings, subsolvers: ["mip"] }], receive, onFailure);
  }

  /** The latest proposal at the whole model's costs, if there is a new one. */
  nextCandidate(): Candidate | undefined {
    this.pool.listen();
    const { whole, proposal: assignment } = this;
    if (!assignment) return undefined;
    this.proposal = undefined;
    this.network ??= new Network(whole, [...whole.violations, ...whole.objectives]);
    const { network } = this;
    network.load(assignment);
    const read = (node: Node): number => network.valueOf(node) as number;
    const violation = whole.violations.reduce((total, node) => total + read(node), 0);
    return { costs: [violation, ...whole.objectives.map(read)], assignment, subsolver: "mip" };
  }

  terminate(): void {
    this.pool.terminate();
  }
}
