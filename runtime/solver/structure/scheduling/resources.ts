/** Makes shared resources of checks: one over a range, or many that agree on what each task uses. */
import { type Node, Op } from "../../../model/index.ts";
import { checkpoint } from "../../core/interruption.ts";
import { compileSum } from "../expressions/formula.ts";
import type { Activity, ActivityMode } from "./activities.ts";
import type { CapacityCheck } from "./capacity-checks.ts";
import { isLevel, type Reader } from "./reader.ts";
import type { Resource } from "./scheduling.ts";

export interface Cumulative {
  readonly checks: CapacityCheck[];
  readonly amounts: Map<ActivityMode, number>;
}

/** A capacity, or none, from a time on. */
type Level = readonly [time: number, capacity: number | undefined];

const MOST_TABULATED_INSTANTS = 4e6;

const mayRun = (mode: ActivityMode, earliest: number, latest: number): boolean =>
  mode.lower <= latest && earliest < mode.upper + mode.duration;

/** Presolve has then moved its amount into the limit. */
const mustRun = (mode: ActivityMode, { earliest, latest }: CapacityCheck): boolean =>
  mode.activity.modes.length === 1 && mode.upper <= earliest && latest < mode.lower + mode.duration;

const mayOmit = (check: CapacityCheck, mode: ActivityMode): boolean =>
  mode.activity === check.anchor || !mayRun(mode, check.earliest, check.latest) || mustRun(mode, check);

function fits({ checks, amounts }: Cumulative, check: CapacityCheck): boolean {
  if (check.sweep || checks[0].sweep || !check.anchor !== !checks[0].anchor) return false;
  for (const [mode, { amount }] of check.uses) {
    if (amounts.has(mode) ? amounts.get(mode) !== amount : !checks.every((each) => mayOmit(each, mode)))
      return false;
  }
  for (const mode of amounts.keys()) if (!check.uses.has(mode) && !mayOmit(check, mode)) return false;
  return !checks.some(({ anchor, earliest }) =>
    anchor ? anchor === check.anchor : earliest === check.earliest,
  );
}

/** Needs the durations of the modes that the checks use. */
export function findCumulatives(checks: readonly CapacityCheck[]): Cumulative[] {
  const cumulatives: Cumulative[] = [];
  for (const check of checks) {
    checkpoint();
    const isWhole = [...check.uses].every(([mode, { to }]) =>
      to === Infinity ? check.latest < mode.lower + mode.duration : to === mode.duration,
    );
    if (!isWhole) continue;
    let cumulative = cumulatives.find((each) => fits(each, check));
    if (!cumulative) {
      cumulative = { checks: [], amounts: new Map() };
      cumulatives.push(cumulative);
    }
    cumulative.checks.push(check);
    for (const [mode, { amount }] of check.uses) cumulative.amounts.set(mode, amount);
  }
  return cumulatives;
}

/** The most that could run at once in a period. */
function peakOf({ amounts }: Cumulative, earliest: number, latest: number): number {
  const most = new Map<Activity, number>();
  for (const [mode, amount] of amounts)
    if (mayRun(mode, earliest, latest))
      most.set(mode.activity, Math.max(amount, most.get(mode.activity) ?? 0));
  return [...most.values()].reduce((total, amount) => total + amount, 0);
}

function limitOf({ amounts }: Cumulative, check: CapacityCheck): number {
  let { limit } = check;
  for (const [mode, amount] of amounts)
    if (mode.activity !== check.anchor && !check.uses.has(mode) && mustRun(mode, check)) limit += amount;
  return limit;
}

/** Use only rises when a task starts, so one capacity at every user's start holds at all times. */
function levelsAtStarts(reader: Reader, cumulative: Cumulative): Level[] | undefined {
  const capacities = new Set<number>();
  for (const check of cumulative.checks) {
    const limit = limitOf(cumulative, check);
    for (const mode of (check.anchor as Activity).modes) {
      const own = reader.sum(check.own, mode);
      if (!isLevel(own)) return undefined;
      capacities.add(limit - own.offset + (cumulative.amounts.get(mode) ?? 0));
    }
  }
  const [capacity] = capacities;
  const anchors = new Set(cumulative.checks.map(({ anchor }) => anchor));
  const isChecked = (mode: ActivityMode): boolean =>
    anchors.has(mode.activity) || peakOf(cumulative, mode.lower, mode.upper) <= capacity;
  return capacities.size === 1 && [...cumulative.amounts.keys()].every(isChecked)
    ? [[-Infinity, capacity]]
    : undefined;
}

function levelsAtInstants(cumulative: Cumulative): Level[] {
  const checks = [...cumulative.checks].sort((a, b) => a.earliest - b.earliest);
  return checks.flatMap((check, k): Level[] => {
    const level: Level = [check.earliest, limitOf(cumulative, check)];
    return checks[k + 1]?.earliest === check.earliest + 1
      ? [level]
      : [level, [check.earliest + 1, undefined]];
  });
}

function levelsOverRange(reader: Reader, check: CapacityCheck, last: number): Level[] | undefined {
  const { graph } = reader;
  const { earliest, limit } = check;
  const { instant, load } = check.sweep as NonNullable<CapacityCheck["sweep"]>;
  const formula = compileSum(graph, load, [instant]);
  if (!formula || last < earliest) return undefined;
  const isStepped = ([term]: (typeof load)[number]): boolean =>
    graph.op(term) === Op.StepAt && graph.operand(term, 2) === instant;
  let times: number[];
  if (load.every(isStepped)) {
    const ends = load.flatMap(([term]) => [0, ...graph.tableOf(graph.operand(term, 0)).values]);
    times = [...new Set([earliest, ...ends])].filter((time) => time >= earliest && time <= last);
    times.sort((a, b) => a - b);
  } else if (last - earliest > MOST_TABULATED_INSTANTS) return undefined;
  else times = Array.from({ length: last - earliest + 1 }, (_, k) => earliest + k);
  return [...times.map((time): Level => [time, limit - formula([time])]), [last + 1, undefined]];
}

/**
 * `endsBy` says whether a node is at least the end of each of some modes.
 * The result is inexact when some instant fails its check even with nothing running.
 */
export function resourceOf(
  reader: Reader,
  cumulative: Cumulative,
  endsBy: (node: Node, modes: ActivityMode[]) => boolean,
  deadlineOf: (mode: ActivityMode) => number,
): { resource: Resource; isExact: boolean } | undefined {
  const [check] = cumulative.checks;
  const modes = [...cumulative.amounts.keys()];
  const horizon = modes.reduce((latest, mode) => Math.max(latest, deadlineOf(mode)), -Infinity);
  let levels: Level[] | undefined;
  if (check.sweep) {
    const end = reader.graph.operand(check.sweep.range, 1);
    if (!reader.graph.isConstant(end) && !endsBy(end, modes)) return undefined;
    levels = levelsOverRange(reader, check, check.latest);
  } else levels = check.anchor ? levelsAtStarts(reader, cumulative) : levelsAtInstants(cumulative);
  if (!levels) return undefined;
  if (levels[0][0] > -Infinity) levels = [[-Infinity, undefined], ...levels];

  const changes: number[] = [];
  const capacities: number[] = [];
  let isExact = true;
  for (const [k, [time, stated]] of levels.entries()) {
    isExact &&= stated === undefined || stated >= 0;
    if (time >= horizon) continue;
    let capacity = stated !== undefined && stated >= 0 ? stated : 0;
    if (stated === undefined) {
      // Where nothing is checked, the capacity next to it serves unless more than that could run.
      const nearby = capacities.at(-1) ?? levels[1][1] ?? 0;
      capacity = Math.max(nearby || 0, peakOf(cumulative, time, (levels[k + 1]?.[0] ?? Infinity) - 1));
    }
    if (capacity === capacities.at(-1)) continue;
    changes.push(time);
    capacities.push(capacity);
  }
  return { resource: { changes, capacities }, isExact };
}
