import {
  type Evaluator,
  isComparisonOp,
  isInterval,
  isUndefined,
  Kind,
  type Node,
  Op,
  operatorName,
  type Sequence,
  sizeOf,
  toleranceAt,
  type Value,
} from "../../model/index.ts";
import { shortened } from "../core/number-text.ts";

const MOST_LISTED = 5;
const MOST_ALTERNATIVES = 3;
const MOST_NESTING = 8;

function listed(items: readonly string[]): string {
  const rest = items.length - MOST_LISTED;
  return `${items.slice(0, MOST_LISTED).join(", ")}${rest > 0 ? ` and ${rest} more` : ""}`;
}

function shown(value: Value): string {
  if (typeof value === "number") return Number.isNaN(value) ? "undefined" : shortened(value);
  if (typeof value === "function") return "a function";
  return isInterval(value)
    ? `${value.start}...${value.end}`
    : `${value.length} item${value.length === 1 ? "" : "s"}`;
}

/** Puts into words why an evaluated expression is false or undefined. */
export class Reasons {
  constructor(private readonly evaluator: Evaluator) {}

  of(root: Node): string {
    this.evaluator.valueOf(root);
    return this.whyNot(root, true, 0);
  }

  private whyNot(node: Node, wanted: boolean, depth: number): string {
    const { evaluator } = this;
    const { graph } = evaluator;
    if (isUndefined(evaluator.latest(node))) return `undefined, because of ${this.sourceOfUndefined(node)}`;
    const op = graph.op(node);
    const operands = graph.operands(node);
    const values = operands.map((operand) => evaluator.latest(operand));
    const why = (operand: Node, want = wanted): string => this.whyNot(operand, want, depth + 1);
    const plain = `${op === Op.Constant ? "the condition" : `'${operatorName(op, graph.payload(node))}'`} is ${!wanted}`;
    if (isComparisonOp(op)) return compared(op, values[0] as number, values[1] as number, wanted);
    if (depth === MOST_NESTING) return plain;
    switch (op) {
      case Op.Not:
        return why(operands[0], !wanted);
      case Op.If:
        return why(operands[values[0] === 1 ? 1 : 2]);
      case Op.And:
      case Op.Or: {
        if ((op === Op.And) === wanted)
          return why(operands.find((each) => this.fails(each, wanted)) ?? operands[0]);
        if (operands.length === 0 || operands.length > MOST_ALTERNATIVES) return noneHolds(operands.length);
        return operands.map((operand) => why(operand)).join(", and ");
      }
      case Op.Fold: {
        const combiner = graph.payload(node);
        if (combiner !== Op.And && combiner !== Op.Or) return plain;
        if ((combiner === Op.And) !== wanted) return noneHolds(sizeOf(values[0]));
        const body = graph.operand(operands[1], 0);
        for (const { first, term } of evaluator.piecesOf(node)) {
          if (term !== Number(wanted) && this.fails(body, wanted)) return `at ${shown(first)}, ${why(body)}`;
        }
        return plain;
      }
      case Op.Partition:
      case Op.Disjoint:
      case Op.Cover:
        return wanted ? coverage(op, values as Sequence[], graph.payload(node)) : plain;
      case Op.Contains:
        return `${shown(values[1])} is ${wanted ? "not " : ""}among the items`;
      default:
        return plain;
    }
  }

  /** A comparison of floats that misses by rounding is not the part to blame. */
  private fails(node: Node, wanted: boolean): boolean {
    const { evaluator } = this;
    const { graph } = evaluator;
    if (evaluator.latest(node) === Number(wanted)) return false;
    const operands = graph.operands(node);
    const isTolerant = wanted && [Op.Eq, Op.Leq, Op.Geq].includes(graph.op(node));
    if (!isTolerant || operands.every((operand) => graph.typeOf(operand) !== Kind.Float)) return true;
    const [a, b] = operands.map((operand) => evaluator.latest(operand) as number);
    return !Number.isFinite(a - b) || Math.abs(a - b) > toleranceAt(a, b);
  }

  /** The operation that first gave an undefined value, with its operands. */
  private sourceOfUndefined(root: Node): string {
    const { evaluator } = this;
    const { graph } = evaluator;
    for (let node = root; ; ) {
      const op = graph.op(node);
      const operands = graph.operands(node);
      const values = operands.map((operand) => evaluator.latest(operand));
      let source = operands.find(
        (_, index) => graph.op(operands[index]) !== Op.Lambda && isUndefined(values[index]),
      );
      if (op === Op.If && !isUndefined(values[0])) source = operands[values[0] === 1 ? 1 : 2];
      if (op === Op.Fold && source === undefined) {
        for (const { term } of evaluator.piecesOf(node)) {
          if (!isUndefined(term)) continue;
          source = graph.operand(operands[1], 0);
          break;
        }
      }
      if (source === undefined)
        return `${operatorName(op, graph.payload(node))}(${listed(values.map(shown))})`;
      node = source;
    }
  }
}

const noneHolds = (count: number): string => `none of ${count} alternatives holds`;

function compared(op: Op, a: number, b: number, wanted: boolean): string {
  const [left, right] = [shown(a), shown(b)];
  if (a === b) {
    const duty = !wanted
      ? ""
      : op === Op.Lt
        ? " instead of being less"
        : op === Op.Gt
          ? " instead of being more"
          : "";
    return `${left} equals ${right}${duty}`;
  }
  return `${left} ${a > b ? "exceeds" : "falls short of"} ${right} by ${shown(Math.abs(a - b))}`;
}

function coverage(op: Op, collections: readonly Sequence[], domainSize: number): string {
  const counts = new Int32Array(domainSize);
  // One operand may be a whole array of collections.
  const count = (value: Value): void => {
    if (typeof value === "number") counts[value]++;
    else for (const element of value as Sequence) count(element);
  };
  collections.forEach(count);
  const fault = (word: string, isFaulty: (times: number) => boolean): string[] => {
    const items = [...counts.keys()].filter((item) => isFaulty(counts[item])).map(String);
    if (items.length === 0) return [];
    return [items.length === 1 ? `item ${items[0]} is ${word}` : `items ${listed(items)} are ${word}`];
  };
  return [
    ...(op === Op.Disjoint ? [] : fault("missing", (times) => times === 0)),
    ...(op === Op.Cover ? [] : fault("repeated", (times) => times > 1)),
  ].join("; ");
}
