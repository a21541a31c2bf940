/** Finds tasks, machines and resources in a problem. docs/solver/structure.md has the method. */

import type { Node } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import { violationsLeft } from "../violations.ts";
import type { ActivityMode } from "./activities.ts";
import { latestEnd, readObjective } from "./objectives.ts";
import { distanceOf, findPrecedences } from "./precedences.ts";
import { resourceOf } from "./resources.ts";
import type { Distance, Machine, Precedence, Resource, Scheduling, Task } from "./scheduling.ts";
import type { Pair } from "./separations.ts";
import { findStructure, type Structure } from "./structure.ts";
import { untie } from "./tied-starts/index.ts";
import { Translation } from "./translation.ts";

export { describeScheduling } from "./description.ts";

const known = new WeakMap<Problem, Scheduling | undefined>();

/** Undefined unless some tasks share a machine or a resource. Subsolvers share the result. */
export function recogniseScheduling(problem: Problem): Scheduling | undefined {
  if (!known.has(problem)) known.set(problem, recogniseUntied(problem) ?? recognise(problem));
  return known.get(problem);
}

/** The residual goes back to the problem's own nodes, so nothing else needs to know of the new starts. */
function recogniseUntied(problem: Problem): Scheduling | undefined {
  const untied = untie(problem);
  const scheduling = untied && recognise(untied.problem, problem.constraints.length);
  if (!scheduling) return undefined;
  const objectives = scheduling.objectives.map((objective) => ({
    ...objective,
    residual: objective.residual.map(([term, weight]) => [untied.originalOf(term), weight] as const),
  }));
  const hasOthers = scheduling.otherDecisions.length > 0;
  return {
    ...scheduling,
    objectives,
    assignmentOf: (schedule, base) =>
      untied.tie(scheduling.assignmentOf(schedule, hasOthers ? untied.untie(base) : untied.problem.start)),
    scheduleOf: (assignment) => scheduling.scheduleOf(untied.untie(assignment)),
  };
}

/** Only the first `stated` constraints have violations. The others must be understood. */
function recognise(problem: Problem, stated: number = problem.constraints.length): Scheduling | undefined {
  const structure = findStructure(problem);
  if (!structure) return undefined;
  const { reader, windows, tasks: activities, machineLists } = structure;
  const understood = new Set(windows.understood());
  const limits = activities.map((activity) => windows.limitsOf(activity));
  const ordered = findPrecedences(structure.oneWayPairs, activities.length);
  const precedences = [...ordered.values()];
  const { machines, inexactPairs } = addMachines(structure, understood);
  const resources = addResources(structure, precedences, limits, understood);
  if (machines.length + resources.length + structure.otherPairs.length === 0) return undefined;
  const pairs = [...structure.oneWayPairs, ...structure.otherPairs, ...structure.disjunctions];
  for (const { constraints } of pairs) for (const constraint of constraints) understood.add(constraint);
  const lags = structure.oneWayPairs.filter((pair) => !ordered.get(pair)?.isExact);
  const distances = addDistances([...lags, ...structure.otherPairs, ...inexactPairs], understood);

  const orderedPairs = pairs.filter(
    ({ ordering, first, second }) => ordering && first.task !== NONE && second.task !== NONE,
  );
  addChoices(structure, new Set(orderedPairs.map(({ ordering }) => ordering?.activity)), understood);
  if (!problem.constraints.slice(stated).every((constraint) => understood.has(constraint))) return undefined;
  const objectives = problem.objectives.map((_, rank) => readObjective(reader, activities, rank));
  const idleStarts = activities.map(({ modes }) => {
    const absent = modes.find(({ isAbsent }) => isAbsent);
    return absent ? windows.firstStart(absent) : 0;
  });
  const blockings = new Map(machineLists.flatMap((list) => list.blockings()));
  const machineCount = machines.length;
  const layout = { tasks: activities, machineLists, machineCount, orderedPairs, idleStarts };
  const translation = new Translation(reader, layout);
  return {
    tasks: activities.map(({ modes, presentModes }, task) => {
      const { calendars, ...window } = limits[task];
      return {
        modes: presentModes.map(({ duration, machines, demands, costs }, k) => ({
          duration,
          machines,
          demands,
          costs,
          calendar: calendars[k],
        })),
        isOptional: presentModes.length < modes.length,
        ...window,
        blocksUntil: blockings.get(task),
      };
    }),
    precedences,
    distances,
    machines,
    resources,
    objectives,
    residualViolations: violationsLeft(
      { ...problem, constraints: problem.constraints.slice(0, stated) },
      (constraint) => understood.has(constraint),
      (rank) => objectives[rank].residual.some(([node]) => problem.bounds.partial[node]),
    ),
    otherDecisions: translation.otherDecisions,
    isNarrowed:
      windows.isNarrowed || structure.dropsAbsences || translation.fixesOrder || structure.cutsLengths,
    cutsLengths: structure.cutsLengths,
    assignmentOf: (schedule, base) => translation.assignmentOf(schedule, base),
    scheduleOf: (assignment) => translation.scheduleOf(assignment),
  };
}

function addMachines(
  { machineLists, cliques, conflicts, disjunctions }: Structure,
  understood: Set<Node>,
): { machines: Machine[]; inexactPairs: Pair[] } {
  const machines: Machine[] = [];
  const add = (modes: readonly ActivityMode[], machine: Machine): void => {
    for (const mode of modes) mode.machines.push(machines.length);
    machines.push(machine);
  };
  for (const machineList of machineLists) {
    const { machine, isExact } = machineList.machine();
    add(machineList.modes, machine);
    if (isExact) for (const constraint of machineList.constraints) understood.add(constraint);
  }
  for (const clique of cliques) add(clique, conflicts.machineOf(clique));
  const inexactPairs = disjunctions.filter(({ cases }) =>
    cases.some(({ first, second }) => conflicts.inexact.has(first) && conflicts.inexact.has(second)),
  );
  return { machines, inexactPairs };
}

/** Takes the constraints of a pair that has no distance out of `understood`. */
function addDistances(pairs: readonly Pair[], understood: Set<Node>): Distance[] {
  return pairs.flatMap((pair) => {
    const distance = distanceOf(pair);
    if (!distance) for (const constraint of pair.constraints) understood.delete(constraint);
    return distance && pair.cases.length > 0 ? distance : [];
  });
}

function addResources(
  { reader, tasks, cumulatives, checkCounts }: Structure,
  precedences: readonly Precedence[],
  limits: readonly Pick<Task, "deadline">[],
  understood: Set<Node>,
): Resource[] {
  const entering: Precedence[][] = tasks.map(() => []);
  for (const precedence of precedences) entering[precedence.after].push(precedence);

  /** A makespan need only name the last tasks, and presolve drops those that cannot be last. */
  const endsBy = (node: Node, modes: ActivityMode[]): boolean => {
    const ends = latestEnd(reader, node)?.ends ?? [];
    const covered = new Set(ends.filter(({ offset }) => offset >= 0).map(({ task }) => task));
    const startsBy = ends.filter(({ task, offset }) =>
      tasks[task].modes.every((mode) => mode.duration >= -offset),
    );
    const reached = new Set(startsBy.map(({ task }) => task));
    for (const task of reached) {
      if (tasks[task].modes.some(({ isAbsent }) => isAbsent)) continue;
      for (const { before, lag, isFromEnd } of entering[task]) {
        reached.add(before);
        if (isFromEnd && lag >= 0) covered.add(before);
      }
    }
    const lowest = reader.problem.bounds.lower[node];
    return modes.every(({ activity: { task } }) => covered.has(task) || limits[task].deadline <= lowest);
  };

  const resources: Resource[] = [];
  const unread = new Map(checkCounts);
  for (const cumulative of cumulatives) {
    const found = resourceOf(reader, cumulative, endsBy, ({ activity }) => limits[activity.task].deadline);
    if (!found) continue;
    for (const [mode, amount] of cumulative.amounts)
      mode.demands.push({ resource: resources.length, amount });
    resources.push(found.resource);
    if (!found.isExact) continue;
    for (const { constraint } of cumulative.checks) unread.set(constraint, (unread.get(constraint) ?? 0) - 1);
  }
  for (const [constraint, count] of unread) if (count === 0) understood.add(constraint);
  return resources;
}

/** A partition holds by itself once the place of each item is some task's mode. */
function addChoices({ reader }: Structure, orderings: ReadonlySet<unknown>, understood: Set<Node>): void {
  const open = new Set<Node>();
  for (const choice of reader.choices.all) {
    const activity = reader.activities.byChoice.get(choice);
    if (!activity || (activity.task === NONE && !orderings.has(activity)))
      for (const constraint of choice.constraints) open.add(constraint);
  }
  for (const { constraints } of reader.choices.all)
    for (const constraint of constraints) if (!open.has(constraint)) understood.add(constraint);
}
