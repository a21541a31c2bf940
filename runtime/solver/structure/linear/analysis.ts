/** Decides, from the roots down, how each node will be written. It builds nothing, so plans can afford it. */

import { isIntegral, isNumeric, Kind, type Node, Op, operatorOf } from "../../../model/index.ts";
import { forEachTerm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import { MIXED, NONE, soleDependencies } from "../expressions/dependencies.ts";

/** All that linearising reads of a problem. */
export type Formulation = Pick<Problem, "graph" | "bounds" | "constraints" | "objectives">;

/** The errors that a node's form must rule out. The model gains nothing from the other kind. */
export enum Guard {
  None = 0,
  TooLow = 1,
  TooHigh = 2,
  Both = 3,
}

export const flipped = (guard: Guard): Guard => ((guard & 1) << 1) | (guard >> 1);

export enum Treatment {
  Unused,
  /** Depends on no free decision. */
  Known,
  /** Has a form of its own. */
  Native,
  /** Tabulated for each value of the one decision that it depends on. */
  ByDecision,
  /** Tabulated for each combination of its operands' values. */
  ByOperands,
  /** A column that only its bounds hold. */
  Free,
}

export const MOST_TABULATED_VALUES = 4096;
/** Up to here, a table is the tightest form even of what has another. */
const FEW_VALUES = 16;
const MOST_COMPARED_VALUES = 256;
const KINKS = [Op.Min, Op.Max, Op.Abs];

export class FormAnalysis {
  readonly treatments: Uint8Array;
  readonly guards: Uint8Array;
  /** 1 where no solution leaves the node undefined. */
  readonly isNeeded: Uint8Array;
  /** Counted up to 2. */
  readonly users: Uint8Array;
  /** The one free decision that a node depends on, or `NONE` or `MIXED`. */
  readonly sources: Int32Array;
  /** Roughly, the entries of the matrix. */
  size = 0;
  /** Roughly, the big-M rows and products, which make a relaxation weak. */
  looseness = 0;
  /** The minima, maxima and absolute values. A relaxation can often make them all vanish. */
  kinks = 0;
  freeCount = 0;

  constructor(
    private readonly problem: Formulation,
    isFixed: (decision: Node) => boolean = () => false,
  ) {
    const { graph } = problem;
    this.treatments = new Uint8Array(graph.size);
    this.guards = new Uint8Array(graph.size);
    this.isNeeded = new Uint8Array(graph.size);
    this.users = new Uint8Array(graph.size);
    this.sources = soleDependencies(graph, (node) => {
      if (graph.isDecision(node)) return isFixed(node) ? NONE : node;
      return graph.op(node) === Op.External ? MIXED : undefined;
    });
    for (const objective of problem.objectives) this.demand(objective, Guard.TooLow, true);
    for (const constraint of problem.constraints) {
      if (this.isRow(constraint)) this.demandOperands(constraint, Guard.TooHigh, true);
      else this.demand(constraint, Guard.TooHigh, true);
    }
    for (let node = graph.size - 1; node >= 0; node--) if (this.guards[node] !== Guard.None) this.visit(node);
  }

  /** Whether a constraint is one row, with no column for its truth. */
  isRow(constraint: Node): boolean {
    const op = this.problem.graph.op(constraint);
    return !this.isKnown(constraint) && (op === Op.Leq || op === Op.Lt || op === Op.Eq || op === Op.Or);
  }

  isKnown(node: Node): boolean {
    return this.sources[node] === NONE;
  }

  /** Whether the problem's bounds hold for a node in every solution. */
  isDefined(node: Node): boolean {
    return this.isNeeded[node] === 1 || this.problem.bounds.partial[node] === 0;
  }

  valueCount(node: Node): number {
    const { graph, bounds } = this.problem;
    return isIntegral(graph.typeOf(node)) && graph.op(node) !== Op.Lambda
      ? Math.max(1, bounds.upper[node] - bounds.lower[node] + 1)
      : Number.POSITIVE_INFINITY;
  }

  /** The distinct operands that are not known, from the given position on. */
  variablesOf(node: Node, first = 0): Node[] {
    const operands = this.problem.graph.operands(node).slice(first);
    return [...new Set(operands.filter((operand) => !this.isKnown(operand)))];
  }

  private demand(node: Node, guard: Guard, isNeeded: boolean): void {
    this.guards[node] |= guard;
    if (isNeeded) this.isNeeded[node] = 1;
    if (this.users[node] < 2) this.users[node]++;
    if (!this.isKnown(node)) this.size++;
  }

  private visit(node: Node): void {
    const treatment = this.treatmentOf(node);
    const isNeeded = this.isNeeded[node] === 1;
    this.treatments[node] = treatment;
    if (treatment === Treatment.Free) this.freeCount++;
    else if (treatment === Treatment.ByDecision) {
      this.demand(this.sources[node], Guard.Both, true);
      this.size += this.problem.graph.op(node) === Op.Eq ? 1 : this.valueCount(this.sources[node]) - 1;
    } else if (treatment === Treatment.ByOperands) {
      for (const operand of this.problem.graph.operands(node)) this.demand(operand, Guard.Both, isNeeded);
      const cells = this.combinations(node, 0);
      this.size += 3 * cells;
      this.looseness += Math.sqrt(cells);
    } else if (treatment === Treatment.Native) {
      this.demandOperands(node, this.guards[node], isNeeded);
      const links = this.linksOf(node);
      if (KINKS.includes(this.problem.graph.op(node))) this.kinks++;
      this.looseness += links;
      this.size += 4 * links;
    }
  }

  private treatmentOf(node: Node): Treatment {
    const { graph } = this.problem;
    const op = graph.op(node);
    if (this.isKnown(node)) return Treatment.Known;
    if (!isNumeric(graph.typeOf(node))) return op === Op.Array ? Treatment.Native : Treatment.Free;
    if (graph.isDecision(node) || op === Op.Linear || op === Op.Not || this.isFraction(node))
      return Treatment.Native;
    const isNative = this.hasForm(node);
    const comparedValues = op === Op.Eq || op === Op.Neq ? MOST_COMPARED_VALUES : FEW_VALUES;
    const source = this.sources[node];
    if (source >= 0 && this.valueCount(source) <= (isNative ? comparedValues : MOST_TABULATED_VALUES))
      return Treatment.ByDecision;
    if (isNative) return Treatment.Native;
    return op !== Op.Fallback && this.canTabulate(node, 0) ? Treatment.ByOperands : Treatment.Free;
  }

  /** Whether a node divides by a constant, which only scales a coefficient. */
  private isFraction(node: Node): boolean {
    const { graph } = this.problem;
    if (graph.op(node) !== Op.Div) return false;
    const divisor = graph.operand(node, 1);
    return graph.isConstant(divisor) && Number.isFinite(graph.payload(divisor) + 1 / graph.payload(divisor));
  }

  private hasForm(node: Node): boolean {
    const { graph } = this.problem;
    const op = graph.op(node);
    const isKnown = (position: number): boolean => this.isKnown(graph.operand(node, position));
    switch (op) {
      case Op.Prod: {
        const isWide = (factor: Node): boolean =>
          !this.isKnown(factor) && this.valueCount(factor) > MOST_TABULATED_VALUES;
        return graph.operands(node).filter(isWide).length <= 1;
      }
      case Op.Div:
      case Op.Mod:
        return isKnown(1);
      case Op.Piecewise:
      case Op.StepAt:
        return isKnown(0) && isKnown(1);
      case Op.At:
        return graph.op(graph.operand(node, 0)) === Op.Array && !isKnown(0) && this.canTabulate(node, 1);
      default:
        return KINKS.includes(op) || (op >= Op.Ceil && op <= Op.If);
    }
  }

  private combinations(node: Node, first: number): number {
    return this.variablesOf(node, first).reduce((count, operand) => count * this.valueCount(operand), 1);
  }

  private canTabulate(node: Node, first: number): boolean {
    const areDefined =
      this.isNeeded[node] || this.variablesOf(node, first).every((operand) => this.isDefined(operand));
    return areDefined ? this.combinations(node, first) <= MOST_TABULATED_VALUES : false;
  }

  private demandOperands(node: Node, guard: Guard, isNeeded: boolean): void {
    const { graph } = this.problem;
    const op = graph.op(node);
    if (graph.isDecision(node)) return;
    if (op === Op.Linear) {
      forEachTerm(graph, node, (term, factor) =>
        this.demand(term, factor < 0 ? flipped(guard) : guard, isNeeded),
      );
      return;
    }
    const isStrict = !operatorOf(op).takesUndefined;
    for (let position = 0; position < graph.arity(node); position++) {
      const isRead = isStrict || (op === Op.If && position === 0);
      this.demand(graph.operand(node, position), this.guardOf(node, position, guard), isNeeded && isRead);
    }
  }

  private guardOf(node: Node, position: number, guard: Guard): Guard {
    const { graph } = this.problem;
    switch (graph.op(node)) {
      case Op.Min:
      case Op.Max:
      case Op.And:
      case Op.Or:
      case Op.Array:
        return guard;
      case Op.Not:
        return flipped(guard);
      case Op.Leq:
      case Op.Lt:
        return position === 0 ? flipped(guard) : guard;
      case Op.If:
        return position === 0 ? Guard.Both : guard;
      case Op.At:
        return position === 0 ? guard : Guard.Both;
      case Op.Prod: {
        const isBool = (index: number): boolean => graph.typeOf(graph.operand(node, index)) === Kind.Bool;
        return graph.arity(node) === 2 && !isBool(position) && isBool(1 - position) ? guard : Guard.Both;
      }
      default:
        return Guard.Both;
    }
  }

  private linksOf(node: Node): number {
    const { graph } = this.problem;
    const op = graph.op(node);
    const guard = this.guards[node];
    if (graph.isDecision(node) || op === Op.Linear || op === Op.Not || op === Op.Array || op === Op.Div)
      return 0;
    if (op === Op.At) return this.combinations(node, 1);
    if (op === Op.Min) return guard & Guard.TooLow ? graph.arity(node) : 0;
    if (op === Op.Max || op === Op.Abs) return guard & Guard.TooHigh ? graph.arity(node) : 0;
    return op === Op.Prod && this.variablesOf(node).length < 2 ? 0 : 1;
  }
}
