/** Reads what a constraint, or a penalty that is to be 0, asks of one route. */
import { type Graph, type Node, Op } from "../../../model/index.ts";
import { difference } from "../../core/linear-form.ts";
import { type Expansion, UNREADABLE } from "./expansion.ts";
import { keepsLimit, keepsTiming } from "./measures.ts";
import { pathSumOf, sumPatternOf } from "./path-sums.ts";
import type { ByLength, Reader } from "./reader.ts";
import { type Bounds, readBounded } from "./recurrences.ts";
import type { Limit } from "./routing.ts";
import { constantOf, FROM, isConstant, isState, partsOf, type Term, type Terms } from "./terms.ts";

/** Routes that meet a bound this closely may fall on either side of it, by rounding. */
const SLACK = 1e-6;

export interface Condition {
  readonly limit?: Limit;
  readonly bounds?: Bounds;
  /** Items that the route may not hold. */
  readonly barred: readonly number[];
}

/** Whether a term is a sum of `max(0, …)`, with positive weights. */
function isPenalty(terms: Terms, term: Term): boolean {
  return (
    constantOf(term) === 0 &&
    partsOf(term).every(
      ([{ op, operands }, weight]) => weight > 0 && op === Op.Max && operands.includes(terms.zero),
    )
  );
}

/** Terms that are all at most 0 exactly when this one is. */
function excessesOf(terms: Terms, term: Term): Term[] {
  const addends =
    !isConstant(term) && isPenalty(terms, term) ? partsOf(term).map(([addend]) => addend) : [term];
  return addends.flatMap((addend) => terms.alternativesOf(addend));
}

/** Terms that are all at most 0 exactly when a condition holds. */
function excessesFor(terms: Terms, condition: Term): Term[] {
  const [a, b] = condition.operands;
  if (condition.op === Op.And) return condition.operands.flatMap((operand) => excessesFor(terms, operand));
  if (condition.op === Op.Leq) return excessesOf(terms, terms.minus(a, b));
  if (
    condition.op === Op.Eq &&
    condition.operands.includes(terms.zero) &&
    isPenalty(terms, terms.total([a, b]))
  )
    return excessesOf(terms, terms.total([a, b]));
  return [terms.sum([[condition, -1]], 1)];
}

function excessesAt(graph: Graph, terms: Terms, route: Expansion, constraint: Node): Term[] {
  // Left as a difference, a bound on the count stays visible on routes that are too short to reach it.
  if (graph.op(constraint) === Op.Leq) return excessesOf(terms, route.sumOf(difference(graph, constraint)));
  return excessesFor(terms, route.of(constraint));
}

/** Without the 0 of `max(0, …)`. */
const openAmong = (terms: Terms, excesses: Term[]): Term[] =>
  excesses.length === 1 ? excesses : excesses.filter((excess) => excess !== terms.zero);

const isMet = (excess: Term): boolean => isConstant(excess) && excess.value <= 0;

function asLimit(reader: Reader, samples: ByLength<Term[]>): Condition {
  const sums = samples.map(({ length, value }) => {
    const open = openAmong(reader.terms, value);
    if (length === 0 ? !value.every(isMet) : open.length !== 1) throw UNREADABLE;
    return { length, value: open[0] };
  });
  const pattern = sumPatternOf(reader.terms, sums);
  if (pattern.isCycle || !(pattern.fixed <= 0)) throw UNREADABLE;
  const sum = pathSumOf(reader, pattern, 0);
  return {
    limit: { sum, most: 0 - pattern.fixed, least: Number.NEGATIVE_INFINITY, isRunning: false },
    barred: [],
  };
}

/** The same rules at each position, and perhaps more at the last. */
function asRules(reader: Reader, samples: ByLength<Term[]>): Condition {
  const { terms, tables } = reader;
  const longest = samples[samples.length - 1];
  const rulesAt = (position: number): Term[] =>
    [...new Set(longest.value)]
      .filter(({ positions }) => positions.length === 1 && positions[0] === position)
      .map((excess) => terms.shifted(excess, -position));
  const everywhere = rulesAt(0);
  const atEnd = rulesAt(longest.length - 1).filter((rule) => !everywhere.includes(rule));
  for (const { length, value } of samples) {
    const found = new Set(value.filter((excess) => !isMet(excess)));
    if (found.size !== length * everywhere.length + (length > 0 ? atEnd.length : 0)) throw UNREADABLE;
    for (let position = 0; position < length; position++) {
      const rules = position === length - 1 ? [...everywhere, ...atEnd] : everywhere;
      if (!rules.every((rule) => found.has(terms.shifted(rule, position)))) throw UNREADABLE;
    }
  }
  const breakers = (rules: readonly Term[]): number[] =>
    rules
      .filter(({ recurrences }) => recurrences.length === 0)
      .flatMap((rule) => [...tables.bound(rule)].flatMap((excess, item) => (excess > 0 ? item : [])));
  if (breakers(atEnd).length > 0) throw UNREADABLE;
  return { bounds: boundsOf(terms, everywhere, atEnd), barred: breakers(everywhere) };
}

function boundsOf(terms: Terms, everywhere: readonly Term[], atEnd: readonly Term[]): Bounds | undefined {
  const [recurrence] = [...everywhere, ...atEnd].flatMap(({ recurrences }) => recurrences);
  if (recurrence === undefined) return undefined;
  const state = terms.state(recurrence, FROM);
  const solved = (rules: readonly Term[], sign: number): Term[] =>
    rules.flatMap((rule) => {
      if (rule.recurrences.length === 0) return [];
      const [, weight] = partsOf(rule).find(([part]) => isState(part)) ?? [state, 1];
      const bound = terms.sum([
        [state, 1],
        [rule, -1 / weight],
      ]);
      if (bound.recurrences.length > 0) throw UNREADABLE;
      return Math.sign(weight) === sign ? bound : [];
    });
  if (solved(atEnd, -1).length > 0) throw UNREADABLE;
  return { recurrence, lower: solved(everywhere, -1), upper: solved(everywhere, 1), final: solved(atEnd, 1) };
}

function read(
  reader: Reader,
  list: Node,
  expand: (route: Expansion) => Term[],
  holds: () => boolean,
): Condition {
  const condition = reader.pattern(expand, (samples) => {
    const open = openAmong(reader.terms, samples[samples.length - 1].value);
    const isSum = open.length === 1 && open[0].recurrences.length === 0;
    return isSum ? asLimit(reader, samples) : asRules(reader, samples);
  });
  const rule = condition.bounds ? readBounded(reader, condition.bounds) : condition.limit;
  if (condition.bounds && !rule) throw UNREADABLE;
  const barred = new Set(condition.barred);
  reader.validate(list, (route) => {
    const keeps = (slack: number): boolean =>
      !route.some((item) => barred.has(item)) &&
      (!rule || ("sum" in rule ? keepsLimit(rule, route, slack) : keepsTiming(rule, route, slack)));
    return holds() ? keeps(SLACK) : !keeps(-SLACK);
  });
  return condition;
}

/** Some constraints on one list, together. */
export function readConstraints(
  reader: Reader,
  list: Node,
  constraints: readonly Node[],
): Condition | undefined {
  const { graph, terms, evaluator } = reader;
  return reader.once(`constraints ${constraints.map((node) => reader.shapeOf(node))}`, () =>
    read(
      reader,
      list,
      (route) => constraints.flatMap((constraint) => excessesAt(graph, terms, route, constraint)),
      () => constraints.every((constraint) => evaluator.valueOf(constraint) === 1),
    ),
  );
}

/** What makes a total of lateness or overload 0. */
export function readPenalty(reader: Reader, list: Node, penalty: Node): Condition | undefined {
  const { terms, evaluator } = reader;
  const expand = (route: Expansion): Term[] => {
    const term = route.of(penalty);
    if (!isPenalty(terms, term)) throw UNREADABLE;
    return excessesOf(terms, term);
  };
  return reader.once(`penalty ${reader.shapeOf(penalty)}`, () =>
    read(reader, list, expand, () => evaluator.valueOf(penalty) === 0),
  );
}
