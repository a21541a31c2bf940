/** Writes out the subgraph of one list for a route of known length and unknown items. */
import { type Graph, isComparisonOp, type Node, Op, operatorOf } from "../../../model/index.ts";
import { spend } from "../../core/interruption.ts";
import { linearForm, type Weighted } from "../../core/linear-form.ts";
import { isCollectionDecision } from "../../core/problem.ts";
import { positivePartOf } from "./positive-part.ts";
import { constantOf, isConstant, type Part, type Term, type Terms } from "./terms.ts";

/** Thrown at anything that recognition does not understand. One object, since stack traces are slow to take. */
export const UNREADABLE = new Error("Not a routing structure");

/** How a value follows the route's length or a position, which both appear as constants. */
enum Drift {
  None,
  /** One of them, give or take `NEAR`. */
  Step,
  Scaled,
}

interface Expanded {
  readonly term: Term;
  readonly drift: Drift;
}

/** The values of the parameters in force, and of the nodes that read them. */
type Frame = Map<Node, Expanded>;

export interface ExpansionContext {
  readonly graph: Graph;
  readonly terms: Terms;
  readonly itemCount: number;
  isRecursive(node: Node): boolean;
  /** A number for a recursive array, which is the same for its like on other lists. */
  recurrenceOf(array: Node): number;
}

const NEAR = 2;
const DEEPEST = 100;
const STEPS_PER_ITEM = 100;
/** Writing out more would take seconds. */
const LONGEST_ROUTE = 30_000;
/** Writing out a node costs as much as evaluating so many. */
const EXPANSION_COST = 200;

const steady = (term: Term): Expanded => ({ term, drift: Drift.None });

export class Expansion {
  /** Set when something singles out a length or a position far from both ends, which short routes cannot show. */
  isIrregular = false;
  private readonly graph: Graph;
  private readonly terms: Terms;
  private readonly closed: Frame = new Map();
  private stepsLeft: number;
  private depth = 0;

  constructor(
    private readonly context: ExpansionContext,
    readonly length: number,
    /** For a short stand-in of a list that holds all items: numbers near the item count mean its length. */
    private readonly isShortened = false,
  ) {
    this.graph = context.graph;
    this.terms = context.terms;
    this.stepsLeft = STEPS_PER_ITEM * (context.itemCount + 20);
    if (length > LONGEST_ROUTE) throw UNREADABLE;
  }

  of(node: Node): Term {
    return this.expand(node, this.closed).term;
  }

  /** A weighted sum of nodes, plus a weight for each item on the route. */
  sumOf(parts: readonly Weighted[], itemWeights?: ReadonlyMap<number, number>): Term {
    return this.linear(parts, this.closed, new Map(itemWeights)).term;
  }

  /** Each element of a recursive array, in terms of the element before it. */
  stepsOf(array: Node): Term[] {
    const [domain, lambda, initial] = this.graph.operands(array);
    const recurrence = this.context.recurrenceOf(array);
    return this.elementsOf(domain, this.closed).map((element, position) => {
      const before = position === 0 ? this.of(initial) : this.terms.state(recurrence, position - 1);
      return this.settled(this.call(lambda, this.closed, element, steady(before)));
    });
  }

  private expand(node: Node, frame: Frame): Expanded {
    const memory = this.graph.scopes[node] === 0 ? this.closed : frame;
    const known = memory.get(node);
    if (known) return known;
    spend(EXPANSION_COST);
    if (--this.stepsLeft < 0 || ++this.depth > DEEPEST) throw UNREADABLE;
    const expanded = this.compute(node, memory);
    this.depth--;
    memory.set(node, expanded);
    return expanded;
  }

  private compute(node: Node, frame: Frame): Expanded {
    const { graph, terms } = this;
    const op = graph.op(node);
    const operands = graph.operands(node);
    const [a, b] = operands;
    const all = (): Expanded[] => operands.map((operand) => this.expand(operand, frame));
    const amount = positivePartOf(graph, node);
    if (amount !== undefined) return this.combine(Op.Max, [steady(terms.zero), this.expand(amount, frame)]);
    switch (op) {
      case Op.Constant:
        return this.isNearItemCount(graph.payload(node))
          ? this.position(this.shortened(graph.payload(node)))
          : steady(terms.constant(graph.payload(node)));
      case Op.Table:
        return steady(terms.table(`${node}`, graph.tableOf(node)));
      case Op.Linear:
      case Op.Contains:
        return this.linear([[node, 1]], frame, new Map());
      case Op.Count:
        return this.position(isCollectionDecision(graph, a) ? this.length : this.elementsOf(a, frame).length);
      case Op.If: {
        const { term } = this.expand(a, frame);
        if (!isConstant(term)) return this.combine(op, all());
        return Number.isNaN(term.value)
          ? steady(term)
          : this.expand(operands[term.value === 1 ? 1 : 2], frame);
      }
      case Op.At:
      case Op.AtOrMinusOne:
        return isCollectionDecision(graph, a) || this.context.isRecursive(a)
          ? steady(this.elementAt(a, this.indexAt(b, frame), op === Op.At ? Number.NaN : -1))
          : this.lookUp(operands, frame);
      case Op.Fold: {
        const results = this.elementsOf(a, frame).map((element) => this.call(b, frame, element));
        if (graph.payload(node) !== Op.Sum) return this.combine(graph.payload(node), results);
        const term = terms.total(results.map((result) => this.settled(result)));
        // A constant in each addend makes a multiple of the length.
        return {
          term,
          drift: results.some((result) => constantOf(result.term) !== 0) ? Drift.Scaled : Drift.None,
        };
      }
      case Op.Generate:
        return this.combine(Op.Array, this.elementsOf(node, frame));
      default:
        if (op !== Op.Array && !operatorOf(op)?.code) throw UNREADABLE;
        return this.combine(op, all());
    }
  }

  private lookUp([container, ...indices]: readonly Node[], frame: Frame): Expanded {
    const { terms } = this;
    const array = this.expand(container, frame).term;
    const termOf = (index: Node, axis: number): Term =>
      axis === 0 && this.graph.op(container) === Op.Generate
        ? terms.constant(this.indexAt(index, frame))
        : this.graph.isConstant(index)
          ? terms.constant(this.graph.payload(index))
          : this.settled(this.expand(index, frame));
    return steady(terms.apply(Op.At, [array, ...indices.map(termOf)]));
  }

  private combine(op: Op, operands: readonly Expanded[]): Expanded {
    const term = this.terms.apply(
      op,
      operands.map((operand) => operand.term),
    );
    const isStep = operands.every((operand) => this.isStep(operand));
    if (op === Op.Mod && isStep && operands[1].drift === Drift.Step) return { term, drift: Drift.Step };
    const drifting = operands.filter(({ drift }) => drift !== Drift.None);
    const isGuard = op === Op.Prod && drifting.length === 1;
    if (isGuard) return { term, drift: Drift.Scaled };
    // A comparison or a maximum that still depends on items hides nothing.
    const staysOpen = !this.isShortened && !isConstant(term) && (op === Op.Leq || op === Op.Max);
    this.isIrregular ||= drifting.length > 0 && !staysOpen && !(isStep && isComparisonOp(op));
    return steady(term);
  }

  private linear(parts: readonly Weighted[], frame: Frame, itemWeights: Map<number, number>): Expanded {
    const { graph, terms } = this;
    const form = linearForm(graph, parts);
    const addends: Part[] = [];
    const isLength = this.isNearItemCount(form.offset);
    let drift = isLength ? Drift.Step : Drift.None;
    let isStep = isLength || Math.abs(form.offset) <= NEAR;
    for (const [node, weight] of form.terms) {
      if (graph.op(node) === Op.Contains) {
        const [list, item] = graph.operands(node);
        if (!isCollectionDecision(graph, list) || !graph.isConstant(item)) throw UNREADABLE;
        itemWeights.set(graph.payload(item), (itemWeights.get(graph.payload(item)) ?? 0) + weight);
        continue;
      }
      const expanded = this.expand(node, frame);
      addends.push([expanded.term, weight]);
      drift = Math.max(drift, expanded.drift);
      isStep &&= Math.abs(weight) === 1 && this.isStep(expanded);
    }
    if (itemWeights.size > 0) addends.push([this.weightOfItems(itemWeights), 1]);
    return {
      term: terms.sum(addends, isLength ? this.shortened(form.offset) : form.offset),
      drift: drift === Drift.None || isStep ? drift : Drift.Scaled,
    };
  }

  private weightOfItems(weights: ReadonlyMap<number, number>): Term {
    const { terms } = this;
    const values = new Float64Array(this.context.itemCount).map((_, item) => weights.get(item) ?? 0);
    const table = terms.table(`[${values}]`, { shape: [values.length], values });
    return terms.total(
      Array.from({ length: this.length }, (_, p) => terms.apply(Op.At, [table, terms.item(p)])),
    );
  }

  private elementsOf(domain: Node, frame: Frame): Expanded[] {
    const { graph, length } = this;
    const [a, b] = graph.operands(domain);
    if (isCollectionDecision(graph, domain) || this.context.isRecursive(domain))
      return Array.from({ length }, (_, position) => steady(this.elementAt(domain, position, Number.NaN)));
    if (graph.op(domain) === Op.Generate)
      return this.elementsOf(a, frame).map((element) => this.call(b, frame, element));
    if (graph.op(domain) !== Op.Range) throw UNREADABLE;
    const [start, end] = [this.indexAt(a, frame), this.indexAt(b, frame)];
    if (!(end - start <= this.stepsLeft)) throw UNREADABLE;
    return Array.from({ length: end - start }, (_, step) => this.position(start + step));
  }

  private elementAt(container: Node, position: number, outside: number): Term {
    const { graph, terms } = this;
    if (!(position >= 0 && position < this.length)) return terms.constant(outside);
    if (graph.op(container) !== Op.Generate) return terms.item(position);
    if (graph.scopes[container] !== 0) throw UNREADABLE;
    return terms.state(this.context.recurrenceOf(container), position);
  }

  private call(lambda: Node, outer: Frame, ...args: Expanded[]): Expanded {
    const { graph } = this;
    const frame: Frame = new Map();
    if (outer !== this.closed)
      for (const [node, value] of outer) if (graph.op(node) === Op.Parameter) frame.set(node, value);
    for (const [index, value] of args.entries()) frame.set(graph.operand(lambda, index + 1), value);
    return this.expand(graph.operand(lambda, 0), frame);
  }

  private indexAt(node: Node, frame: Frame): number {
    const index = this.expand(node, frame);
    if (!isConstant(index.term)) throw UNREADABLE;
    this.isIrregular ||= !this.isStep(index);
    return index.term.value;
  }

  private isNearItemCount(value: number): boolean {
    return this.isShortened && Math.abs(Math.abs(value) - this.context.itemCount) <= NEAR;
  }

  private shortened(value: number): number {
    return value - Math.sign(value) * (this.context.itemCount - this.length);
  }

  private position(value: number): Expanded {
    return { term: this.terms.constant(value), drift: Drift.Step };
  }

  private isStep({ term, drift }: Expanded): boolean {
    return (
      isConstant(term) && (drift === Drift.Step || (drift === Drift.None && Math.abs(term.value) <= NEAR))
    );
  }

  /** The term of a value that is used as a plain number. */
  private settled({ term, drift }: Expanded): Term {
    this.isIrregular ||= drift !== Drift.None;
    return term;
  }
}
