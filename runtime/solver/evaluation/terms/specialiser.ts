/** Partial evaluation: turns an expression into a term over times, for the modes that a network holds. */
import {
  Evaluator,
  elementsOf,
  evaluateOperator,
  type Graph,
  type Interval,
  isIntegral,
  isNumeric,
  Kind,
  type Node,
  Op,
  operatorOf,
  readingOf,
  type Sequence,
  spend,
  type Value,
} from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import type { Network } from "../network.ts";
import {
  comparison,
  junction,
  LinearSum,
  minus,
  type Numeric,
  negation,
  type Operand,
  Term,
} from "./term.ts";

/** By node: the last time that it reads, or a negative number; and whether it reads another decision. */
export interface Dependencies {
  readonly eventOf: Int32Array;
  readonly readsModes: Uint8Array;
}

/** Values for parameters, or for any other nodes inside lambdas. */
export type Bindings = readonly (readonly [node: Node, value: Operand])[];

const DEEPEST = 400;
const MOST_STEPS = 300_000;
export const DEEPEST_LAMBDA = 32;

class TooComplex extends Error {}

/** Whether a fold runs over instants, which it compares with times. */
export function isOverInstants(graph: Graph, { eventOf }: Dependencies, fold: Node): boolean {
  const domain = graph.operand(fold, 0);
  if (graph.typeOf(domain) !== Kind.Interval) return false;
  if (eventOf[domain] >= 0) return true;
  for (const test of readingOf(graph, fold)?.watches.keys() ?? []) if (eventOf[test] >= 0) return true;
  return false;
}

/** The numbers that depend on modes alone, and that specialising some roots may read from the network. */
export function modeInputs(
  graph: Graph,
  { eventOf, readsModes }: Dependencies,
  roots: readonly Node[],
): Node[] {
  const inputs: Node[] = [];
  const reached = new Uint8Array(graph.size);
  for (const root of roots) reached[root] = 1;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (!reached[node] || !readsModes[node]) continue;
    if (
      eventOf[node] < 0 &&
      graph.scopes[node] === 0 &&
      isNumeric(graph.typeOf(node)) &&
      graph.op(node) !== Op.Lambda
    )
      inputs.push(node);
    else for (const operand of graph.operands(node)) reached[operand] = 1;
  }
  return inputs;
}

export class Specialiser {
  /** The mode inputs and collections that the latest call read. */
  reads: Node[] = [];
  private readonly graph: Graph;
  private readonly reference: Evaluator;
  private readonly results: (Operand | undefined)[];
  /** By node: when its result was found. That of a node in a lambda lasts for one call of the lambda. */
  private readonly stamps: Float64Array;
  private readonly isBound: Uint8Array;
  private readonly instantFolds = new Map<Node, boolean>();
  private readonly instants: Term[];
  private clock = 0;
  private began = 0;
  private depth = 0;
  private steps = 0;

  /** `times` gives each decision that is a time as a term. The variables from `firstInstant` on serve folds. */
  constructor(
    private readonly problem: Problem,
    private readonly dependencies: Dependencies,
    private readonly network: Network,
    times: Bindings,
    firstInstant: number,
  ) {
    this.graph = problem.graph;
    this.reference = new Evaluator(this.graph);
    this.results = new Array(this.graph.size).fill(undefined);
    this.stamps = new Float64Array(this.graph.size);
    this.isBound = new Uint8Array(this.graph.size);
    this.instants = Array.from(
      { length: DEEPEST_LAMBDA },
      (_, depth) => new Term(Op.Parameter, [], true, firstInstant + depth),
    );
    for (const [node, term] of times) this.bind(node, term);
  }

  /** The variable for the instants of a fold at some depth. */
  instantAt(depth: number): Term {
    return this.instants[depth];
  }

  /** Undefined if the expression is too large, or calls script code. */
  specialise(node: Node, bindings: Bindings): Operand | undefined {
    this.reads = [];
    this.began = ++this.clock;
    this.depth = 0;
    this.steps = 0;
    for (const [bound, value] of bindings) this.bind(bound, value);
    try {
      const result = this.visit(node);
      return result instanceof Term && result.size > MOST_STEPS ? undefined : result;
    } catch (error) {
      if (error instanceof TooComplex) return undefined;
      throw error;
    } finally {
      for (const [bound] of bindings) this.isBound[bound] = 0;
      spend(this.steps);
    }
  }

  /** The node that constant indices pick from arrays that the model writes out. */
  pick(node: Node, bindings: Bindings): Node | undefined {
    const { graph } = this;
    if (graph.op(node) !== Op.At) return node;
    const [container, ...keys] = graph.operands(node);
    let picked = this.pick(container, bindings);
    for (const key of keys) {
      const index = this.specialise(key, bindings);
      if (picked === undefined || graph.op(picked) !== Op.Array || typeof index !== "number")
        return undefined;
      picked = index >= 0 && index < graph.arity(picked) ? graph.operand(picked, index) : undefined;
    }
    return picked;
  }

  private bind(node: Node, value: Operand): void {
    this.isBound[node] = 1;
    this.results[node] = value;
  }

  private visit(node: Node): Operand {
    const { graph, stamps, results } = this;
    if (graph.ops[node] === Op.Constant) return graph.payloads[node];
    const isFree = graph.scopes[node] === 0;
    if (this.isBound[node] || stamps[node] >= (isFree ? this.began : this.clock))
      return results[node] as Operand;
    if (++this.depth > DEEPEST || ++this.steps > MOST_STEPS) throw new TooComplex();
    const result = isFree && this.dependencies.eventOf[node] < 0 ? this.read(node) : this.compute(node);
    this.depth--;
    results[node] = result;
    stamps[node] = isFree && this.isData(node) ? Number.POSITIVE_INFINITY : this.clock;
    return result;
  }

  private isData(node: Node): boolean {
    return this.dependencies.eventOf[node] < 0 && !this.dependencies.readsModes[node];
  }

  private read(node: Node): Operand {
    const { graph } = this;
    if (graph.op(node) === Op.External) throw new TooComplex();
    if (this.isData(node)) return this.reference.valueOf(node);
    if (!graph.isDecision(node) && !isNumeric(graph.typeOf(node))) return this.compute(node);
    this.reads.push(node);
    return this.network.valueOf(node);
  }

  private number(node: Node, index: number): Numeric {
    return this.visit(this.graph.operand(node, index)) as Numeric;
  }

  private compute(node: Node): Operand {
    const { graph } = this;
    const op = graph.op(node);
    switch (op) {
      case Op.Linear: {
        const sum = new LinearSum(this.number(node, 0) as number);
        for (let index = 1; index < graph.arity(node); index += 2)
          sum.add(this.number(node, index + 1), this.number(node, index) as number);
        return sum.result();
      }
      case Op.Leq:
      case Op.Lt:
      case Op.Eq:
      case Op.Neq:
        return compare(op, this.number(node, 0), this.number(node, 1));
      case Op.Not:
        return negation(this.number(node, 0));
      case Op.And:
      case Op.Or: {
        const operands: Numeric[] = [];
        for (let index = 0; index < graph.arity(node); index++) {
          operands.push(this.number(node, index));
          if (operands[index] === Number(op === Op.Or)) break;
        }
        return junction(op, operands);
      }
      case Op.If: {
        const condition = this.number(node, 0);
        if (typeof condition !== "number") break;
        return Number.isNaN(condition) ? condition : this.number(node, condition === 1 ? 1 : 2);
      }
      case Op.At:
        return this.entry(node);
      case Op.Fold:
        return this.fold(node);
      case Op.Generate:
        return this.apply(node, Op.Array, this.calls(node));
      case Op.Parameter:
        return 0;
      case Op.Lambda:
        return (argument: Value) => {
          const result = this.call(node, argument, 0);
          if (result instanceof Term) throw new TooComplex();
          return result;
        };
    }
    return this.apply(
      node,
      op,
      graph.operands(node).map((operand) => this.visit(operand)),
    );
  }

  private apply(node: Node, op: Op, operands: readonly Operand[] | undefined): Operand {
    if (!operands) return Number.NaN;
    const payload = this.graph.payload(node);
    if (!operands.some((operand) => operand instanceof Term))
      return evaluateOperator(op, operands as Value[], payload);
    if (!operatorOf(op).takesUndefined && operands.some(Number.isNaN)) return Number.NaN;
    if (operands.some((operand) => typeof operand === "function")) throw new TooComplex();
    return simplified(op, operands) ?? new Term(op, operands, isIntegral(this.graph.typeOf(node)), payload);
  }

  /** Of an array that the model writes out, only the chosen entry is visited. */
  private entry(node: Node): Operand {
    const { graph } = this;
    const arity = graph.arity(node);
    let container = graph.operand(node, 0);
    let axis = 1;
    for (; axis < arity && graph.op(container) === Op.Array; axis++) {
      const index = this.number(node, axis);
      if (typeof index !== "number") break;
      if (!(index >= 0 && index < graph.arity(container))) return Number.NaN;
      container = graph.operand(container, index);
    }
    let value = this.visit(container);
    for (; axis < arity; axis++) {
      const index = this.number(node, axis);
      if (typeof value === "number") return Number.NaN;
      if (typeof index !== "number" || (value instanceof Term && value.op !== Op.Array)) {
        const rest = graph.operands(node).slice(axis);
        return this.apply(node, Op.At, [value, ...rest.map((each) => this.visit(each))]);
      }
      value = (value instanceof Term ? value.operands : (value as Sequence))[index] ?? Number.NaN;
    }
    return value;
  }

  private fold(node: Node): Operand {
    const { graph, instantFolds } = this;
    const op: Op = graph.payload(node);
    if (!instantFolds.has(node)) instantFolds.set(node, isOverInstants(graph, this.dependencies, node));
    if (!instantFolds.get(node)) return this.apply(node, op, this.calls(node));
    const [range, lambda] = graph.operands(node);
    const domain = this.visit(range);
    if (typeof domain === "number") return Number.NaN;
    const instant = this.instantAt(graph.payload(lambda));
    const [start, end] = endsOf(domain);
    // While tasks wait in the far future, the range must not follow them there.
    const last =
      this.problem.bounds.upper[graph.op(range) === Op.Range ? graph.operand(range, 1) : range] + 1;
    const operands = [start, end, this.call(lambda, instant, 0), instant, last];
    return new Term(Op.Fold, operands, isIntegral(graph.typeOf(node)), op);
  }

  /** The results of a loop's lambda, or undefined if its domain is. */
  private calls(loop: Node): Operand[] | undefined {
    const [domain, lambda, first] = this.graph.operands(loop);
    const over = this.visit(domain);
    if (typeof over === "number") return undefined;
    if (over instanceof Term && over.op !== Op.Array) throw new TooComplex();
    let previous = first === undefined ? 0 : this.visit(first);
    return (over instanceof Term ? over.operands : elementsOf(over)).map((element) => {
      previous = this.call(lambda, element, previous);
      return previous;
    });
  }

  private call(lambda: Node, element: Operand, previous: Operand): Operand {
    const { graph, isBound, results } = this;
    const [body, ...parameters] = graph.operands(lambda);
    // Lambdas at one depth share their parameters, and one may be read while another is open.
    const outer = parameters.map((parameter) => (isBound[parameter] ? results[parameter] : undefined));
    parameters.forEach((parameter, index) => {
      this.bind(parameter, index === 0 ? element : previous);
    });
    this.clock++;
    try {
      return this.visit(body);
    } finally {
      this.clock++;
      parameters.forEach((parameter, index) => {
        isBound[parameter] = Number(outer[index] !== undefined);
        results[parameter] = outer[index];
      });
    }
  }
}

function compare(op: Op, a: Numeric, b: Numeric): Numeric {
  if (typeof a === "number" && typeof b === "number") return evaluateOperator(op, [a, b], 0) as number;
  return op === Op.Neq ? negation(comparison(Op.Eq, minus(a, b))) : comparison(op, minus(a, b));
}

/** The ends of an interval, such that it holds the instants between them. */
function endsOf(interval: Operand): [Numeric, Numeric] {
  if (!(interval instanceof Term)) return [(interval as Interval).start, (interval as Interval).end];
  if (interval.op === Op.Range) return interval.operands as [Numeric, Numeric];
  const present = new Term(Op.Presence, [interval], true);
  const end = (op: Op): Term => new Term(Op.If, [present, new Term(op, [interval], true), 0], true);
  return [end(Op.Start), end(Op.End)];
}

function simplified(op: Op, operands: readonly Operand[]): Numeric | undefined {
  const numbers = operands as Numeric[];
  const [a, b] = numbers;
  switch (op) {
    case Op.And:
    case Op.Or:
      return junction(op, numbers);
    case Op.Sum:
      return numbers.reduce((sum: LinearSum, term) => sum.add(term, 1), new LinearSum()).result();
    case Op.Prod: {
      const terms = numbers.filter((factor) => factor instanceof Term);
      const scale = numbers.reduce((all: number, each) => (each instanceof Term ? all : all * each), 1);
      if (terms.length > 1) return undefined;
      return scale === 0 && terms[0].op !== Op.At ? 0 : new LinearSum().add(terms[0], scale).result();
    }
    case Op.Contains: {
      const isInterval = a instanceof Term ? a.op === Op.Range : "start" in (a as Value as Interval);
      if (!isInterval || !(b instanceof Term ? b.isWhole : typeof b === "number")) return undefined;
      const [start, end] = endsOf(a);
      return junction(Op.And, [compare(Op.Leq, start, b), compare(Op.Lt, b, end)]);
    }
    default:
      return undefined;
  }
}
