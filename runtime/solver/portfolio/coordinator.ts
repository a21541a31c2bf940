import { messageOf } from "../../host/errors.ts";
import { isIntegral, relativeGap } from "../../model/index.ts";
import type { SlowLines } from "../core/account.ts";
import type { Incumbent } from "../core/incumbent.ts";
import { unlessInterrupted } from "../core/interruption.ts";
import { type Message, now } from "../core/message.ts";
import type { Problem } from "../core/problem.ts";
import type { Settings } from "../core/settings.ts";
import type { NamedPlan } from "../core/subsolver.ts";
import { LinearPart, partWithoutExternals } from "./linear-part.ts";
import { Pool } from "./pool.ts";
import type { Reporter } from "./reporter.ts";
import { planAll } from "./subsolvers.ts";
import { type Link, Worker, type WorkerSettings } from "./worker.ts";
import { type WorkerLayout, workerLayoutOf } from "./worker-layout.ts";

export interface Task {
  readonly problem: Problem;
  readonly deadline: number;
  readonly iterationLimit: number;
  /** A cost of the last objective that is good enough. */
  readonly threshold: number;
  /** After a refusal: each solution is confirmed before it is passed on, and further refusals end nothing. */
  readonly isWary: boolean;
}

/** Many small models are solved before a thread would have started. */
const SOLO_MILLISECONDS = 20;
/** Confirming solutions as they come may take one part in so many of the time. */
const CONFIRMATION_PATIENCE = 50;
const QUICK_MILLISECONDS = 5;
/** The precision to which floats are proved optimal. */
const FLOAT_GAP = 1e-7;

/** Runs one phase from the program's thread, which also searches: it relays messages and decides when to stop. */
export class Coordinator implements Link {
  isInfeasible = false;
  threadsUsed = 1;
  readonly plans: NamedPlan[];
  readonly layout: WorkerLayout;
  private readonly startTime = now();
  private readonly firstIteration: number;
  private worker: Worker | undefined;
  private pool: Pool | undefined;
  private linearPart: LinearPart | undefined;
  private isOver = false;
  /** The first worker went to a thread that can load code. If all threads die, this thread takes over again. */
  private hasMovedAway = false;
  private listenedAt = 0;
  private confirmedAt = now();

  constructor(
    private readonly task: Task,
    private readonly incumbent: Incumbent,
    /** By objective; improved in place. */
    private readonly bounds: number[],
    private readonly settings: Settings,
    private readonly reporter: Reporter,
  ) {
    const isLate = (): boolean => reporter.isTooLate(task.deadline);
    this.plans =
      unlessInterrupted(isLate, () =>
        planAll(task.problem, settings.subsolvers, (message) => this.send(message)),
      ) ?? [];
    this.firstIteration = reporter.iterations;
    this.layout = workerLayoutOf(task.problem, settings, task.iterationLimit);
  }

  /** Whether the incumbent meets the bounds of the first `count` objectives. */
  isOptimal(count: number = this.task.problem.objectives.length): boolean {
    const { graph, objectives } = this.task.problem;
    const [violation, ...costs] = this.incumbent.latest.costs;
    const meetsBound = (cost: number, rank: number): boolean => {
      const slack = isIntegral(graph.typeOf(objectives[rank])) ? 0 : FLOAT_GAP;
      const bound = this.bounds[rank];
      return (
        cost - bound <= slack * slack || relativeGap(cost, bound) <= Math.max(slack, this.settings.gapLimit)
      );
    };
    return violation === 0 && costs.slice(0, count).every(meetsBound);
  }

  /** The last confirmation counts against the time limit too, but takes at most half of it. */
  private get searchDeadline(): number {
    const { deadline } = this.task;
    return deadline - Math.min(this.incumbent.confirmationTime, (deadline - this.startTime) / 2);
  }

  run(slow?: SlowLines): void {
    this.reporter.beginPhase(this.plans, this.incumbent.latest, slow);
    const canRun = ({ plan }: NamedPlan): boolean => !(plan.load && this.layout.staysOnProgramThread);
    if (!this.plans.some(canRun) && !this.reporter.isTooLate(this.task.deadline)) {
      this.reporter.warn(
        `warning: none of the chosen subsolvers (${this.settings.subsolvers.join(", ")}) can search this model.`,
      );
      return;
    }
    try {
      this.searchHere();
      // The subsolvers of this thread may all finish before the others were due to start.
      if (!this.isOver && !this.pool && !this.isSettled()) this.startPool();
      while (!this.isOver && this.pool?.isWorking) {
        this.pool.listen(5);
        this.poll();
      }
      if (this.hasMovedAway && !this.isOver && now() < this.searchDeadline) this.searchHere();
      if (!this.isSettled() && !this.isMisled) this.pool?.stop();
    } finally {
      this.pool?.terminate();
      this.linearPart?.terminate();
      if (!this.incumbent.confirm()) this.reporter.retractTo(this.incumbent.confirmed);
    }
  }

  send(message: Message, sender?: unknown): void {
    if (message.kind === "effort") {
      this.reporter.addEffort(message);
      return;
    }
    if (message.kind === "failure")
      this.survive(`the subsolver ${message.subsolver}`, message.error, sender === undefined);
    else if (message.kind === "infeasible") this.isInfeasible = true;
    else if (message.kind === "solution" && this.incumbent.consider(message.candidate)) {
      this.reporter.noteSolution(message.candidate);
      if (!this.confirmsAtOnce() || this.confirm()) this.relay(message, sender);
    } else if (message.kind === "bound" && message.bound > this.bounds[message.rank]) {
      this.bounds[message.rank] = message.bound;
      this.reporter.noteBound(message.subsolver);
      this.relay(message, sender);
    }
    this.listenedAt = 0;
  }

  poll(): number {
    const { reporter, task } = this;
    const time = now();
    const unreported = this.worker?.unreportedIterations ?? 0;
    if (reporter.isDue(time, unreported)) {
      this.worker?.flush();
      if (reporter.callsBack) this.confirm();
      reporter.report();
      this.listenedAt = 0;
    }
    if (time - this.listenedAt >= 1 || reporter.wantsStop()) {
      this.listenedAt = time;
      this.supervise(time);
    }
    const spent = reporter.iterations - this.firstIteration + (this.worker?.unreportedIterations ?? 0);
    if (spent >= task.iterationLimit) this.stop();
    return task.problem.graph.externals.length > 0
      ? 1
      : reporter.iterationsUntilDue(this.worker?.unreportedIterations ?? 0);
  }

  private searchHere(): void {
    const plans = this.plans.filter(({ plan }) => plan.load === undefined);
    this.worker = new Worker(this.task.problem, plans, this.workerSettings(0), this);
    for (const message of this.stateMessages()) this.worker.receive(message);
    this.worker.run();
    this.worker = undefined;
  }

  private supervise(time: number): void {
    const { incumbent } = this;
    if (this.pool === undefined && time - this.startTime >= SOLO_MILLISECONDS) this.startPool();
    this.pool?.listen();
    this.hearLinearPart();
    const isConfirmationDue =
      time - this.confirmedAt > CONFIRMATION_PATIENCE * (1 + incumbent.confirmationTime);
    if (this.settings.checked || isConfirmationDue || this.isSettled()) this.confirm();
    this.reporter.pulse(time);
    const isLate = time >= this.searchDeadline;
    if (isLate || this.isMisled || this.isSettled() || this.reporter.wantsStop()) this.stop();
  }

  private startPool(): void {
    const { problem, iterationLimit } = this.task;
    const { count, staysOnProgramThread: staysHere } = this.layout;
    const needsLoading = this.plans.some(({ plan }) => plan.load && plan.share({ index: 0, count }) > 0);
    // Iterations are counted here, and those of loaded code are too slow to reach a limit.
    const movesAway = needsLoading && !staysHere && !Number.isFinite(iterationLimit);
    const indices = staysHere ? [] : [...Array(count).keys()].slice(movesAway ? 0 : 1);
    if (!staysHere) this.threadsUsed = count;
    this.pool = new Pool(
      problem,
      indices.map((index) => this.workerSettings(index)),
      (message, sender) => this.send(message, sender),
      (reason) => this.survive("a search thread", new Error(reason), false),
    );
    for (const message of this.stateMessages()) this.pool.broadcast(message);
    this.hasMovedAway = movesAway;
    if (movesAway) this.worker?.receive({ kind: "stop" });
    if (problem.graph.externals.length > 0) this.startLinearPart();
  }

  /** Not where the run should repeat exactly, nor where a surrogate model decides which calls are worth making. */
  private startLinearPart(): void {
    const { task, settings } = this;
    const isRepeatable =
      Number.isFinite(task.iterationLimit) || this.plans.some(({ name }) => name === "surrogate");
    if (isRepeatable || settings.threads === 1 || !settings.subsolvers.includes("mip")) return;
    const part = partWithoutExternals(task.problem);
    if (!part) return;
    this.threadsUsed = 2;
    this.linearPart = new LinearPart(
      task.problem,
      part,
      this.workerSettings(0),
      (message, sender) => this.send(message, sender),
      (reason) => this.survive("a search thread", new Error(reason), false),
    );
  }

  private hearLinearPart(): void {
    const { linearPart, reporter, task } = this;
    if (!linearPart || reporter.wantsStop()) return;
    const candidate = unlessInterrupted(
      () => reporter.isTooLate(task.deadline),
      () => linearPart.nextCandidate(),
    );
    if (candidate) this.send({ kind: "solution", candidate });
  }

  /** A fault of one subsolver costs its share of the search. What the program itself threw ends the search. */
  private survive(culprit: string, error: unknown, isFromThisThread: boolean): void {
    const mayBeThePrograms =
      isFromThisThread && (this.reporter.isInCallback || this.task.problem.graph.externals.length > 0);
    if (mayBeThePrograms || this.settings.checked) throw error;
    this.reporter.warn(`warning: ${culprit} failed, and the search goes on without it: ${messageOf(error)}`);
  }

  /** Whether there is nothing left to look for: by a proof, or by the threshold. */
  isSettled(): boolean {
    const { costs } = this.incumbent.latest;
    const last = this.task.problem.objectives.length - 1;
    const isGoodEnough = this.isOptimal(last) && costs[last + 1] <= this.task.threshold;
    return (this.isInfeasible && costs[0] > 0) || isGoodEnough || this.isOptimal();
  }

  /** Whether the search must start over, because what it has proved rests on a problem that misled it. */
  get isMisled(): boolean {
    return this.incumbent.hasRefused && !this.task.isWary;
  }

  /** A first feasible solution is checked early, so that a refusal leaves the search its budget. */
  private confirmsAtOnce(): boolean {
    const { incumbent, task } = this;
    const isFirst = incumbent.latest.costs[0] === 0 && incumbent.confirmed.costs[0] > 0;
    const isCheap =
      incumbent.confirmationTime < QUICK_MILLISECONDS && task.problem.graph.externals.length === 0;
    return task.isWary || (isFirst && isCheap);
  }

  /** Returns whether the latest solution held up. */
  private confirm(): boolean {
    const { incumbent } = this;
    const holds = incumbent.confirm();
    if (!holds) {
      this.reporter.retractTo(incumbent.confirmed);
      this.relay({ kind: "retraction", candidate: incumbent.confirmed });
    }
    this.confirmedAt = now();
    return holds;
  }

  private stop(): void {
    this.isOver = true;
    this.worker?.receive({ kind: "stop" });
  }

  private relay(message: Message, sender?: unknown): void {
    this.worker?.receive(message);
    this.pool?.broadcast(message, sender);
  }

  private stateMessages(): Message[] {
    const bounds = this.task.problem.objectives.map(
      (_, rank): Message => ({ kind: "bound", rank, bound: this.bounds[rank], subsolver: "" }),
    );
    return [{ kind: "solution", candidate: this.incumbent.latest }, ...bounds];
  }

  private workerSettings(index: number): WorkerSettings {
    const { seed, checked, subsolvers } = this.settings;
    const { iterationLimit } = this.task;
    const deadline = this.searchDeadline;
    const { count } = this.layout;
    return {
      worker: { index, count },
      subsolvers,
      seed,
      checked,
      startTime: this.startTime,
      deadline,
      iterationLimit,
    };
  }
}
