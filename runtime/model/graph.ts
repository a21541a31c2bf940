import { isDecisionOp, Op } from "./core/op.ts";
import { arrayOf, Kind, ModelError, type Type } from "./core/types.ts";
import type { Table, Value } from "./core/value.ts";
import { operatorName, operatorOf } from "./operators/index.ts";
import { OperandError } from "./operators/operator.ts";
import { WideInts } from "./wide-ints.ts";

/** A node is its index in the graph. Operands always come before the nodes that use them. */
export type Node = number;

/** Script code that the search calls. It stays on the program's thread. */
export interface External {
  readonly resultType: Type;
  /** Receives one value per operand of the call. NaN stands for "undefined", there and in the result. */
  call(args: Value[]): Value;
  lowerBound: number;
  upperBound: number;
  /** Present when the program asks for a surrogate model of the function. */
  readonly costly?: CostlyFunction | undefined;
}

/** A result of an external function, with the elements of arrays spliced into its arguments. */
export interface Observation {
  readonly args: readonly number[];
  readonly result: Value;
}

export interface CostlyFunction {
  /** For the search. Infinite without a limit. */
  readonly callsLeft: number;
  /** Whether a call has taken long. */
  readonly isSlow: boolean;
  /** The program's evaluation points, then the calls of this search. */
  observations(): Observation[];
}

/** The part of a graph that can cross to another thread. */
export type GraphData = Pick<
  Graph,
  "size" | "ops" | "types" | "payloads" | "scopes" | "firstOperand" | "operandPool" | "tables"
>;

type Column = Uint8Array | Int32Array | Float64Array;

function resized<T extends Column>(
  column: T,
  length: number,
  buffer: typeof ArrayBuffer | typeof SharedArrayBuffer = ArrayBuffer,
): T {
  const copy = new (column.constructor as new (buffer: ArrayBufferLike) => T)(
    new buffer(length * column.BYTES_PER_ELEMENT),
  );
  copy.set(column.subarray(0, length));
  return copy;
}

const FIRST_CAPACITY = 64;
/** Room that is never written takes no memory, while each outgrown copy lingers until it is collected. */
const GROWTH = 4;
const SMALL_INTS = 1024;
const NO_OPERANDS: readonly Node[] = [];

/** An append-only expression graph, stored as a struct of typed arrays. */
export class Graph {
  size = 0;
  ops: Uint8Array = new Uint8Array(FIRST_CAPACITY);
  types: Uint8Array = new Uint8Array(FIRST_CAPACITY);
  /** A constant's value, a table's or external's index, a lambda's depth, or what the operator says. */
  payloads: Float64Array = new Float64Array(FIRST_CAPACITY);
  /** Bit d is set when the node reads a parameter of the enclosing lambda at nesting depth d. */
  scopes: Int32Array = new Int32Array(FIRST_CAPACITY);
  firstOperand: Int32Array = new Int32Array(FIRST_CAPACITY + 1);
  operandPool: Int32Array = new Int32Array(FIRST_CAPACITY);
  tables: Table[] = [];
  externals: External[] = [];
  readonly wideInts = new WideInts();
  /** The nodes of the commonest constants, found without hashing. */
  private readonly smallInts = new Int32Array(SMALL_INTS).fill(-1);
  private readonly intConstants = new Map<number, Node>();
  private readonly floatConstants = new Map<number, Node>();

  /** A graph to read, not to extend, over data from `share`. */
  static from(data: GraphData): Graph {
    return Object.assign(new Graph(), data);
  }

  op(node: Node): Op {
    return this.ops[node];
  }

  typeOf(node: Node): Type {
    return this.types[node];
  }

  payload(node: Node): number {
    return this.payloads[node];
  }

  arity(node: Node): number {
    return this.firstOperand[node + 1] - this.firstOperand[node];
  }

  operand(node: Node, index: number): Node {
    return this.operandPool[this.firstOperand[node] + index];
  }

  operands(node: Node): Node[] {
    const operands: Node[] = [];
    const end = this.firstOperand[node + 1];
    for (let edge = this.firstOperand[node]; edge < end; edge++) operands.push(this.operandPool[edge]);
    return operands;
  }

  isConstant(node: Node): boolean {
    return this.ops[node] === Op.Constant;
  }

  isDecision(node: Node): boolean {
    return isDecisionOp(this.ops[node]);
  }

  /** The depth of the innermost lambda whose parameters the node reads, or -1 if it has a value of its own. */
  depthOf(node: Node): number {
    return 31 - Math.clz32(this.scopes[node]);
  }

  tableOf(node: Node): Table {
    return this.tables[this.payloads[node]];
  }

  externalOf(node: Node): External {
    return this.externals[this.payloads[node]];
  }

  /** The lower and upper bound of a numeric or interval decision. */
  boundsOf(decision: Node): [number, number] {
    return [this.payloads[this.operand(decision, 0)], this.payloads[this.operand(decision, 1)]];
  }

  /** How many items a list or set decision can draw from. */
  domainSizeOf(decision: Node): number {
    return this.payloads[this.operand(decision, 0)];
  }

  /** The node of a number. The ints 0 and 1 are booleans. */
  constant(value: number, isFloat: boolean = !Number.isInteger(value)): Node {
    if (isFloat || (value & (SMALL_INTS - 1)) !== value) return this.lookUpConstant(value, isFloat);
    if (this.smallInts[value] < 0) this.smallInts[value] = this.lookUpConstant(value, false);
    return this.smallInts[value];
  }

  private lookUpConstant(value: number, isFloat: boolean): Node {
    const known = isFloat ? this.floatConstants : this.intConstants;
    let node = known.get(value);
    if (node === undefined) {
      const intKind = value === 0 || value === 1 ? Kind.Bool : Kind.Int;
      node = this.append(Op.Constant, isFloat ? Kind.Float : intKind, NO_OPERANDS, value + 0);
      known.set(value, node);
    }
    return node;
  }

  /** `kind` is the widest kind among the values, which should come from `allocateTable`. */
  table(table: Table, kind: Kind): Node {
    return this.append(Op.Table, arrayOf(kind, table.shape.length), NO_OPERANDS, this.tables.push(table) - 1);
  }

  external(external: External): Node {
    return this.append(Op.External, Kind.Function, NO_OPERANDS, this.externals.push(external) - 1);
  }

  /** The type of an operation on these operands; throws `ModelError` when they do not suit it. */
  resultType(op: Op, operands: readonly Node[], payload: number): Type {
    const operator = operatorOf(op);
    const [least, most] = operator.arity;
    try {
      if (operands.length < least || operands.length > most) {
        const limit = operands.length < least ? least : most;
        const qualifier = least === most ? "" : `at ${operands.length < least ? "least" : "most"} `;
        throw new OperandError(
          `needs ${qualifier}${limit} operand${limit === 1 ? "" : "s"}, not ${operands.length}`,
        );
      }
      return operator.type(
        operands.map((operand) => this.types[operand]),
        payload,
      );
    } catch (error) {
      throw error instanceof OperandError
        ? new ModelError(`'${operatorName(op, payload)}' ${error.message}.`)
        : error;
    }
  }

  /** Adds a node as given, without any check. */
  append(op: Op, type: Type, operands: readonly Node[], payload = 0): Node {
    const node = this.size++;
    if (node === this.ops.length) this.grow(GROWTH * node);
    let edge = this.firstOperand[node];
    if (edge + operands.length > this.operandPool.length) {
      this.operandPool = resized(this.operandPool, GROWTH * (edge + operands.length));
    }
    let scope = op === Op.Parameter ? 1 << payload : 0;
    for (const operand of operands) {
      this.operandPool[edge++] = operand;
      scope |= this.scopes[operand];
    }
    this.ops[node] = op;
    this.types[node] = type;
    this.payloads[node] = payload;
    this.scopes[node] = op === Op.Lambda ? scope & ~(1 << payload) : scope;
    this.firstOperand[node + 1] = edge;
    return node;
  }

  /** `append` for two operands and no payload. */
  appendBinary(op: Op, type: Type, left: Node, right: Node): Node {
    const node = this.size++;
    if (node === this.ops.length) this.grow(GROWTH * node);
    const edge = this.firstOperand[node];
    if (edge + 2 > this.operandPool.length) this.operandPool = resized(this.operandPool, GROWTH * (edge + 2));
    this.operandPool[edge] = left;
    this.operandPool[edge + 1] = right;
    this.ops[node] = op;
    this.types[node] = type;
    this.scopes[node] = this.scopes[left] | this.scopes[right];
    this.firstOperand[node + 1] = edge + 2;
    return node;
  }

  /** The nodes to compute, in order, for each call of a lambda. The others are the same for all calls. */
  bodyOf(lambda: Node): Node[] {
    const depth = this.payloads[lambda];
    const reached = new Set([this.operand(lambda, 0)]);
    for (const node of reached) {
      if (this.depthOf(node) >= depth) for (const operand of this.operands(node)) reached.add(operand);
    }
    return [...reached]
      .filter((node) => this.depthOf(node) === depth && this.ops[node] !== Op.Parameter)
      .sort((a, b) => a - b);
  }

  /** Marks with 1 the roots and all that they depend on. */
  reachableFrom(roots: Iterable<Node>): Uint8Array {
    const reached = new Uint8Array(this.size);
    for (const root of roots) reached[root] = 1;
    for (let node = this.size - 1; node >= 0; node--) {
      if (!reached[node]) continue;
      const end = this.firstOperand[node + 1];
      for (let edge = this.firstOperand[node]; edge < end; edge++) reached[this.operandPool[edge]] = 1;
    }
    return reached;
  }

  /** A copy in shared memory, for other threads. */
  share(): GraphData {
    const { size } = this;
    return {
      size,
      ops: resized(this.ops, size, SharedArrayBuffer),
      types: resized(this.types, size, SharedArrayBuffer),
      payloads: resized(this.payloads, size, SharedArrayBuffer),
      scopes: resized(this.scopes, size, SharedArrayBuffer),
      firstOperand: resized(this.firstOperand, size + 1, SharedArrayBuffer),
      operandPool: resized(this.operandPool, this.firstOperand[size], SharedArrayBuffer),
      tables: this.tables,
    };
  }

  private grow(capacity: number): void {
    this.ops = resized(this.ops, capacity);
    this.types = resized(this.types, capacity);
    this.payloads = resized(this.payloads, capacity);
    this.scopes = resized(this.scopes, capacity);
    this.firstOperand = resized(this.firstOperand, capacity + 1);
  }
}
