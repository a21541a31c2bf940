/** Makes shared resources of checks: one over a range, or many that agree on what each task uses. */
import { type Node, Op } from "../../../model/index.ts";
import { checkpoint } from "../../core/interruption.ts";
import { compileSum } from "../expressions/formula.ts";
import type { Activity, Way } from "./activities.ts";
import type { Check } from "./checks.ts";
import { isLevel, type Reader } from "./reader.ts";
import type { Resource } from "./scheduling.ts";

export interface Pool {
  readonly checks: Check[];
  readonly amounts: Map<Way, number>;
}

/** A capacity, or none, from a time on. */
type Level = readonly [time: number, capacity: number | undefined];

const MOST_TABULATED_INSTANTS = 4e6;

const mayRun = (way: Way, earliest: number, latest: number): boolean =>
  way.lower <= latest && earliest < way.upper + way.duration;

/** Presolve has then moved its amount into the limit. */
const mustRun = (way: Way, { earliest, latest }: Check): boolean =>
  way.activity.ways.length === 1 && way.upper <= earliest && latest < way.lower + way.duration;

const mayOmit = (check: Check, way: Way): boolean =>
  way.activity === check.anchor || !mayRun(way, check.earliest, check.latest) || mustRun(way, check);

function fits({ checks, amounts }: Pool, check: Check): boolean {
  if (check.sweep || checks[0].sweep || !check.anchor !== !checks[0].anchor) return false;
  for (const [way, { amount }] of check.uses) {
    if (amounts.has(way) ? amounts.get(way) !== amount : !checks.every((each) => mayOmit(each, way)))
      return false;
  }
  for (const way of amounts.keys()) if (!check.uses.has(way) && !mayOmit(check, way)) return false;
  return !checks.some(({ anchor, earliest }) =>
    anchor ? anchor === check.anchor : earliest === check.earliest,
  );
}

/** Needs the durations of the ways that the checks use. */
export function findPools(checks: readonly Check[]): Pool[] {
  const pools: Pool[] = [];
  for (const check of checks) {
    checkpoint();
    const isWhole = [...check.uses].every(([way, { to }]) =>
      to === Infinity ? check.latest < way.lower + way.duration : to === way.duration,
    );
    if (!isWhole) continue;
    let pool = pools.find((each) => fits(each, check));
    if (!pool) {
      pool = { checks: [], amounts: new Map() };
      pools.push(pool);
    }
    pool.checks.push(check);
    for (const [way, { amount }] of check.uses) pool.amounts.set(way, amount);
  }
  return pools;
}

/** The most that could run at once in a period. */
function peakOf({ amounts }: Pool, earliest: number, latest: number): number {
  const most = new Map<Activity, number>();
  for (const [way, amount] of amounts)
    if (mayRun(way, earliest, latest)) most.set(way.activity, Math.max(amount, most.get(way.activity) ?? 0));
  return [...most.values()].reduce((total, amount) => total + amount, 0);
}

function limitOf({ amounts }: Pool, check: Check): number {
  let { limit } = check;
  for (const [way, amount] of amounts)
    if (way.activity !== check.anchor && !check.uses.has(way) && mustRun(way, check)) limit += amount;
  return limit;
}

/** Use only rises when a task starts, so one capacity at every user's start holds at all times. */
function levelsAtStarts(reader: Reader, pool: Pool): Level[] | undefined {
  const capacities = new Set<number>();
  for (const check of pool.checks) {
    const limit = limitOf(pool, check);
    for (const way of (check.anchor as Activity).ways) {
      const own = reader.sum(check.own, way);
      if (!isLevel(own)) return undefined;
      capacities.add(limit - own.offset + (pool.amounts.get(way) ?? 0));
    }
  }
  const [capacity] = capacities;
  const anchors = new Set(pool.checks.map(({ anchor }) => anchor));
  const isChecked = (way: Way): boolean =>
    anchors.has(way.activity) || peakOf(pool, way.lower, way.upper) <= capacity;
  return capacities.size === 1 && [...pool.amounts.keys()].every(isChecked)
    ? [[-Infinity, capacity]]
    : undefined;
}

function levelsAtInstants(pool: Pool): Level[] {
  const checks = [...pool.checks].sort((a, b) => a.earliest - b.earliest);
  return checks.flatMap((check, k): Level[] => {
    const level: Level = [check.earliest, limitOf(pool, check)];
    return checks[k + 1]?.earliest === check.earliest + 1
      ? [level]
      : [level, [check.earliest + 1, undefined]];
  });
}

function levelsOverRange(reader: Reader, check: Check, last: number): Level[] | undefined {
  const { graph } = reader;
  const { earliest, limit } = check;
  const { instant, load } = check.sweep as NonNullable<Check["sweep"]>;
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
 * `endsBy` says whether a node is at least the end of each of some ways.
 * The result is inexact when some instant fails its check even with nothing running.
 */
export function resourceOf(
  reader: Reader,
  pool: Pool,
  endsBy: (node: Node, ways: Way[]) => boolean,
  deadlineOf: (way: Way) => number,
): { resource: Resource; isExact: boolean } | undefined {
  const [check] = pool.checks;
  const ways = [...pool.amounts.keys()];
  const horizon = ways.reduce((latest, way) => Math.max(latest, deadlineOf(way)), -Infinity);
  let levels: Level[] | undefined;
  if (check.sweep) {
    const end = reader.graph.operand(check.sweep.range, 1);
    if (!reader.graph.isConstant(end) && !endsBy(end, ways)) return undefined;
    levels = levelsOverRange(reader, check, check.latest);
  } else levels = check.anchor ? levelsAtStarts(reader, pool) : levelsAtInstants(pool);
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
      capacity = Math.max(nearby || 0, peakOf(pool, time, (levels[k + 1]?.[0] ?? Infinity) - 1));
    }
    if (capacity === capacities.at(-1)) continue;
    changes.push(time);
    capacities.push(capacity);
  }
  return { resource: { changes, capacities }, isExact };
}
