/** Simulated annealing over activity lists, for any `Scheduling`. */

import type { Assignment, Problem } from "../../../core/problem.ts";
import { type Costs, isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { Cycles } from "../../../search/cycles.ts";
import { firstDifference } from "../../../search/ranked-scale.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import type { Schedule, Scheduling } from "../../../structure/scheduling/scheduling.ts";
import { hasResidual, needsTimetable, ScheduleEvaluator } from "../core/evaluator.ts";
import { Thermostat } from "../core/thermostat.ts";
import { Candidate, NO_DELAY, QUICKEST } from "./candidate.ts";
import { CutOff } from "./cut-off.ts";
import { Generator, type Pushing } from "./generator.ts";
import { Layout } from "./layout.ts";
import { Moves } from "./moves.ts";
import { Prefixes } from "./prefixes.ts";
import { Priorities } from "./priorities.ts";
import { RightShift } from "./right-shift.ts";

const FIRST_CYCLE_STEPS_PER_TASK = 50;
/** The shares of uphill moves that pass as a cycle begins and ends. */
const FIRST_PASSING_SHARE = 0.025;
const LAST_PASSING_SHARE = 0.002;
const MOST_CONSTRUCTIONS = 800;
/** Of the budget. */
const CONSTRUCTION_SHARE = 0.15;
/** In choosing the quickest mode, a duration counts up to so many times more, to spare time for other tasks. */
const MOST_THRIFT = 3;

/** In trials. */
const RESIDUAL_MEMORY = 200;

/** The share of the budget for which threads search apart. */
const SHARING_PROGRESS = 0.5;

const AFTER_MOVE: Pushing = { patience: 4, keepsOrder: true, isStrict: true };
const IN_ORDER: Pushing = { patience: 30, keepsOrder: true, isStrict: true };
/** The pushed tasks find room behind all others at the latest. */
const PAST_OTHERS: Pushing = { patience: 1000, keepsOrder: false, isStrict: true };
const LENIENT: Pushing = { ...AFTER_MOVE, isStrict: false };

export class TimetableSearch {
  /** The recent share of its trials that the residual had a say in. */
  residualShare = 0;
  private readonly layout: Layout;
  private readonly evaluator: ScheduleEvaluator;
  private readonly generator: Generator;
  private readonly prefixes: Prefixes;
  private readonly rightShift: RightShift | undefined;
  private readonly cutOff: CutOff;
  private readonly moves: Moves;
  /** For the violation, then by objective. */
  private readonly thermostats: Thermostat[];
  private readonly schedule: Schedule;
  private readonly otherChance: number;
  private current: Candidate;
  private trial: Candidate;
  private base: Assignment;
  /** The best costs that this search has reached or taken over. */
  private known: Costs | undefined;

  constructor(
    problem: Problem,
    private readonly scheduling: Scheduling,
    private readonly session: Session,
  ) {
    const { tasks, objectives, otherDecisions } = scheduling;
    this.layout = new Layout(scheduling);
    this.evaluator = new ScheduleEvaluator(problem, scheduling, session);
    this.generator = new Generator(this.layout);
    const { timetable } = this.generator;
    this.prefixes = new Prefixes(this.layout);
    this.rightShift = RightShift.of(this.layout, timetable);
    this.cutOff = new CutOff(this.layout, timetable);
    this.current = new Candidate(tasks.length, objectives.length);
    this.trial = new Candidate(tasks.length, objectives.length);
    this.moves = new Moves(this.layout, this.rightShift, () => this.current, session.random);
    this.thermostats = this.current.costs.map(() => new Thermostat());
    this.otherChance = Math.min(0.5, otherDecisions.length / (otherDecisions.length + 2 * tasks.length));
    this.base = this.evaluator.base;
    this.schedule = {
      modes: timetable.modes,
      starts: timetable.starts,
      get sequences() {
        return timetable.sequences();
      },
    };
  }

  *search(): Steps {
    const { session } = this;
    const cycles = new Cycles(FIRST_CYCLE_STEPS_PER_TASK * this.layout.size);
    yield* this.construct();
    for (;;) {
      const isApart =
        session.progress < SHARING_PROGRESS && this.current.costs[0] === 0 && !hasResidual(this.scheduling);
      if (!this.known || (!isApart && isBetter(session.bestCosts, this.known))) this.adoptBest();
      cycles.advance(1, session.progress);
      const before = session.bestCosts;
      this.step(FIRST_PASSING_SHARE * (LAST_PASSING_SHARE / FIRST_PASSING_SHARE) ** cycles.stage);
      if (session.bestCosts !== before) this.known = session.bestCosts;
      yield 1;
    }
  }

  private *construct(): Steps {
    const { session, generator } = this;
    const priorities = new Priorities(this.layout);
    const last = session.progress + (needsTimetable(this.scheduling) ? CONSTRUCTION_SHARE : 0);
    for (let count = 0; count < 2 || (count < MOST_CONSTRUCTIONS && !(session.progress > last)); count++) {
      const keys =
        count > 1 ? priorities.drawn(session.random) : count ? priorities.latest : priorities.byJob();
      generator.thrift = count > 1 ? MOST_THRIFT * session.random.next() : 0;
      this.trial.list.set(this.layout.order);
      this.trial.wishes.fill(QUICKEST);
      this.trial.notBefore.fill(NO_DELAY);
      this.moves.arrange(this.trial, keys);
      this.tryWhole(count % 2 === 0 ? PAST_OTHERS : IN_ORDER);
      yield 1;
    }
    generator.thrift = 1;
  }

  /** Takes over the best solution of any subsolver. Holding all tasks back hampers later moves, so only a residual warrants it. */
  private adoptBest(): void {
    const { modes, starts } = this.evaluator.adoptBest();
    for (const keepsStarts of hasResidual(this.scheduling) ? [false, true] : [false]) {
      if (!isBetter(this.session.bestCosts, this.current.costs)) break;
      const { trial } = this;
      trial.inherit(this.current);
      this.scheduling.tasks.forEach(({ isOptional }, task) => {
        trial.wishes[task] = modes[task] >= 0 || isOptional ? modes[task] : QUICKEST;
        trial.notBefore[task] = keepsStarts && modes[task] >= 0 ? starts[task] : NO_DELAY;
      });
      this.moves.arrange(trial, starts);
      this.tryWhole(IN_ORDER);
    }
    this.known = this.session.bestCosts;
  }

  private tryWhole(pushing: Pushing): void {
    const generate = (way: Pushing): boolean => {
      this.prefixes.restore(this.generator.timetable, this.current, 0);
      return this.generator.generate(this.trial, 0, way);
    };
    if (!generate(pushing)) {
      if (this.current.costs[0] === 0) return;
      generate(LENIENT);
    }
    this.evaluate();
    if (!isBetter(this.current.costs, this.trial.costs)) this.accept();
  }

  private step(passingShare: number): void {
    const { generator, current, trial, thermostats, cutOff } = this;
    const { random } = this.session;
    this.evaluator.base = this.base;
    const variesOthers = random.chance(this.otherChance);
    if (variesOthers) this.evaluator.varyOtherDecision();
    if (variesOthers && random.chance(0.75)) trial.inherit(current);
    else this.moves.vary(trial);
    const size = trial.list.length;
    let [first, last] = [0, size - 1];
    while (first < size && !trial.differsAt(first, current)) first++;
    while (last > first && !trial.differsAt(last, current)) last--;
    const isTimedAnew = variesOthers || trial.shiftsRight !== current.shiftsRight;
    if (first === size && !isTimedAnew) return;

    const reach = random.exponential();
    const isFeasible = current.costs[0] === 0;
    const limit = isFeasible && thermostats[1]?.isCalibrated ? reach * thermostats[1].temperature : Infinity;
    const from = this.prefixes.restore(generator.timetable, current, first);
    cutOff.watch(trial, from, isTimedAnew ? size : last, limit);
    if (!generator.generate(trial, from, isFeasible ? AFTER_MOVE : LENIENT, cutOff)) {
      if (cutOff.isOverLimit) thermostats[1].record(Infinity, false, passingShare);
      return;
    }
    this.evaluate();
    const rank = firstDifference(trial.costs, current.costs);
    const delta = trial.costs[rank] - current.costs[rank];
    if (!(delta > 0)) this.accept();
    // Only a residual can make it necessary to pass through infeasible schedules.
    else if (rank > 0 || !isFeasible || hasResidual(this.scheduling)) {
      const passes = delta <= reach * thermostats[rank].temperature;
      thermostats[rank].record(delta, passes, passingShare);
      if (passes) this.accept();
    }
  }

  private evaluate(): void {
    const { trial } = this;
    const { timetable, homeless } = this.generator;
    trial.modes.set(timetable.modes);
    trial.starts.set(timetable.starts);
    const violation = homeless + timetable.crowding();
    if (violation === 0 && trial.shiftsRight) this.rightShift?.run();
    const costs = this.evaluator.evaluate(this.schedule, violation);
    this.residualShare += (Number(!this.evaluator.isResidualSlight) - this.residualShare) / RESIDUAL_MEMORY;
    for (let rank = 0; rank < costs.length; rank++) trial.costs[rank] = costs[rank];
  }

  /**
   * With its modes fixed and its list in the order of time, no task depends on finding a gap.
   * A small delay then stays small, where it would otherwise upset the rest of the schedule.
   */
  private accept(): void {
    [this.current, this.trial] = [this.trial, this.current];
    const { current, layout } = this;
    for (let task = 0; task < layout.size; task++)
      if (current.modes[task] >= 0)
        current.wishes[task] = layout.taskModes[task][current.modes[task]].original;
    this.moves.arrange(current, current.starts, true);
    this.base = this.evaluator.base;
    this.prefixes.adopt(current);
    this.cutOff.adopt(current);
  }
}
