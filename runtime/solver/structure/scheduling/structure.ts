/** The first reading of the constraints, which also settles durations, absences and task numbers. */
import { type Node, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { Activities, type Activity, type Way } from "./activities.ts";
import { readChecks } from "./checks.ts";
import { Choices } from "./choices.ts";
import { Conflicts, isDisjunction } from "./cliques.ts";
import { isOneWay } from "./precedences.ts";
import { findQueues, joinItems, type Queue } from "./queues.ts";
import { Reader } from "./reader.ts";
import { findPools, type Pool } from "./resources.ts";
import { findPairs, type Pair } from "./separations.ts";
import { findStatements } from "./steps.ts";
import { Windows } from "./windows.ts";

export interface Structure {
  readonly reader: Reader;
  readonly windows: Windows;
  readonly tasks: readonly Activity[];
  readonly oneWayPairs: readonly Pair[];
  readonly disjunctions: readonly Pair[];
  readonly conflicts: Conflicts;
  readonly cliques: readonly Way[][];
  readonly queues: readonly Queue[];
  readonly pools: readonly Pool[];
  /** By constraint: how many checks it consists of. */
  readonly checkCounts: ReadonlyMap<Node, number>;
  /** Of several ways to leave a task out, only one was kept. */
  readonly dropsAbsences: boolean;
}

interface Gap {
  least: number;
  varies: boolean;
}

export function findStructure(problem: Problem): Structure | undefined {
  const { graph, constraints, decisions } = problem;
  if (decisions.filter((decision) => graph.op(decision) === Op.IntDecision).length < 2) return undefined;
  const choices = new Choices(problem);
  const activities = new Activities(problem, choices);
  const statements = findStatements(problem);
  for (const { steps } of statements) for (const step of steps) joinItems(graph, step, choices, activities);
  const reader = new Reader(problem, choices, activities);

  const windows = new Windows(reader);
  const shared: Node[] = [];
  for (const constraint of constraints) {
    const owner = reader.ownerOf(constraint);
    if (!owner) shared.push(constraint);
    else if (owner.starts.length > 0) windows.add(owner, constraint);
  }
  const pairs = findPairs(reader, shared);
  const paired = new Set(pairs.flatMap((pair) => pair.constraints));
  const checked = shared.map((constraint) => (paired.has(constraint) ? [] : readChecks(reader, constraint)));
  const checks = checked.flat();
  const checkCounts = new Map(checks.map(({ constraint }) => [constraint, 0]));
  for (const { constraint } of checks) checkCounts.set(constraint, (checkCounts.get(constraint) ?? 0) + 1);

  // A resource fixes a duration. A machine only limits it, and the rest of a gap is set-up time.
  const fits = (way: Way, gap: number): boolean => !(way.duration > gap);
  const queues = findQueues(reader, statements, fits);
  const disjunctions = pairs.filter(
    (pair) =>
      isDisjunction(pair) &&
      pair.cases.every((each) => fits(each.first, each.forward) && fits(each.second, each.backward)),
  );
  if (queues.length + disjunctions.length + checks.length === 0) return undefined;
  const gaps = shortestGaps(queues, disjunctions);
  for (const way of activities.all.flatMap(({ ways }) => ways)) {
    if (!Number.isNaN(way.duration)) continue;
    const stated = reader.statedDuration(way);
    const gap = gaps.get(way);
    const mayHideSetup = gap?.varies || way.activity.isInterval || way.activity.ways.length > 1;
    way.duration = gap ? Math.min((mayHideSetup && stated) || gap.least, gap.least) : (stated ?? 0);
  }

  const pools = findPools(checks);
  const oneWayPairs = pairs.filter(isOneWay);
  const busy = new Set([...gaps.keys(), ...pools.flatMap(({ amounts }) => [...amounts.keys()])]);
  for (const { cases } of oneWayPairs) for (const { first, second } of cases) busy.add(first).add(second);
  const tasks = activities.all.filter(({ ways }) => ways.some((way) => busy.has(way) || way.duration > 0));
  let dropsAbsences = false;
  for (const [task, activity] of tasks.entries()) {
    activity.task = task;
    const idle = activity.ways.filter((way) => way.isDeclined && !busy.has(way));
    if (idle.length === 0 || idle.length === activity.ways.length) continue;
    idle[0].isAbsent = true;
    activity.ways = activity.ways.filter((way) => idle.indexOf(way) <= 0);
    dropsAbsences ||= idle.length > 1;
  }
  windows.tabulate();

  const conflicts = new Conflicts();
  for (const pair of disjunctions) conflicts.add(pair);
  const cliques = conflicts.cliques();
  return {
    reader,
    windows,
    tasks,
    oneWayPairs,
    disjunctions,
    conflicts,
    cliques,
    queues,
    pools,
    checkCounts,
    dropsAbsences,
  };
}

/** By way: the least time that its machines ask for between its start and the next, and whether some ask more. */
function shortestGaps(queues: readonly Queue[], disjunctions: readonly Pair[]): Map<Way, Gap> {
  const gaps = new Map<Way, Gap>();
  const limit = (way: Way, least: number, varies = false): void => {
    const known = gaps.get(way) ?? { least, varies };
    known.varies ||= varies || least !== known.least;
    known.least = Math.min(known.least, least);
    gaps.set(way, known);
  };
  for (const { reaches, between } of queues.flatMap(({ spacings }) => spacings))
    for (const [way, gap] of reaches) limit(way, gap, between !== undefined);
  for (const { cases } of disjunctions) {
    for (const { first, second, forward, backward } of cases) {
      limit(first, forward);
      limit(second, backward);
    }
  }
  return gaps;
}
