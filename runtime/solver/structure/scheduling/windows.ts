/** Constraints on one activity: barred modes, releases, deadlines and breaks. */

import { Evaluator, type Node, Op } from "../../../model/index.ts";
import { difference } from "../../core/linear-form.ts";
import { isCollectionDecision } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import type { Activity, Way } from "./activities.ts";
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

const outside = ({ lower, upper }: Way): Periods => complement([[lower, upper + 1]]);

export class Windows {
  /** By activity and constraint: the starts that it bars, by the index of the way. */
  private readonly rules = new Map<Activity, Map<Node, Periods[]>>();
  /** By activity: the constraints that did no more than bar ways. */
  private readonly spent = new Map<Activity, Node[]>();
  private readonly opaque: Node[] = [];
  /** Some mode lost starts, because all modes of a task share one window. */
  isNarrowed = false;

  constructor(private readonly reader: Reader) {}

  /** Drops the ways that the constraint bars altogether. */
  add(activity: Activity, constraint: Node): void {
    if (!this.record(activity, constraint, (way) => this.barred(constraint, way, 0)))
      this.opaque.push(constraint);
  }

  /** Reads what is left, such as a look-up in a calendar, by trying every start. */
  tabulate(): void {
    const { graph } = this.reader;
    const evaluator = new Evaluator(graph);
    let budget = MOST_TRIED_STARTS;
    for (const constraint of this.opaque) {
      const activity = this.reader.ownerOf(constraint) as Activity;
      this.record(activity, constraint, (way) => {
        if (way.upper - way.lower > budget || activity.starts.length > 1) return undefined;
        budget -= way.upper - way.lower;
        for (const { decision } of activity.choices.flatMap(({ options }) => options))
          if (decision !== NONE) evaluator.assign(decision, isCollectionDecision(graph, decision) ? [] : 0);
        for (const { decision, value } of way.options.filter((option) => option.decision !== NONE))
          evaluator.assign(decision, isCollectionDecision(graph, decision) ? [value] : value);
        const periods: Periods = [];
        for (let start = way.lower; start <= way.upper; start++) {
          evaluator.assign(way.start, start);
          if (evaluator.valueOf(constraint) !== 1) periods.push([start, start + 1]);
        }
        return union([...periods, ...outside(way)]);
      });
    }
  }

  /** The first start that a way allows. */
  firstStart(way: Way): number {
    const rules = [...(this.rules.get(way.activity)?.values() ?? [])];
    const [[, first]] = union([...outside(way), ...rules.flatMap((barred) => barred[way.index])]);
    return Math.min(first, way.upper);
  }

  /** Adds to `understood` the constraints that the result states in full. */
  limitsOf(activity: Activity, understood: Set<Node>): Pick<Task, "release" | "deadline" | "breaks"> {
    for (const constraint of this.spent.get(activity) ?? []) understood.add(constraint);
    const ways = activity.presentWays;
    let release = Math.min(...ways.map(({ lower }) => lower));
    let deadline = Math.max(...ways.map(({ upper, duration }) => upper + duration));
    const breaks: Periods = [];
    const read: [Node, number, number][] = [];
    for (const [constraint, barred] of this.rules.get(activity) ?? []) {
      const limits = ways.map((way) => limitsIn(barred[way.index], way));
      release = Math.max(release, Math.min(...limits.map((each) => each.release)));
      deadline = Math.min(deadline, Math.max(...limits.map((each) => each.deadline)));
      const [{ gaps }] = limits;
      const areBreaks =
        limits.every((each) => each.gaps.join() === gaps.join()) &&
        gaps.every(([from, to]) => from < to && ways.every(({ duration }) => duration > 0));
      if (!areBreaks) continue;
      for (const gap of gaps) breaks.push(gap);
      const latestRelease = Math.max(...limits.map((each) => each.release));
      read.push([constraint, latestRelease, Math.min(...limits.map((each) => each.deadline))]);
    }
    // No residual could hold a start in its domain.
    for (const { lower, upper, duration } of ways) {
      this.isNarrowed ||= lower > release || upper + duration < deadline;
      release = Math.max(release, lower);
      deadline = Math.min(deadline, upper + duration);
    }
    for (const [constraint, first, last] of read)
      if (first <= release && last >= deadline) understood.add(constraint);
    return { release, deadline, breaks: union(breaks) };
  }

  private record(activity: Activity, constraint: Node, barredIn: (way: Way) => Periods | undefined): boolean {
    const barred: Periods[] = [];
    const left: Way[] = [];
    for (const way of activity.ways) {
      const periods = barredIn(way);
      if (!periods) return false;
      barred[way.index] = periods;
      if (!periods.some(([from, to]) => from <= way.lower && way.upper < to)) left.push(way);
    }
    if (left.every((way) => way.isAbsent)) return true;
    activity.ways = left;
    if (left.every((way) => barred[way.index].length === 0)) {
      this.spent.set(activity, [...(this.spent.get(activity) ?? []), constraint]);
      return true;
    }
    this.rules.set(activity, (this.rules.get(activity) ?? new Map()).set(constraint, barred));
    return true;
  }

  private barred(node: Node, way: Way, depth: number): Periods | undefined {
    const { reader } = this;
    const { graph } = reader;
    const value = reader.line(node, way);
    if (isLevel(value)) return value.offset === 1 ? [] : ALWAYS;
    if (depth > DEEPEST) return undefined;
    const op = graph.op(node);
    if (op === Op.Leq) {
      const excess = reader.sum(difference(graph, node), way);
      if (!isStraight(excess) || !Number.isInteger(excess.slope) || excess.slope === 0) return undefined;
      const zero = -excess.offset / excess.slope;
      return [excess.slope > 0 ? [Math.floor(zero) + 1, Infinity] : [-Infinity, Math.ceil(zero)]];
    }
    const isNegation = op === Op.Not && !reader.problem.bounds.partial[node];
    if (op !== Op.And && op !== Op.Or && !isNegation) return undefined;
    const parts = graph.operands(node).map((operand) => this.barred(operand, way, depth + 1));
    if (!parts.every((part) => part !== undefined)) return undefined;
    if (isNegation) return complement(parts[0]);
    return op === Op.And ? union(parts.flat()) : complement(union(parts.flatMap(complement)));
  }
}

/** Barred starts as limits on the whole task. A gap is a break only if it is not empty. */
function limitsIn(barred: Periods, { duration }: Way): { release: number; deadline: number; gaps: Periods } {
  const limits = { release: -Infinity, deadline: Infinity, gaps: [] as Periods };
  for (const [from, to] of barred) {
    if (from === -Infinity) limits.release = to;
    else if (to === Infinity) limits.deadline = from - 1 + duration;
    else limits.gaps.push([from - 1 + duration, to]);
  }
  return limits;
}
