/** Finds the decisions that are times. docs/solver/decoder.md has the method. */
import { type Graph, isNumeric, type Node, Op } from "../../../model/index.ts";
import { forEachTerm } from "../../core/linear-form.ts";
import { isCollectionDecision, type Problem } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";

/** A point in time: a start, or the end of a length that is a decision. */
export interface TimeEvent {
  readonly decision: Node;
  /** The earlier event from which the decision measures, or `NONE` for a start. */
  readonly base: number;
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
/** A number that is tested against so many instants is a time, even if it meets no other. */
const FEWEST_INSTANTS = 8;
const LONGEST_SUM = 64;
const CARRIERS: readonly Op[] = [Op.Array, Op.If, Op.Max, Op.Min, Op.Range, Op.Hull, Op.Intersection];

const known = new WeakMap<Problem, Timeline | undefined>();

/** Undefined unless numbers are compared as times are, under some choice. Callers share the result. */
export function timelineOf(problem: Problem): Timeline | undefined {
  if (!known.has(problem)) known.set(problem, findTimeline(problem));
  return known.get(problem);
}

/** Whether some constraint reads both a list and the times of tasks. */
export function listsOrderTasks(problem: Problem): boolean {
  const { graph } = problem;
  const timeline = timelineOf(problem);
  if (!timeline) return false;
  const reached = graph.reachableFrom(problem.constraints.filter((node) => timeline.eventOf[node] !== NONE));
  return problem.decisions.some((node) => reached[node] && isCollectionDecision(graph, node));
}

const isNumber = (graph: Graph, node: Node): boolean =>
  graph.op(node) === Op.IntDecision || graph.op(node) === Op.FloatDecision;

function findTimeline(problem: Problem): Timeline | undefined {
  const { graph } = problem;
  if (!problem.decisions.some((node) => isNumber(graph, node))) return undefined;
  const sums = new TimeSums(problem);
  const events = eventsOf(sums);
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
function eventsOf({ alone, compared, bounded, isMode }: TimeSums): TimeEvent[] {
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
  const shortestFirst = (sums: Map<string, Node[]>): Node[][] =>
    [...sums.values()].sort((a, b) => a.length - b.length);
  for (const sum of shortestFirst(compared)) {
    if (sum.length === 2 && !sum.some((decision) => bases.has(decision))) {
      const start = alone.has(sum[1]) && !alone.has(sum[0]) ? sum[1] : sum[0];
      add(start, NONE, [start]);
    }
    extend(sum);
  }
  for (const start of alone) if (!bases.has(start)) add(start, NONE, [start]);
  for (const sum of shortestFirst(bounded)) extend(sum);

  const lengths = new Map<Node, Node[]>();
  for (const [decision, base] of bases) {
    if (!lengths.has(base)) lengths.set(base, []);
    lengths.get(base)?.push(decision);
  }
  const events: TimeEvent[] = [];
  const list = (decision: Node, base: number): void => {
    const event = events.push({ decision, base }) - 1;
    for (const length of lengths.get(decision) ?? []) list(length, event);
  };
  for (const start of lengths.get(NONE)?.sort((a, b) => a - b) ?? []) list(start, NONE);
  return events;
}

/** The sums of decisions that stand on one side of an inequality, or bound an interval. */
class TimeSums {
  /** Single decisions, and longer sums, that are compared with another time. */
  readonly alone = new Set<Node>();
  readonly compared = new Map<string, Node[]>();
  /** Sums that are compared with data. */
  readonly bounded = new Map<string, Node[]>();
  /** By node: 1 if it is read by a test that need not hold, or by a look-up. */
  readonly isUnderChoice: Uint8Array;
  private readonly graph: Graph;
  private readonly varies: Uint8Array;
  private readonly isOpened: Uint8Array;
  private readonly isKey: Uint8Array;
  private readonly tests: Int32Array;

  constructor(private readonly problem: Problem) {
    const { graph } = problem;
    this.graph = graph;
    this.varies = new Uint8Array(graph.size);
    this.isOpened = new Uint8Array(graph.size);
    this.isKey = new Uint8Array(graph.size);
    this.tests = new Int32Array(graph.size);
    const reached = graph.reachableFrom([...problem.constraints, ...problem.objectives]);
    const isConstraint = new Uint8Array(graph.size);
    for (const constraint of problem.constraints) isConstraint[constraint] = 1;
    const choices: Node[] = [];
    for (let node = 0; node < graph.size; node++) {
      if (!reached[node]) continue;
      const op = graph.op(node);
      this.varies[node] = Number(isNumber(graph, node));
      for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++)
        this.varies[node] |= this.varies[graph.operandPool[edge]];
      if (!this.varies[node]) continue;
      if (op === Op.Leq || op === Op.Lt) {
        if (this.readInequality(node, !isConstraint[node]) || !isConstraint[node]) choices.push(node);
      } else if (op === Op.At || op === Op.StepAt || op === Op.Div) {
        for (const key of graph.operands(node).slice(1)) this.isKey[key] = 1;
        choices.push(node);
      } else if (op === Op.Range && this.varies[graph.operand(node, 0)]) {
        this.open(node);
        choices.push(node);
      }
    }
    this.isUnderChoice = graph.reachableFrom(choices);
  }

  readonly isMode = (length: Node): boolean => {
    const { lower, upper } = this.problem.bounds;
    return this.isKey[length] === 1 && upper[length] - lower[length] < MOST_MODE_VALUES;
  };

  /** Returns whether a boolean switches it off, as a big M does. */
  private readInequality(node: Node, isNested: boolean): boolean {
    const { graph } = this;
    const sides: [Node[], Node[]] = [[], []];
    let hasSwitch = false;
    const gather = (term: Node, weight: number): void => {
      if (graph.op(term) === Op.Linear) forEachTerm(graph, term, (part, each) => gather(part, weight * each));
      else if (Math.abs(weight) !== 1) hasSwitch ||= !this.varies[term] && !graph.isConstant(term);
      else if (this.varies[term] || graph.op(term) === Op.Parameter) sides[Number(weight < 0)].push(term);
    };
    if (graph.arity(graph.operand(node, 0)) + graph.arity(graph.operand(node, 1)) > 2 * LONGEST_SUM)
      return false;
    gather(graph.operand(node, 0), 1);
    gather(graph.operand(node, 1), -1);
    const isDifference = sides[0].length > 0 && sides[1].length > 0;
    for (const side of sides) {
      const isTestedOften = isNested && side.length === 1 && ++this.tests[side[0]] === FEWEST_INSTANTS;
      if (isDifference || isTestedOften) this.note(side);
      else if (side.length > 1) this.remember(this.bounded, side);
    }
    return hasSwitch && sides[0].length === 1 && sides[1].length === 1;
  }

  private note(terms: readonly Node[]): void {
    const decisions = terms.filter((term) => isNumber(this.graph, term));
    if (decisions.length === 1) this.alone.add(decisions[0]);
    else if (decisions.length > 1) this.remember(this.compared, decisions);
    else for (const term of terms) this.open(term);
  }

  private remember(sums: Map<string, Node[]>, terms: readonly Node[]): void {
    const sum = terms.filter((term) => isNumber(this.graph, term)).sort((a, b) => a - b);
    sums.set(sum.join(), sum);
  }

  /** Notes the times that a node chooses from. */
  private open(root: Node): void {
    const { graph } = this;
    const waiting = [root];
    for (const node of waiting) {
      if (this.isOpened[node] || !this.varies[node]) continue;
      this.isOpened[node] = 1;
      const op = graph.op(node);
      if (isNumber(graph, node)) this.alone.add(node);
      else if (op === Op.At) waiting.push(graph.operand(node, 0));
      else if (CARRIERS.includes(op)) for (const operand of graph.operands(node)) waiting.push(operand);
      else if (op === Op.Linear) {
        const terms: Node[] = [];
        forEachTerm(graph, node, (term, weight) => {
          if (weight === 1 && isNumeric(graph.typeOf(term))) terms.push(term);
        });
        if (terms.some((term) => isNumber(graph, term))) this.note(terms);
        else for (const term of terms) waiting.push(term);
      }
    }
  }
}
