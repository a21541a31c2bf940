import { isIntegral, Kind, type Node, type Value } from "../../../model/index.ts";
import { now } from "../../core/message.ts";
import type { Assignment, Problem } from "../../core/problem.ts";
import type { Session } from "../../core/subsolver.ts";
import { Network } from "../../evaluation/index.ts";
import { FormAnalysis, type Linearisation, linearise, RowKind } from "../../structure/linear/index.ts";
import type { LinearSolver, Request } from "./highs.ts";

/** Tried in turn until the model accepts the floats. */
const MARGINS: readonly Request["margins"][] = [
  {},
  { [RowKind.Strict]: 2e-8 },
  { [RowKind.Strict]: 1e-6, [RowKind.Rounded]: 2e-8 },
];
/** Costs this close are equal but for rounding, and must not keep a later objective from improving. */
const SAME_COST = 1e-10;
const FEW_PIECES = 30;
const MOST_SIDE_SECONDS = 2;

/** Carries solutions between HiGHS's columns and the session. Costs are never taken from HiGHS. */
export class Solutions {
  /** How many of the offers were the best so far. */
  improvements = 0;
  readonly hasFloats: boolean;
  /** Solving for the floats alone would be a hard program too. */
  readonly hasHardFloats: boolean;
  private readonly network: Network;
  private waited = 0;

  constructor(
    private readonly problem: Problem,
    private readonly session: Session,
    private readonly solver: LinearSolver,
  ) {
    this.network = new Network(problem, [...problem.violations, ...problem.objectives]);
    const isFloat = (decision: Node): boolean => problem.graph.typeOf(decision) === Kind.Float;
    this.hasFloats = problem.decisions.some(isFloat);
    this.hasHardFloats =
      this.hasFloats && new FormAnalysis(problem, (decision) => !isFloat(decision)).looseness > FEW_PIECES;
  }

  /** Lets the session look at its clock and its messages. Returns whether the search goes on. */
  attend(): boolean {
    this.session.proceed(1);
    this.session.proceed(0);
    return !this.session.isOver;
  }

  /** The same, and lets the other subsolvers have their turns. Only for solves that may last to the end. */
  attendInTurns(): boolean {
    if (this.attend() && !this.session.proceed(0)) {
      const start = now();
      this.session.awaitTurn();
      this.waited += now() - start;
    }
    return !this.session.isOver;
  }

  /** A clock that stands still during the turns of others. */
  get seconds(): number {
    return (now() - this.waited) / 1000;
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

  /** Offers what HiGHS found. Its floats are solved for again if the model refuses them or may have better ones. */
  adopt(part: Linearisation, values: Float64Array, base: Assignment, ceilings: readonly number[]): void {
    const assignment = this.decode(part, values, base);
    const isFeasible = this.offer(assignment);
    if (!this.hasFloats || (isFeasible && part.isExact)) return;
    if (this.hasHardFloats) this.offerBestFloats(withIntsAt(part, values), assignment, ceilings.length);
    else this.solveForFloats(assignment, ceilings);
  }

  /** Offers the best floats for the assignment's other decisions. Many floats with pieces each stay on their piece. */
  solveForFloats(assignment: Assignment, ceilings: readonly number[]): void {
    const { problem } = this;
    const rank = ceilings.length;
    const fixed = new Map<Node, Value>();
    problem.decisions.forEach((decision, index) => {
      if (problem.graph.typeOf(decision) !== Kind.Float) fixed.set(decision, assignment[index]);
    });
    const floats = linearise(problem, fixed, ceilings);
    const pieces = this.hasHardFloats ? this.encode(floats, assignment, rank) : undefined;
    this.offerBestFloats(pieces ? withIntsAt(floats, pieces) : floats, assignment, rank);
  }

  private offerBestFloats(floats: Linearisation, assignment: Assignment, rank: number): void {
    for (const margins of MARGINS) {
      const { values } = this.solver.solve({
        ...this.sideRequest(),
        program: floats.program,
        objective: floats.objectives[rank],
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

/** The linear program that is left once every int has its value. */
function withIntsAt(part: Linearisation, values: Float64Array): Linearisation {
  const { columnLower, columnUpper, isInteger } = part.program;
  const held = (bound: number, column: number): number =>
    isInteger[column] ? Math.round(values[column]) : bound;
  const program = {
    ...part.program,
    columnLower: columnLower.map(held),
    columnUpper: columnUpper.map(held),
    isInteger: isInteger.map(() => false),
  };
  return { ...part, program };
}
