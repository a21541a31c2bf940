/** Reads a problem as limits on sums of literals and clashes between two variables. */
import { type Node, Op, roundingAt } from "../../../model/index.ts";
import { difference, linearForm, type Weighted } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import { DiscreteReader, type LiteralSum } from "./reader.ts";
import { type Pair, RelationReader } from "./relations.ts";
import { readVariables, type Variables } from "./variables.ts";

/** The limits count the sum's offset. */
export interface Limit {
  readonly sum: LiteralSum;
  readonly lower: number;
  readonly upper: number;
}

/** The first objective is `offset + scale ×` one of these. */
export type Aim = { readonly offset: number; readonly scale: number } & (
  | { readonly kind: "sum"; readonly sum: LiteralSum }
  | { readonly kind: "maximum"; readonly sums: readonly LiteralSum[] }
  /** How many of the groups have a chosen literal. */
  | { readonly kind: "count"; readonly groups: readonly ArrayLike<number>[] }
);

export interface System {
  readonly variables: Variables;
  readonly limits: readonly Limit[];
  readonly pairs: readonly Pair[];
  /** By literal: 1 if a constraint on its variable alone rules it out. */
  readonly isBarred: Uint8Array;
  /** Undefined if the first objective has another form. */
  readonly aim: Aim | undefined;
}

const UNLIMITED = Number.POSITIVE_INFINITY;

/** Undefined unless every constraint is read. */
export function readSystem(problem: Problem): System | undefined {
  const variables = problem.constraints.length > 0 ? readVariables(problem, false) : undefined;
  if (!variables) return undefined;
  const reader = new DiscreteReader(problem, variables);
  const relations = new RelationReader(reader);
  const limits: Limit[] = [];
  const pairs: Pair[] = [];
  const isBarred = new Uint8Array(variables.owner.length);
  for (const constraint of problem.constraints) {
    if (variables.held.has(constraint)) continue;
    const variable = reader.variableOf[constraint];
    if (variable >= 0) {
      const table = reader.tableOf(constraint);
      if (!table) return undefined;
      for (const [index, holds] of table.entries())
        if (holds !== 1) isBarred[variables.firstLiteral[variable] + index] = 1;
      continue;
    }
    const read = limitsOf(reader, constraint);
    const pair = read ? undefined : relations.pairOf(constraint);
    if (read) limits.push(...read);
    else if (pair) pairs.push(pair);
    else return undefined;
  }
  for (let variable = 0; variable < variables.count; variable++) {
    const { firstLiteral } = variables;
    if (
      isBarred[firstLiteral[variable]] &&
      !isBarred.subarray(firstLiteral[variable], firstLiteral[variable + 1]).includes(0)
    )
      return undefined;
  }
  return { variables, limits, pairs, isBarred, aim: aimOf(reader) };
}

function limitsOf(reader: DiscreteReader, constraint: Node): Limit[] | undefined {
  const { graph } = reader;
  const op = graph.op(constraint);
  const each = (node: Node): Weighted[] => graph.operands(node).map((operand) => [operand, 1]);
  const limit = (parts: readonly Weighted[], lower: number, upper: number): Limit[] | undefined => {
    const sum = reader.sumOf(parts);
    if (!sum) return undefined;
    const slack = sum.coefficients.every(Number.isInteger) ? 0 : roundingAt(sum.offset);
    return [{ sum, lower: lower - slack, upper: upper + slack }];
  };
  if (op === Op.Or) return limit(each(constraint), 1, UNLIMITED);
  if (op === Op.Not && graph.op(graph.operand(constraint, 0)) === Op.And) {
    const conjunction = graph.operand(constraint, 0);
    return limit(each(conjunction), -UNLIMITED, graph.arity(conjunction) - 1);
  }
  if (op !== Op.Leq && op !== Op.Eq) return undefined;
  return (
    allDifferent(reader, constraint) ?? limit(difference(graph, constraint), op === Op.Eq ? 0 : -UNLIMITED, 0)
  );
}

/** `count(distinct(array))` is the array's length. */
function allDifferent(reader: DiscreteReader, comparison: Node): Limit[] | undefined {
  const { graph } = reader;
  const sides = graph.operands(comparison);
  const [length, count] = graph.op(comparison) === Op.Eq ? sides.reverse() : sides;
  const values = graph.isConstant(length) ? reader.distinctValuesOf(count) : undefined;
  if (values?.elements !== graph.payload(length)) return undefined;
  if (values.holders.some((literals) => new Set(literals).size < literals.length)) return undefined;
  return values.holders.map((literals) => ({
    sum: {
      offset: 0,
      literals: Int32Array.from(literals).sort(),
      coefficients: new Float64Array(literals.length).fill(1),
    },
    lower: -UNLIMITED,
    upper: 1,
  }));
}

function aimOf(reader: DiscreteReader): Aim | undefined {
  const { graph, objectives } = reader.problem;
  if (objectives.length === 0) return undefined;
  const sum = reader.sumOf([[objectives[0], 1]]);
  if (sum) return sum.literals.length > 0 ? aimOfSum(reader.variables, sum) : undefined;
  const { offset, terms } = linearForm(graph, [[objectives[0], 1]]);
  if (terms.size === 0) return undefined;
  const [[term, weight]] = terms;
  if (terms.size === 1 && weight !== 0 && graph.op(term) === (weight > 0 ? Op.Max : Op.Min)) {
    const sums = graph.operands(term).map((operand) => reader.sumOf([[operand, Math.sign(weight)]]));
    return sums.every((each) => each !== undefined)
      ? { kind: "maximum", sums, offset, scale: Math.abs(weight) }
      : undefined;
  }
  if (weight <= 0 || [...terms.values()].some((other) => other !== weight)) return undefined;
  const groups =
    (terms.size === 1 && reader.distinctValuesOf(term)?.holders) ||
    [...terms.keys()].map((node) => triggersOf(reader, node));
  return groups.every((group) => group !== undefined)
    ? { kind: "count", groups, offset, scale: weight }
    : undefined;
}

/** A few flags of equal cost beside one-hot groups, such as "colour k is used", are a count. */
function aimOfSum(variables: Variables, sum: LiteralSum): Aim {
  const { literals, coefficients, offset } = sum;
  const isFlag = (literal: number, index: number): boolean =>
    coefficients[index] === coefficients[0] && variables.sizeOf(variables.owner[literal]) === 2;
  return coefficients[0] > 0 && literals.length <= variables.held.size && literals.every(isFlag)
    ? { kind: "count", groups: Array.from(literals, (literal) => [literal]), offset, scale: coefficients[0] }
    : { kind: "sum", sum, offset: 0, scale: 1 };
}

/** The literals of which any one makes a condition true, such as `or(…)` or `sum(…) > 0`. */
function triggersOf(reader: DiscreteReader, condition: Node): Int32Array | undefined {
  const { graph } = reader;
  const operands = graph.operands(condition);
  const isAtLeastOne =
    graph.op(condition) === Op.Leq && graph.isConstant(operands[0]) && graph.payload(operands[0]) === 1;
  if (!isAtLeastOne && graph.op(condition) !== Op.Or) return undefined;
  const sum = reader.sumOf(operands.slice(Number(isAtLeastOne)).map((operand) => [operand, 1]));
  return sum?.offset === 0 && sum.coefficients.every((coefficient) => coefficient >= 1)
    ? sum.literals
    : undefined;
}
