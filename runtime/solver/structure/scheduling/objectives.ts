/** Splits an objective into costs of ends, costs of modes, and the rest. */

import { type Graph, type Node, Op } from "../../../model/index.ts";
import { linearForm, shallowForm, type Weighted } from "../../core/linear-form.ts";
import { leavesUnder, NONE } from "../expressions/dependencies.ts";
import type { Activity } from "./activities.ts";
import { curveOf, startCostOf } from "./cost-functions.ts";
import { isLevel, isStraight, type Line, type Reader } from "./reader.ts";
import type { EndCost, Objective, StartCost } from "./scheduling.ts";

const DEEPEST = 100_000;
const MOST_QUOTIENTS = 1000;
const MOST_CURVE_NODES = 60;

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

/** An objective's terms, where a sum that is divided by a constant counts as a sum. */
function withoutQuotients(graph: Graph, objective: Node): Weighted[] {
  const pending: Weighted[] = [[objective, 1]];
  const cancelled: Weighted[] = [];
  for (const part of pending) {
    for (const [term, weight] of linearForm(graph, [part]).terms) {
      if (graph.op(term) !== Op.Div) continue;
      const [dividend, divisor] = graph.operands(term);
      const isOpen =
        (graph.op(dividend) === Op.Linear || graph.op(dividend) === Op.Div) &&
        graph.isConstant(divisor) &&
        graph.payload(divisor) !== 0;
      if (!isOpen || pending.length > MOST_QUOTIENTS) continue;
      pending.push([dividend, weight / graph.payload(divisor)]);
      cancelled.push([term, -weight]);
    }
  }
  return [...pending, ...cancelled];
}

/** Sorts terms by the one latest end that they are functions of, or `NONE`. */
function byLatestEnd(reader: Reader, terms: readonly Weighted[]): Map<Node, Weighted[]> {
  const { graph } = reader;
  const isLeaf = (node: Node): boolean =>
    !reader.isMixed(node) ||
    graph.isDecision(node) ||
    (graph.op(node) === Op.Max && !!latestEnd(reader, node));
  const groups = new Map<Node, Weighted[]>();
  for (const term of terms) {
    const leaves = leavesUnder(graph, [term[0]], isLeaf, MOST_CURVE_NODES)?.filter(
      (leaf) => !reader.isData(leaf),
    );
    const key = leaves?.length === 1 && graph.op(leaves[0]) === Op.Max ? leaves[0] : NONE;
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)?.push(term);
  }
  return groups;
}

/** Also sets `costs[rank]` of the tasks' modes. */
export function readObjective(reader: Reader, tasks: readonly Activity[], rank: number): Objective {
  const row = reader.rowOf(withoutQuotients(reader.graph, reader.problem.objectives[rank]));
  let { offset } = row;
  const endCosts: EndCost[] = [];
  const startCosts: StartCost[] = [];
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
    const irregular: Weighted[] = [];
    for (const part of rest) {
      const lines = activity.modes.map((mode) => reader.sum(part, mode));
      if (lines.every((line) => isLevel(line) && Number.isFinite(line.offset))) {
        for (const [k, mode] of activity.modes.entries()) mode.costs[rank] += (lines[k] as Line).offset;
      } else if (!addEnd(activity, part) && !addStart(activity, part[0])) irregular.push(...part);
    }
    if (irregular.length === 0) continue;
    const cost = startCostOf(reader, activity, irregular, rank);
    if (cost) startCosts.push(cost);
    else residual.push(...irregular);
  }

  /** A start is an end less the mode's duration. */
  function addStart(activity: Activity, [term, weight]: Weighted): boolean {
    if (weight <= 0 || activity.modes.some((mode) => mode.isAbsent || mode.start !== term)) return false;
    const floor = Math.min(0, leastOf(activity, 0));
    endCosts.push({ weight, floor, ends: [{ task: activity.task, offset: 0 }] });
    for (const mode of activity.modes) mode.costs[rank] -= weight * mode.duration;
    return true;
  }

  const others = row.others.filter(([term, weight]) => weight !== 0 || reader.graph.op(term) !== Op.Div);
  for (const [latest, terms] of byLatestEnd(reader, others)) {
    const isBent = latest !== NONE && terms.some(([term]) => term !== latest);
    const curve = isBent ? curveOf(reader, latest, terms) : undefined;
    if (curve) endCosts.push({ ...(latestEnd(reader, latest) as EndCost), curve });
    for (const [term, weight] of curve ? [] : terms) {
      const cost = weight > 0 ? latestEnd(reader, term) : undefined;
      if (cost) endCosts.push({ ...cost, weight });
      else residual.push([term, weight]);
    }
  }
  // Leaving a task out costs nothing, so its modes carry the difference.
  for (const { modes } of tasks) {
    const idle = modes.find((mode) => mode.isAbsent)?.costs[rank] ?? 0;
    offset += idle;
    for (const mode of modes) mode.costs[rank] -= idle;
  }
  return { offset, endCosts, startCosts, residual };
}
