/** Writes a problem as a mixed-integer linear program, or as a relaxation where it has no such form. */

import {
  Evaluator,
  evaluateOperator,
  type Graph,
  isIntegral,
  isNumeric,
  isSatisfied,
  Kind,
  type Node,
  Op,
  TOLERANCE,
  toleranceAt,
  type Value,
} from "../../../model/index.ts";
import { checkpoint } from "../../core/interruption.ts";
import { findTies } from "../../presolve/ties.ts";
import { type Affine, constant, isConstant, isFiniteForm, minus, ONE, sum, within, ZERO } from "./affine.ts";
import { FormAnalysis, type Formulation, Guard, Treatment } from "./analysis.ts";
import { type Case, Forms } from "./forms.ts";
import { type Context, grainOfComparison, nativeForm } from "./operators.ts";
import { Flaw, type Program, RowKind } from "./program.ts";
import { prohibit } from "./prohibitions.ts";
import { type Cell, Tabulations } from "./tabulations.ts";

export { type Affine, valueAt } from "./affine.ts";
export { FormAnalysis, type Formulation } from "./analysis.ts";
export { Flaw, type Program, RowKind } from "./program.ts";

/** Every solution of the problem is one of the program, at the same costs, unless those are prohibitive. */
export interface Linearisation {
  readonly program: Program;
  /** In rank, all minimised. */
  readonly objectives: readonly Affine[];
  /** By node: the column of a numeric decision, unless it is fixed or nothing reads it. */
  readonly columnOf: ReadonlyMap<Node, number>;
  /** Where the rows of each constraint start, and where the last one's end. Earlier rows define columns. */
  readonly constraintRows: readonly number[];
  /** The reverse holds too: a solution of the program is one of the problem, and costs no more there. */
  readonly isExact: boolean;
  /** False when the numbers are too far apart for a floating-point solver's proofs to be trusted. */
  readonly isWellScaled: boolean;
  /** Solutions of prohibitive cost were left out, so the problem may have some where the program has none. */
  readonly hasProhibitions: boolean;
}

export interface Inexactness {
  readonly flaw: Flaw;
  /** The first node that has no exact form. */
  readonly node: Node;
}

/** `fixed` turns decisions into constants. `ceilings` are the most that the first objectives may cost. */
export function linearise(
  problem: Formulation,
  fixed: ReadonlyMap<Node, Value> = new Map(),
  ceilings: readonly number[] = [],
): Linearisation {
  return new Lineariser(problem, fixed, TOLERANCE).run(ceilings, true);
}

/** For another solver, which brings tolerances of its own. */
export function lineariseExactly(problem: Formulation): Linearisation | Inexactness {
  const lineariser = new Lineariser(problem, new Map(), 0);
  const linearisation = lineariser.run([], false);
  return lineariser.inexactness ?? linearisation;
}

const INF = Number.POSITIVE_INFINITY;
/** A longer sum with several users gets a column, or running totals would fill the matrix. */
const LONGEST_COPIED_SUM = 24;
const NODES_BETWEEN_CHECKPOINTS = 4096;

class Lineariser implements Context {
  readonly graph: Graph;
  readonly analysis: FormAnalysis;
  readonly forms = new Forms();
  inexactness: Inexactness | undefined;
  private readonly tabulations = new Tabulations(this.forms);
  private readonly evaluator: Evaluator;
  private readonly written: (Affine | undefined)[];
  private readonly columnOf = new Map<Node, number>();
  /** Nodes that may be infinite. No column can follow them. */
  private readonly infinite = new Set<Node>();
  private tolerant: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly problem: Formulation,
    fixed: ReadonlyMap<Node, Value>,
    private readonly tolerance: number,
  ) {
    this.graph = problem.graph;
    this.analysis = new FormAnalysis(problem, (decision) => fixed.has(decision));
    this.evaluator = new Evaluator(this.graph);
    this.written = new Array(this.graph.size);
    for (const [decision, value] of fixed) this.evaluator.assign(decision, value);
  }

  run(ceilings: readonly number[], mayProhibit: boolean): Linearisation {
    const { problem, forms, graph, analysis, columnOf } = this;
    this.tolerant = findTies(graph, problem.constraints, problem.objectives).tolerant;
    this.pinKnownValues();
    for (let node = 0; node < graph.size; node++) {
      if (node % NODES_BETWEEN_CHECKPOINTS === 0) checkpoint();
      // A lambda has the type of its body.
      const isNumber = isNumeric(graph.typeOf(node)) && graph.op(node) !== Op.Lambda;
      if (isNumber && analysis.treatments[node] !== Treatment.Unused) this.write(node);
      this.blame(node);
    }
    const constraintRows = [forms.program.rowLower.length];
    for (const constraint of problem.constraints) {
      this.constrain(constraint);
      this.blame(constraint);
      constraintRows.push(forms.program.rowLower.length);
    }
    const objectives = problem.objectives.map((objective) => this.formOf(objective));
    for (const [rank, ceiling] of ceilings.entries()) forms.row(objectives[rank], -INF, ceiling);
    const rank = ceilings.length;
    const affordable = mayProhibit && rank < objectives.length && prohibit(forms.program, objectives[rank]);
    if (affordable) objectives[rank] = affordable;
    for (const { terms } of objectives) forms.checkScale([...terms.values()]);
    return {
      program: forms.program,
      objectives,
      columnOf,
      constraintRows,
      isExact: forms.flaw === undefined,
      isWellScaled: forms.isWellScaled,
      hasProhibitions: Boolean(affordable),
    };
  }

  formOf(node: Node): Affine {
    return this.written[node] as Affine;
  }

  knownValue(node: Node): Value {
    return this.evaluator.valueOf(node);
  }

  private blame(node: Node): void {
    const { flaw } = this.forms;
    if (flaw !== undefined) this.inexactness ??= { flaw, node };
  }

  /** Tabulating a function then computes only what depends on its argument. */
  private pinKnownValues(): void {
    const { graph, analysis, evaluator } = this;
    const known: Node[] = [];
    for (let node = 0; node < graph.size; node++)
      if (analysis.treatments[node] === Treatment.Known) known.push(node);
    const values = known.map((node) => evaluator.valueOf(node));
    for (const [index, node] of known.entries()) evaluator.assign(node, values[index]);
  }

  private write(node: Node): void {
    const { forms, analysis, graph } = this;
    const [lower, upper] = [this.problem.bounds.lower[node], this.problem.bounds.upper[node]];
    const isInteger = isIntegral(graph.typeOf(node));
    let form = this.translate(node);
    if (form === undefined) {
      if (this.infinite.has(node)) forms.flaw ??= Flaw.Undefined;
      form = forms.anything(lower, upper, graph.typeOf(node) === Kind.Bool);
      if (this.readsInfinite(node) && !Number.isFinite(upper - lower)) this.infinite.add(node);
    } else if (analysis.isDefined(node) && lower <= upper && lower < INF && upper > -INF)
      form = within(form, lower, upper);
    if (!isFiniteForm(form)) forms.flaw ??= Flaw.Undefined;
    if (form.terms.size > LONGEST_COPIED_SUM && analysis.users[node] > 1) {
      const column = forms.column(form.lower, form.upper);
      forms.equate(column, form);
      form = column;
    }
    this.written[node] = isInteger ? within(form, Math.ceil(form.lower), Math.floor(form.upper)) : form;
  }

  private translate(node: Node): Affine | undefined {
    const { graph, analysis, evaluator } = this;
    const treatment: Treatment = analysis.treatments[node];
    if (treatment === Treatment.Known)
      return this.listed(node, [{ point: [], literal: ONE }], () => this.forgivingValue(node));
    if (treatment === Treatment.ByDecision) {
      const source = analysis.sources[node];
      return this.listed(node, this.cellsOf([source]), ([value]) => {
        evaluator.assign(source, value);
        return this.forgivingValue(node);
      });
    }
    if (treatment === Treatment.Free || this.readsInfinite(node)) return undefined;
    if (graph.isDecision(node)) {
      this.columnOf.set(node, this.forms.program.isInteger.length);
      return this.forms.column(...graph.boundsOf(node), isIntegral(graph.typeOf(node)));
    }
    if (treatment === Treatment.Native && graph.op(node) !== Op.At) return nativeForm(this, node);
    const first = treatment === Treatment.Native ? 1 : 0;
    const variables = analysis.variablesOf(node, first);
    const operands = graph.operands(node).slice(first);
    const valuesAt = (point: readonly number[]): Value[] =>
      operands.map((operand) => point[variables.indexOf(operand)] ?? this.knownValue(operand));
    return this.listed(node, this.cellsOf(variables), (point) =>
      first === 1
        ? this.elementAt(graph.operand(node, 0), valuesAt(point) as number[])
        : evaluateOperator(graph.op(node), valuesAt(point), graph.payload(node)),
    );
  }

  /** A part of a constraint that holds within the tolerance counts as true, unless its being false matters too. */
  private forgivingValue(node: Node): Value {
    const isForgiven = this.tolerant[node] === 1 && this.analysis.guards[node] === Guard.TooHigh;
    return isForgiven && isSatisfied(this.evaluator, node) ? 1 : this.evaluator.valueOf(node);
  }

  private readsInfinite(node: Node): boolean {
    return this.infinite.size > 0 && this.graph.operands(node).some((operand) => this.infinite.has(operand));
  }

  private cellsOf(variables: readonly Node[]): Cell[] {
    const { lower, upper } = this.problem.bounds;
    return this.tabulations.cellsOf(
      variables.map((node) => ({ node, value: within(this.formOf(node), lower[node], upper[node]) })),
    );
  }

  /** Where a node may be undefined, 0 stands in: no defined value depends on it then. */
  private listed(
    node: Node,
    cells: readonly Cell[],
    valueAt: (point: readonly number[]) => Value | Affine | undefined,
  ): Affine | undefined {
    const { forms, analysis } = this;
    const cases: Case[] = [];
    for (const { point, literal } of cells) {
      const value = valueAt(point) as number | Affine | undefined;
      if (value === INF || value === -INF) this.infinite.add(node);
      if (value === undefined || this.infinite.has(node)) return undefined;
      if (!Number.isNaN(value)) cases.push([literal, typeof value === "number" ? constant(value) : value]);
      else if (analysis.isNeeded[node]) forms.row(literal, 0, 0);
      else {
        forms.flaw ??= Flaw.Undefined;
        cases.push([literal, ZERO]);
      }
    }
    return forms.choice(cases, analysis.guards[node]);
  }

  private elementAt(array: Node, indices: readonly number[]): Value | Affine | undefined {
    const { graph } = this;
    if (indices.length === 0) return this.infinite.has(array) ? INF : this.formOf(array);
    if (this.analysis.isKnown(array)) return evaluateOperator(Op.At, [this.knownValue(array), ...indices], 0);
    if (graph.op(array) !== Op.Array) return undefined;
    const [index, ...rest] = indices;
    return index >= 0 && index < graph.arity(array)
      ? this.elementAt(graph.operand(array, index), rest)
      : Number.NaN;
  }

  private constrain(constraint: Node): void {
    const { graph, forms, analysis } = this;
    const op = graph.op(constraint);
    const sides = analysis.isRow(constraint) ? graph.operands(constraint) : [constraint];
    const operands = sides.map((side) => this.formOf(side));
    if (!analysis.isRow(constraint) || op === Op.Or) {
      // A known comparison of floats may be false and yet within its tolerance.
      const isMet = sides.some((side) => analysis.isKnown(side) && isSatisfied(this.evaluator, side));
      if (!isMet) forms.row(sum(operands), 1, INF);
    } else if (this.readsInfinite(constraint)) forms.flaw ??= Flaw.Undefined;
    else {
      const excess = minus(operands[0], operands[1]);
      const grain = grainOfComparison(this, constraint);
      if (op === Op.Lt) forms.implyBelow(ONE, excess, grain);
      else if (op === Op.Leq) forms.row(excess, -INF, 0, grain > 0 ? RowKind.Plain : RowKind.Rounded);
      else {
        const slack = grain > 0 ? 0 : this.equalitySlack(excess, operands);
        forms.row(excess, -slack, slack);
      }
    }
  }

  /** Ints cannot close a gap that the model's tolerance forgives, as floats can. */
  private equalitySlack(excess: Affine, sides: readonly Affine[]): number {
    const { isInteger } = this.forms.program;
    if (![...excess.terms.keys()].every((column) => isInteger[column])) return 0;
    const size = Math.max(...sides.map((side) => (isConstant(side) ? Math.abs(side.offset) : 0)));
    return (this.tolerance / TOLERANCE) * toleranceAt(size);
  }
}
