import { isIntegral, Kind, type Node, type Value } from "../../../model/index.ts";
import type { Assignment, Problem } from "../../core/problem.ts";
import type { Session } from "../../core/subsolver.ts";
import { Network } from "../../evaluation/index.ts";
import { type Linearisation, linearise, RowKind } from "../../structure/linear/index.ts";
import type { LinearSolver, Request } from "./highs.ts";

/** Tried in turn until the model accepts the floats. */
const MARGINS: readonly Request["margins"][] = [
  {},
  { [RowKind.Strict]: 2e-8 },
  { [RowKind.Strict]: 1e-6, [RowKind.Rounded]: 2e-8 },
];
/** Costs this close are equal but for rounding, and must not keep a later objective from improving. */
const SAME_COST = 1e-10;
const MOST_SIDE_SECONDS = 2;

/** Carries solutions between HiGHS's columns and the session. Costs are never taken from HiGHS. */
export class Solutions {
  /** How many of the offers were the best so far. */
  improvements = 0;
  readonly hasFloats: boolean;
  private readonly network: Network;

  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
    private readonly solver: LinearSolver,
  ) {
    this.network = new Network(problem, [...problem.violations, ...problem.objectives]);
    this.hasFloats = problem.decisions.some((decision) => problem.graph.typeOf(decision) === Kind.Float);
  }

  /** Lets the session look at its clock and its messages. Returns whether the search goes on. */
  attend(): boolean {
    this.session.proceed(1);
    this.session.proceed(0);
    return !this.session.isOver;
  }

  /** Decisions without a column keep their value in `base`. */
  decode({ columnOf }: Linearisation, values: Float64Array, base: Assignment): Assignment {
    const { graph, decisions } = this.problem;
    return decisions.map((decision, index) => {
      const column = columnOf.get(decision);
      if (column === undefined) return base[index];
      const [lower, upper] = graph.boundsOf(decision);
      const value = isIntegral(graph.typeOf(decision)) ? Math.round(values[column]) : values[column];
      return Math.max(lower, Math.min(upper, value)) + 0;
    });
  }

  /** A value for every column, if the assignment is feasible. */
  encode(
    { program, columnOf, objectives }: Linearisation,
    assignment: Assignment,
    rank: number,
  ): Float64Array | undefined {
    const [columnLower, columnUpper] = [[...program.columnLower], [...program.columnUpper]];
    this.problem.decisions.forEach((decision, index) => {
      const column = columnOf.get(decision);
      if (column !== undefined) columnLower[column] = columnUpper[column] = assignment[index] as number;
    });
    if (columnOf.size === columnLower.length) return Float64Array.from(columnLower);
    return this.solver.solve({
      ...this.sideRequest(),
      program: { ...program, columnLower, columnUpper },
      objective: objectives[rank],
    }).values;
  }

  /** Returns whether the assignment is feasible. */
  offer(assignment: Assignment): boolean {
    const { problem, network, session } = this;
    network.load(assignment);
    const read = (node: Node): number => network.valueOf(node) as number;
    const violation = problem.violations.reduce((total, node) => total + read(node), 0);
    const costs = problem.objectives.map((objective, rank) => {
      const [cost, best] = [read(objective), session.bestCosts[rank + 1]];
      const isRounded = !isIntegral(problem.graph.typeOf(objective));
      return isRounded && Math.abs(cost - best) <= SAME_COST * Math.abs(cost) ? best : cost;
    });
    if (session.offer([violation, ...costs], () => assignment)) {
      this.improvements++;
      // This sends it now: the thread may be ended before HiGHS calls back again.
      session.bestAssignment();
    }
    return violation === 0;
  }

  /** Offers the best floats for the assignment's other decisions. */
  solveForFloats(assignment: Assignment, ceilings: readonly number[]): void {
    const { problem } = this;
    const fixed = new Map<Node, Value>();
    problem.decisions.forEach((decision, index) => {
      if (problem.graph.typeOf(decision) !== Kind.Float) fixed.set(decision, assignment[index]);
    });
    const floats = linearise(problem, fixed, ceilings);
    for (const margins of MARGINS) {
      const { values } = this.solver.solve({
        ...this.sideRequest(),
        program: floats.program,
        objective: floats.objectives[ceilings.length],
        options: { primal_feasibility_tolerance: 1e-9, mip_feasibility_tolerance: 1e-9 },
        margins,
      });
      if (values === undefined) return;
      const before = this.improvements;
      const isFeasible = this.offer(this.decode(floats, values, assignment));
      const mayHaveTied = floats.program.rowKinds.includes(RowKind.Strict) && this.improvements === before;
      if (isFeasible && !mayHaveTied) return;
    }
  }

  private sideRequest(): Pick<Request, "seconds" | "gap" | "onProgress"> {
    return {
      seconds: Math.min(MOST_SIDE_SECONDS, this.session.secondsLeft),
      gap: 1e-9,
      onProgress: () => this.attend(),
    };
  }
}
