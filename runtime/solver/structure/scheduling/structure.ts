/** The first reading of the constraints, which also settles durations, absences and task numbers. */
import { type Node, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { Activities, type Activity, type ActivityMode } from "./activities.ts";
import { readChecks } from "./capacity-checks.ts";
import { Choices } from "./choices.ts";
import { Conflicts, isDisjunction, touchingPairs } from "./cliques.ts";
import { fixFreeLengths, splitByStart } from "./lengths.ts";
import { findMachineLists, joinItems, type MachineList } from "./machine-lists.ts";
import { isOneWay, leastGaps } from "./precedences.ts";
import { Reader } from "./reader.ts";
import { type Cumulative, findCumulatives } from "./resources.ts";
import { findPairs, type Pair } from "./separations.ts";
import { findListRules } from "./steps.ts";
import { Windows } from "./windows.ts";

export interface Structure {
  readonly reader: Reader;
  readonly windows: Windows;
  readonly tasks: readonly Activity[];
  /** Those that are neither of the next two. */
  readonly otherPairs: readonly Pair[];
  readonly oneWayPairs: readonly Pair[];
  readonly disjunctions: readonly Pair[];
  readonly conflicts: Conflicts;
  readonly cliques: readonly ActivityMode[][];
  readonly machineLists: readonly MachineList[];
  readonly cumulatives: readonly Cumulative[];
  /** By constraint: how many checks it consists of. */
  readonly checkCounts: ReadonlyMap<Node, number>;
  /** Of several modes that leave a task out, only one was kept. */
  readonly dropsAbsences: boolean;
  readonly cutsLengths: boolean;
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
  const listRules = findListRules(problem);
  for (const { steps } of listRules) for (const step of steps) joinItems(graph, step, choices, activities);
  const reader = new Reader(problem, choices, activities);
  const cutsLengths = !fixFreeLengths(reader);
  splitByStart(reader);

  const windows = new Windows(reader);
  const shared: Node[] = [];
  for (const constraint of constraints) {
    const owner = reader.ownerOf(constraint);
    if (!owner) shared.push(constraint);
    else if (owner.starts.length > 0) windows.add(owner, constraint);
  }
  for (const constraint of shared) windows.addOverItems(constraint);
  const pairs = findPairs(reader, shared);
  const paired = new Set(pairs.flatMap((pair) => pair.constraints));
  const checked = shared.map((constraint) => (paired.has(constraint) ? [] : readChecks(reader, constraint)));
  const checks = checked.flat();
  const checkCounts = new Map(checks.map(({ constraint }) => [constraint, 0]));
  for (const { constraint } of checks) checkCounts.set(constraint, (checkCounts.get(constraint) ?? 0) + 1);

  // A resource fixes a duration. A machine only limits it, and the rest of a gap is set-up time.
  const fits = (mode: ActivityMode, gap: number): boolean => !(mode.duration > gap);
  const machineLists = findMachineLists(reader, listRules, fits, leastGaps(pairs));
  const [disjunctions, oneWayPairs, otherPairs]: Pair[][] = [[], [], []];
  const touching = touchingPairs(pairs);
  for (const pair of pairs) {
    const sharesMachine =
      !touching.has(pair) &&
      isDisjunction(pair) &&
      pair.cases.every((each) => fits(each.first, each.forward) && fits(each.second, each.backward));
    (sharesMachine ? disjunctions : isOneWay(pair) ? oneWayPairs : otherPairs).push(pair);
  }
  if (machineLists.length + disjunctions.length + otherPairs.length + checks.length === 0) return undefined;
  const gaps = shortestGaps(machineLists, disjunctions);
  // A task that blocks its machine lasts until its successor may start.
  const blocked = new Map<ActivityMode, number>();
  for (const { items, relievers, reaches, least } of machineLists.flatMap(({ spacings }) => spacings)) {
    const blockers = new Set(relievers.map((reliever, item) => reliever && items[item]));
    for (const [mode, reach] of reaches) if (blockers.has(mode.activity)) blocked.set(mode, reach - least);
  }
  for (const mode of activities.all.flatMap(({ modes }) => modes)) {
    if (!Number.isNaN(mode.duration)) continue;
    const stated = blocked.get(mode) ?? reader.statedDuration(mode);
    const gap = gaps.get(mode);
    const mayHideSetup = gap?.varies || mode.activity.isInterval || mode.activity.modes.length > 1;
    mode.duration = gap ? Math.min((mayHideSetup && stated) || gap.least, gap.least) : (stated ?? 0);
  }

  const cumulatives = findCumulatives(checks);
  const busy = new Set([...gaps.keys(), ...cumulatives.flatMap(({ amounts }) => [...amounts.keys()])]);
  for (const { cases } of [...oneWayPairs, ...otherPairs])
    for (const { first, second } of cases) busy.add(first).add(second);
  const tasks = activities.all.filter(({ modes }) =>
    modes.some((mode) => busy.has(mode) || mode.duration > 0),
  );
  let dropsAbsences = false;
  for (const [task, activity] of tasks.entries()) {
    activity.task = task;
    const idle = activity.modes.filter((mode) => mode.isDeclined && !busy.has(mode));
    if (idle.length === 0 || idle.length === activity.modes.length) continue;
    idle[0].isAbsent = true;
    activity.modes = activity.modes.filter((mode) => idle.indexOf(mode) <= 0);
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
    otherPairs,
    oneWayPairs,
    disjunctions,
    conflicts,
    cliques,
    machineLists,
    cumulatives,
    checkCounts,
    dropsAbsences,
    cutsLengths,
  };
}

/** By mode: the least time that its machines ask for between its start and the next, and whether some ask more. */
function shortestGaps(
  machineLists: readonly MachineList[],
  disjunctions: readonly Pair[],
): Map<ActivityMode, Gap> {
  const gaps = new Map<ActivityMode, Gap>();
  const limit = (mode: ActivityMode, least: number, varies = false): void => {
    const known = gaps.get(mode) ?? { least, varies };
    known.varies ||= varies || least !== known.least;
    known.least = Math.min(known.least, least);
    gaps.set(mode, known);
  };
  for (const { reaches, between } of machineLists.flatMap(({ spacings }) => spacings))
    for (const [mode, gap] of reaches) limit(mode, gap, between !== undefined);
  for (const { cases } of disjunctions) {
    for (const { first, second, forward, backward } of cases) {
      limit(first, forward);
      limit(second, backward);
    }
  }
  return gaps;
}
