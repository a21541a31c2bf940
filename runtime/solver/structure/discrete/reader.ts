/** Tabulates expressions of one variable, and reads sums of them. */
import {
  evaluateOperator,
  type Graph,
  isNumeric,
  type Node,
  Op,
  tableRows,
  type Value,
} from "../../../model/index.ts";
import { forEachTerm, offsetOf, type Weighted } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import { MIXED, NONE, nodesUnder, soleDependencies } from "../expressions/dependencies.ts";
import type { Variables } from "./variables.ts";

/** `offset` plus the coefficients of the literals that are chosen. The literals ascend. */
export interface LiteralSum {
  readonly offset: number;
  readonly literals: Int32Array;
  readonly coefficients: Float64Array;
}

const MOST_NODES_OF_ONE_VARIABLE = 5000;
/** Terms and table entries that a reader visits before it gives up. */
const MOST_WORK = 20_000_000;

export class DiscreteReader {
  readonly graph: Graph;
  /** By node: the one variable that it depends on, or `NONE` or `MIXED`. Lambdas are `MIXED`. */
  readonly variableOf: Int32Array;
  private readonly tables = new Map<Node, readonly Value[]>();
  private readonly totals: Float64Array;
  private work = 0;

  constructor(
    readonly problem: Problem,
    readonly variables: Variables,
  ) {
    const { graph } = problem;
    const { owner, literalOf } = variables;
    this.graph = graph;
    this.totals = new Float64Array(owner.length);
    this.variableOf = soleDependencies(graph, (node) => {
      if (literalOf[node] >= 0) return owner[literalOf[node]];
      const op = graph.op(node);
      return op === Op.External || op === Op.Parameter || op === Op.Lambda || graph.isDecision(node)
        ? MIXED
        : undefined;
    });
  }

  /** Counts work, and says whether reading may go on. */
  affords(work: number): boolean {
    this.work += work;
    return this.work <= MOST_WORK;
  }

  /** A node's value for each value of its one variable. Data have one entry. */
  tableOf(root: Node): readonly Value[] | undefined {
    const { graph, tables, variables } = this;
    if (tables.has(root) || this.variableOf[root] === MIXED) return tables.get(root);
    const operandsOf = (node: Node): Node[] => (tables.has(node) ? [] : graph.operands(node));
    for (const node of nodesUnder([root], operandsOf, MOST_NODES_OF_ONE_VARIABLE)?.sort((a, b) => a - b) ??
      []) {
      if (tables.has(node)) continue;
      const variable = this.variableOf[node];
      const length = variable === NONE ? 1 : variables.sizeOf(variable);
      if (!this.affords(length * (1 + graph.arity(node)))) return undefined;
      const operands = graph.operands(node).map((operand) => tables.get(operand) as Value[]);
      const valueAt = (index: number): Value => {
        if (graph.isConstant(node)) return graph.payload(node);
        if (graph.op(node) === Op.Table) return tableRows(graph.tableOf(node));
        if (graph.isDecision(node)) return variables.valueAt(node, variables.firstLiteral[variable] + index);
        const values = operands.map((table) => table[table.length > 1 ? index : 0]);
        return evaluateOperator(graph.op(node), values, graph.payload(node));
      };
      const table: Value[] = [];
      for (let index = 0; index < length; index++) table.push(valueAt(index));
      tables.set(node, table);
    }
    return tables.get(root);
  }

  /** Undefined if a term has several variables or may be undefined, unless `takeOther` accepts that term. */
  sumOf(
    parts: readonly Weighted[],
    takeOther?: (term: Node, weight: number) => boolean,
  ): LiteralSum | undefined {
    const { graph, totals } = this;
    const { literalOf, firstLiteral } = this.variables;
    const touched: number[] = [];
    const open: Weighted[] = [];
    let offset = 0;
    let isRead = true;
    const addLiteral = (literal: number, coefficient: number): void => {
      if (totals[literal] === 0 && coefficient !== 0) touched.push(literal);
      totals[literal] += coefficient;
    };
    const add = (node: Node, weight: number): void => {
      const op = graph.op(node);
      if (op === Op.BoolDecision) addLiteral(literalOf[node], weight);
      else if (op === Op.Constant) offset += weight * graph.payload(node);
      else if (op === Op.Linear || op === Op.Not) open.push([node, weight]);
      else if (this.isIntAtConstant(node)) {
        const int = graph.operand(node, 0);
        addLiteral(
          literalOf[int] + graph.payload(graph.operand(node, 1)) - this.problem.bounds.lower[int],
          weight,
        );
      } else {
        const table = isNumeric(graph.typeOf(node))
          ? (this.tableOf(node) as number[] | undefined)
          : undefined;
        if (!table?.every(Number.isFinite) || !this.affords(table.length))
          isRead &&= takeOther?.(node, weight) === true;
        else if (this.variableOf[node] === NONE) offset += weight * table[0];
        else
          for (const [index, value] of table.entries())
            addLiteral(firstLiteral[this.variableOf[node]] + index, weight * value);
      }
    };
    for (const [node, weight] of parts) add(node, weight);
    for (let next = open.pop(); next && isRead; next = open.pop()) {
      const [node, weight] = next;
      isRead = this.affords(graph.arity(node) / 2);
      if (graph.op(node) === Op.Not) {
        offset += weight;
        add(graph.operand(node, 0), -weight);
      } else {
        offset += weight * offsetOf(graph, node);
        forEachTerm(graph, node, (term, coefficient) => isRead && add(term, weight * coefficient));
      }
    }
    const literals = Int32Array.from(touched)
      .sort()
      .filter((literal, index, all) => totals[literal] !== 0 && (index === 0 || all[index - 1] !== literal));
    const coefficients = new Float64Array(literals.length);
    for (let index = 0; index < literals.length; index++) coefficients[index] = totals[literals[index]];
    for (const literal of touched) totals[literal] = 0;
    return isRead && Number.isFinite(offset) && coefficients.every(Number.isFinite)
      ? { offset, literals, coefficients }
      : undefined;
  }

  /** `x == 3`, which needs no table. */
  private isIntAtConstant(node: Node): boolean {
    const { graph, bounds } = this.problem;
    if (graph.op(node) !== Op.Eq) return false;
    const [int, constant] = graph.operands(node);
    const value = graph.payload(constant);
    const isInDomain = Number.isInteger(value) && value >= bounds.lower[int] && value <= bounds.upper[int];
    return graph.op(int) === Op.IntDecision && graph.isConstant(constant) && isInDomain;
  }

  /** For `count(distinct(…))` over an array: by value, the literals that give it, once for each element. */
  distinctValuesOf(count: Node): { elements: number; holders: number[][] } | undefined {
    const { graph } = this;
    const distinct = graph.op(count) === Op.Count ? graph.operand(count, 0) : count;
    if (distinct === count || graph.op(distinct) !== Op.Distinct || graph.arity(distinct) !== 1)
      return undefined;
    const array = graph.operand(distinct, 0);
    if (graph.op(array) !== Op.Array) return undefined;
    const holders = new Map<Value, number[]>();
    for (const element of graph.operands(array)) {
      const table = this.tableOf(element);
      if (this.variableOf[element] < 0 || !table?.every(Number.isFinite)) return undefined;
      const first = this.variables.firstLiteral[this.variableOf[element]];
      table.forEach((value, index) => {
        if (!holders.has(value)) holders.set(value, []);
        holders.get(value)?.push(first + index);
      });
    }
    return { elements: graph.arity(array), holders: [...holders.values()] };
  }
}

export function valueOfSum(
  { offset, literals, coefficients }: LiteralSum,
  owner: Int32Array,
  chosen: Int32Array,
): number {
  let total = offset;
  for (let index = 0; index < literals.length; index++)
    if (chosen[owner[literals[index]]] === literals[index]) total += coefficients[index];
  return total;
}
