import { Evaluator, type Graph, isSatisfied, Kind, type Node, Op, type Value } from "../../../model/index.ts";
import { counted } from "../../core/number-text.ts";
import { type Assignment, isCollectionDecision, isPermutation, type Problem } from "../../core/problem.ts";
import { type Costs, isBetter } from "../../core/score.ts";
import type { Search, Session, Subsolver } from "../../core/subsolver.ts";
import { checkNetwork, Network } from "../../evaluation/index.ts";

const MOST_ASSIGNMENTS = 200_000;
/** A violation below this may be within the tolerance of its constraint. */
const NEAR_MISS = 0.002;

/** Tries every assignment of a tiny problem, which proves the answer whatever the operators. */
export const exhaustiveSubsolver: Subsolver = {
  name: "enumeration",
  plan(problem) {
    const count = problem.decisions.reduce(
      (product, decision) => product * valueCount(problem.graph, decision),
      1,
    );
    if (!(count <= MOST_ASSIGNMENTS)) return undefined;
    return {
      structure: counted(count, "assignment"),
      roundsAsTheModel: true,
      share: ({ index }) => (index === 0 ? 4 : 0),
      start: (session) => new Enumeration(problem, session),
    };
  },
  refusal: () => ({ reason: `there are more than ${counted(MOST_ASSIGNMENTS, "assignment")}` }),
};

function valueCount(graph: Graph, decision: Node): number {
  if (graph.typeOf(decision) === Kind.Float) return Number.POSITIVE_INFINITY;
  if (!isCollectionDecision(graph, decision)) {
    const [lower, upper] = graph.boundsOf(decision);
    return upper - lower + 1;
  }
  const size = graph.domainSizeOf(decision);
  if (graph.op(decision) === Op.SetDecision) return 2 ** size;
  let ofLength = 1;
  let total = 1;
  for (let length = 1; length <= size && ofLength <= MOST_ASSIGNMENTS; length++) {
    ofLength *= size - length + 1;
    total += ofLength;
  }
  return isPermutation(graph, decision) ? ofLength : total;
}

function valuesOf(graph: Graph, decision: Node): Value[] {
  if (!isCollectionDecision(graph, decision)) {
    const [lower, upper] = graph.boundsOf(decision);
    return Array.from({ length: upper - lower + 1 }, (_, offset) => lower + offset);
  }
  const size = graph.domainSizeOf(decision);
  const sequences: number[][] = [[]];
  for (const items of sequences) {
    const least = graph.op(decision) === Op.SetDecision ? (items.at(-1) ?? 0) : 0;
    for (let item = least; item < size; item++) if (!items.includes(item)) sequences.push([...items, item]);
  }
  return isPermutation(graph, decision) ? sequences.filter(({ length }) => length === size) : sequences;
}

/** A running total of ints stays rounded after a large term has left it. */
function hasWideSums({ graph, bounds }: Problem): boolean {
  for (let node = 0; node < graph.size; node++) {
    const isIntSum = graph.op(node) === Op.Linear && graph.typeOf(node) === Kind.Int;
    if (isIntSum && Math.max(-bounds.lower[node], bounds.upper[node]) >= 2 ** 52) return true;
  }
  return false;
}

class Enumeration implements Search {
  private readonly network: Network;
  private readonly domains: Value[][];
  private readonly digits: number[];
  private readonly reference: Evaluator;
  /** The network's values may differ from the model's at any point. */
  private readonly isRounded: boolean;
  /** The session's best may be another subsolver's, and yet be refused. */
  private best: { readonly costs: Costs; readonly assignment: Assignment } | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
  ) {
    this.domains = problem.decisions.map((decision) => valuesOf(problem.graph, decision));
    this.reference = new Evaluator(problem.graph);
    this.isRounded = problem.hasTies || hasWideSums(problem);
    this.digits = this.domains.map(() => 0);
    const start = this.domains.map(([first]) => first);
    this.network = new Network({ ...problem, start }, [...problem.violations, ...problem.objectives]);
  }

  run(): void {
    const { session, network } = this;
    do {
      network.propagate();
      network.commit();
      if (session.checked) checkNetwork(network, "enumeration");
      const costs = this.currentCosts();
      if (!this.best || isBetter(costs, this.best.costs)) {
        const assignment = network.assignment();
        this.best = { costs, assignment };
        session.offer(costs, () => assignment);
      }
      if (!this.advance()) {
        this.conclude(this.best.costs, this.best.assignment);
        return;
      }
    } while (session.proceed(1));
  }

  /** A proof must count every point that the reference evaluator accepts, so that one decides the close calls. */
  private currentCosts(): Costs {
    const { problem, network, reference } = this;
    const read = (node: Node): number => network.valueOf(node) as number;
    const violation = problem.violations.reduce((total, node) => total + read(node), 0);
    const isClose =
      this.isRounded || (violation > 0 && problem.violations.every((node) => read(node) < NEAR_MISS));
    // External functions must not be called twice for one point.
    if (!isClose || problem.graph.externals.length > 0) return [violation, ...problem.objectives.map(read)];
    for (const decision of problem.decisions) reference.assign(decision, network.valueOf(decision));
    const objectives = problem.objectives.map((node) => reference.valueOf(node) as number);
    const isFeasible =
      !objectives.some(Number.isNaN) && problem.constraints.every((node) => isSatisfied(reference, node));
    return [isFeasible ? 0 : violation || NEAR_MISS, ...objectives];
  }

  private advance(): boolean {
    const { digits, domains } = this;
    for (let place = 0; place < digits.length; place++) {
      digits[place] = (digits[place] + 1) % domains[place].length;
      this.network.assign(this.problem.decisions[place], domains[place][digits[place]]);
      if (digits[place] > 0) return true;
    }
    return false;
  }

  private conclude(costs: Costs, assignment: Assignment): void {
    const [violation, ...objectives] = costs;
    // Sending the session's best gets it refused if it is false, which makes room for this one.
    this.session.bestAssignment();
    this.session.offer(costs, () => assignment);
    if (violation > 0) this.session.proveInfeasible();
    else for (const [rank, value] of objectives.entries()) this.session.proveBound(rank, value);
  }
}
