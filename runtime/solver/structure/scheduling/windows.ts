/** Constraints on one activity: barred modes, releases, deadlines and breaks. */

import { Evaluator, type Node, Op } from "../../../model/index.ts";
import { difference } from "../../core/linear-form.ts";
import { isCollectionDecision } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import type { Activity, ActivityMode } from "./activities.ts";
import { findItemRules, type ItemRule } from "./item-rules.ts";
import { ALWAYS, complement, type Periods, union } from "./periods.ts";
import { isLevel, isStraight, type Reader } from "./reader.ts";
import type { Calendar, Task } from "./scheduling.ts";

const MOST_TRIED_STARTS = 300_000;
const DEEPEST = 8;

/** The starts that a rule bars in a mode, if they can be told. */
type Barring = (mode: ActivityMode) => Periods | undefined;

export interface Limits extends Pick<Task, "release" | "deadline" | "breaks"> {
  /** By present mode. */
  readonly calendars: readonly (Calendar | undefined)[];
}

const outside = ({ lower, upper }: ActivityMode): Periods => complement([[lower, upper + 1]]);

export class Windows {
  /** By activity and rule: the starts that it bars, by the index of the mode. */
  private readonly rules = new Map<Activity, Periods[][]>();
  /** By constraint: the activities that it was read for. */
  private readonly subjects = new Map<Node, Activity[]>();
  private readonly opaque: Node[] = [];
  private budget = MOST_TRIED_STARTS;
  /** Some mode lost starts, because all modes of a task share one window. */
  isNarrowed = false;

  constructor(private readonly reader: Reader) {}

  /** Drops the modes that the constraint bars altogether. */
  add(activity: Activity, constraint: Node): void {
    if (this.record(activity, (mode) => this.barred(constraint, mode, 0)))
      this.subjects.set(constraint, [activity]);
    else this.opaque.push(constraint);
  }

  /** Reads a constraint if it states a rule for each item of a collection. */
  addOverItems(constraint: Node): void {
    const { reader } = this;
    const isRead = ({ activity, body, item, value, appliesTo }: ItemRule): boolean =>
      reader.withValue(item, value, () =>
        this.record(activity, (mode) => {
          if (!appliesTo(mode)) return [];
          return this.barred(body, mode, 0) ?? this.tried(mode, (start) => reader.valueAt(body, mode, start));
        }),
      );
    const rules = findItemRules(reader, constraint);
    if (rules?.every(isRead))
      this.subjects.set(
        constraint,
        rules.map(({ activity }) => activity),
      );
  }

  /** Reads what is left, such as a look-up in a calendar, by trying every start. */
  tabulate(): void {
    const { graph } = this.reader;
    const evaluator = new Evaluator(graph);
    for (const constraint of this.opaque) {
      const activity = this.reader.ownerOf(constraint) as Activity;
      const barring: Barring = (mode) => {
        for (const { decision } of activity.choices.flatMap(({ options }) => options))
          if (decision !== NONE) evaluator.assign(decision, isCollectionDecision(graph, decision) ? [] : 0);
        for (const { decision, value } of mode.options.filter((option) => option.decision !== NONE))
          evaluator.assign(decision, isCollectionDecision(graph, decision) ? [value] : value);
        for (const [node, value] of mode.known) if (graph.isDecision(node)) evaluator.assign(node, value);
        return this.tried(mode, (start) => {
          evaluator.assign(mode.start, start);
          return evaluator.valueOf(constraint) as number;
        });
      };
      if (activity.starts.length === 1 && this.record(activity, barring))
        this.subjects.set(constraint, [activity]);
    }
  }

  /** The constraints that the limits of the tasks state in full. */
  understood(): Node[] {
    const areTasks = (activities: Activity[]): boolean => activities.every(({ task }) => task !== NONE);
    return [...this.subjects].filter(([, activities]) => areTasks(activities)).map(([node]) => node);
  }

  /** The first start that a mode allows. */
  firstStart(mode: ActivityMode): number {
    const rules = this.rules.get(mode.activity) ?? [];
    const [[, first]] = union([...outside(mode), ...rules.flatMap((barred) => barred[mode.index])]);
    return Math.min(first, mode.upper);
  }

  limitsOf(activity: Activity): Limits {
    const modes = activity.presentModes;
    let release = Math.min(...modes.map(({ lower }) => lower));
    let deadline = Math.max(...modes.map(({ upper, duration }) => upper + duration));
    let breaks: Periods = [];
    const irregular: Periods[][] = [];
    const rules = this.rules.get(activity) ?? [];
    for (const barred of rules) {
      const limits = modes.map((mode) => limitsIn(barred[mode.index], mode));
      release = Math.max(release, Math.min(...limits.map((each) => each.release)));
      deadline = Math.min(deadline, Math.max(...limits.map((each) => each.deadline)));
      const [{ gaps }] = limits;
      const areBreaks =
        limits.every((each) => each.gaps.join() === gaps.join()) &&
        gaps.every(([from, to]) => from < to && modes.every(({ duration }) => duration > 0));
      if (areBreaks) breaks = breaks.concat(gaps);
      const isUnbounded = ([from, to]: Periods[number]): boolean => from === -Infinity || to === Infinity;
      irregular.push(areBreaks ? barred.map((periods) => periods.filter(isUnbounded)) : barred);
    }
    // No residual could hold a start in its domain.
    for (const { start, duration } of modes) {
      const [lower, upper] = this.reader.graph.boundsOf(start);
      this.isNarrowed ||= lower > release || upper + duration < deadline;
      release = Math.max(release, lower);
      deadline = Math.min(deadline, upper + duration);
    }
    const calendars = modes.map((mode) => {
      const barred = union([...outside(mode), ...irregular.flatMap((each) => each[mode.index])]);
      const lastStart = (barred.at(-1) as Periods[number])[0] - 1;
      const barredStarts = barred.slice(0, -1).filter(([, to]) => to > release);
      if (barredStarts.length === 0 && lastStart + mode.duration >= deadline) return undefined;
      const sequel = modes.findIndex(
        (other) => other.lower > mode.upper && isSameWay(other, mode, this.reader),
      );
      return { barredStarts, lastStart, sequel: sequel < 0 ? undefined : sequel };
    });
    return { release, deadline, breaks: union(breaks), calendars };
  }

  private tried(mode: ActivityMode, valueAt: (start: number) => number | undefined): Periods | undefined {
    if (mode.upper - mode.lower > this.budget) return undefined;
    this.budget -= mode.upper - mode.lower;
    const periods: [number, number][] = [];
    for (let start = mode.lower; start <= mode.upper; start++) {
      const value = valueAt(start);
      if (value === undefined) return undefined;
      if (value !== 1) periods.push([start, start + 1]);
    }
    return union([...periods, ...outside(mode)]);
  }

  private record(activity: Activity, barredIn: Barring): boolean {
    const barred: Periods[] = [];
    const left: ActivityMode[] = [];
    for (const mode of activity.modes) {
      const periods = barredIn(mode);
      if (!periods) return false;
      barred[mode.index] = periods;
      if (!periods.some(([from, to]) => from <= mode.lower && mode.upper < to)) left.push(mode);
    }
    if (left.every((mode) => mode.isAbsent)) return false;
    activity.modes = left;
    if (left.some((mode) => barred[mode.index].length > 0))
      this.rules.set(activity, [...(this.rules.get(activity) ?? []), barred]);
    return true;
  }

  private barred(node: Node, mode: ActivityMode, depth: number): Periods | undefined {
    const { reader } = this;
    const { graph } = reader;
    const value = reader.line(node, mode);
    if (isLevel(value)) return value.offset === 1 ? [] : ALWAYS;
    if (depth > DEEPEST) return undefined;
    const op = graph.op(node);
    if (op === Op.Leq) {
      const excess = reader.sum(difference(graph, node), mode);
      if (!isStraight(excess) || !Number.isInteger(excess.slope) || excess.slope === 0) return undefined;
      const zero = -excess.offset / excess.slope;
      return [excess.slope > 0 ? [Math.floor(zero) + 1, Infinity] : [-Infinity, Math.ceil(zero)]];
    }
    const isNegation = op === Op.Not && !reader.problem.bounds.partial[node];
    const junction = op === Op.Fold ? graph.payload(node) : op;
    if (junction !== Op.And && junction !== Op.Or && !isNegation) return undefined;
    const inner = (operand: Node): Periods | undefined => this.barred(operand, mode, depth + 1);
    const parts = op === Op.Fold ? reader.overRange(node, mode, inner) : graph.operands(node).map(inner);
    if (!parts?.every((part) => part !== undefined)) return undefined;
    if (isNegation) return complement(parts[0]);
    return junction === Op.And ? union(parts.flat()) : complement(union(parts.flatMap(complement)));
  }
}

/** Whether two modes make the same decisions, apart from the start. */
const isSameWay = (one: ActivityMode, other: ActivityMode, { graph }: Reader): boolean =>
  one.options === other.options &&
  [...one.known].every(([node, value]) => !graph.isDecision(node) || other.known.get(node) === value);

/** Barred starts as limits on the whole task. A gap is a break only if it is not empty. */
function limitsIn(
  barred: Periods,
  { duration }: ActivityMode,
): { release: number; deadline: number; gaps: Periods } {
  const limits = { release: -Infinity, deadline: Infinity, gaps: [] as [number, number][] };
  for (const [from, to] of barred) {
    if (from === -Infinity) limits.release = to;
    else if (to === Infinity) limits.deadline = from - 1 + duration;
    else limits.gaps.push([from - 1 + duration, to]);
  }
  return limits;
}
