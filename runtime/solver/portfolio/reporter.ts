import type { Solution } from "../../model/index.ts";
import type { SlowLines } from "../core/account.ts";
import type { Hooks, SolverEvent } from "../core/hooks.ts";
import { uninterrupted, unlessInterrupted } from "../core/interruption.ts";
import { type Candidate, now } from "../core/message.ts";
import type { Progress, SearchRecord, Statistics } from "../core/progress.ts";
import type { Settings } from "../core/settings.ts";
import type { NamedPlan } from "../core/subsolver.ts";
import { History } from "./history.ts";
import { closingLine, effortLine, openingLines, progressLine, subsolverLines } from "./log-lines.ts";

const PERIODIC_EVENTS: readonly SolverEvent[] = ["DISPLAY", "TIME_TICKED", "ITERATION_TICKED"];
const MILLISECONDS_BETWEEN_PULSES = { changed: 50, unchanged: 200 };
/** How long after a time limit or Ctrl-C a solution may still be confirmed. */
const GRACE_MILLISECONDS = 500;

type Standing = Pick<Candidate, "costs" | "subsolver">;

/** Keeps the program informed during a search: the log, the observer, and callbacks at their intervals. */
export class Reporter {
  readonly startTime = now();
  iterations = 0;
  /** Stays true when a callback throws. */
  isInCallback = false;
  /** When the search has to end. The last phase may bring it forward. */
  deadline: number;
  private interruptedAt = Number.POSITIVE_INFINITY;
  private nextDisplay: number;
  private nextTimeTick: number;
  private nextIterationTick: number;
  private hasAnnounced = false;
  private readonly history = new History();
  private best: Standing = { costs: [Number.POSITIVE_INFINITY], subsolver: "" };
  private pulsedAt = this.startTime;
  private hasChanged = false;

  constructor(
    private readonly solution: Solution,
    private readonly settings: Settings,
    private readonly hooks: Hooks,
    /** Brings the solution's bounds up to date. */
    private readonly publishBounds: () => void,
  ) {
    const ofPhases = settings.phases.reduce((sum, { timeLimit }) => sum + timeLimit, 0);
    const seconds = settings.phases.length > 0 ? Math.min(settings.timeLimit, ofPhases) : settings.timeLimit;
    this.deadline = this.startTime + 1000 * seconds;
    const unless = (isWanted: boolean, moment: number): number =>
      isWanted ? moment : Number.POSITIVE_INFINITY;
    const displays = settings.verbosity > 0 || hooks.listensTo("DISPLAY");
    this.nextDisplay = unless(displays, this.startTime + 1000 * settings.timeBetweenDisplays);
    this.nextTimeTick = unless(
      hooks.listensTo("TIME_TICKED"),
      this.startTime + 1000 * settings.timeBetweenTicks,
    );
    this.nextIterationTick = unless(hooks.listensTo("ITERATION_TICKED"), settings.iterationsBetweenTicks);
  }

  get statistics(): Statistics {
    return { iterations: this.iterations, seconds: (now() - this.startTime) / 1000 };
  }

  /** The deadline, or the moment of Ctrl-C if that came first. */
  get endTime(): number {
    if (this.hooks.isInterrupted?.()) this.interruptedAt = Math.min(this.interruptedAt, now());
    return Math.min(this.deadline, this.interruptedAt);
  }

  /** Whether the program may look at the solution during `report`. */
  get callsBack(): boolean {
    return PERIODIC_EVENTS.some((event) => this.hooks.listensTo(event));
  }

  open(): void {
    this.log(() => openingLines(this.solution.model, this.settings, this.hooks.hearsCtrlC ?? false));
  }

  beginPhase(plans: readonly NamedPlan[], start: Standing, slow: SlowLines | undefined): void {
    this.history.register(plans);
    if (slow) this.history.noteSlowLines(slow.subsolver, slow.findings);
    if (!this.hasAnnounced) this.log(() => this.history.subsolvers.flatMap(subsolverLines));
    this.hasAnnounced = true;
    // A phase starts from the solution of the one before, which keeps its finder.
    this.best = { costs: start.costs, subsolver: this.best.subsolver };
    this.noteChange();
  }

  close(): Pick<SearchRecord, keyof Statistics | "history" | "subsolvers"> {
    const { solution, settings, history } = this;
    const { status } = solution;
    const isFeasible = status === "FEASIBLE" || status === "OPTIMAL";
    const violation = isFeasible ? 0 : this.best.costs[0] || Number.POSITIVE_INFINITY;
    const last = { ...this.progressWith(isFeasible ? solution.objectiveValues() : []), status, violation };
    history.add(last);
    this.hooks.onProgress?.(last);
    const { points, subsolvers } = history;
    if (settings.verbosity > 1) this.log(() => subsolvers.map(effortLine));
    this.log(() => [closingLine(last, settings)]);
    return { iterations: last.iterations, seconds: last.seconds, history: points, subsolvers };
  }

  warn(message: string): void {
    if (this.settings.warningLevel > 0) this.hooks.log(message);
  }

  addEffort(effort: Statistics & { subsolver: string }): void {
    this.iterations += effort.iterations;
    this.history.addEffort(effort.subsolver, effort);
  }

  noteSolution(best: Standing): void {
    this.best = best;
    this.history.credit(best.subsolver, "improvements");
    this.noteChange();
  }

  noteBound(subsolver: string): void {
    this.history.credit(subsolver, "bounds");
    this.noteChange();
  }

  /** The solutions after this one did not hold up. */
  retractTo(confirmed: Standing): void {
    this.best = confirmed;
    this.history.retractTo(this.progress, this.solution.model.objectives);
    this.noteChange();
  }

  /** Tells the observer, if that is due. It confirms and flushes nothing, so it cannot alter the search. */
  pulse(time: number): void {
    const pause = MILLISECONDS_BETWEEN_PULSES[this.hasChanged ? "changed" : "unchanged"];
    if (!this.hooks.onProgress || time < this.pulsedAt + pause) return;
    this.pulsedAt = time;
    this.hasChanged = false;
    this.isInCallback = true;
    uninterrupted(() => this.hooks.onProgress?.(this.progress));
    this.isInCallback = false;
  }

  /** For work that cannot pause, such as presolve: it keeps the observer informed meanwhile. */
  isTooLate(deadline: number): boolean {
    const time = now();
    this.pulse(time);
    return time >= deadline || this.wantsStop();
  }

  /** For the evaluation of a solution, which may go on a little after the search. Undefined if it was cut short. */
  withinGrace<Result>(work: () => Result): Result | undefined {
    return unlessInterrupted(() => now() >= this.endTime + GRACE_MILLISECONDS, work);
  }

  wantsStop(): boolean {
    return this.hooks.shouldStop();
  }

  isDue(time: number, unreportedIterations: number): boolean {
    return (
      time >= Math.min(this.nextDisplay, this.nextTimeTick) ||
      this.iterationsUntilDue(unreportedIterations) <= 0
    );
  }

  iterationsUntilDue(unreportedIterations: number): number {
    return this.nextIterationTick - this.iterations - unreportedIterations;
  }

  /** Does what is due. */
  report(): void {
    const { settings, hooks, startTime, iterations } = this;
    const time = now();
    const after = (position: number, period: number): number => (Math.floor(position / period) + 1) * period;
    this.publishBounds();
    if (time >= this.nextDisplay) {
      this.nextDisplay = startTime + after(time - startTime, 1000 * settings.timeBetweenDisplays);
      if (settings.verbosity > 0) (hooks.logProgress ?? hooks.log)(progressLine(this.progress, settings));
      this.emit("DISPLAY");
    }
    if (time >= this.nextTimeTick) {
      this.nextTimeTick = startTime + after(time - startTime, 1000 * settings.timeBetweenTicks);
      this.emit("TIME_TICKED");
    }
    if (iterations >= this.nextIterationTick) {
      this.nextIterationTick = after(iterations, settings.iterationsBetweenTicks);
      this.emit("ITERATION_TICKED");
    }
  }

  emit(event: SolverEvent): void {
    if (!this.hooks.listensTo(event)) return;
    this.isInCallback = true;
    uninterrupted(() => this.hooks.onEvent(event, this.statistics));
    this.isInCallback = false;
  }

  private get progress(): Progress {
    const [violation, ...costs] = this.best.costs;
    const { objectives } = this.solution.model;
    const values = costs.map((cost, rank) => (objectives[rank].maximize ? 0 - cost : cost));
    this.publishBounds();
    return this.progressWith(violation === 0 ? values : []);
  }

  private progressWith(values: readonly number[]): Progress {
    const { solution, best } = this;
    const [violation] = best.costs;
    const objectives = solution.model.objectives.map((_, rank) => ({
      value: values[rank] ?? Number.NaN,
      bound: solution.boundOf(rank),
    }));
    const status = violation === 0 ? "FEASIBLE" : "INFEASIBLE";
    return { ...this.statistics, status, violation, objectives, subsolver: best.subsolver };
  }

  private noteChange(): void {
    this.history.add(this.progress);
    this.hasChanged = true;
  }

  private log(lines: () => string[]): void {
    if (this.settings.verbosity > 0) for (const line of lines()) this.hooks.log(line);
  }
}
