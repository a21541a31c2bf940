import { type Node, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { type Shape, shapeOf } from "../expressions/shape.ts";
import { type Cardinality, readCardinalities } from "./core/cardinalities.ts";
import type { CostStructure, Link, PairModel, Slices } from "./core/costs.ts";
import type { TermReader } from "./core/term-reader.ts";

const MOST_VALUES = 128;
const MOST_TABLE_ENTRIES = 4_000_000;

/** Terms that each depend on one or two booleans or small ints. */
export function recognisePairs(
  problem: Problem,
  weights: ReadonlyMap<Node, number>,
  reader: TermReader,
): CostStructure | undefined {
  const { graph, bounds } = problem;
  const sizeOf = (node: Node): number => bounds.upper[node] - bounds.lower[node] + 1;
  const isBoolean = (node: Node): boolean => graph.op(node) === Op.BoolDecision && sizeOf(node) === 2;
  const isVariable = (node: Node): boolean =>
    (graph.op(node) === Op.BoolDecision || graph.op(node) === Op.IntDecision) && sizeOf(node) <= MOST_VALUES;
  // Most terms of a large objective are bare decisions, whose shapes are wasted if there is no pair.
  const isPair = (term: Node): boolean =>
    !isVariable(term) && shapeOf(graph, term, isVariable)?.variables.length === 2;
  if (![...weights.keys()].some(isPair)) return undefined;
  const decisions = problem.decisions.filter(isVariable);

  const shapes = new Map<Node, Shape>();
  const keys = new Set<string>();
  let entries = 0;
  let pairCount = 0;
  for (const term of weights.keys()) {
    const shape = bounds.partial[term] ? undefined : shapeOf(graph, term, isVariable);
    if (!shape || shape.variables.length === 0 || shape.variables.length > 2) continue;
    for (const variable of shape.variables) shape.key += `,${bounds.lower[variable]}+${sizeOf(variable)}`;
    if (!keys.has(shape.key)) entries += shape.variables.reduce((size, node) => size * sizeOf(node), 1);
    if (entries > MOST_TABLE_ENTRIES) return undefined;
    keys.add(shape.key);
    shapes.set(term, shape);
    pairCount += shape.variables.length - 1;
  }
  if (pairCount === 0 || shapes.size < weights.size / 2) return undefined;

  const cardinalities = disjoint(readCardinalities(problem, isBoolean));
  return {
    description: `${pairCount} terms on pairs of ${decisions.length} decisions`,
    terms: [...shapes.keys()],
    decisions,
    constraints: cardinalities.flatMap(({ constraints }) => constraints),
    *tabulate() {
      return {
        kind: "pairs",
        cardinalities,
        ...(yield* tabulate(problem, decisions, shapes, weights, reader)),
      };
    },
  };
}

function disjoint(cardinalities: readonly Cardinality[]): Cardinality[] {
  const taken = new Set<Node>();
  const isExact = ({ least, most }: Cardinality): number => Number(least === most);
  return [...cardinalities]
    .sort((a, b) => isExact(b) - isExact(a))
    .filter(({ members }) => {
      if (members.some((member) => taken.has(member))) return false;
      for (const member of members) taken.add(member);
      return true;
    });
}

function* tabulate(
  { bounds: { lower, upper } }: Problem,
  decisions: readonly Node[],
  shapes: ReadonlyMap<Node, Shape>,
  weights: ReadonlyMap<Node, number>,
  reader: TermReader,
): Slices<Omit<PairModel, "kind" | "cardinalities">> {
  const indexOf = new Map(decisions.map((decision, index) => [decision, index]));
  const valuesOf = (node: Node): number[] =>
    Array.from({ length: upper[node] - lower[node] + 1 }, (_, offset) => lower[node] + offset);
  const ownCosts = decisions.map((decision) => valuesOf(decision).fill(0));
  const links: Link[][] = decisions.map(() => []);
  const entries: number[] = [];
  /** Appends a term's values, a row for each value of `outer`, and returns where they start. */
  const append = (term: Node, outer: Node, inner: Node | undefined): number => {
    const start = entries.length;
    const valueAt = reader.functionOf(term, outer, inner);
    for (const value of valuesOf(outer)) {
      if (inner === undefined) entries.push(valueAt(value));
      else for (const other of valuesOf(inner)) entries.push(valueAt(value, other));
    }
    return start;
  };

  const starts = new Map<string, number[]>();
  for (const [term, { variables, key }] of shapes) {
    const weight = weights.get(term) as number;
    const tables = starts.get(key) ?? variables.map((node, side) => append(term, node, variables[1 - side]));
    starts.set(key, tables);
    const [first, second] = variables.map((node) => indexOf.get(node) as number);
    if (second === undefined) {
      ownCosts[first] = ownCosts[first].map((cost, value) => cost + weight * entries[tables[0] + value]);
    } else {
      links[first].push({ neighbour: second, table: tables[0], weight });
      links[second].push({ neighbour: first, table: tables[1], weight });
    }
    yield;
  }
  for (const list of links) list.sort((a, b) => a.neighbour - b.neighbour);
  return { decisions, ownCosts, links, entries };
}
