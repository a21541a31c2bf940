import type { Solution } from "../model/index.ts";
import type { SlowLines } from "./core/account.ts";
import type { Hooks } from "./core/hooks.ts";
import { Incumbent } from "./core/incumbent.ts";
import { unlessInterrupted } from "./core/interruption.ts";
import { now } from "./core/message.ts";
import type { Ending, SearchRecord } from "./core/progress.ts";
import type { Conflict, Requirement } from "./core/requirements.ts";
import type { Phase, Settings } from "./core/settings.ts";
import { ConflictSearch, conflictLines, slowLinesOf, violationLines } from "./explain/index.ts";
import { Coordinator } from "./portfolio/coordinator.ts";
import { Reporter } from "./portfolio/reporter.ts";
import { RoundedInts } from "./portfolio/rounded-ints.ts";
import { floorsOf, NO_FLOOR, thresholdsOf } from "./presolve/floors.ts";
import { type Presolved, presolve } from "./presolve/index.ts";

/** Searches from the solution's values, and leaves in it the best ones found, with what was proved. */
export function solve(solution: Solution, settings: Settings, hooks: Hooks): SearchRecord {
  return new Solve(solution, settings, hooks).run();
}

/** A small set of requirements that cannot hold together; empty unless one is proved within the limits. */
export function findConflict(solution: Solution, settings: Settings, hooks: Hooks): readonly Requirement[] {
  const seconds = Number.isFinite(settings.timeLimit) ? settings.timeLimit : REQUESTED_CONFLICT_SECONDS;
  const deadline = now() + 1000 * seconds;
  const isTooLate = (): boolean => now() >= deadline || hooks.shouldStop();
  if (unlessInterrupted(isTooLate, () => solution.isFeasible())) return [];
  const timeLimit = (deadline - now()) / 1000;
  const search = new ConflictSearch(solution.model, solve, { ...settings, timeLimit }, hooks);
  return solution.proof === "INCONSISTENT" || search.provesInconsistency() ? search.shrink().causes : [];
}

const REQUESTED_CONFLICT_SECONDS = 60;
const LOGGED_CONFLICT_SECONDS = 5;
const SLOW_LINES_MILLISECONDS = 250;
/** Of the time that is left. */
const SLOW_LINES_SHARE = 0.05;

class Solve {
  private readonly reporter: Reporter;
  private readonly deadline: number;
  /** By objective, as costs to minimise. */
  private readonly thresholds: number[];
  private readonly floors: number[];
  private bounds: number[] = [];
  private roundedInts: RoundedInts | undefined;
  private threads = 1;
  private isSettled = false;
  /** Set once a solution was refused: presolve's rounding may be to blame, and with it every proof so far. */
  private isLiteral = false;

  constructor(
    private readonly solution: Solution,
    private readonly settings: Settings,
    private readonly hooks: Hooks,
  ) {
    this.reporter = new Reporter(solution, settings, hooks, () => this.publishBounds());
    this.deadline = this.reporter.deadline;
    this.thresholds = thresholdsOf(solution.model, settings);
    this.floors = floorsOf(solution.model, settings);
  }

  run(): SearchRecord {
    const { solution, settings, hooks, reporter } = this;
    solution.forgetProofs();
    reporter.open();
    this.runPhases();
    this.roundedInts?.withdrawFrom(solution);
    if (!solution.proof) this.isFeasible();
    const warning = this.roundedInts?.warningOn(solution);
    if (warning) reporter.warn(warning);
    const record = { ...reporter.close(), settings, threads: this.threads, ending: this.ending() };
    const isLogged = settings.verbosity > 0 && settings.displayedViolatedConstraints > 0;
    const isWanted = solution.proof === "INCONSISTENT" && (isLogged || hooks.wantsExplanation);
    const conflict = isWanted ? this.conflict() : undefined;
    if (settings.verbosity > 0) for (const line of this.explanation(conflict)) hooks.log(line);
    return { ...record, conflict };
  }

  /** Values that cannot be evaluated in the time left count as no solution, and nothing asks again. */
  private isFeasible(): boolean {
    const { solution } = this;
    const isFeasible = this.reporter.withinGrace(() => solution.isFeasible());
    if (isFeasible === undefined) solution.isUnchecked = true;
    return isFeasible ?? false;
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

  /** Presolves from the solution's values, and forgets earlier bounds. Undefined if there is nothing to search. */
  private prepare(): Presolved | undefined {
    const { solution, reporter } = this;
    this.bounds = [];
    this.publishBounds();
    const presolved = unlessInterrupted(
      () => reporter.isTooLate(this.deadline),
      () => {
        this.roundedInts ??= new RoundedInts(solution.model);
        return presolve(solution, this.floors, this.isLiteral);
      },
    );
    if (presolved?.isInconsistent) {
      if (!solution.isAssigned || !this.isFeasible()) solution.proof = "INCONSISTENT";
      return undefined;
    }
    if (presolved) {
      const { objectives, bounds } = presolved.problem;
      this.bounds = objectives.map((objective) => bounds.lower[objective]);
    }
    return presolved;
  }

  private runPhases(): void {
    const { solution, settings, reporter } = this;
    const unlimited = Number.POSITIVE_INFINITY;
    const objective = solution.model.objectives.length - 1;
    const onlyPhase: Phase = { objective, timeLimit: unlimited, iterationLimit: unlimited };
    let presolved = this.prepare();
    let phaseDeadline = reporter.startTime;
    let phaseIterationEnd = 0;
    for (const phase of settings.phases.length > 0 ? settings.phases : [onlyPhase]) {
      if (!presolved || solution.proof) return;
      phaseDeadline = (Number.isFinite(phaseDeadline) ? phaseDeadline : now()) + 1000 * phase.timeLimit;
      const deadline = Math.min(this.deadline, phaseDeadline);
      phaseIterationEnd =
        (Number.isFinite(phaseIterationEnd) ? phaseIterationEnd : reporter.iterations) + phase.iterationLimit;
      const lastIteration = Math.min(phaseIterationEnd, settings.iterationLimit);
      const mayGoOn = (): boolean =>
        now() < deadline && reporter.iterations < lastIteration && !reporter.wantsStop();
      if (phase.timeLimit === 0 || phase.iterationLimit === 0 || !mayGoOn()) continue;

      if (phase === settings.phases.at(-1)) reporter.deadline = deadline;
      reporter.emit("PHASE_STARTED");
      presolved = this.search(presolved, phase, deadline, lastIteration);
      if (!presolved) {
        this.isLiteral = true;
        presolved = this.prepare();
        if (presolved && mayGoOn()) presolved = this.search(presolved, phase, deadline, lastIteration);
      }
      this.publishBounds();
      reporter.emit("PHASE_ENDED");
    }
  }

  /** Returns the problem with its new start, or undefined if it led to a solution that the model refuses. */
  private search(
    presolved: Presolved,
    phase: Phase,
    deadline: number,
    lastIteration: number,
  ): Presolved | undefined {
    const { solution, settings, reporter } = this;
    const { problem: whole, restore } = presolved;
    const count = phase.objective + 1;
    const incumbent = new Incumbent(
      solution,
      restore,
      whole.start,
      this.floors.slice(0, count),
      settings.checked,
      (work) => reporter.withinGrace(work),
    );
    const task = {
      problem: { ...whole, objectives: whole.objectives.slice(0, count), hasStart: solution.isAssigned },
      deadline,
      iterationLimit: lastIteration - reporter.iterations,
      threshold: this.thresholds[phase.objective],
      isWary: this.isLiteral,
    };
    const coordinator = new Coordinator(task, incumbent, this.bounds, settings, reporter);
    coordinator.run(this.slowLines({ ...presolved, problem: task.problem }, coordinator));
    this.threads = Math.max(this.threads, coordinator.threadsUsed);
    if (coordinator.isMisled) return undefined;
    this.isSettled = coordinator.isSettled() && this.thresholds.some(Number.isFinite);
    const isExact = count === whole.objectives.length && this.floors.every((floor) => floor === NO_FLOOR);
    if (isExact && coordinator.isOptimal()) solution.proof = "OPTIMAL";
    else if (coordinator.isInfeasible && !this.isFeasible()) solution.proof = "INCONSISTENT";
    return { ...presolved, problem: { ...whole, start: incumbent.confirmed.assignment } };
  }

  /** Left out when finding them would delay the search. */
  private slowLines(presolved: Presolved, { plans, layout }: Coordinator): SlowLines | undefined {
    if (this.settings.verbosity === 0 && !this.hooks.wantsExplanation) return undefined;
    const start = now();
    const deadline = start + Math.min(SLOW_LINES_MILLISECONDS, SLOW_LINES_SHARE * (this.deadline - start));
    return unlessInterrupted(
      () => this.reporter.isTooLate(deadline),
      () => slowLinesOf(this.solution.model, presolved, plans, layout.count),
    );
  }

  private publishBounds(): void {
    const { solution } = this;
    const firstFloored = this.floors.findIndex((floor) => floor !== NO_FLOOR);
    const bounds = firstFloored < 0 ? this.bounds : this.bounds.slice(0, firstFloored);
    const isSharp = solution.proof === "OPTIMAL" && this.settings.gapLimit === 0;
    solution.bounds = isSharp
      ? solution.objectiveValues()
      : bounds.map((bound, rank) => this.oriented(bound, rank));
    this.roundedInts?.withdrawFrom(solution);
  }

  /** Turns an objective's value into a cost, or back. */
  private oriented(value: number, rank: number): number {
    return this.solution.model.objectives[rank].maximize ? 0 - value : value;
  }
}
