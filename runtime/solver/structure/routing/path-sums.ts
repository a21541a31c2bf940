/** Reads sums along a route: over its arcs, its items and its two ends. */
import type { Node } from "../../../model/index.ts";
import type { Weighted } from "../../core/linear-form.ts";
import { type Expansion, UNREADABLE } from "./expansion.ts";
import { totalAlong } from "./measures.ts";
import type { ByLength, Reader } from "./reader.ts";
import type { PathSum } from "./routing.ts";
import { constantOf, FROM, isConstant, type Part, partsOf, type Term, type Terms } from "./terms.ts";

const ROUNDING = 1e-9;

/** A sum on any route that is not empty. */
export interface SumPattern {
  readonly arcs: Term;
  readonly items: Term;
  readonly first: Term;
  readonly last: Term;
  readonly fixed: number;
  readonly isCycle: boolean;
}

export interface Cost {
  /** Undefined when it is 0 on every route. */
  readonly sum: PathSum | undefined;
  /** The value for an empty route, to which `sum` adds. */
  readonly offset: number;
  readonly isCycle: boolean;
}

const isClose = (a: number, b: number): boolean =>
  Math.abs(a - b) <= ROUNDING * Math.max(1, Math.abs(a), Math.abs(b));

/** Takes the pattern from the longest route, and requires it of all others but the empty one. */
export function sumPatternOf(terms: Terms, samples: ByLength<Term>): SumPattern {
  const { length, value: longest } = samples[samples.length - 1];
  const shorter = samples[samples.length - 2];
  const perItem = shorter ? (constantOf(longest) - constantOf(shorter.value)) / (length - shorter.length) : 0;
  const middle = terms.partAt(longest, 1);
  const pattern: SumPattern = {
    arcs: terms.partAt(longest, 0, 1),
    items: terms.total([middle], isClose(perItem, 0) ? 0 : perItem),
    first: terms.minus(terms.partAt(longest, 0), middle),
    last: terms.minus(terms.partAt(longest, length - 1), middle),
    fixed: constantOf(longest) - length * perItem,
    isCycle: terms.partAt(longest, length - 1, 0) !== terms.zero,
  };
  for (const sample of samples) {
    if (sample.length === 0) continue;
    const expected = writtenOut(terms, pattern, sample.length);
    const isSame = isConstant(terms.minus(expected, sample.value));
    if (!isSame || !isClose(constantOf(expected), constantOf(sample.value))) throw UNREADABLE;
  }
  return pattern;
}

function writtenOut(terms: Terms, pattern: SumPattern, length: number): Term {
  const addends = [pattern.first, terms.shifted(pattern.last, length - 1)];
  for (let position = 0; position < length; position++) {
    addends.push(terms.shifted(pattern.items, position));
    if (position + 1 < length || pattern.isCycle)
      addends.push(terms.moved(pattern.arcs, (end) => (end === FROM ? position : (position + 1) % length)));
  }
  return terms.total(addends, pattern.fixed);
}

/** The tables of a pattern, with `fixed` in place of its own. Equal patterns give one object. */
export function pathSumOf(reader: Reader, pattern: SumPattern, fixed: number): PathSum {
  const { terms, tables } = reader;
  const { arcs, items, last } = pattern;
  const first = terms.total([pattern.first], fixed);
  const vectorOf = (term: Term): Float64Array | undefined =>
    term === terms.zero ? undefined : tables.vector(term);
  const sum = reader.once(`sum ${arcs.id} ${items.id} ${first.id} ${last.id}`, (): PathSum => {
    const parts = partsOf(arcs);
    const [arc, arcScale] = parts.length === 1 ? parts[0] : [arcs, 1];
    const table = arcs === terms.zero ? undefined : tables.arcs(arc, Math.sign(arcScale));
    return { arcs: table, arcScale, items: vectorOf(items), first: vectorOf(first), last: vectorOf(last) };
  });
  if (!sum) throw UNREADABLE;
  return sum;
}

/** Weighted nodes of one list, plus a weight for each item on it, as one sum along its route. */
export function readCost(
  reader: Reader,
  list: Node,
  parts: readonly Weighted[],
  itemWeights: ReadonlyMap<number, number>,
): Cost | undefined {
  const shapes = parts.map(([node, weight]) => `${weight}*${reader.shapeOf(node)}`).sort();
  const key = `cost ${shapes} ${[...itemWeights].sort(([a], [b]) => a - b)}`;
  const expand = (route: Expansion): Term => route.sumOf(parts, itemWeights);
  const generalise = (samples: ByLength<Term>): [SumPattern, Term | undefined] => [
    sumPatternOf(reader.terms, samples),
    samples.find(({ length }) => length === 0)?.value,
  ];
  const costOf = (pattern: SumPattern, empty: Term | undefined): Cost => {
    const { isCycle } = pattern;
    // A list that is never empty can put its constant anywhere.
    const offset = empty ? constantOf(empty) : pattern.fixed;
    if (!Number.isFinite(offset) || (empty && isCycle)) throw UNREADABLE;
    const sum = pathSumOf(reader, pattern, isClose(pattern.fixed, offset) ? 0 : pattern.fixed - offset);
    reader.validate(list, (route) => {
      let expected = route.reduce((total, item) => total + (itemWeights.get(item) ?? 0), 0);
      for (const [node, weight] of parts) expected += weight * (reader.evaluator.valueOf(node) as number);
      return isClose(offset + totalAlong(sum, route, isCycle), expected);
    });
    return { sum: sum.arcs || sum.items || sum.first || sum.last ? sum : undefined, offset, isCycle };
  };
  return (
    reader.once(`shortened ${key}`, () => costOf(...generalise(reader.shortenedSamples(expand)))) ??
    reader.once(key, () => costOf(...reader.pattern(expand, generalise)))
  );
}

/** Whether each addend of a node reads one item or two neighbours, and no recurrence. */
export function readsNeighbours(reader: Reader, node: Node): boolean {
  const sample = reader.sampleOf(node);
  const isLocal = ([{ positions, recurrences }]: Part): boolean => {
    const span = positions[positions.length - 1] - positions[0];
    return (
      recurrences.length === 0 && positions.length <= 2 && (span <= 1 || span === reader.sampleLength - 1)
    );
  };
  return sample !== undefined && partsOf(sample).every(isLocal);
}
