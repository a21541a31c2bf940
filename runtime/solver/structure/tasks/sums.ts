import { type Graph, type Node, Op } from "../../../model/index.ts";
import { forEachTerm, linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";

/** Where in an inequality a time stands, as bits. */
export enum Side {
  Earlier = 1,
  Later = 2,
  /** Later than another time, and not only than an instant at which something is counted. */
  Waiting = 4,
}

/** A number that is tested against so many instants is a time, even if it meets no other. */
const FEWEST_INSTANTS = 8;
const LONGEST_SUM = 64;
const CARRIERS: readonly Op[] = [Op.Array, Op.If, Op.Max, Op.Min, Op.Hull, Op.Intersection];

export const isNumber = (graph: Graph, node: Node): boolean =>
  graph.op(node) === Op.IntDecision || graph.op(node) === Op.FloatDecision;

/** The sums of decisions that stand on one side of an inequality, or bound an interval. */
export class TimeSums {
  /** Single decisions, and longer sums, that are compared with another time. */
  readonly alone = new Set<Node>();
  readonly compared = new Map<string, Node[]>();
  /** Sums that are compared with data. */
  readonly bounded = new Map<string, Node[]>();
  /** The constraints that put one decision before another. */
  readonly pairs: [earlier: Node, later: Node][] = [];
  /** By the last decision of a sum: its sides in the tests that need not hold, and in look-ups. */
  readonly sides: Uint8Array;
  /** By node: 1 if it is read by such a test or look-up, or by an inequality with a lag to choose. */
  readonly isUnderChoice: Uint8Array;
  /** By node: 1 if it is an index or a divisor. */
  readonly isKey: Uint8Array;
  private readonly graph: Graph;
  private readonly varies: Uint8Array;
  private readonly openedSides: Uint8Array;
  private readonly tests: Int32Array;

  constructor({ graph, constraints, objectives }: Problem) {
    this.graph = graph;
    this.varies = new Uint8Array(graph.size);
    this.sides = new Uint8Array(graph.size);
    this.openedSides = new Uint8Array(graph.size);
    this.isKey = new Uint8Array(graph.size);
    this.tests = new Int32Array(graph.size);
    const reached = graph.reachableFrom([...constraints, ...objectives]);
    const isConstraint = new Uint8Array(graph.size);
    for (const constraint of constraints) isConstraint[constraint] = 1;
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
        this.open(graph.operand(node, 0), Side.Earlier);
        this.open(graph.operand(node, 1), Side.Later);
        choices.push(node);
      }
    }
    this.isUnderChoice = graph.reachableFrom(choices);
  }

  /** Returns whether it is a precedence whose lag is looked up, or that a big M switches off. */
  private readInequality(node: Node, isNested: boolean): boolean {
    const { graph, varies } = this;
    const [left, right] = [graph.operand(node, 0), graph.operand(node, 1)];
    if (graph.arity(left) + graph.arity(right) > 2 * LONGEST_SUM) return false;
    const earlier: Node[] = [];
    const later: Node[] = [];
    let offset = 0;
    let hasChosenLag = false;
    const gather = (term: Node, weight: number): void => {
      if (graph.isConstant(term)) offset += weight * graph.payload(term);
      else if (graph.op(term) === Op.Linear) {
        gather(graph.operand(term, 0), weight);
        forEachTerm(graph, term, (part, each) => gather(part, weight * each));
      } else if (!varies[term] && graph.op(term) !== Op.Parameter)
        hasChosenLag ||= Math.abs(weight) > 1 || graph.op(term) === Op.At;
      else if (Math.abs(weight) === 1) (weight > 0 ? earlier : later).push(term);
    };
    gather(left, 1);
    gather(right, -1);
    const isPair = earlier.length === 1 && later.length === 1;
    const isPlain =
      !isNested && !hasChosenLag && [...earlier, ...later].every((term) => isNumber(graph, term));
    if (isPair && !isNested && isNumber(graph, earlier[0]) && isNumber(graph, later[0]))
      this.pairs.push([earlier[0], later[0]]);
    // `instant < end` counts what runs, where `end <= start` makes a task wait.
    const isWaiting = offset !== 1 && earlier.some((term) => varies[term]);
    for (const terms of [earlier, later]) {
      const isTestedOften = isNested && terms.length === 1 && ++this.tests[terms[0]] >= FEWEST_INSTANTS;
      const side = terms === earlier ? Side.Earlier : isWaiting ? Side.Later | Side.Waiting : Side.Later;
      if ((earlier.length > 0 && later.length > 0) || isTestedOften) this.note(terms, isPlain ? 0 : side);
      else if (terms.length > 1) this.remember(this.bounded, terms);
    }
    return hasChosenLag && isPair;
  }

  private note(terms: readonly Node[], side: number): void {
    const decisions = terms.filter((term) => isNumber(this.graph, term));
    if (decisions.length === 0) for (const term of terms) this.open(term, side);
    else if (decisions.length === 1) this.alone.add(decisions[0]);
    else this.remember(this.compared, decisions);
    if (decisions.length > 0) this.sides[Math.max(...decisions)] |= side;
  }

  private remember(sums: Map<string, Node[]>, terms: readonly Node[]): void {
    const sum = terms.filter((term) => isNumber(this.graph, term)).sort((a, b) => a - b);
    sums.set(sum.join(), sum);
  }

  /** Notes the times that a node chooses from. */
  private open(root: Node, side: number): void {
    const { graph, openedSides } = this;
    const waiting = [root];
    for (const node of waiting) {
      if (!this.varies[node] || (openedSides[node] | side) === openedSides[node]) continue;
      openedSides[node] |= side;
      const op = graph.op(node);
      const terms: Node[] = isNumber(graph, node) ? [node] : [];
      if (op === Op.At) waiting.push(graph.operand(node, 0));
      else if (CARRIERS.includes(op)) for (const operand of graph.operands(node)) waiting.push(operand);
      else if (op === Op.Linear) {
        for (const [term, weight] of linearForm(graph, [[node, 1]]).terms) if (weight === 1) terms.push(term);
      }
      if (terms.length <= LONGEST_SUM && terms.some((term) => isNumber(graph, term))) this.note(terms, side);
      else for (const term of terms) waiting.push(term);
    }
  }
}
