/** Finds tasks, machines and resources in a problem. docs/solver/structure.md has the method. */

import type { Node } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import { violationsLeft } from "../violations.ts";
import type { ActivityMode } from "./activities.ts";
import { latestEnd, readObjective } from "./objectives.ts";
import { findPrecedences } from "./precedences.ts";
import { resourceOf } from "./resources.ts";
import type { Machine, Precedence, Resource, Scheduling, Task } from "./scheduling.ts";
import { findStructure, type Structure } from "./structure.ts";
import { Translation } from "./translation.ts";

export { describeScheduling } from "./description.ts";

const known = new WeakMap<Problem, Scheduling | undefined>();

/** Undefined unless some tasks share a machine or a resource. Subsolvers share the result. */
export function recogniseScheduling(problem: Problem): Scheduling | undefined {
  if (!known.has(problem)) known.set(problem, recognise(problem));
  return known.get(problem);
}

function recognise(problem: Problem): Scheduling | undefined {
  const structure = findStructure(problem);
  if (!structure) return undefined;
  const { reader, windows, tasks: activities, machineLists } = structure;
  const understood = new Set<Node>();
  const limits = activities.map((activity) => windows.limitsOf(activity, understood));
  const ordered = findPrecedences(structure.oneWayPairs, activities.length);
  const precedences = [...ordered.values()];
  const { machines, exactPairs } = addMachines(structure, understood);
  const resources = addResources(structure, precedences, limits, understood);
  if (machines.length + resources.length === 0) return undefined;
  for (const { constraints } of [...ordered.keys(), ...exactPairs])
    for (const constraint of constraints) understood.add(constraint);

  const orderedPairs = [...structure.oneWayPairs, ...structure.disjunctions].filter((pair) => pair.ordering);
  addChoices(structure, new Set(orderedPairs.map(({ ordering }) => ordering?.activity)), understood);
  const objectives = problem.objectives.map((_, rank) => readObjective(reader, activities, rank));
  const idleStarts = activities.map(({ modes }) => {
    const absent = modes.find(({ isAbsent }) => isAbsent);
    return absent ? windows.firstStart(absent) : 0;
  });
  const machineCount = machines.length;
  const layout = { tasks: activities, machineLists, machineCount, orderedPairs, idleStarts };
  const translation = new Translation(reader, layout);
  return {
    tasks: activities.map(({ modes, presentModes }, task) => ({
      modes: presentModes.map(({ duration, machines, demands, costs }) => ({
        duration,
        machines,
        demands,
        costs,
      })),
      isOptional: presentModes.length < modes.length,
      ...limits[task],
    })),
    precedences,
    machines,
    resources,
    objectives,
    residualViolations: violationsLeft(
      problem,
      (constraint) => understood.has(constraint),
      (rank) => objectives[rank].residual.some(([node]) => problem.bounds.partial[node]),
    ),
    otherDecisions: translation.otherDecisions,
    isNarrowed: windows.isNarrowed || structure.dropsAbsences || translation.fixesOrder,
    assignmentOf: (schedule, base) => translation.assignmentOf(schedule, base),
    scheduleOf: (assignment) => translation.scheduleOf(assignment),
  };
}

function addMachines(
  { machineLists, cliques, conflicts, disjunctions }: Structure,
  understood: Set<Node>,
): { machines: Machine[]; exactPairs: Structure["disjunctions"] } {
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
  const exactPairs = disjunctions.filter(({ cases }) =>
    cases.every(({ first, second }) => !conflicts.inexact.has(first) || !conflicts.inexact.has(second)),
  );
  return { machines, exactPairs };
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
