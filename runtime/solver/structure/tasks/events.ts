/** Finds the decisions that are times. docs/solver/decoder.md has the method. */
import type { Node } from "../../../model/index.ts";
import { isCollectionDecision, type Problem } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import { isNumber, Side, TimeSums } from "./sums.ts";

/** A point in time: a start, or an end that has a decision of its own. */
export interface TimeEvent {
  readonly decision: Node;
  /** For an end, the event at which its task begins. `NONE` for a start. */
  readonly base: number;
  /** The decision measures from the base, and not from 0. */
  readonly isLength: boolean;
  /** It may have to wait for other tasks, as a start may. */
  readonly waits: boolean;
}

export interface Timeline {
  readonly events: readonly TimeEvent[];
  /** By node: the last event that it reads, or `NONE`. */
  readonly eventOf: Int32Array;
  /** By node: 1 if it reads a decision that is no event. */
  readonly readsModes: Uint8Array;
}

/** A length of so few values that indexes a table, or divides, is a mode. */
const MOST_MODE_VALUES = 64;

const known = new WeakMap<Problem, Timeline | undefined>();

/** Undefined unless numbers are compared as times are, under some choice. Callers share the result. */
export function timelineOf(problem: Problem): Timeline | undefined {
  if (!known.has(problem)) known.set(problem, findTimeline(problem));
  return known.get(problem);
}

/** Whether the items of the lists seem to be timed tasks. Routes have far fewer times than items, or other numbers. */
export function listsOrderTasks(problem: Problem): boolean {
  const { graph } = problem;
  const timeline = timelineOf(problem);
  if (!timeline) return false;
  const collections = problem.decisions.filter((node) => isCollectionDecision(graph, node));
  const { length } = timeline.events;
  if (2 * length < problem.decisions.length - collections.length) return false;
  if (collections.every((node) => graph.domainSizeOf(node) > length)) return false;
  const reached = graph.reachableFrom(problem.constraints.filter((node) => timeline.eventOf[node] !== NONE));
  return collections.some((node) => reached[node]);
}

function findTimeline(problem: Problem): Timeline | undefined {
  const { graph } = problem;
  if (!problem.decisions.some((node) => isNumber(graph, node))) return undefined;
  const sums = new TimeSums(problem);
  const events = eventsOf(problem, sums);
  if (events.length < 2 || !events.some(({ decision }) => sums.isUnderChoice[decision])) return undefined;
  const eventOf = new Int32Array(graph.size).fill(NONE);
  const readsModes = new Uint8Array(graph.size);
  events.forEach(({ decision }, event) => {
    eventOf[decision] = event;
  });
  for (let node = 0; node < graph.size; node++) {
    if (graph.isDecision(node) && eventOf[node] === NONE) readsModes[node] = 1;
    for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++) {
      eventOf[node] = Math.max(eventOf[node], eventOf[graph.operandPool[edge]]);
      readsModes[node] |= readsModes[graph.operandPool[edge]];
    }
  }
  return { events, eventOf, readsModes };
}

/** A sum that is one decision longer than an event makes that decision a length. */
function eventsOf({ bounds }: Problem, sums: TimeSums): TimeEvent[] {
  const { alone, compared, bounded, isKey, sides } = sums;
  const isMode = (length: Node): boolean =>
    isKey[length] === 1 && bounds.upper[length] - bounds.lower[length] < MOST_MODE_VALUES;
  const bases = new Map<Node, Node>();
  const bySum = new Map<string, Node>();
  const add = (decision: Node, base: Node, sum: readonly Node[]): void => {
    bases.set(decision, base);
    bySum.set(sum.join(), decision);
  };
  const extend = (sum: readonly Node[]): void => {
    const fresh = sum.filter((decision) => !bases.has(decision));
    const base = fresh.length === 1 ? bySum.get(sum.filter((each) => each !== fresh[0]).join()) : undefined;
    if (base !== undefined && !isMode(fresh[0])) add(fresh[0], base, sum);
  };
  const shortestFirst = (some: Map<string, Node[]>): Node[][] =>
    [...some.values()].sort((a, b) => a.length - b.length);
  for (const sum of shortestFirst(compared)) {
    if (sum.length === 2 && !sum.some((decision) => bases.has(decision))) {
      const start = alone.has(sum[1]) && !alone.has(sum[0]) ? sum[1] : sum[0];
      add(start, NONE, [start]);
    }
    extend(sum);
  }
  for (const start of alone) if (!bases.has(start)) add(start, NONE, [start]);
  for (const sum of shortestFirst(bounded)) extend(sum);

  const ends = endsOf(sums, bases);
  for (const [end, start] of ends) bases.set(end, start);

  const lengths = new Map<Node, Node[]>();
  for (const [decision, base] of bases) {
    if (!lengths.has(base)) lengths.set(base, []);
    lengths.get(base)?.push(decision);
  }
  const events: TimeEvent[] = [];
  const list = (decision: Node, base: number): void => {
    const isLength = base !== NONE && !ends.has(decision);
    const waits = base === NONE || (isLength && (sides[decision] & Side.Waiting) !== 0);
    const event = events.push({ decision, base, isLength, waits }) - 1;
    for (const length of lengths.get(decision) ?? []) list(length, event);
  };
  for (const start of lengths.get(NONE)?.sort((a, b) => a - b) ?? []) list(start, NONE);
  return events;
}

/** Of two numbers in a fixed order, the later is an end if other tasks meet it otherwise, and never delay it. */
function endsOf({ pairs, sides }: TimeSums, bases: ReadonlyMap<Node, Node>): Map<Node, Node> {
  const ends = new Map<Node, Node>();
  const taken = new Set(bases.values());
  const counts = new Map<Node, number>();
  for (const [, later] of pairs) counts.set(later, (counts.get(later) ?? 0) + 1);
  const isFree = (decision: Node): boolean => bases.get(decision) === NONE && !taken.has(decision);
  for (const [start, end] of pairs) {
    const isPassive = sides[end] !== 0 && (sides[end] & Side.Waiting) === 0 && sides[start] !== sides[end];
    if (!isPassive || counts.get(end) !== 1 || !isFree(start) || !isFree(end)) continue;
    ends.set(end, start);
    taken.add(start).add(end);
  }
  return ends;
}
