/** Tabulates constraints on two variables. Constraints of one form share a table. */
import { type Node, Op } from "../../../model/index.ts";
import { difference, shallowForm } from "../../core/linear-form.ts";
import { MIXED, NONE, nodesUnder } from "../expressions/dependencies.ts";
import { compileFormula } from "../expressions/formula.ts";
import type { DiscreteReader } from "./reader.ts";

/** By value of one variable, counted from 0: the values of the other that it rules out. */
export type Clashes = readonly (readonly number[])[];

export interface Relation {
  readonly forward: Clashes;
  readonly backward: Clashes;
}

export interface Pair {
  readonly first: number;
  readonly second: number;
  readonly relation: Relation;
}

const MOST_NODES = 60;

export class RelationReader {
  private readonly known = new Map<string, Relation>();

  constructor(private readonly reader: DiscreteReader) {}

  pairOf(constraint: Node): Pair | undefined {
    return this.shiftedInequality(constraint) ?? this.tabulated(constraint);
  }

  /** `x + a != y + b` has one clash for each value, so it needs no pass over all pairs of values. */
  private shiftedInequality(constraint: Node): Pair | undefined {
    const { graph, variableOf, variables, problem } = this.reader;
    if (graph.op(constraint) !== Op.Neq) return undefined;
    const { offset, terms } = shallowForm(graph, difference(graph, constraint));
    if (terms.size !== 2) return undefined;
    const [[x, slope], [y, otherSlope]] = terms;
    if (graph.op(x) !== Op.IntDecision || graph.op(y) !== Op.IntDecision) return undefined;
    if (Math.abs(slope) !== 1 || otherSlope !== -slope || !Number.isInteger(offset)) return undefined;
    const shift = problem.bounds.lower[x] - problem.bounds.lower[y] + offset * slope;
    const size = variables.sizeOf(variableOf[y]);
    return this.pair(variableOf[x], variableOf[y], `${shift}`, (value) =>
      value + shift >= 0 && value + shift < size ? [value + shift] : [],
    );
  }

  private tabulated(constraint: Node): Pair | undefined {
    const { reader } = this;
    const { graph, variableOf, variables } = reader;
    const operandsOf = (node: Node): Node[] => (graph.isDecision(node) ? [] : graph.operands(node));
    const nodes = nodesUnder([constraint], operandsOf, MOST_NODES);
    const decisions = nodes?.filter((node) => graph.isDecision(node)) ?? [];
    const scope = [...new Set(decisions.map((node) => variableOf[node]))];
    if (!nodes || scope.length !== 2 || scope.includes(MIXED)) return undefined;
    const [first, second] = scope;
    const describe = (node: Node): string => {
      if (variableOf[node] === NONE) return `#${node}`;
      if (!graph.isDecision(node))
        return `${graph.op(node)}:${graph.operands(node).map((operand) => nodes.indexOf(operand))}`;
      const place = variables.literalOf[node] - variables.firstLiteral[variableOf[node]];
      return `${graph.op(node)}:${variableOf[node] === first}:${place}:${reader.problem.bounds.lower[node]}`;
    };
    let formula: ReturnType<typeof compileFormula>;
    const values = decisions.map(() => 0);
    return this.pair(first, second, nodes.map(describe).join(" "), (value) => {
      formula ??= compileFormula(graph, constraint, decisions);
      if (!formula || !reader.affords(2 * variables.sizeOf(second))) return undefined;
      const clashes: number[] = [];
      for (let other = 0; other < variables.sizeOf(second); other++) {
        for (let index = 0; index < decisions.length; index++) {
          const variable = variableOf[decisions[index]];
          const literal = variables.firstLiteral[variable] + (variable === first ? value : other);
          values[index] = variables.valueAt(decisions[index], literal);
        }
        if (formula(values) !== 1) clashes.push(other);
      }
      return clashes;
    });
  }

  private pair(
    first: number,
    second: number,
    form: string,
    clashesOf: (value: number) => number[] | undefined,
  ): Pair | undefined {
    const { variables } = this.reader;
    const key = `${variables.sizeOf(first)} ${variables.sizeOf(second)} ${form}`;
    let relation = this.known.get(key);
    if (!relation) {
      const forward: number[][] = [];
      const backward = Array.from({ length: variables.sizeOf(second) }, (): number[] => []);
      for (let value = 0; value < variables.sizeOf(first); value++) {
        const clashes = clashesOf(value);
        if (!clashes || !this.reader.affords(1 + clashes.length)) return undefined;
        forward.push(clashes);
        for (const other of clashes) backward[other].push(value);
      }
      relation = { forward, backward };
      this.known.set(key, relation);
    }
    return { first, second, relation };
  }
}
