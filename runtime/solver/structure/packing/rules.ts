/** Recognises the constraints that say which items may share which bin. */
import { type Node, Op, roundingAt } from "../../../model/index.ts";
import { difference, type LinearForm, linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import type { GroupReader } from "./reader.ts";

export interface Dimension {
  /** By item; none is negative. */
  readonly weights: Float64Array;
  /** By bin; infinite where there is no limit. */
  readonly capacities: Float64Array;
}

/** Any part of an allowed bin is allowed too. */
export interface BinRules {
  readonly dimensions: readonly Dimension[];
  /** By bin. */
  readonly forbidden: readonly Set<number>[];
  /** By item: those that it may not share a bin with. */
  readonly conflicts: readonly number[][];
}

export interface Rules extends BinRules {
  /** Those that the rules stand for. */
  readonly constraints: readonly Node[];
}

const MOST_DIMENSIONS = 32;
/** Sums of floats differ with their order. */
const ROUNDING = 1e-12;

export function readRules({ constraints }: Problem, reader: GroupReader): Rules {
  const { groups, itemCount } = reader.partition;
  const capacitiesOf = new Map<Float64Array, Float64Array>();
  const forbidden = groups.map(() => new Set<number>());
  const conflicts = Array.from({ length: itemCount }, (): number[] => []);
  const pairs = new Map<number, { bins: Set<number>; sources: Node[] }>();
  const kept: Node[] = [];
  const separate = (a: number, b: number, bins: Iterable<number>, source: Node): void => {
    const key = Math.min(a, b) * itemCount + Math.max(a, b);
    const pair = pairs.get(key) ?? { bins: new Set(), sources: [] };
    for (const bin of bins) pair.bins.add(bin);
    pair.sources.push(source);
    pairs.set(key, pair);
  };
  for (const constraint of constraints) {
    const apart = itemsApart(reader, constraint);
    if (apart) separate(apart[0], apart[1], groups.keys(), constraint);
    const row = rowOf(reader, constraint);
    if (!row) continue;
    const limit = -row.offset;
    const excluded = excludedTogether(reader, row);
    if (excluded?.items.length === 2)
      separate(excluded.items[0], excluded.items[1], [excluded.bin], constraint);
    else if (excluded) {
      forbidden[excluded.bin].add(excluded.items[0]);
      kept.push(constraint);
    } else {
      const sum = limit >= 0 ? reader.combinedSum(row) : undefined;
      if (!sum || sum.weights.some((weight) => weight < 0)) continue;
      if (!capacitiesOf.has(sum.weights) && capacitiesOf.size < MOST_DIMENSIONS)
        capacitiesOf.set(sum.weights, new Float64Array(groups.length).fill(Number.POSITIVE_INFINITY));
      const capacities = capacitiesOf.get(sum.weights);
      if (!capacities) continue;
      const slack = Math.min(limit * ROUNDING, roundingAt(limit));
      const capacity = sum.weights.every(Number.isInteger) ? limit : limit + slack;
      capacities[sum.group] = Math.min(capacities[sum.group], capacity);
      kept.push(constraint);
    }
  }
  for (const [key, { bins, sources }] of pairs) {
    if (bins.size < groups.length) continue;
    const [a, b] = [Math.floor(key / itemCount), key % itemCount];
    conflicts[a].push(b);
    conflicts[b].push(a);
    for (const source of sources) kept.push(source);
  }
  const dimensions = [...capacitiesOf].map(([weights, capacities]) => ({ weights, capacities }));
  return { dimensions, forbidden, conflicts, constraints: kept };
}

/** A form that the constraint keeps at or below 0. */
function rowOf({ graph }: GroupReader, constraint: Node): LinearForm | undefined {
  const op = graph.op(constraint);
  if (op === Op.Leq) return linearForm(graph, difference(graph, constraint));
  const sumOf = (nodes: Node[], factor: number, offset: number): LinearForm => {
    const form = linearForm(
      graph,
      nodes.map((node) => [node, factor]),
    );
    return { offset: form.offset + offset, terms: form.terms };
  };
  if (op === Op.Or) return sumOf(graph.operands(constraint), -1, 1);
  if (op !== Op.Not) return undefined;
  const denied = graph.operand(constraint, 0);
  const parts = graph.op(denied) === Op.And ? graph.operands(denied) : [denied];
  return sumOf(parts, 1, 1 - parts.length);
}

/** The one or two items that a row just keeps from all being in one bin. */
function excludedTogether(
  reader: GroupReader,
  row: LinearForm,
): { bin: number; items: number[] } | undefined {
  if (row.terms.size === 0 || row.terms.size > 2) return undefined;
  const tests = [...row.terms.keys()].map((term) => reader.membership(term));
  if (!tests.every((test) => test !== undefined)) return undefined;
  const isExclusion =
    row.offset === 1 - tests.length && [...row.terms.values()].every((factor) => factor === 1);
  if (!isExclusion || tests.some(({ group }) => group !== tests[0].group)) return undefined;
  return { bin: tests[0].group, items: tests.map(({ item }) => item) };
}

/** `find(bins, a) != find(bins, b)` */
function itemsApart(reader: GroupReader, constraint: Node): number[] | undefined {
  const { graph, partition } = reader;
  if (graph.op(constraint) !== Op.Neq) return undefined;
  const finds = graph.operands(constraint);
  if (!finds.every((find) => graph.op(find) === Op.Find)) return undefined;
  const array = graph.operand(finds[0], 0);
  if (graph.op(array) !== Op.Array || array !== graph.operand(finds[1], 0)) return undefined;
  const searched = new Set(graph.operands(array));
  if (searched.size !== partition.groups.length || !partition.groups.every((bin) => searched.has(bin)))
    return undefined;
  const items = finds.map((find) => reader.itemOf(graph.operand(find, 1)));
  return items.every((item) => item !== undefined) && items[0] !== items[1] ? items : undefined;
}
