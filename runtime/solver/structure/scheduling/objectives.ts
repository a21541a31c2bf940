/** Splits an objective into costs of ends, costs of modes, and the rest. */

import { type Node, Op } from "../../../model/index.ts";
import { shallowForm, type Weighted } from "../../core/linear-form.ts";
import { NONE } from "../expressions/dependencies.ts";
import type { Activity } from "./activities.ts";
import { isLevel, isStraight, type Line, type Reader } from "./reader.ts";
import type { EndCost, Objective } from "./scheduling.ts";

const DEEPEST = 100_000;

/** Some terms of one task as a cost of its end, where `idle` is their value while it is absent. */
function ownEnd(
  reader: Reader,
  activity: Activity,
  terms: Weighted[],
): (EndCost & { idle?: number }) | undefined {
  let found: Line | undefined;
  let idle: number | undefined;
  for (const mode of activity.modes) {
    const line = reader.sum(terms, mode);
    if (!line || Number.isNaN(line.offset) || (mode.isAbsent ? line.slope !== 0 : line.slope <= 0))
      return undefined;
    if (mode.isAbsent) {
      idle = line.offset;
      continue;
    }
    const { slope } = line;
    const offset = line.offset / slope - mode.duration;
    const floor = line.floor / slope;
    if (found && (found.slope !== slope || found.offset !== offset)) return undefined;
    // A floor that one mode never comes down to is missing from its line.
    const highest = Math.max(floor, found?.floor ?? -Infinity);
    found = { slope, offset, floor: highest };
  }
  if (!found) return undefined;
  const { slope: weight, offset, floor } = found;
  const hasFloor = activity.presentModes.every(
    (mode) =>
      (reader.sum(terms, mode) as Line).floor / weight === floor ||
      mode.lower + mode.duration + offset >= floor,
  );
  return hasFloor ? { weight, floor, ends: [{ task: activity.task, offset }], idle } : undefined;
}

const leastOf = (activity: Activity, offset: number): number =>
  Math.min(...activity.presentModes.map((mode) => mode.lower + mode.duration + offset));

/** A node as the latest of some shifted ends. */
export function latestEnd(reader: Reader, root: Node): EndCost | undefined {
  const { graph } = reader;
  const ends: EndCost["ends"][number][] = [];
  let floor = -Infinity;
  const pending: Weighted[] = [[root, 0]];
  for (let visits = 0; pending.length > 0; visits++) {
    const [node, shift] = pending.pop() as Weighted;
    const activity = reader.ownerOf(node);
    if (graph.isConstant(node)) floor = Math.max(floor, graph.payload(node) + shift);
    else if (activity) {
      const cost = activity.task === NONE ? undefined : ownEnd(reader, activity, [[node, 1]]);
      if (cost?.weight !== 1) return undefined;
      const [{ task, offset }] = cost.ends;
      const idle = cost.idle ?? -Infinity;
      // The value for an absent task must be a floor for the present one too.
      if (idle > Math.max(cost.floor, leastOf(activity, offset))) return undefined;
      if (cost.idle !== undefined && cost.floor > idle) return undefined;
      floor = Math.max(floor, idle + shift, cost.floor + shift);
      ends.push({ task, offset: offset + shift });
    } else if (graph.op(node) === Op.Max && visits < DEEPEST) {
      for (const operand of graph.operands(node)) pending.push([operand, shift]);
    } else {
      const { offset, terms } = shallowForm(graph, [[node, 1]]);
      const [[term, weight] = [node, 0]] = terms;
      if (terms.size > 1 || weight !== 1 || term === node) return undefined;
      pending.push([term, shift + offset]);
    }
  }
  const lowest = reader.problem.bounds.lower[root];
  return { weight: 1, floor: floor > -Infinity ? floor : lowest, ends: ends.reverse() };
}

/** Also sets `costs[rank]` of the tasks' modes. */
export function readObjective(reader: Reader, tasks: readonly Activity[], rank: number): Objective {
  const row = reader.rowOf([[reader.problem.objectives[rank], 1]]);
  let { offset } = row;
  const endCosts: EndCost[] = [];
  const residual: Weighted[] = [];
  for (const { modes } of tasks) for (const mode of modes) mode.costs[rank] = 0;

  const addEnd = (activity: Activity, terms: Weighted[]): boolean => {
    const cost = ownEnd(reader, activity, terms);
    if (!cost) return false;
    const { weight, ends, idle = 0 } = cost;
    const floor = cost.floor > -Infinity ? cost.floor : Math.min(0, leastOf(activity, ends[0].offset));
    endCosts.push({ weight, floor, ends });
    for (const mode of activity.modes) if (mode.isAbsent) mode.costs[rank] += idle - weight * floor;
    return true;
  };

  for (const [activity, terms] of row.owned) {
    if (activity.task === NONE) {
      residual.push(...terms);
      continue;
    }
    const straight = terms.filter((term) =>
      activity.modes.every((mode) => isStraight(reader.sum([term], mode))),
    );
    const rest = terms.filter((term) => !straight.includes(term)).map((term) => [term]);
    // A start and a duration that depends on the mode are separate terms, which only together are an end.
    if (straight.length > 0 && !addEnd(activity, straight)) rest.push(...straight.map((term) => [term]));
    for (const part of rest) {
      const lines = activity.modes.map((mode) => reader.sum(part, mode));
      if (lines.every((line) => isLevel(line) && Number.isFinite(line.offset))) {
        for (const [k, mode] of activity.modes.entries()) mode.costs[rank] += (lines[k] as Line).offset;
      } else if (!addEnd(activity, part) && !addStart(activity, part[0])) residual.push(...part);
    }
  }

  /** A start is an end less the mode's duration. */
  function addStart(activity: Activity, [term, weight]: Weighted): boolean {
    if (weight <= 0 || activity.modes.some((mode) => mode.isAbsent || mode.start !== term)) return false;
    const floor = Math.min(0, leastOf(activity, 0));
    endCosts.push({ weight, floor, ends: [{ task: activity.task, offset: 0 }] });
    for (const mode of activity.modes) mode.costs[rank] -= weight * mode.duration;
    return true;
  }

  for (const [term, weight] of row.others) {
    const cost = weight > 0 ? latestEnd(reader, term) : undefined;
    if (cost) endCosts.push({ ...cost, weight });
    else residual.push([term, weight]);
  }
  // Leaving a task out costs nothing, so its modes carry the difference.
  for (const { modes } of tasks) {
    const idle = modes.find((mode) => mode.isAbsent)?.costs[rank] ?? 0;
    offset += idle;
    for (const mode of modes) mode.costs[rank] -= idle;
  }
  return { offset, endCosts, residual };
}
