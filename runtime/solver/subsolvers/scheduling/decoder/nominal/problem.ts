/** The problem with every length made independent of the times, which the fast searches can recognise. */
import { Evaluator, type Node, Op } from "../../../../../model/index.ts";
import {
  difference,
  forEachTerm,
  type LinearForm,
  linearForm,
  offsetOf,
  type Weighted,
} from "../../../../core/linear-form.ts";
import type { Assignment, Problem } from "../../../../core/problem.ts";
import { Restatement } from "../../../../presolve/restate.ts";
import { leavesUnder, NONE } from "../../../../structure/expressions/dependencies.ts";
import type { Timeline } from "../../../../structure/tasks/events.ts";

const LARGEST_LENGTH = 2000;

export interface Nominal {
  readonly problem: Problem;
  /** The original's decisions for a solution of this problem. They need not be feasible. */
  restore(assignment: Assignment): Assignment;
}

/**
 * A free length takes its least value. Any other takes the value that it has at its start in `solution`.
 * Starts become ints. Undefined if nothing changes.
 */
export function nominalOf(source: Problem, timeline: Timeline, solution: Assignment): Nominal | undefined {
  const { graph } = source;
  if (graph.externals.length > 0) return undefined;
  const { events, eventOf } = timeline;
  const values = new Map(source.decisions.map((decision, place) => [decision, solution[place] as number]));
  const limits = leastLengths(source, timeline);
  let isChanged = false;

  function lengthOf(event: number, { builder }: Restatement): Node {
    const { decision, base, isLength } = events[event];
    const least = isLength ? graph.boundsOf(decision)[0] : 0;
    const lengths = (limits.get(event) ?? []).map(({ offset, terms }) =>
      builder.sum(
        [...terms].map(([term, weight]) => [restatement.imageOf(term), weight]),
        offset,
      ),
    );
    if (lengths.length > 0 || least > 0) return builder.make(Op.Max, [builder.constant(least), ...lengths]);
    return builder.constant(
      (values.get(decision) as number) - (isLength ? 0 : (values.get(events[base].decision) as number)),
    );
  }

  function frozen(node: Node, start: Node): Node {
    if (node === start) return restatement.builder.constant(Math.round(values.get(start) as number));
    if (eventOf[node] === NONE) return restatement.imageOf(node);
    return restatement.copy(
      node,
      graph.operands(node).map((operand) => frozen(operand, start)),
    );
  }

  /** A start plus terms of that start alone. */
  function endOf(linear: Node): Node | undefined {
    const terms: Weighted[] = [];
    forEachTerm(graph, linear, (term, weight) => terms.push([term, weight]));
    const timed = terms.map(([term]) => term).filter((term) => eventOf[term] !== NONE);
    const lengths = timed.filter((term) => {
      const event = eventOf[term];
      if (graph.isDecision(term) || !timed.includes(events[event].decision)) return false;
      const times = leavesUnder(
        graph,
        [term],
        (node) => eventOf[node] === NONE || graph.isDecision(node),
        LARGEST_LENGTH,
      );
      return times?.every((node) => eventOf[node] === NONE || eventOf[node] === event);
    });
    if (lengths.length === 0) return undefined;
    const imageOf = (term: Node): Node =>
      lengths.includes(term) ? frozen(term, events[eventOf[term]].decision) : restatement.imageOf(term);
    return restatement.builder.sum(
      terms.map(([term, weight]) => [imageOf(term), weight]),
      offsetOf(graph, linear),
    );
  }

  function replace(node: Node, { builder }: Restatement): Node | undefined {
    const event = eventOf[node];
    if (event === NONE) return undefined;
    if (!graph.isDecision(node))
      return graph.op(node) === Op.Linear && graph.arity(node) < LARGEST_LENGTH ? endOf(node) : undefined;
    const { base, isLength } = events[event];
    const [lower, upper] = graph.boundsOf(node);
    if (base === NONE)
      return graph.op(node) === Op.FloatDecision
        ? builder.number(false, Math.ceil(lower), Math.max(Math.ceil(lower), Math.floor(upper)))
        : undefined;
    const length = lengthOf(event, restatement);
    return isLength ? length : builder.make(Op.Sum, [restatement.imageOf(events[base].decision), length]);
  }

  const restatement: Restatement = new Restatement(source, (node) => {
    const image = replace(node, restatement);
    isChanged ||= image !== undefined;
    return image;
  });
  const images = source.decisions.map((decision) => restatement.imageOf(decision));
  const isFixed = (node: Node): boolean => isAboutLengths(source, timeline, node);
  const constraints = source.constraints
    .filter((node) => !isFixed(node))
    .map((node) => restatement.imageOf(node));
  const objectives = source.objectives.map((node) => restatement.imageOf(node));
  if (!isChanged) return undefined;
  const target = restatement.builder.graph;
  const isUsed = target.reachableFrom([...constraints, ...objectives]);
  const kept = [...images.keys()].filter(
    (place) =>
      target.isDecision(images[place]) && (events[eventOf[source.decisions[place]]]?.base ?? NONE) === NONE,
  );
  const startAt = (place: number): Assignment[number] =>
    eventOf[source.decisions[place]] === NONE
      ? solution[place]
      : Math.max(target.boundsOf(images[place])[0], Math.floor(solution[place] as number));
  const evaluator = new Evaluator(target);
  for (const place of kept) evaluator.assign(images[place], startAt(place));
  const used = kept.filter((place) => isUsed[images[place]]);
  const decisions = used.map((place) => images[place]);
  return {
    problem: {
      ...restatement.problemOf({ decisions, constraints, objectives, start: used.map(startAt) }),
      hasStart: true,
    },
    restore(assignment) {
      decisions.forEach((decision, place) => {
        evaluator.assign(decision, assignment[place]);
      });
      return images.map((image) => evaluator.valueOf(image));
    },
  };
}

/** Whether a constraint sums over the instants of one task, as work at a varying rate does. */
function isAboutLengths({ graph }: Problem, { eventOf, events }: Timeline, constraint: Node): boolean {
  if (graph.op(constraint) !== Op.Leq && graph.op(constraint) !== Op.Eq) return false;
  const event = eventOf[constraint];
  if (event === NONE || events[event].base === NONE) return false;
  const nodes = leavesUnder(
    graph,
    [constraint],
    (node) => eventOf[node] === NONE || graph.isDecision(node),
    LARGEST_LENGTH,
  );
  const isOwn = nodes?.every((node) => [NONE, event, events[event].base].includes(eventOf[node]));
  const { terms } = linearForm(graph, difference(graph, constraint));
  return (
    isOwn === true && [...terms.keys()].some((term) => eventOf[term] !== NONE && !graph.isDecision(term))
  );
}

/** By end: the expressions of modes that its length must reach. */
function leastLengths(
  { graph, constraints }: Problem,
  { events, eventOf }: Timeline,
): Map<number, LinearForm[]> {
  const limits = new Map<number, LinearForm[]>();
  for (const constraint of constraints) {
    const event = eventOf[constraint];
    if (graph.op(constraint) !== Op.Leq || event === NONE || events[event].base === NONE) continue;
    const { decision, base, isLength } = events[event];
    const form = linearForm(graph, difference(graph, constraint));
    const { terms } = form;
    if (terms.get(decision) !== -1 || (!isLength && terms.get(events[base].decision) !== 1)) continue;
    terms.delete(decision);
    if (!isLength) terms.delete(events[base].decision);
    if ([...terms.keys()].every((term) => eventOf[term] === NONE))
      limits.set(event, [...(limits.get(event) ?? []), form]);
  }
  return limits;
}
