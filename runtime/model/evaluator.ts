import { spend } from "./core/interruption.ts";
import { isDecisionOp, Op } from "./core/op.ts";
import { Kind } from "./core/types.ts";
import {
  type Callable,
  elementsOf,
  type Interval,
  isInterval,
  isUndefined,
  tableRows,
  type Value,
  VOID,
} from "./core/value.ts";
import type { Graph, Node } from "./graph.ts";
import { combine } from "./operators/functions.ts";
import { evaluateOperator } from "./operators/index.ts";
import { type Computer, planSweep, Sweep, type SweepPlan } from "./sweep.ts";
import { type Reading, readingOf, steadyFor } from "./time-folds.ts";

/** What a decision holds until it is assigned: the allowed value nearest to zero, or nothing. */
export function initialValue(graph: Graph, decision: Node): Value {
  const op = graph.op(decision);
  if (op === Op.ListDecision || op === Op.SetDecision) return [];
  if (op === Op.OptionalIntervalDecision) return VOID;
  const [lower, upper] = graph.boundsOf(decision);
  const nearest = Math.max(lower, Math.min(upper, 0));
  return op === Op.IntervalDecision ? { start: nearest, end: nearest } : nearest;
}

/** A fold's term, which is the same at `length` elements from `first` on. */
interface Piece {
  readonly first: Value;
  readonly length: number;
  readonly term: Value;
}

/** The decisions' values, and all that was computed from them. */
export interface Snapshot {
  readonly values: readonly Value[];
  readonly validUntil: Int32Array;
  readonly version: number;
}

const FOREVER = 2 ** 31 - 1;
/** A fold combines its terms so many at a time, since a range may have more than memory holds. */
const MOST_TERMS_HELD = 1024;

/**
 * The reference meaning of a graph: plain, with no generated code.
 * Values are computed on demand and kept until a decision changes. An interrupted evaluation can be taken up again.
 */
export class Evaluator {
  private readonly values: Value[] = [];
  /** A value is current while its entry here is at least `version`. */
  private validUntil = new Int32Array(0);
  private version = 1;
  private readonly bodies = new Map<Node, Node[]>();
  private readonly sweepPlans = new Map<Node, SweepPlan>();
  /** The pieces whose terms are being computed, each with the length that its tests so far allow. */
  private readonly openPieces: { readonly reading: Reading; length: number }[] = [];

  constructor(readonly graph: Graph) {}

  assign(decision: Node, value: Value): void {
    this.fitGraph();
    this.values[decision] = value;
    this.validUntil[decision] = FOREVER;
    this.version++;
  }

  valueOf(root: Node): Value {
    this.fitGraph();
    const { graph, validUntil, values, version } = this;
    if (validUntil[root] >= version) return values[root];
    if (graph.isDecision(root)) return initialValue(graph, root);
    // An explicit stack, because accumulators make graphs far deeper than the call stack.
    const pending = [root];
    while (pending.length > 0) {
      const node = pending[pending.length - 1];
      if (validUntil[node] >= version) {
        pending.pop();
        continue;
      }
      const height = pending.length;
      for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++) {
        const operand = graph.operandPool[edge];
        if (validUntil[operand] < version) pending.push(operand);
      }
      if (pending.length > height) continue;
      if (graph.scopes[node] === 0) values[node] = this.compute(node);
      validUntil[node] = graph.op(node) <= Op.External || graph.isDecision(node) ? FOREVER : version;
    }
    return values[root];
  }

  /** O(nodes). */
  snapshot(): Snapshot {
    return { values: this.values.slice(), validUntil: this.validUntil.slice(), version: this.version };
  }

  /** Goes back to a snapshot of this evaluator, without computing anything. */
  restore({ values, validUntil, version }: Snapshot): void {
    for (let node = 0; node < values.length; node++) this.values[node] = values[node];
    this.validUntil = validUntil.slice();
    this.version = version;
  }

  /** A node's value in the latest call of the lambda around it, without computing anything. */
  latest(node: Node): Value {
    return this.values[node];
  }

  /** The pieces of a fold that was just evaluated. While one is out, `latest` tells of its first element. */
  *piecesOf(fold: Node): Generator<Piece> {
    const [domain, termAt] = this.graph.operands(fold).map((operand) => this.values[operand]) as [
      Value,
      Callable,
    ];
    const reading = readingOf(this.graph, fold);
    if (reading) yield* this.sweep(fold, reading, domain as Interval);
    else if (isInterval(domain)) {
      for (let first = domain.start; first < domain.end; first++)
        yield { first, length: 1, term: termAt(first) };
    } else for (const first of elementsOf(domain)) yield { first, length: 1, term: termAt(first) };
  }

  private *sweep(fold: Node, reading: Reading, { start, end }: Interval): Generator<Piece> {
    const { graph, values } = this;
    const plan = this.sweepPlans.get(fold) ?? planSweep(graph, fold, reading);
    this.sweepPlans.set(fold, plan);
    const sweep = new Sweep(graph, plan, this.computerFor(reading));
    const result = graph.operand(graph.operand(fold, 1), 0);
    for (let first = start; first < end; ) {
      const next = Math.min(end, first === start ? sweep.begin(first) : sweep.advance(first));
      yield { first, length: next - first, term: values[result] };
      first = next;
    }
  }

  private computerFor(reading: Reading): Computer {
    const open = { reading, length: 0 };
    return {
      values: this.values,
      compute: (node) => this.compute(node),
      steadyDuring: (work) => {
        open.length = Number.POSITIVE_INFINITY;
        this.openPieces.push(open);
        try {
          work();
        } finally {
          this.openPieces.pop();
        }
        return open.length;
      },
    };
  }

  private foldOverRange(fold: Node): Value {
    if (isUndefined(this.values[this.graph.operand(fold, 0)])) return Number.NaN;
    const op = this.graph.payload(fold);
    let terms: Value[] = [];
    for (const { length, term } of this.piecesOf(fold)) {
      if (terms.length === MOST_TERMS_HELD) terms = [combine(op, terms)];
      terms.push(op === Op.Sum ? length * (term as number) : term);
    }
    return combine(op, terms);
  }

  private shortenOpenPieces(node: Node): void {
    for (const open of this.openPieces) {
      if (open.reading.unsteady.has(node)) open.length = 1;
      const watch = open.reading.watches.get(node);
      if (!watch) continue;
      const { test, slope, moving, other } = watch;
      open.length = Math.min(
        open.length,
        steadyFor(test, slope, this.values[moving] as number, this.values[other]),
      );
    }
  }

  private compute(node: Node): Value {
    const { graph, values } = this;
    const op = graph.op(node);
    if (this.openPieces.length > 0) this.shortenOpenPieces(node);
    if (op === Op.Constant) return graph.payload(node);
    if (op === Op.Table) return tableRows(graph.tableOf(node));
    if (op === Op.External) return (args) => graph.externalOf(node).call(args as Value[]);
    if (op === Op.Lambda) return this.closure(node);
    if (isDecisionOp(op)) return initialValue(graph, node);
    if (op === Op.Fold && graph.typeOf(graph.operand(node, 0)) === Kind.Interval)
      return this.foldOverRange(node);
    const operands: Value[] = [];
    for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++) {
      operands.push(values[graph.operandPool[edge]]);
    }
    return evaluateOperator(op, operands, graph.payload(node));
  }

  private closure(lambda: Node): Callable {
    const [result, ...parameters] = this.graph.operands(lambda);
    const body = this.bodies.get(lambda) ?? this.graph.bodyOf(lambda);
    this.bodies.set(lambda, body);
    return (...args) => {
      spend(1);
      for (let k = 0; k < parameters.length; k++) this.values[parameters[k]] = args[k];
      for (const node of body) this.values[node] = this.compute(node);
      return this.values[result];
    };
  }

  /** A reopened model has more nodes. */
  private fitGraph(): void {
    const { size } = this.graph;
    while (this.values.length < size) this.values.push(0);
    if (this.validUntil.length >= size) return;
    const validUntil = new Int32Array(Math.max(size, 2 * this.validUntil.length));
    validUntil.set(this.validUntil);
    this.validUntil = validUntil;
  }
}
