import type { Solution } from "../model/index.ts";
import type { Conflict } from "./explanation/conflict.ts";
import { ConflictSearch, conflictLines, type Requirement, violationLines } from "./explanation/index.ts";
import { unlessInterrupted } from "./interruption.ts";
import { Coordinator } from "./portfolio/coordinator.ts";
import { Incumbent } from "./portfolio/incumbent.ts";
import { now } from "./portfolio/news.ts";
import { type Presolved, presolve } from "./presolve/index.ts";
import type { Ending, SearchRecord } from "./progress.ts";
import { Reporter } from "./reporter.ts";
import type { Hooks, Phase, Settings } from "./settings.ts";

/** Searches from the solution's values, and leaves in it the best ones found, with what was proved. */
export function solve(solution: Solution, settings: Settings, hooks: Hooks): SearchRecord {
  return new Solve(solution, settings, hooks).run();
}

/** A small set of requirements that cannot hold together; empty unless one is proved within the limits. */
export function findConflict(solution: Solution, settings: Settings, hooks: Hooks): readonly Requirement[] {
  if (solution.isFeasible()) return [];
  const timeLimit = Number.isFinite(settings.timeLimit) ? settings.timeLimit : REQUESTED_CONFLICT_SECONDS;
  const search = new ConflictSearch(solution.model, solve, { ...settings, timeLimit }, hooks);
  return solution.proof === "INCONSISTENT" || search.provesInconsistency() ? search.shrink().causes : [];
}

const REQUESTED_CONFLICT_SECONDS = 60;
const LOGGED_CONFLICT_SECONDS = 5;
const NO_FLOOR = Number.NEGATIVE_INFINITY;

class Solve {
  private readonly reporter: Reporter;
  private readonly deadline: number;
  /** By objective, as costs to minimise. */
  private readonly thresholds: number[];
  /** An objective at its threshold leaves the choice to the later ones. The last just ends the search. */
  private readonly floors: number[];
  private bounds: number[] = [];
  private threads = 1;
  private isSettled = false;

  constructor(
    private readonly solution: Solution,
    private readonly settings: Settings,
    private readonly hooks: Hooks,
  ) {
    this.reporter = new Reporter(solution, settings, hooks, () => this.publishBounds());
    this.deadline = this.reporter.startTime + 1000 * settings.timeLimit;
    this.thresholds = solution.model.objectives.map((_, rank) => {
      const threshold = settings.objectiveThresholds[rank];
      return threshold === undefined ? NO_FLOOR : this.oriented(threshold, rank);
    });
    this.floors = [...this.thresholds.slice(0, -1), NO_FLOOR];
  }

  run(): SearchRecord {
    const { solution, settings, hooks, reporter } = this;
    solution.forgetProofs();
    reporter.open();
    const presolved = unlessInterrupted(
      () => reporter.isTooLate(this.deadline),
      () => presolve(solution, this.floors),
    );
    if (presolved?.isInconsistent) solution.proof = "INCONSISTENT";
    else if (presolved) this.runPhases(presolved);
    const record = { ...reporter.close(), settings, threads: this.threads, ending: this.ending() };
    const isLogged = settings.verbosity > 0 && settings.displayedViolatedConstraints > 0;
    const isWanted = solution.proof === "INCONSISTENT" && (isLogged || hooks.wantsConflict);
    const conflict = isWanted ? this.conflict() : undefined;
    if (settings.verbosity > 0) for (const line of this.explanation(conflict)) hooks.log(line);
    return { ...record, conflict };
  }

  private ending(): Ending {
    if (this.solution.proof) return "proof";
    if (this.isSettled) return "threshold";
    return this.reporter.wantsStop() ? "request" : "limit";
  }

  private explanation(conflict: Conflict | undefined): string[] {
    const { solution } = this;
    const limit = this.settings.displayedViolatedConstraints;
    if (solution.status === "INFEASIBLE") return violationLines(solution, limit, () => this.reporter.endTime);
    return conflict && limit > 0 ? conflictLines(solution.model, conflict, limit) : [];
  }

  private conflict(): Conflict {
    const { settings } = this;
    const { model } = this.solution;
    const timeLimit = Math.min(LOGGED_CONFLICT_SECONDS, (this.deadline - now()) / 1000);
    // The log must not make the program's own functions run, which leaves presolve alone to prove things.
    const iterationLimit = model.graph.externals.length > 0 ? 0 : settings.iterationLimit;
    return new ConflictSearch(model, solve, { ...settings, timeLimit, iterationLimit }, this.hooks).shrink();
  }

  private runPhases({ problem: whole, restore }: Presolved): void {
    const { solution, settings, reporter } = this;
    const last = whole.objectives.length - 1;
    const unlimited = Number.POSITIVE_INFINITY;
    const onlyPhase: Phase = { objective: last, timeLimit: unlimited, iterationLimit: unlimited };
    let { start } = whole;
    let phaseDeadline = reporter.startTime;
    this.bounds = whole.objectives.map((objective) => whole.bounds.lower[objective]);
    for (const phase of settings.phases.length > 0 ? settings.phases : [onlyPhase]) {
      phaseDeadline = (Number.isFinite(phaseDeadline) ? phaseDeadline : now()) + 1000 * phase.timeLimit;
      const deadline = Math.min(this.deadline, phaseDeadline);
      const iterationLimit = Math.min(phase.iterationLimit, settings.iterationLimit - reporter.iterations);
      if (phase.timeLimit === 0 || deadline <= now() || iterationLimit <= 0 || reporter.wantsStop()) continue;

      reporter.emit("PHASE_STARTED");
      const count = phase.objective + 1;
      const problem = {
        ...whole,
        objectives: whole.objectives.slice(0, count),
        start,
        hasStart: solution.isAssigned,
      };
      const incumbent = new Incumbent(
        solution,
        restore,
        start,
        this.floors.slice(0, count),
        settings.checked,
      );
      const task = { problem, deadline, iterationLimit, threshold: this.thresholds[phase.objective] };
      const coordinator = new Coordinator(task, incumbent, this.bounds, settings, reporter);
      coordinator.run();
      this.threads = Math.max(this.threads, coordinator.threadsUsed);
      this.isSettled = coordinator.isSettled() && this.thresholds.some(Number.isFinite);
      start = incumbent.confirmed.assignment;
      const isExact = phase.objective === last && this.floors.every((floor) => floor === NO_FLOOR);
      if (isExact && coordinator.isOptimal()) solution.proof = "OPTIMAL";
      else if (coordinator.isInfeasible && !solution.isFeasible()) solution.proof = "INCONSISTENT";
      this.publishBounds();
      reporter.emit("PHASE_ENDED");
      if (solution.proof) return;
    }
  }

  private publishBounds(): void {
    const { solution } = this;
    const firstFloored = this.floors.findIndex((floor) => floor !== NO_FLOOR);
    const bounds = firstFloored < 0 ? this.bounds : this.bounds.slice(0, firstFloored);
    const isSharp = solution.proof === "OPTIMAL" && this.settings.gapLimit === 0;
    solution.bounds = isSharp
      ? solution.objectiveValues()
      : bounds.map((bound, rank) => this.oriented(bound, rank));
  }

  /** Turns an objective's value into a cost, or back. */
  private oriented(value: number, rank: number): number {
    return this.solution.model.objectives[rank].maximize ? 0 - value : value;
  }
}
