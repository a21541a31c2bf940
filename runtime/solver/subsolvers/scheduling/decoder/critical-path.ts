import { isNumeric, type Node, Op } from "../../../../model/index.ts";
import type { Problem } from "../../../core/problem.ts";
import type { Random } from "../../../core/random.ts";
import { NONE } from "../../../structure/expressions/dependencies.ts";
import type { Timeline } from "../../../structure/tasks/events.ts";
import type { Candidate } from "./candidate.ts";
import { Link } from "./timetable.ts";

const DRAWS_FOR_A_COST = 6;

/** The operands of sums and maxima in the objectives, whose values say which events matter. */
export function costParts({ graph, objectives }: Problem, { eventOf }: Timeline): Node[] {
  const parts: Node[] = [];
  graph.reachableFrom(objectives).forEach((isReached, node) => {
    if (!isReached || graph.scopes[node] !== 0 || (graph.op(node) !== Op.Max && graph.op(node) !== Op.Linear))
      return;
    const timed = graph.operands(node).filter((operand) => eventOf[operand] !== NONE);
    if (timed.length > 1) for (const part of timed) parts.push(part);
  });
  return parts;
}

/** Draws an event that costs or violates something, and follows the causes of its time back. */
export class CriticalPath {
  /** Latest first. */
  readonly events: number[] = [];
  /** The places in `events` of those that wait for the next one only because of the order. */
  readonly conflicts: number[] = [];
  private readonly timedOperands = new Map<Node, Node[]>();
  private readonly visitedAt: Int32Array;
  private clock = 0;

  constructor(
    private readonly candidate: Candidate,
    private readonly random: Random,
  ) {
    this.visitedAt = new Int32Array(candidate.model.events.count);
  }

  draw(): void {
    const { events, conflicts, visitedAt } = this;
    const { causes, links } = this.candidate.committed;
    events.length = conflicts.length = 0;
    this.clock++;
    for (
      let event = this.culprit();
      event >= 0 && event < visitedAt.length && visitedAt[event] !== this.clock;
    ) {
      visitedAt[event] = this.clock;
      const link = links[event];
      const cause = link === Link.Resource ? this.holderBefore(event, causes[event]) : causes[event];
      if (link >= Link.Listed && cause >= 0 && cause < visitedAt.length) conflicts.push(events.length);
      events.push(event);
      event = cause;
    }
    if (conflicts.at(-1) === events.length - 1) conflicts.pop();
  }

  private culprit(): number {
    const { costs, committed, model } = this.candidate;
    const { random } = this;
    const { count, timeline } = model.events;
    if (costs[0] > 0) {
      const first = random.below(count);
      for (let step = 0; step < count; step++)
        if (committed.violations[(first + step) % count] > 0) return (first + step) % count;
    }
    const roots = costs[0] > 0 ? model.unreadViolations : model.problem.objectives;
    const root = random.chance(0.5) && costs[0] === 0 ? roots[0] : random.pick(roots);
    return root === undefined || timeline.eventOf[root] === NONE
      ? random.below(count)
      : this.eventUnder(root, costs[0] === 0);
  }

  private eventUnder(root: Node, hasValues: boolean): number {
    const { problem, events, network } = this.candidate.model;
    const { graph } = problem;
    const { eventOf } = events.timeline;
    const { random } = this;
    let node = root;
    while (!graph.isDecision(node) && !this.isEnd(node)) {
      const operands = this.timedOperandsOf(node);
      const isKnown =
        hasValues && operands.length > 1 && graph.scopes[node] === 0 && isNumeric(graph.typeOf(node));
      const op = graph.op(node);
      node = random.pick(operands);
      if (isKnown && op === Op.Linear) {
        for (let draws = 0; draws < DRAWS_FOR_A_COST && network.values[network.cellOf[node]] === 0; draws++)
          node = random.pick(operands);
      } else if (isKnown && op === Op.Max) {
        let [most, ties] = [Number.NEGATIVE_INFINITY, 0];
        for (const operand of operands) {
          const value = network.values[network.cellOf[operand]];
          if (value > most) [most, ties] = [value, 0];
          if (value === most && random.below(++ties) === 0) node = operand;
        }
      }
    }
    return eventOf[node];
  }

  /** Whether a node is a start plus its lengths. */
  private isEnd(node: Node): boolean {
    const { problem, events } = this.candidate.model;
    if (problem.graph.op(node) !== Op.Linear) return false;
    let depth = 0;
    for (let event = events.timeline.eventOf[node]; event !== NONE; event = events.bases[event]) depth++;
    return depth > 1 && this.timedOperandsOf(node).length <= depth;
  }

  private timedOperandsOf(node: Node): Node[] {
    const { problem, events } = this.candidate.model;
    let operands = this.timedOperands.get(node);
    if (!operands) {
      operands = problem.graph.operands(node).filter((operand) => events.timeline.eventOf[operand] !== NONE);
      this.timedOperands.set(node, operands);
    }
    return operands;
  }

  /** An earlier event that frees or supplies a resource just as one begins. */
  private holderBefore(event: number, resource: number): number {
    const { committed, model, decoder } = this.candidate;
    const { uses } = model.index;
    const own = uses[event].find((use) => use.resource === resource);
    const time = own ? decoder.resources.timeOf(own.from) : Number.NaN;
    for (let rank = committed.ranks[event] - 1; rank >= 0; rank--) {
      const other = committed.order[rank];
      for (const use of uses[other])
        if (
          use.resource === resource &&
          decoder.resources.timeOf(use.amount > 0 ? use.to : use.from) === time
        )
          return other;
    }
    return NONE;
  }
}
