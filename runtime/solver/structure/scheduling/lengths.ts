/** Lengths that are no constants. Each becomes one by splitting modes. */

import { type Node, Op } from "../../../model/index.ts";
import { difference, linearForm } from "../../core/linear-form.ts";
import { leavesUnder, NONE } from "../expressions/dependencies.ts";
import { type Activity, ActivityMode } from "./activities.ts";
import { MOST_MODES } from "./choices.ts";
import { rewardTest } from "./free-lengths.ts";
import { isLevel, isStraight, type Reader } from "./reader.ts";

const MOST_TRIED_VALUES = 1_000_000;
const MOST_VISITED_NODES = 200;
/** A rewarded length with at most so many values gets a mode for each. */
const MOST_LENGTH_MODES = 16;

/**
 * Gives each free length the least value that its own constraints allow.
 * Returns false if a longer one, which no mode has, might be better.
 */
export function fixFreeLengths(reader: Reader): boolean {
  const { graph, problem, activities } = reader;
  if (activities.lengths.size === 0) return true;
  const own = new Map<Activity | undefined, Node[]>();
  const others: Node[] = [];
  for (const constraint of problem.constraints) {
    const owner = reader.ownerOf(constraint);
    if (!owner || activities.startUnder[constraint] !== NONE) others.push(constraint);
    else own.set(owner, [...(own.get(owner) ?? []), constraint]);
  }
  const rewards = rewardTest(problem, others);
  let isComplete = true;
  for (const activity of activities.all) {
    const lengths = activity.starts.flatMap((start) => activities.lengths.get(start) ?? []);
    if (lengths.length === 0) continue;
    const hasRoom = activity.modes.length * MOST_LENGTH_MODES <= MOST_MODES;
    splitModes(activity, (mode) => {
      for (const each of lengths) mode.known.set(each, graph.boundsOf(each)[0]);
      const length = activities.lengths.get(mode.start);
      if (length === undefined) return [mode];
      const [lower, upper] = graph.boundsOf(length);
      const holdsAt = (value: number): boolean => {
        mode.known.set(length, value);
        return (own.get(activity) ?? []).every((constraint) => reader.line(constraint, mode)?.offset !== 0);
      };
      const isRewarded = rewards(length);
      const isShort = upper - lower < MOST_LENGTH_MODES;
      const candidates = isShort
        ? Array.from({ length: upper - lower + 1 }, (_, k) => lower + k)
        : crossingsOf(reader, own.get(activity) ?? [], mode, length);
      const takesAll = isRewarded && hasRoom && isShort;
      const allowed = (candidates ?? [lower]).filter(holdsAt);
      const values = takesAll ? allowed : allowed.slice(0, 1);
      isComplete &&= candidates !== undefined && (!isRewarded || takesAll);
      return (values.length > 0 ? values : [lower]).map((value) => variant(mode, [[length, value]]));
    });
  }
  return isComplete;
}

/** Ascending, the values of a length from which some constraints may begin to hold. Undefined unless they are linear. */
function crossingsOf(
  reader: Reader,
  constraints: readonly Node[],
  mode: ActivityMode,
  length: Node,
): number[] | undefined {
  const { graph } = reader;
  const [lower, upper] = graph.boundsOf(length);
  const isComparison = (node: Node): boolean => graph.op(node) === Op.Leq || graph.op(node) === Op.Eq;
  const values = new Set([lower]);
  for (const constraint of constraints) {
    const leaves = leavesUnder(
      graph,
      [constraint],
      (node) => node === length || isComparison(node),
      MOST_VISITED_NODES,
    );
    if (!leaves || leaves.includes(length)) return undefined;
    for (const comparison of leaves) {
      const { offset, terms } = linearForm(graph, difference(graph, comparison));
      const weight = terms.get(length);
      terms.delete(length);
      if (leavesUnder(graph, [...terms.keys()], (node) => node === length, MOST_VISITED_NODES)?.length !== 0)
        return undefined;
      if (!weight) continue;
      const rest = reader.sum([...terms], mode);
      if (!rest) return undefined;
      const zero = -(offset + rest.offset) / weight;
      values.add(Math.ceil(zero) + 0).add(Math.floor(zero) + 1);
    }
  }
  return [...values].filter((value) => value >= lower && value <= upper).sort((a, b) => a - b);
}

/** Splits the modes whose length depends on the start into the periods in which it does not. */
export function splitByStart(reader: Reader): void {
  const { graph, activities } = reader;
  let budget = MOST_TRIED_VALUES;
  for (const activity of activities.all) {
    if (activity.end === NONE || activity.starts.length !== 1) continue;
    const [start] = activity.starts;
    if (graph.arity(activity.end) === 3) continue;
    const { terms } = linearForm(graph, [[activity.end, 1]]);
    const varying = [...terms.keys()].filter(
      (term) => term !== start && activities.startUnder[term] === start,
    );
    if (varying.length === 0 || terms.get(start) !== 1) continue;
    const most = MOST_MODES / activity.modes.length;
    const splits = activity.modes.map((mode) => {
      const thresholds = thresholdsOf(reader, varying, mode);
      const count = thresholds?.length ?? mode.upper - mode.lower + 1;
      if (count > budget) return undefined;
      const pieces: { from: number; values: number[] }[] = [];
      for (let k = 0; k < count && pieces.length <= most; k++, budget--) {
        const from = thresholds ? thresholds[k] : mode.lower + k;
        const values = varying.map((term) => reader.valueAt(term, mode, from));
        if (!values.every((value) => value !== undefined)) return undefined;
        if (!pieces.at(-1)?.values.every((value, at) => Object.is(value, values[at])))
          pieces.push({ from, values });
      }
      if (pieces.length > most) return undefined;
      return pieces.map(({ from, values }, k) => {
        const known = varying.map((term, at) => [term, values[at]] as const);
        return variant(mode, known, from, (pieces[k + 1]?.from ?? mode.upper + 1) - 1);
      });
    });
    if (!splits.every((split) => split !== undefined)) continue;
    splitModes(activity, (mode) => splits[mode.index]);
  }
}

/** The starts at which some terms may change, if they read the start only through comparisons. */
function thresholdsOf(reader: Reader, terms: readonly Node[], mode: ActivityMode): number[] | undefined {
  const { graph } = reader;
  const isTimed = (node: Node): boolean => reader.activities.startUnder[node] === mode.start;
  const isLeaf = (node: Node): boolean => !isTimed(node) || node === mode.start || graph.op(node) === Op.Leq;
  const leaves = leavesUnder(graph, terms, isLeaf, MOST_VISITED_NODES)?.filter(isTimed);
  if (!leaves || leaves.includes(mode.start)) return undefined;
  const times = [mode.lower];
  for (const comparison of leaves) {
    const excess = reader.sum(difference(graph, comparison), mode);
    if (!isStraight(excess)) return undefined;
    const zero = -excess.offset / excess.slope;
    if (!isLevel(excess)) times.push(Math.ceil(zero), Math.floor(zero) + 1);
  }
  return times.filter((time) => time >= mode.lower && time <= mode.upper).sort((a, b) => a - b);
}

function variant(
  mode: ActivityMode,
  known: readonly (readonly [Node, number])[],
  lower: number = mode.lower,
  upper: number = mode.upper,
): ActivityMode {
  const made = new ActivityMode(mode.activity, NONE, mode.options, mode.start, lower, upper);
  for (const [node, value] of [...mode.known, ...known]) made.known.set(node, value);
  return made;
}

/** The first variants of all modes come first. */
function splitModes(activity: Activity, variantsOf: (mode: ActivityMode) => ActivityMode[]): void {
  const variants = activity.modes.map(variantsOf);
  activity.modes = [...variants.map(([first]) => first), ...variants.flatMap((each) => each.slice(1))];
  activity.modes.forEach((mode, index) => {
    mode.index = index;
  });
}
