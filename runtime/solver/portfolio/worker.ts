import { unlessInterrupted } from "../core/interruption.ts";
import { type Candidate, type Message, now } from "../core/message.ts";
import type { Assignment, Problem } from "../core/problem.ts";
import { Random } from "../core/random.ts";
import { type Costs, isBetter } from "../core/score.ts";
import type { SubsolverName } from "../core/settings.ts";
import type { NamedPlan, Search, Session, WorkerPosition } from "../core/subsolver.ts";
import { TimeSlicer } from "../search/time-slicer.ts";

export interface WorkerSettings {
  readonly worker: WorkerPosition;
  readonly subsolvers: readonly SubsolverName[];
  readonly seed: number;
  readonly checked: boolean;
  /** On the shared clock. */
  readonly startTime: number;
  readonly deadline: number;
  readonly iterationLimit: number;
}

/** A worker's connection to the rest of the search. */
export interface Link {
  send(message: Message): void;
  /** Called about every millisecond. Delivers messages to `receive`; returns the iterations until it is due again. */
  poll(worker: Worker): number;
}

interface Scheduled extends NamedPlan {
  search?: Search;
  /** Near 1 when its latest turns improved the best solution. */
  success: number;
}

const TURN_MILLISECONDS = 50;
/** Turns are counted in iterations when those are limited, so that a run repeats exactly. */
const TURN_ITERATIONS = 1000;
const NODES_SET_UP_PER_MILLISECOND = 300;
const SUCCESS_BONUS = 8;
const SUCCESS_MEMORY = 0.8;
const MOST_ITERATIONS_UNWATCHED = 128;
const MILLISECONDS_BETWEEN_REPORTS = 10;
/** Copying and sending solutions may take one part in so many of the time. */
const REPORT_PATIENCE = 20;

/** One thread's part of the search: it gives turns to subsolvers, and is their `Session`. */
export class Worker implements Session {
  readonly worker: WorkerPosition;
  readonly random: Random;
  readonly checked: boolean;
  readonly bounds: number[];
  isOver = false;
  bestCosts: Costs;

  private iterations = 0;
  private readonly slicer = new TimeSlicer<Scheduled>();
  private best: Candidate;
  private take: (() => Assignment) | undefined;
  private current: Scheduled | undefined;
  private mayProve = true;
  private hasImproved = false;
  private turnStart = 0;
  private turnEnd = 0;
  private nextLook = 0;
  private stride = 1;
  private lookedAt = 0;
  private nextReport = 0;
  private accounted = { iterations: 0, time: 0 };

  constructor(
    private readonly problem: Problem,
    plans: readonly NamedPlan[],
    private readonly settings: WorkerSettings,
    private readonly link: Link,
  ) {
    this.worker = settings.worker;
    this.checked = settings.checked;
    this.random = new Random(settings.seed * 1024 + settings.worker.index);
    this.bounds = problem.objectives.map((objective) => problem.bounds.lower[objective]);
    this.bestCosts = Array(problem.objectives.length + 1).fill(Number.POSITIVE_INFINITY);
    this.best = { costs: this.bestCosts, assignment: problem.start, subsolver: "" };
    // Setting up is charged in advance, so that a subsolver with a small share does not hold up the others.
    const firstTurn = TURN_MILLISECONDS + problem.graph.size / NODES_SET_UP_PER_MILLISECOND;
    for (const named of plans) {
      const share = named.plan.share(this.worker);
      if (share > 0) this.slicer.add({ ...named, success: 0 }, firstTurn / share);
    }
  }

  get progress(): number {
    const { startTime, deadline, iterationLimit } = this.settings;
    const ofTime = Number.isFinite(deadline) ? (now() - startTime) / (deadline - startTime) : Number.NaN;
    const ofIterations = (this.iterations * this.worker.count) / iterationLimit;
    // The clock takes over only when it will clearly end the search first.
    const isClockAhead = ofTime > 0.4 && ofTime > 1.5 * ofIterations;
    return Math.min(1, this.countsIterations && !isClockAhead ? ofIterations : ofTime);
  }

  get secondsLeft(): number {
    return Math.max(0, this.settings.deadline - now()) / 1000;
  }

  get unreportedIterations(): number {
    return this.iterations - this.accounted.iterations;
  }

  /** Gives turns until the search is over or every subsolver has finished. */
  run(): void {
    this.giveTurnsUntil(undefined);
  }

  awaitTurn(): void {
    const waiting = this.current as Scheduled;
    this.endTurn(waiting);
    this.giveTurnsUntil(waiting);
    this.beginTurn(waiting);
  }

  proceed(iterations: number): boolean {
    this.iterations += iterations;
    return (iterations > 0 && this.iterations < this.nextLook) || this.look();
  }

  bestAssignment(): Assignment {
    this.flush();
    return this.best.assignment;
  }

  offer(costs: Costs, take: () => Assignment): boolean {
    if (!isBetter(costs, this.bestCosts)) return false;
    this.bestCosts = costs.slice();
    this.take = take;
    this.hasImproved = true;
    if (costs[0] === 0 && this.bounds.every((bound, rank) => costs[rank + 1] <= bound)) {
      this.nextLook = 0;
      this.nextReport = 0;
    }
    return true;
  }

  proveBound(rank: number, bound: number): void {
    if (!this.mayProve || !(bound > this.bounds[rank])) return;
    this.bounds[rank] = bound;
    this.flush();
    this.link.send({ kind: "bound", rank, bound, subsolver: this.subsolver });
  }

  proveInfeasible(): void {
    if (!this.mayProve) return;
    this.flush();
    this.link.send({ kind: "infeasible" });
  }

  receive(message: Message): void {
    if (message.kind === "stop") this.isOver = true;
    else if (message.kind === "bound")
      this.bounds[message.rank] = Math.max(this.bounds[message.rank], message.bound);
    else if (
      message.kind === "retraction" ||
      (message.kind === "solution" && isBetter(message.candidate.costs, this.bestCosts))
    ) {
      this.best = message.candidate;
      this.bestCosts = message.candidate.costs;
      this.take = undefined;
    }
  }

  /** Sends the best solution and the effort, if they are not out yet. */
  flush(): void {
    const { take, subsolver, accounted, iterations } = this;
    const time = now();
    this.accounted = { iterations, time };
    this.link.send({
      kind: "effort",
      subsolver,
      iterations: iterations - accounted.iterations,
      seconds: (time - accounted.time) / 1000,
    });
    if (take === undefined) return;
    this.take = undefined;
    this.best = { costs: this.bestCosts, assignment: take(), subsolver };
    this.link.send({ kind: "solution", candidate: this.best });
  }

  private get subsolver(): string {
    return this.current?.name ?? "";
  }

  private get countsIterations(): boolean {
    return Number.isFinite(this.settings.iterationLimit);
  }

  private get clock(): number {
    return this.countsIterations ? this.iterations : now();
  }

  private giveTurnsUntil(waiting: Scheduled | undefined): void {
    const { slicer } = this;
    for (let entry = slicer.next(); entry && entry !== waiting && !this.isOver; entry = slicer.next()) {
      if (!this.beginTurn(entry)) continue;
      if (this.runGuarded(entry)) slicer.remove(entry);
      this.endTurn(entry);
    }
  }

  /** Returns false if the search is over. */
  private beginTurn(entry: Scheduled): boolean {
    this.current = entry;
    this.turnStart = this.clock;
    this.mayProve = !this.problem.hasCoarseTies || entry.plan.roundsAsTheModel === true;
    this.accounted.time = now();
    this.hasImproved = false;
    this.turnEnd = this.turnStart + (this.countsIterations ? TURN_ITERATIONS : TURN_MILLISECONDS);
    this.stride = 1;
    return this.look();
  }

  private endTurn(entry: Scheduled): void {
    this.flush();
    entry.success = SUCCESS_MEMORY * entry.success + (this.hasImproved ? 1 - SUCCESS_MEMORY : 0);
    const share = entry.plan.share(this.worker) * (1 + SUCCESS_BONUS * entry.success);
    this.slicer.charge(entry, this.clock - this.turnStart, share);
  }

  /** Returns whether the subsolver has left the search. */
  private runGuarded(entry: Scheduled): boolean {
    const isOver = (): boolean => {
      this.link.poll(this);
      this.isOver ||= now() >= this.settings.deadline;
      return this.isOver;
    };
    try {
      unlessInterrupted(isOver, () => {
        entry.search ??= entry.plan.start(this);
        entry.search.run();
      });
      return this.turnEnd > 0;
    } catch (error) {
      this.link.send({ kind: "failure", subsolver: entry.name, error });
      return true;
    }
  }

  /** Looks at the clock and the other threads. */
  private look(): boolean {
    const { deadline, iterationLimit } = this.settings;
    const time = now();
    const isQuick = time - this.lookedAt < 1;
    this.stride = isQuick ? Math.min(2 * this.stride, MOST_ITERATIONS_UNWATCHED) : Math.ceil(this.stride / 4);
    this.lookedAt = time;
    if (time >= this.nextReport) {
      this.flush();
      this.nextReport = time + Math.max(MILLISECONDS_BETWEEN_REPORTS, REPORT_PATIENCE * (now() - time));
    }
    const untilDue = this.link.poll(this);
    if (time >= deadline || this.iterations >= iterationLimit) this.isOver = true;
    this.nextLook = this.iterations + Math.min(this.stride, untilDue);
    if (this.countsIterations) this.nextLook = Math.min(this.nextLook, this.turnEnd, iterationLimit);
    if (!this.isOver && (this.countsIterations ? this.iterations : time) < this.turnEnd) return true;
    // 0 marks a turn that was ended, not given up.
    this.turnEnd = 0;
    this.nextLook = 0;
    return false;
  }
}
