import { interrupts } from "../../host/interrupts.ts";
import { flushOutputs, stdout } from "../../host/output.ts";
import { Solution } from "../../model/index.ts";
import {
  findConflict,
  type Hooks,
  type Settings,
  type SolverEvent,
  type Statistics,
  solve,
} from "../../solver/index.ts";
import {
  activate,
  apply,
  type Callable,
  NativeObject,
  parameterCount,
  type Type,
  Workspace,
} from "../../values/index.ts";
import { session } from "../session/session.ts";
import { fail } from "./catalogue.ts";
import { Inconsistency } from "./inconsistency.ts";
import { startFromKnownPoints } from "./known-points.ts";
import { ModelView } from "./model-view.ts";
import { optimizerType } from "./optimizer-type.ts";
import { Parameters } from "./parameters.ts";
import { Phase } from "./phase.ts";
import { SearchLog } from "./search-log.ts";
import { settingsOf } from "./settings.ts";
import { SolutionView, StatisticsView } from "./solution-view.ts";

interface Moment {
  readonly states: readonly Workspace["state"][];
  readonly when: string;
}

const MOMENTS = {
  open: { states: ["MODELING"], when: "while the model is open" },
  idle: { states: ["MODELING", "STOPPED"], when: "while no search is running" },
  stopped: { states: ["STOPPED"], when: "while the model is closed and no search is running" },
  readable: {
    states: ["STOPPED", "PAUSED"],
    when: "once the model is closed, and not from an external function",
  },
} satisfies Record<string, Moment>;

/** One model with its parameters and its solution. The classic life cycle runs on a hidden one. */
export class Optimizer extends NativeObject {
  readonly workspace: Workspace = session.diversion?.createWorkspace() ?? new Workspace();
  readonly parameters: Parameters = new Parameters(this);
  readonly modelView: ModelView = new ModelView(this);
  readonly solutionView: SolutionView = new SolutionView(this);
  readonly statisticsView: StatisticsView = new StatisticsView(this);
  readonly phases: Phase[] = [];
  statistics: Statistics = { iterations: 0, seconds: 0 };
  /** It outlives `open()`, so that the next search starts from it. */
  readonly solution = new Solution(this.workspace.model);
  private callbacks: { event: SolverEvent; callback: Callable }[] = [];
  private readonly outerWorkspaces: (Workspace | undefined)[] = [];
  private isStopping = false;

  get type(): Type {
    return optimizerType;
  }

  override enter(): void {
    this.outerWorkspaces.push(activate(this.workspace));
  }

  override leave(): void {
    activate(this.outerWorkspaces.pop());
  }

  require(moment: keyof typeof MOMENTS, what: string): void {
    const { states, when }: Moment = MOMENTS[moment];
    const { state } = this.workspace;
    if (states.includes(state)) return;
    fail(
      "model-state",
      what,
      when,
      state === "MODELING" ? "Call 'model.close()' on the optimizer first." : undefined,
    );
  }

  close(): undefined {
    this.require("open", "Closing the model");
    if (this.workspace.model.objectives.length === 0) fail("no-objective");
    this.workspace.solution = this.solution;
    this.workspace.state = "STOPPED";
  }

  open(): undefined {
    this.require("stopped", "Opening the model");
    this.solution.forgetProofs();
    this.workspace.state = "MODELING";
  }

  createPhase(): Phase {
    this.require("stopped", "Creating a phase");
    const phase = new Phase(this);
    this.phases.push(phase);
    return phase;
  }

  addCallback(event: SolverEvent, callback: Callable): undefined {
    this.callbacks = [...this.callbacks, { event, callback }];
  }

  removeCallback(event: SolverEvent, callback: Callable): boolean {
    const { length } = this.callbacks;
    this.callbacks = this.callbacks.filter((entry) => entry.event !== event || entry.callback !== callback);
    return this.callbacks.length < length;
  }

  stop(): undefined {
    this.isStopping = true;
  }

  solve(): undefined {
    this.require("stopped", "Solving");
    const settings = settingsOf(this, session.options);
    session.diversion?.replaceSearch(this.workspace, settings);
    this.statistics = { iterations: 0, seconds: 0 };
    const record = this.running(settings, (hooks) => {
      this.solution.forgetProofs();
      startFromKnownPoints(this.workspace, this.solution);
      this.pauseFor("DISPLAY", this.statistics);
      const searched = solve(this.solution, settings, hooks);
      this.pauseFor("DISPLAY", searched);
      return searched;
    });
    this.statistics = record;
    session.onSolved?.(this.solution, record);
  }

  computeInconsistency(): Inconsistency {
    this.require("stopped", "Computing an inconsistency");
    const settings = settingsOf(this, session.options);
    const causes = this.running(settings, (hooks) => findConflict(this.solution, settings, hooks));
    return new Inconsistency(causes.map(({ node }) => this.workspace.expression(node)));
  }

  /** Hands control to the solver, with the means to log, to call back and to be stopped. */
  private running<Result>(settings: Settings, search: (hooks: Hooks) => Result): Result {
    flushOutputs();
    const log = new SearchLog(settings, this.parameters.logFile);
    const hooks: Hooks = {
      log: (line) => log.add(line),
      logProgress: (line) => log.addPeriodic(line),
      onProgress: (progress) => {
        log.show(progress);
        session.onProgress?.(progress);
      },
      hearsCtrlC: session.hearsCtrlC,
      wantsExplanation: session.options.report !== undefined,
      listensTo: (event) => this.callbacks.some((entry) => entry.event === event),
      onEvent: (event, statistics) => this.pauseFor(event, statistics),
      isInterrupted: () => interrupts.requested,
      shouldStop: () => this.isStopping || interrupts.requested || this.workspace.isEvaluationLimitReached(),
    };
    this.isStopping = false;
    for (const external of this.workspace.externals.values()) external.budget.renew();
    this.workspace.state = "RUNNING";
    try {
      return interrupts.duringSearch(() => search(hooks));
    } finally {
      this.workspace.state = "STOPPED";
      log.close();
    }
  }

  private pauseFor(event: SolverEvent, statistics: Statistics): void {
    this.statistics = statistics;
    this.workspace.state = "PAUSED";
    for (const { event: wanted, callback } of this.callbacks) {
      if (wanted === event) apply(callback, [this, event].slice(0, parameterCount(callback)));
    }
    this.workspace.state = "RUNNING";
    stdout.flush();
  }
}
