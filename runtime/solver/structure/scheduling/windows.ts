/** Constraints on one activity: barred modes, releases, deadlines and breaks. */

import { Evaluator, type Node, Op } from "../../../model/index.ts";
import { difference } from "../../core/linear-form.ts";
import { isCollectionDecision } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import type { Activity, ActivityMode } from "./activities.ts";
import { isLevel, isStraight, type Reader } from "./reader.ts";
import type { Task } from "./scheduling.ts";

/** Ascending `[from, to)` periods that do not touch. */
type Periods = (readonly [from: number, to: number])[];

const ALWAYS: Periods = [[-Infinity, Infinity]];
const MOST_TRIED_STARTS = 300_000;
const DEEPEST = 8;

function union(periods: Periods): Periods {
  const merged: [number, number][] = [];
  for (const [from, to] of [...periods].sort((a, b) => (a[0] < b[0] ? -1 : 1))) {
    const last = merged.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else if (from < to) merged.push([from, to]);
  }
  return merged;
}

function complement(periods: Periods): Periods {
  const edges = [-Infinity, ...periods.flat(), Infinity];
  const gaps: Periods = [];
  for (let k = 0; k < edges.length; k += 2) if (edges[k] < edges[k + 1]) gaps.push([edges[k], edges[k + 1]]);
  return gaps;
}

const outside = ({ lower, upper }: ActivityMode): Periods => complement([[lower, upper + 1]]);

export class Windows {
  /** By activity and constraint: the starts that it bars, by the index of the mode. */
  private readonly rules = new Map<Activity, Map<Node, Periods[]>>();
  /** By activity: the constraints that did no more than bar modes. */
  private readonly spent = new Map<Activity, Node[]>();
  private readonly opaque: Node[] = [];
  /** Some mode lost starts, because all modes of a task share one window. */
  isNarrowed = false;

  constructor(private readonly reader: Reader) {}

  /** Drops the modes that the constraint bars altogether. */
  add(activity: Activity, constraint: Node): void {
    if (!this.record(activity, constraint, (mode) => this.barred(constraint, mode, 0)))
      this.opaque.push(constraint);
  }

  /** Reads what is left, such as a look-up in a calendar, by trying every start. */
  tabulate(): void {
    const { graph } = this.reader;
    const evaluator = new Evaluator(graph);
    let budget = MOST_TRIED_STARTS;
    for (const constraint of this.opaque) {
      const activity = this.reader.ownerOf(constraint) as Activity;
      this.record(activity, constraint, (mode) => {
        if (mode.upper - mode.lower > budget || activity.starts.length > 1) return undefined;
        budget -= mode.upper - mode.lower;
        for (const { decision } of activity.choices.flatMap(({ options }) => options))
          if (decision !== NONE) evaluator.assign(decision, isCollectionDecision(graph, decision) ? [] : 0);
        for (const { decision, value } of mode.options.filter((option) => option.decision !== NONE))
          evaluator.assign(decision, isCollectionDecision(graph, decision) ? [value] : value);
        const periods: Periods = [];
        for (let start = mode.lower; start <= mode.upper; start++) {
          evaluator.assign(mode.start, start);
          if (evaluator.valueOf(constraint) !== 1) periods.push([start, start + 1]);
        }
        return union([...periods, ...outside(mode)]);
      });
    }
  }

  /** The first start that a mode allows. */
  firstStart(mode: ActivityMode): number {
    const rules = [...(this.rules.get(mode.activity)?.values() ?? [])];
    const [[, first]] = union([...outside(mode), ...rules.flatMap((barred) => barred[mode.index])]);
    return Math.min(first, mode.upper);
  }

  /** Adds to `understood` the constraints that the result states in full. */
  limitsOf(activity: Activity, understood: Set<Node>): Pick<Task, "release" | "deadline" | "breaks"> {
    for (const constraint of this.spent.get(activity) ?? []) understood.add(constraint);
    const modes = activity.presentModes;
    let release = Math.min(...modes.map(({ lower }) => lower));
    let deadline = Math.max(...modes.map(({ upper, duration }) => upper + duration));
    const breaks: Periods = [];
    const read: [Node, number, number][] = [];
    for (const [constraint, barred] of this.rules.get(activity) ?? []) {
      const limits = modes.map((mode) => limitsIn(barred[mode.index], mode));
      release = Math.max(release, Math.min(...limits.map((each) => each.release)));
      deadline = Math.min(deadline, Math.max(...limits.map((each) => each.deadline)));
      const [{ gaps }] = limits;
      const areBreaks =
        limits.every((each) => each.gaps.join() === gaps.join()) &&
        gaps.every(([from, to]) => from < to && modes.every(({ duration }) => duration > 0));
      if (!areBreaks) continue;
      for (const gap of gaps) breaks.push(gap);
      const latestRelease = Math.max(...limits.map((each) => each.release));
      read.push([constraint, latestRelease, Math.min(...limits.map((each) => each.deadline))]);
    }
    // No residual could hold a start in its domain.
    for (const { lower, upper, duration } of modes) {
      this.isNarrowed ||= lower > release || upper + duration < deadline;
      release = Math.max(release, lower);
      deadline = Math.min(deadline, upper + duration);
    }
    for (const [constraint, first, last] of read)
      if (first <= release && last >= deadline) understood.add(constraint);
    return { release, deadline, breaks: union(breaks) };
  }

  private record(
    activity: Activity,
    constraint: Node,
    barredIn: (mode: ActivityMode) => Periods | undefined,
  ): boolean {
    const barred: Periods[] = [];
    const left: ActivityMode[] = [];
    for (const mode of activity.modes) {
      const periods = barredIn(mode);
      if (!periods) return false;
      barred[mode.index] = periods;
      if (!periods.some(([from, to]) => from <= mode.lower && mode.upper < to)) left.push(mode);
    }
    if (left.every((mode) => mode.isAbsent)) return true;
    activity.modes = left;
    if (left.every((mode) => barred[mode.index].length === 0)) {
      this.spent.set(activity, [...(this.spent.get(activity) ?? []), constraint]);
      return true;
    }
    this.rules.set(activity, (this.rules.get(activity) ?? new Map()).set(constraint, barred));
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
    if (op !== Op.And && op !== Op.Or && !isNegation) return undefined;
    const parts = graph.operands(node).map((operand) => this.barred(operand, mode, depth + 1));
    if (!parts.every((part) => part !== undefined)) return undefined;
    if (isNegation) return complement(parts[0]);
    return op === Op.And ? union(parts.flat()) : complement(union(parts.flatMap(complement)));
  }
}

/** Barred starts as limits on the whole task. A gap is a break only if it is not empty. */
function limitsIn(
  barred: Periods,
  { duration }: ActivityMode,
): { release: number; deadline: number; gaps: Periods } {
  const limits = { release: -Infinity, deadline: Infinity, gaps: [] as Periods };
  for (const [from, to] of barred) {
    if (from === -Infinity) limits.release = to;
    else if (to === Infinity) limits.deadline = from - 1 + duration;
    else limits.gaps.push([from - 1 + duration, to]);
  }
  return limits;
}
