import { isIntegral, type Solution, type Value } from "../../model/index.ts";
import { type Candidate, now } from "./message.ts";
import type { Assignment } from "./problem.ts";
import { areClose, type Costs, isBetter } from "./score.ts";

/** If the best candidate is refused, so many earlier ones are there to fall back on. */
const MOST_WAITING = 8;
const NODES_CONFIRMED_PER_MILLISECOND = 3000;

/** The best solution. It reaches the program only once the reference evaluator has confirmed it. */
export class Incumbent {
  confirmed: Candidate;
  /** Milliseconds that a confirmation takes: estimated, until one of a feasible solution was timed. */
  confirmationTime: number;
  /** Whether the reference evaluator has contradicted a subsolver, which puts the subsolvers' proofs in doubt. */
  hasRefused = false;
  private waiting: Candidate[] = [];

  constructor(
    private readonly solution: Solution,
    /** Gives the values of the model's own decisions. */
    private readonly restore: (assignment: Assignment) => Value[],
    start: Assignment,
    /** For each objective that counts, the cost below which it makes no difference. */
    private readonly floors: readonly number[],
    private readonly checked: boolean,
    /** Runs an evaluation, and gives undefined if a limit cuts it short. */
    private readonly inTime: <Result>(work: () => Result) => Result | undefined = (work) => work(),
  ) {
    this.confirmationTime = solution.model.graph.size / NODES_CONFIRMED_PER_MILLISECOND;
    const costs = (solution.isAssigned && inTime(() => this.referenceCosts())) || this.worstCosts();
    this.confirmed = { costs, assignment: start, subsolver: "" };
  }

  get latest(): Candidate {
    return this.waiting.at(-1) ?? this.confirmed;
  }

  /** Returns whether the candidate is the best so far. */
  consider(candidate: Candidate): boolean {
    if (!isBetter(candidate.costs, this.latest.costs)) return false;
    if (this.waiting.push(candidate) > MOST_WAITING) this.waiting.shift();
    return true;
  }

  /** Writes the best candidate that holds up into the solution. Returns false unless it was the latest. */
  confirm(): boolean {
    const { latest, waiting } = this;
    if (waiting.length === 0) return true;
    const start = now();
    this.waiting = [];
    // Going back must cost no evaluation, for which there may be no time left.
    const goBack = this.solution.save();
    if (!waiting.reverse().some((candidate) => this.inTime(() => this.admit(candidate)))) goBack();
    if (latest.costs[0] === 0) this.confirmationTime = now() - start;
    return this.confirmed === latest;
  }

  private admit(candidate: Candidate): boolean {
    this.write(this.restore(candidate.assignment));
    const claimed = candidate.costs;
    const actual = claimed[0] === 0 ? this.referenceCosts() : claimed;
    const agrees = actual.every((cost, rank) => this.isSame(cost, claimed[rank], rank));
    if (!agrees && this.checked) {
      throw new Error(
        `The subsolver ${candidate.subsolver} claimed costs of ${claimed}, which are ${actual}.`,
      );
    }
    // An external function may give another value at each call.
    const mayBeNoise = actual[0] === 0 && this.solution.model.graph.externals.length > 0;
    this.hasRefused ||= !agrees && !mayBeNoise;
    if (!agrees && !isBetter(actual, this.confirmed.costs)) return false;
    this.confirmed = agrees ? candidate : { ...candidate, costs: actual };
    return true;
  }

  /** Rank 0 is the violation. Ints have no rounding to forgive, however large. */
  private isSame(actual: number, claimed: number, rank: number): boolean {
    const { graph, objectives } = this.solution.model;
    const isWhole = rank > 0 && isIntegral(graph.typeOf(objectives[rank - 1].node));
    return isWhole && Number.isSafeInteger(actual)
      ? Math.abs(actual - claimed) < 0.5
      : areClose(actual, claimed);
  }

  private write(values: readonly Value[]): void {
    const { solution } = this;
    solution.model.decisions.forEach((decision, index) => {
      solution.assign(decision, values[index]);
    });
  }

  private referenceCosts(): Costs {
    const { solution } = this;
    if (!solution.isFeasible()) return this.worstCosts();
    const values = solution.objectiveValues();
    const cost = (floor: number, rank: number): number =>
      Math.max(floor, solution.model.objectives[rank].maximize ? -values[rank] : values[rank]);
    return [0, ...this.floors.map(cost)];
  }

  private worstCosts(): Costs {
    return Array(this.floors.length + 1).fill(Number.POSITIVE_INFINITY);
  }
}
