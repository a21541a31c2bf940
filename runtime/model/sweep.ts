/**
 * Takes a fold over time from one piece to the next by computing only the tests that turn, and what follows
 * from them. A resource that n tasks use then costs O(n log n), where whole bodies would cost O(n²).
 */

import { spend } from "./core/interruption.ts";
import { Op } from "./core/op.ts";
import { type Callable, elementsOf, isUndefined, sizeOf, type Value } from "./core/value.ts";
import type { Graph, Node } from "./graph.ts";
import { Heap } from "./heap.ts";
import type { FoldOp } from "./operators/functions.ts";
import { Tally } from "./tally.ts";
import { type Reading, watchesOf } from "./time-folds.ts";

/** What a sweep needs of the evaluator. */
export interface Computer {
  readonly values: Value[];
  compute(node: Node): Value;
  /** Runs `work`, and gives the number of instants for which all the tests that it made keep their results. */
  steadyDuring(work: () => void): number;
}

/** A node of the body. */
interface Step {
  readonly node: Node;
  /** The steps that read it, each followed by the position of that operand. */
  readonly uses: number[];
  /** For an operator of many terms: how it combines its operands, or the terms of its own lambda. */
  readonly combiner: FoldOp | undefined;
}

export interface SweepPlan {
  readonly instant: Node;
  readonly steps: readonly Step[];
  readonly movers: readonly (readonly [Node, number])[];
}

const TALLIED: readonly Op[] = [Op.Sum, Op.And, Op.Or];
/** An inner fold with more elements is computed whole, which takes no memory. */
const MOST_ELEMENTS_KEPT = 1 << 20;

export function planSweep(graph: Graph, fold: Node, { slopes, unsteady }: Reading): SweepPlan {
  const lambda = graph.operand(fold, 1);
  const instant = graph.operand(lambda, 1);
  const depth = graph.payload(lambda);
  const combinerOf = (node: Node): FoldOp | undefined => {
    if (slopes.has(node) || unsteady.has(node)) return undefined;
    if (graph.op(node) !== Op.Fold) return TALLIED.find((op) => op === graph.op(node)) as FoldOp | undefined;
    const keepsItsElements = graph.depthOf(graph.operand(node, 0)) < depth && !watchesOf(graph, node);
    return keepsItsElements ? graph.payload(node) : undefined;
  };
  const steps = graph.bodyOf(lambda).map((node): Step => ({ node, uses: [], combiner: combinerOf(node) }));
  const stepOf = new Map(steps.map((step) => [step.node, step]));
  steps.forEach(({ node }, index) => {
    const inputs = graph.op(node) === Op.Lambda ? readBy(graph, node, depth) : graph.operands(node);
    inputs.forEach((input, position) => {
      stepOf.get(input)?.uses.push(index, position);
    });
  });
  return { instant, steps, movers: [...slopes].filter(([node]) => stepOf.has(node)) };
}

/** All that an inner lambda reads, down to the nodes of the body around it. */
function readBy(graph: Graph, lambda: Node, depth: number): Node[] {
  const reached = new Set(graph.operands(lambda));
  for (const node of reached) {
    if (graph.depthOf(node) > depth) for (const operand of graph.operands(node)) reached.add(operand);
  }
  return [...reached];
}

/** The terms of an inner fold, each kept until one of its own tests turns. */
interface InnerTerms {
  readonly elements: readonly Value[];
  readonly expiries: Heap;
}

export class Sweep {
  private time = 0;
  /** Steps by the instant at which their tests may turn. An entry counts while `expiryOf` agrees. */
  private readonly expiries = new Heap();
  private readonly expiryOf: number[];
  /** The steps to compute for this piece, in their order. */
  private readonly agenda = new Heap();
  private readonly isOnAgenda: boolean[];
  private readonly tallies: (Tally | undefined)[];
  private readonly innerTerms = new Map<number, InnerTerms>();

  constructor(
    private readonly graph: Graph,
    private readonly plan: SweepPlan,
    private readonly computer: Computer,
  ) {
    this.expiryOf = plan.steps.map(() => Number.POSITIVE_INFINITY);
    this.isOnAgenda = plan.steps.map(() => false);
    this.tallies = plan.steps.map(() => undefined);
  }

  /** Computes the whole body. Returns the instant at which the next piece begins. */
  begin(time: number): number {
    this.time = time;
    this.computer.values[this.plan.instant] = time;
    for (let index = 0; index < this.plan.steps.length; index++) this.update(index);
    return this.expiries.leastKey;
  }

  /** Goes to the instant that was returned last, and returns the next. */
  advance(time: number): number {
    const { expiries, agenda, computer, plan } = this;
    const { values } = computer;
    values[plan.instant] = time;
    // These change no test before it expires, so their users are left alone.
    for (const [node, slope] of plan.movers) {
      const before = values[node] as number;
      const after = before + slope * (time - this.time);
      values[node] = Math.abs(before) + Math.abs(after) < 2 ** 53 ? after : computer.compute(node);
    }
    spend(1 + plan.movers.length);
    this.time = time;
    while (expiries.leastKey <= time) {
      const expiry = expiries.leastKey;
      const index = expiries.pop();
      if (this.expiryOf[index] === expiry) this.schedule(index);
    }
    while (agenda.leastKey < Number.POSITIVE_INFINITY) {
      const index = agenda.pop();
      const { node, uses } = plan.steps[index];
      const before = values[node];
      this.isOnAgenda[index] = false;
      this.update(index);
      if (Object.is(values[node], before)) continue;
      for (let use = 0; use < uses.length; use += 2) this.tell(uses[use], uses[use + 1], values[node]);
    }
    return expiries.leastKey;
  }

  private schedule(index: number): void {
    if (!this.isOnAgenda[index]) this.agenda.push(index, index);
    this.isOnAgenda[index] = true;
  }

  /** An operand of a step has changed. */
  private tell(index: number, position: number, value: Value): void {
    if (!this.innerTerms.delete(index)) this.tallies[index]?.set(position, value as number);
    this.schedule(index);
  }

  private update(index: number): void {
    const { graph, computer } = this;
    const { values } = computer;
    const { node, combiner } = this.plan.steps[index];
    if (combiner !== undefined && graph.op(node) !== Op.Fold) {
      this.tallies[index] ??= this.tallyOf(combiner, graph.operands(node));
      values[node] = this.tallies[index].result;
    } else if (combiner !== undefined && this.isKept(values[graph.operand(node, 0)])) {
      this.updateInnerFold(index, node, combiner);
    } else {
      const length = computer.steadyDuring(() => {
        values[node] = computer.compute(node);
      });
      this.expire(index, this.time + length);
    }
  }

  private isKept(domain: Value): boolean {
    return !isUndefined(domain) && sizeOf(domain) <= MOST_ELEMENTS_KEPT;
  }

  private tallyOf(combiner: FoldOp, operands: readonly Node[]): Tally {
    const tally = new Tally(combiner, operands.length);
    operands.forEach((operand, position) => {
      tally.set(position, this.computer.values[operand] as number);
    });
    return tally;
  }

  private updateInnerFold(index: number, fold: Node, combiner: FoldOp): void {
    const { computer, time } = this;
    const [domain, termAt] = this.graph.operands(fold).map((operand) => computer.values[operand]);
    let terms = this.innerTerms.get(index);
    if (!terms) {
      terms = { elements: elementsOf(domain), expiries: new Heap() };
      for (let position = 0; position < terms.elements.length; position++)
        terms.expiries.push(time, position);
      this.innerTerms.set(index, terms);
      this.tallies[index] = new Tally(combiner, terms.elements.length);
    }
    const { elements, expiries } = terms;
    const tally = this.tallies[index] as Tally;
    const due: number[] = [];
    while (expiries.leastKey <= time) due.push(expiries.pop());
    for (const position of due) {
      const length = computer.steadyDuring(() => {
        tally.set(position, (termAt as Callable)(elements[position]) as number);
      });
      if (length < Number.POSITIVE_INFINITY) expiries.push(time + length, position);
    }
    computer.values[fold] = tally.result;
    this.expire(index, expiries.leastKey);
  }

  private expire(index: number, expiry: number): void {
    const isNew = expiry !== this.expiryOf[index] || expiry <= this.time;
    if (isNew && expiry < Number.POSITIVE_INFINITY) this.expiries.push(expiry, index);
    this.expiryOf[index] = expiry;
  }
}
