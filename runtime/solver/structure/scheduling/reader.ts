/** What a node comes to once its activity's mode is known: a function of the start alone. */

import { evaluateOperator, type Graph, isNumeric, type Node, Op, operatorOf } from "../../../model/index.ts";
import { difference, forEachTerm, linearForm, offsetOf, type Weighted } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import { MIXED, NONE } from "../expressions/dependencies.ts";
import { compileFormula, type Formula } from "../expressions/formula.ts";
import type { Activities, Activity, ActivityMode } from "./activities.ts";
import { atomValue, type Choices } from "./choices.ts";

/** `max(floor, slope × start + offset)`. The offset is NaN where the node is undefined. */
export interface Line {
  readonly slope: number;
  readonly offset: number;
  readonly floor: number;
}

/** `offset + Σ terms`, the terms being sorted by the activity that settles them. */
export interface Row {
  readonly offset: number;
  readonly owned: Map<Activity, Weighted[]>;
  readonly others: Weighted[];
}

const DEEPEST = 24;
const MOST_FOLDED_VALUES = 400;
const lineOf = (slope: number, offset: number, floor = -Infinity): Line => ({ slope, offset, floor });
export const isStraight = (line: Line | undefined): line is Line => line?.floor === -Infinity;
export const isLevel = (line: Line | undefined): line is Line & { slope: 0 } => line?.slope === 0;

function scaled(line: Line | undefined, factor: number): Line | undefined {
  if (!line || factor === 1) return line;
  if (line.floor === -Infinity || factor === 0)
    return lineOf(line.slope * factor + 0, line.offset * factor + 0);
  return factor > 0 ? lineOf(line.slope * factor, line.offset * factor, line.floor * factor) : undefined;
}

function added(a: Line | undefined, b: Line | undefined): Line | undefined {
  if (!a || !b) return undefined;
  if (Number.isNaN(a.offset + b.offset)) return lineOf(0, Number.NaN);
  if (a.slope === 0) return lineOf(b.slope, a.offset + b.offset, b.floor + a.offset);
  if (b.slope === 0) return added(b, a);
  return isStraight(a) && isStraight(b) ? lineOf(a.slope + b.slope, a.offset + b.offset) : undefined;
}

export class Reader {
  readonly graph: Graph;
  private readonly owners: Int32Array;
  /** A calendar is read at every start. */
  private readonly lookUps = new Map<Node, Formula | undefined>();
  /** The values that some nodes stand for at the moment, such as the parameter of a lambda. */
  private readonly bindings = new Map<Node, number>();

  constructor(
    readonly problem: Problem,
    readonly choices: Choices,
    readonly activities: Activities,
  ) {
    const { graph } = problem;
    this.graph = graph;
    this.owners = activities.settle();
    for (let node = 0; node < graph.size; node++) {
      const timed = graph.op(node) === Op.Range ? this.ownerOf(node) : undefined;
      if (timed) timed.isInterval = true;
      const activity = graph.op(node) === Op.Linear ? this.ownerOf(node) : undefined;
      if (activity?.end === NONE && graph.operands(node).some((term) => activity.starts.includes(term)))
        activity.end = node;
    }
  }

  /** The activity that settles a node by itself. */
  ownerOf(node: Node): Activity | undefined {
    const owner = this.owners[node];
    return owner >= 0 && this.graph.scopes[node] === 0 ? this.activities.all[owner] : undefined;
  }

  /** Likewise, but the node may read a lambda's parameter. */
  activityUnder(node: Node): Activity | undefined {
    return this.owners[node] >= 0 ? this.activities.all[this.owners[node]] : undefined;
  }

  isData(node: Node): boolean {
    return this.owners[node] === NONE;
  }

  isMixed(node: Node): boolean {
    return this.owners[node] === MIXED;
  }

  rowOf(parts: readonly Weighted[]): Row {
    const { offset, terms } = linearForm(this.graph, parts);
    const row: Row = { offset, owned: new Map(), others: [] };
    for (const term of terms) {
      const owner = this.ownerOf(term[0]);
      if (!owner) row.others.push(term);
      else if (row.owned.has(owner)) row.owned.get(owner)?.push(term);
      else row.owned.set(owner, [term]);
    }
    return row;
  }

  /** The duration that the model seems to mean. */
  statedDuration(mode: ActivityMode): number | undefined {
    const { starts, end } = mode.activity;
    // Presolve builds each interval's end right after its start.
    const node = starts.length > 1 ? this.endAfter(mode.start) : end;
    const line = node === NONE ? undefined : this.line(node, mode);
    return line?.slope === 1 && Number.isInteger(line.offset) && line.offset >= 0 ? line.offset : undefined;
  }

  sum(terms: readonly Weighted[], mode: ActivityMode, depth = 0): Line | undefined {
    let total: Line | undefined = lineOf(0, 0);
    for (const [term, weight] of terms) total = added(total, scaled(this.line(term, mode, depth), weight));
    return total;
  }

  line(node: Node, mode: ActivityMode, depth = 0): Line | undefined {
    const { graph } = this;
    if (graph.isConstant(node)) return lineOf(0, graph.payload(node));
    if (this.bindings.size + mode.known.size > 0) {
      const value = this.bindings.get(node) ?? mode.known.get(node);
      if (value !== undefined) return lineOf(0, value);
    }
    if (node === mode.start) return lineOf(1, 0);
    const choice = this.choices.of(node);
    if (choice) return lineOf(0, atomValue(graph, node, mode.options[mode.activity.choices.indexOf(choice)]));
    if (graph.isDecision(node) || depth > DEEPEST || !isNumeric(graph.typeOf(node))) return undefined;
    const op = graph.op(node);
    const inner = (operand: Node): Line | undefined => this.line(operand, mode, depth + 1);
    if (op === Op.Linear) {
      if (graph.arity(node) === 3 && graph.operand(node, 2) === mode.start && this.bindings.size === 0)
        return lineOf(graph.payload(graph.operand(node, 1)), offsetOf(graph, node));
      let total: Line | undefined = lineOf(0, offsetOf(graph, node));
      forEachTerm(graph, node, (term, weight) => {
        total = added(total, scaled(inner(term), weight));
      });
      return total;
    }
    const operands = graph.operands(node);
    if (op === Op.If) {
      const condition = inner(operands[0]);
      if (!isLevel(condition)) return undefined;
      return Number.isNaN(condition.offset) ? condition : inner(operands[condition.offset ? 1 : 2]);
    }
    if (op === Op.At) return this.element(node, mode, depth);
    if (op === Op.StepAt) return this.lookUp(node, operands.slice(2), mode, depth);
    if (op === Op.Fold) {
      const parts = this.overRange(node, mode, inner);
      if (!parts?.length || !parts.every(isLevel)) return undefined;
      const values = parts.map(({ offset }) => offset);
      return lineOf(0, evaluateOperator(graph.payload(node), values, 0) as number);
    }
    if (!operatorOf(op).code) return undefined;
    const lines = operands.map(inner);
    if (lines.every(isLevel)) {
      const values = lines.map(({ offset }) => offset);
      return lineOf(0, evaluateOperator(op, values, graph.payload(node)) as number);
    }
    if (op === Op.Prod) return this.product(operands, lines, mode, depth);
    if (op === Op.Max || op === Op.Min) return extremum(op, lines, mode);
    if (op === Op.And || op === Op.Or)
      return lines.find((line) => isLevel(line) && line.offset === Number(op === Op.Or));
    return op === Op.Leq ? comparison(added(lines[0], scaled(lines[1], -1)), mode) : undefined;
  }

  /** Reads with a node standing for a value. */
  withValue<Result>(node: Node, value: number, read: () => Result): Result {
    this.bindings.set(node, value);
    const result = read();
    this.bindings.delete(node);
    return result;
  }

  valueAt(node: Node, mode: ActivityMode, start: number): number | undefined {
    return this.withValue(mode.start, start, () => this.line(node, mode))?.offset;
  }

  /** Reads the body of a fold for each int of its range, if the mode settles that and it is short. */
  overRange<Result>(fold: Node, mode: ActivityMode, read: (body: Node) => Result): Result[] | undefined {
    const { graph } = this;
    const [range, lambda] = graph.operands(fold);
    if (graph.op(range) !== Op.Range) return undefined;
    const [from, to] = graph.operands(range).map((bound) => this.line(bound, mode));
    if (!isLevel(from) || !isLevel(to) || !(to.offset - from.offset <= MOST_FOLDED_VALUES)) return undefined;
    const [body, parameter] = graph.operands(lambda);
    return Array.from({ length: to.offset - from.offset }, (_, k) =>
      this.withValue(parameter, from.offset + k, () => read(body)),
    );
  }

  private endAfter(start: Node): Node {
    for (let node = start + 1; node < Math.min(start + DEEPEST, this.graph.size); node++)
      if (this.graph.op(node) === Op.Linear && this.activities.startUnder[node] === start) return node;
    return NONE;
  }

  private element(read: Node, mode: ActivityMode, depth: number): Line | undefined {
    const { graph } = this;
    const indices: Node[] = [];
    let selected = read;
    for (; graph.op(selected) === Op.At; selected = graph.operand(selected, 0))
      indices.unshift(...graph.operands(selected).slice(1));
    if (graph.op(selected) !== Op.Array) return this.lookUp(read, indices, mode, depth);
    for (const index of indices) {
      const line = this.line(index, mode, depth + 1);
      if (!isLevel(line) || graph.op(selected) !== Op.Array) return undefined;
      if (!(line.offset >= 0 && line.offset < graph.arity(selected))) return lineOf(0, Number.NaN);
      selected = graph.operand(selected, line.offset);
    }
    return this.line(selected, mode, depth + 1);
  }

  private lookUp(read: Node, indices: readonly Node[], mode: ActivityMode, depth: number): Line | undefined {
    const lines = indices.map((index) => this.line(index, mode, depth + 1));
    if (!lines.every(isLevel)) return undefined;
    if (!this.lookUps.has(read)) this.lookUps.set(read, compileFormula(this.graph, read, indices));
    const value = this.lookUps.get(read)?.(lines.map(({ offset }) => offset));
    return value === undefined ? undefined : lineOf(0, value);
  }

  private product(
    factors: Node[],
    lines: (Line | undefined)[],
    mode: ActivityMode,
    depth: number,
  ): Line | undefined {
    const scale = lines.reduce((total, line) => (isLevel(line) ? total * line.offset : total), 1);
    const open = factors.filter((_, k) => !isLevel(lines[k]));
    const isHarmless = (factor: Node, k: number): boolean =>
      lines[k] !== undefined || !this.problem.bounds.partial[factor];
    if (Number.isNaN(scale) || (scale === 0 && factors.every(isHarmless))) return lineOf(0, scale);
    const line = lines.find((each) => each && each.slope !== 0);
    if (open.length === 1) return scaled(line, scale);
    // `x > 0 ? x : 0`
    const test = open.find((factor) => this.graph.op(factor) === Op.Leq);
    if (open.length > 2 || test === undefined || !isStraight(line) || line.slope < 0) return undefined;
    const excess = this.sum(difference(this.graph, test), mode, depth + 1);
    if (!isStraight(excess) || excess.slope !== -1) return undefined;
    const zero = -line.offset / line.slope;
    const isHinge = excess.offset >= zero && excess.offset <= zero + 1;
    return isHinge ? scaled(lineOf(line.slope, line.offset, 0), scale) : undefined;
  }
}

/** An excess that the start's domain keeps on one side of 0. */
function comparison(excess: Line | undefined, { lower, upper }: ActivityMode): Line | undefined {
  if (!isStraight(excess)) return undefined;
  if (Number.isNaN(excess.offset)) return excess;
  const [first, last] = [lower, upper].map((start) => excess.slope * start + excess.offset <= 0);
  return first === last ? lineOf(0, Number(first)) : undefined;
}

function extremum(op: Op, lines: (Line | undefined)[], { lower, upper }: ActivityMode): Line | undefined {
  const rising = lines.filter((line) => !isLevel(line));
  const [line] = rising;
  if (rising.length > 1 || !line || line.slope < 0) return undefined;
  const levels = lines.filter(isLevel).map(({ offset }) => offset);
  if (levels.some(Number.isNaN)) return lineOf(0, Number.NaN);
  if (op === Op.Min)
    return Math.max(line.floor, line.slope * upper + line.offset) <= Math.min(...levels) ? line : undefined;
  const floor = Math.max(line.floor, ...levels);
  return lineOf(line.slope, line.offset, floor <= line.slope * lower + line.offset ? -Infinity : floor);
}
