/** Finds grids: rows of small decisions with rules along each row, and counts across the rows. */
import { type Node, Op } from "../../../model/index.ts";
import type { Weighted } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import { DiscreteReader, type LiteralSum } from "../discrete/reader.ts";
import { readVariables, type Variables } from "../discrete/variables.ts";
import { leavesUnder, MIXED, NONE, soleDependencies } from "../expressions/dependencies.ts";
import { compileFormula, type Formula } from "../expressions/formula.ts";
import { findRows, type Scope } from "./rows.ts";
import { TallyReader } from "./tallies.ts";

export interface Row {
  /** Its variables, in order. */
  readonly cells: number[];
  readonly rules: Node[];
  /** The terms of the objective that read several of its cells, and no others. */
  readonly costs: Weighted[];
  /** The expressions of this row that couplings read, such as its number of nights. */
  readonly measures: Node[];
}

/** A term of the objective, or a violation, that is a function of measures of several rows. */
export interface Coupling {
  readonly inputs: readonly { readonly row: number; readonly measure: number }[];
  readonly formula: Formula;
  /** Undefined for a violation. */
  readonly weight: number | undefined;
  /** 1 if it pays for the largest input, -1 if for the smallest, otherwise 0. */
  readonly extreme: number;
}

export interface Grid {
  readonly reader: DiscreteReader;
  readonly rows: readonly Row[];
  /** By literal: its part of the cost, or infinity if a constraint rules it out. */
  readonly literalCosts: Float64Array;
  readonly offset: number;
  readonly tallies: TallyReader;
  readonly couplings: readonly Coupling[];
}

const MOST_DECISIONS = 200_000;
const MOST_ROW_LENGTH = 400;
/** Denser constraints are those of a graph, and looking for rows in them takes long. */
const MOST_RULES_PER_CELL = 200;
const MOST_MEASURES = 5;
const MOST_NODES = 50_000;
const RANK_RATIO = 50;

/**
 * Undefined unless every constraint, and every term of the first objective, has a place in the grid. If all
 * objectives have, the grid's cost is their sum, each weighing far more than the next.
 */
export function recogniseGrid(problem: Problem): Grid | undefined {
  const { constraints, objectives, decisions } = problem;
  if (decisions.length > MOST_DECISIONS || constraints.length === 0) return undefined;
  const ranked = objectives.map(
    (node, rank): Weighted => [node, RANK_RATIO ** (objectives.length - 1 - rank)],
  );
  const gridOver = (variables: Variables): Grid | undefined =>
    gridOf(problem, variables, ranked) ??
    (objectives.length > 1 ? gridOf(problem, variables, [[objectives[0], 1]]) : undefined);
  const grouped = readVariables(problem, true);
  if (!grouped || constraints.length > MOST_RULES_PER_CELL * grouped.count) return undefined;
  const grid = gridOver(grouped);
  if (grid || grouped.held.size === 0) return grid;
  // "At most one of these" may as well be a count across the rows.
  const plain = readVariables(problem, false);
  return plain && plain.count > grouped.count ? gridOver(plain) : undefined;
}

function gridOf(problem: Problem, variables: Variables, objective: readonly Weighted[]): Grid | undefined {
  const { constraints } = problem;
  const reader = new DiscreteReader(problem, variables);
  const terms = new Map<Node, number>();
  const separable = reader.sumOf(
    objective,
    (term, weight) => terms.set(term, (terms.get(term) ?? 0) + weight).size > 0,
  );
  const rules = constraints.filter((constraint) => !variables.held.has(constraint));
  if (!separable) return undefined;
  let grid: Grid | undefined;
  for (const rowOf of divisionsOf(reader, [...rules, ...terms.keys()]))
    grid ??= arrange(reader, rowOf, separable, terms);
  return grid;
}

/** The cost is `separable` plus the weighted `terms`. */
function arrange(
  reader: DiscreteReader,
  rowOf: Int32Array,
  separable: LiteralSum,
  terms: ReadonlyMap<Node, number>,
): Grid | undefined {
  const { problem, variables, graph } = reader;
  const { constraints } = problem;
  const rows: Row[] = [];
  rowOf.forEach((row, variable) => {
    rows[row] ??= { cells: [], rules: [], costs: [], measures: [] };
    rows[row].cells.push(variable);
  });
  if (rows.some(({ cells }) => cells.length > MOST_ROW_LENGTH)) return undefined;

  const literalCosts = new Float64Array(variables.owner.length);
  for (const [index, literal] of separable.literals.entries())
    literalCosts[literal] = separable.coefficients[index];
  const rowOfNode = soleDependencies(graph, (node) => {
    if (reader.variableOf[node] >= 0) return rowOf[reader.variableOf[node]];
    return graph.op(node) === Op.Lambda || graph.op(node) === Op.External ? MIXED : undefined;
  });
  const tallies = new TallyReader(reader);
  const couplings: Coupling[] = [];
  const couple = (node: Node, weight?: number): boolean => {
    const coupling = couplingOf(problem, rows, rowOfNode, node, weight);
    return coupling !== undefined && couplings.push(coupling) > 0;
  };
  for (const [index, rule] of constraints.entries()) {
    if (variables.held.has(rule)) continue;
    const variable = reader.variableOf[rule];
    const table = variable >= 0 ? reader.tableOf(rule) : undefined;
    if (table) {
      for (const [value, holds] of table.entries())
        if (holds !== 1) literalCosts[variables.firstLiteral[variable] + value] = Number.POSITIVE_INFINITY;
    } else if (rowOfNode[rule] >= 0) rows[rowOfNode[rule]].rules.push(rule);
    else if (!tallies.add(rule) && !couple(problem.violations[index])) return undefined;
  }
  for (const [term, weight] of terms) {
    if (rowOfNode[term] >= 0) rows[rowOfNode[term]].costs.push([term, weight]);
    else if (!tallies.add(term, weight) && !couple(term, weight)) return undefined;
  }
  return { reader, rows, literalCosts, offset: separable.offset, tallies, couplings };
}

function divisionsOf(reader: DiscreteReader, nodes: readonly Node[]): Int32Array[] {
  const { graph, variableOf, variables } = reader;
  const scopes: Scope[] = [];
  for (const node of nodes) {
    const leaves = leavesUnder(graph, [node], (leaf) => variableOf[leaf] !== MIXED, MOST_NODES);
    if (!leaves || !reader.affords(20 * leaves.length)) return [];
    const scope = [...new Set(leaves.map((leaf) => variableOf[leaf]))].filter((variable) => variable >= 0);
    if (scope.length > 1) scopes.push(scope.sort((a, b) => a - b));
  }
  return findRows(variables.count, scopes);
}

function couplingOf(
  { graph }: Problem,
  rows: readonly Row[],
  rowOfNode: Int32Array,
  node: Node,
  weight: number | undefined,
): Coupling | undefined {
  const leaves = leavesUnder(graph, [node], (leaf) => rowOfNode[leaf] !== MIXED, MOST_NODES)?.filter(
    (leaf) => rowOfNode[leaf] !== NONE,
  );
  const formula = leaves && compileFormula(graph, node, leaves);
  if (!leaves || !formula) return undefined;
  const inputs = leaves.map((leaf) => {
    const { measures } = rows[rowOfNode[leaf]];
    if (!measures.includes(leaf)) measures.push(leaf);
    return { row: rowOfNode[leaf], measure: measures.indexOf(leaf) };
  });
  if (inputs.some(({ measure }) => measure >= MOST_MEASURES)) return undefined;
  const sign = Math.sign(weight ?? 0);
  const isExtreme =
    graph.op(node) === (sign > 0 ? Op.Max : Op.Min) &&
    graph.operands(node).every((operand) => rowOfNode[operand] !== MIXED);
  return { inputs, formula, weight, extreme: isExtreme ? sign : 0 };
}
