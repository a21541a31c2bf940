import { Kind, type Value } from "../../../../model/index.ts";
import { type Assignment, isCollectionDecision, isPermutation, type Problem } from "../../../core/problem.ts";
import { isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import { checkNetwork } from "../../../evaluation/index.ts";
import { addTotals, rankedResidual } from "../../../search/ranked-residual.ts";
import type { Residual } from "../../../search/residual.ts";
import { avoid } from "../../../structure/scheduling/periods.ts";
import type { Objective, Schedule, Scheduling } from "../../../structure/scheduling/scheduling.ts";

/** Costs that the searches for early schedules do not aim at are slight up to this share of their objective. */
const SLIGHT_SHARE = 0.01;

const isNear = (cost: number, part: number): boolean =>
  !(Math.abs(cost - part) > SLIGHT_SHARE * Math.abs(part));

/** Whether the model says more than recognition understood, so that an early schedule may not be the best. */
export function hasResidual({ residualViolations, objectives }: Scheduling): boolean {
  return residualViolations.length > 0 || objectives.some(({ residual }) => residual.length > 0);
}

/** Whether there are rules or costs that only timetables provide for. */
export function needsTimetable({ tasks, distances, objectives }: Scheduling): boolean {
  return (
    distances.length > 0 ||
    objectives.some(({ startCosts }) => startCosts.length > 0) ||
    tasks.some(
      ({ modes, blocksUntil }) => blocksUntil !== undefined || modes.some(({ calendar }) => calendar),
    )
  );
}

/**
 * Gives schedules their true costs, and offers them. A schedule must keep its precedences, releases, machines and
 * resources; deadlines, calendars, distances and the residual may be violated.
 */
export class ScheduleEvaluator {
  /** Those of the latest schedule. The array is reused. */
  readonly costs: number[];
  /** Holds the values of the decisions that a schedule does not determine. Replace it, never edit it. */
  base: Assignment;
  /** Whether the latest schedule broke no rule but deadlines, and had only slight costs beside those of ends and modes. */
  isPlain = true;
  /** Whether the residual added no violation to the latest schedule, and only a slight cost. */
  isResidualSlight = true;
  private readonly residual: Residual | undefined;
  private readonly ends: Float64Array;
  private readonly hasModeCosts: boolean;
  /** The tasks with breaks or a calendar. */
  private readonly restricted: number[];
  /** Positions in `problem.decisions`. */
  private readonly others: number[];

  constructor(
    private readonly problem: Problem,
    private readonly scheduling: Scheduling,
    private readonly session: Session,
  ) {
    const { tasks, objectives, residualViolations, otherDecisions } = scheduling;
    const terms = objectives.map(({ residual }) => residual);
    if (hasResidual(scheduling)) this.residual = rankedResidual(problem, residualViolations, terms);
    this.costs = Array(objectives.length + 1).fill(Number.POSITIVE_INFINITY);
    this.base = session.bestAssignment();
    this.ends = new Float64Array(tasks.length);
    this.hasModeCosts = tasks.some(({ modes }) => modes.some(({ costs }) => costs.some(Boolean)));
    this.restricted = [...tasks.keys()].filter(
      (task) => tasks[task].breaks.length > 0 || tasks[task].modes.some(({ calendar }) => calendar),
    );
    const others = new Set(otherDecisions);
    this.others = [...problem.decisions.keys()].filter((index) => others.has(problem.decisions[index]));
  }

  /** Fills and returns `costs`, and offers a copy of the schedule. `violation` is any that the caller knows of. */
  evaluate(schedule: Schedule, violation = 0): number[] {
    const { costs, ends, session } = this;
    const { tasks, objectives } = this.scheduling;
    const { modes, starts } = schedule;
    costs[0] = violation;
    for (let task = 0; task < tasks.length; task++) {
      const mode = modes[task];
      ends[task] = mode < 0 ? Number.NEGATIVE_INFINITY : starts[task] + tasks[task].modes[mode].duration;
      if (ends[task] > tasks[task].deadline) costs[0] += ends[task] - tasks[task].deadline;
    }
    const lateness = costs[0];
    costs[0] += this.calendarViolation(schedule) + this.distanceViolation(schedule);
    // Beyond a deadline, a start may lie outside its decision's domain, and so cannot be offered.
    const isExpressible = costs[0] === 0;
    for (let rank = 0; rank < objectives.length; rank++) {
      costs[rank + 1] = this.endCostOf(objectives[rank]) + this.modeCostOf(modes, rank);
    }
    const plainCost = costs[1];
    for (let rank = 0; rank < objectives.length; rank++) {
      for (const cost of objectives[rank].startCosts) {
        const value = modes[cost.task] < 0 ? 0 : cost.at(modes[cost.task], starts[cost.task]);
        if (Number.isFinite(value)) costs[rank + 1] += value;
        else costs[0]++;
      }
    }
    if (this.residual) {
      const [knownViolation, knownCost] = costs;
      this.addResidual(this.residual, this.assignmentOf(schedule));
      this.isResidualSlight = costs[0] === knownViolation && isNear(costs[1], knownCost);
    }
    this.isPlain = costs[0] === lateness && isNear(costs[1], plainCost);
    if (isExpressible && isBetter(costs, session.bestCosts)) this.offer(schedule);
    return costs;
  }

  /** The schedule in the best solution of any subsolver, whose other decisions become `base`. */
  adoptBest(): Schedule {
    this.base = this.session.bestAssignment();
    return this.scheduling.scheduleOf(this.base);
  }

  /** Changes one of `scheduling.otherDecisions`, of which there must be some. To undo, put the old `base` back. */
  varyOtherDecision(): void {
    const { graph, decisions } = this.problem;
    const index = this.session.random.pick(this.others);
    const base = this.base.slice();
    base[index] = isCollectionDecision(graph, decisions[index])
      ? this.variedCollection(index)
      : this.variedNumber(index);
    this.base = base;
  }

  private variedNumber(index: number): Value {
    const { graph, decisions } = this.problem;
    const { random } = this.session;
    const [lower, upper] = graph.boundsOf(decisions[index]);
    const value = this.base[index] as number;
    const reach =
      graph.typeOf(decisions[index]) === Kind.Float
        ? (upper - lower) * 2 ** (-16 * random.next())
        : Math.floor((upper - lower + 1) ** random.next());
    const goesUp = value === lower || (value < upper && random.chance(0.5));
    return Math.max(lower, Math.min(upper, goesUp ? value + reach : value - reach));
  }

  private variedCollection(index: number): Value {
    const { graph, decisions } = this.problem;
    const { random } = this.session;
    const decision = decisions[index];
    const before = Array.from(this.base[index] as ArrayLike<number>);
    if (graph.domainSizeOf(decision) === 0) return before;
    const item = random.below(graph.domainSizeOf(decision));
    const items = before.filter((other) => other !== item);
    const isSet = graph.typeOf(decision) === Kind.Set;
    const staysOut = items.length < before.length && (isSet || random.chance(0.5));
    if (!staysOut || isPermutation(graph, decision)) items.splice(random.below(items.length + 1), 0, item);
    return isSet ? items.sort((a, b) => a - b) : items;
  }

  private assignmentOf(schedule: Schedule): Assignment {
    return this.scheduling.assignmentOf(schedule, this.base);
  }

  private calendarViolation({ modes, starts }: Schedule): number {
    let total = 0;
    for (const task of this.restricted) {
      if (modes[task] < 0) continue;
      const { breaks, modes: taskModes } = this.scheduling.tasks[task];
      const { duration, calendar } = taskModes[modes[task]];
      const start = starts[task];
      if (breaks.length > 0) total += avoid(breaks, start, duration) - start;
      if (calendar)
        total += avoid(calendar.barredStarts, start, 1) - start + Math.max(0, start - calendar.lastStart);
    }
    return total;
  }

  private distanceViolation({ modes, starts }: Schedule): number {
    const { tasks, distances } = this.scheduling;
    let total = 0;
    for (const { first, second, forward, backward } of distances) {
      if (modes[first] < 0 || modes[second] < 0) continue;
      const entry = modes[first] * tasks[second].modes.length + modes[second];
      const gap = starts[second] - starts[first];
      total += Math.max(0, Math.min(forward[entry] - gap, backward[entry] + gap));
    }
    return total;
  }

  private endCostOf({ offset, endCosts }: Objective): number {
    let total = offset;
    for (const { weight, floor, ends, curve } of endCosts) {
      let latest = floor;
      for (const end of ends) latest = Math.max(latest, this.ends[end.task] + end.offset);
      total += curve ? curve(latest) : weight * latest;
    }
    return total > Number.NEGATIVE_INFINITY ? total : Number.POSITIVE_INFINITY;
  }

  private modeCostOf(modes: Int32Array, rank: number): number {
    const { tasks } = this.scheduling;
    let total = 0;
    for (let task = 0; this.hasModeCosts && task < tasks.length; task++) {
      if (modes[task] >= 0) total += tasks[task].modes[modes[task]].costs[rank];
    }
    return total;
  }

  private addResidual(residual: Residual, assignment: Assignment): void {
    // Only the decisions that differ wake their users.
    residual.load(assignment);
    if (this.session.checked && this.costs[0] === 0) checkNetwork(residual.network, "a new schedule");
    addTotals(residual, this.costs);
  }

  private offer({ modes, starts, sequences }: Schedule): void {
    const { base } = this;
    const copy: Schedule = {
      modes: modes.slice(),
      starts: starts.slice(),
      sequences: sequences.map((sequence) => Int32Array.from(sequence)),
    };
    this.session.offer(this.costs, () => this.scheduling.assignmentOf(copy, base));
  }
}
