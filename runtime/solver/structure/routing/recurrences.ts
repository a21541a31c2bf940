/** Reads recursive arrays of the form `max(before + A, B)`, and their bounds, as loads or as times. */
import type { Node } from "../../../model/index.ts";
import { UNREADABLE } from "./expansion.ts";
import type { ByLength, Reader } from "./reader.ts";
import type { Arcs, Limit, Timing } from "./routing.ts";
import { constantOf, FROM, isConstant, type Term, type Terms, TO } from "./terms.ts";

const ROUNDING = 1e-9;

/**
 * The first element is `start`, and each later one is
 * `max(floors…, max(before, waits…) + leaving + travel + entering)`. `waits` and `leaving` read the previous item.
 */
interface Recurrence {
  readonly start: Term;
  readonly floors: readonly Term[];
  readonly waits: readonly Term[];
  readonly leaving: Term;
  readonly travel: Term;
  readonly entering: Term;
}

/** Patterns of one item that bound the elements of a recurrence. */
export interface Bounds {
  readonly recurrence: number;
  readonly lower: readonly Term[];
  readonly upper: readonly Term[];
  /** For the last element only. */
  readonly final: readonly Term[];
}

function generalise(terms: Terms, recurrence: number, samples: ByLength<Term[]>): Recurrence {
  const [start, step] = samples[samples.length - 1].value;
  const fits = (term: Term, position: number): boolean =>
    term === (position === 0 ? start : terms.shifted(step, position - 1));
  if (!samples.every(({ length, value }) => value.length === length && value.every(fits))) throw UNREADABLE;
  const readsOnly = (term: Term, ...positions: number[]): boolean =>
    term.recurrences.length === 0 && term.positions.every((position) => positions.includes(position));
  const alternatives = terms.alternativesOf(step);
  const [carried, ...others] = alternatives.filter(({ recurrences }) => recurrences.length > 0);
  if (!carried || others.length > 0) throw UNREADABLE;
  const increase = terms.minus(carried, terms.state(recurrence, FROM));
  const restarts = alternatives.filter((term) => term !== carried);
  const waits = restarts.filter((term) => !readsOnly(term, TO)).map((term) => terms.minus(term, increase));
  if (!readsOnly(increase, FROM, TO) || ![start, ...waits].every((term) => readsOnly(term, FROM)))
    throw UNREADABLE;
  return {
    start,
    floors: restarts.filter((term) => readsOnly(term, TO)).map((term) => terms.shifted(term, FROM - TO)),
    waits,
    leaving: terms.total([terms.partAt(increase, FROM)], constantOf(increase)),
    travel: terms.partAt(increase, FROM, TO),
    entering: terms.partAt(increase, TO),
  };
}

function recurrenceOf(reader: Reader, recurrence: number): Recurrence {
  const reading = reader.once(`recurrence ${recurrence}`, () =>
    reader.pattern(
      (route) => route.stepsOf(reader.arrays.get(recurrence) as Node),
      (samples) => generalise(reader.terms, recurrence, samples),
    ),
  );
  if (!reading) throw UNREADABLE;
  return reading;
}

/** A bounded recurrence is a running load if it only adds up items, and a timing otherwise. */
export function readBounded(reader: Reader, bounds: Bounds): Limit | Timing | undefined {
  const ids = [bounds.lower, bounds.upper, bounds.final].map((patterns) =>
    patterns.map(({ id }) => id).sort(),
  );
  return reader.once(`bounded ${bounds.recurrence} ${ids.join(" ")}`, () => {
    const recurrence = recurrenceOf(reader, bounds.recurrence);
    return asLoad(reader, recurrence, bounds) ?? asTiming(reader, recurrence, bounds);
  });
}

function asLoad(reader: Reader, recurrence: Recurrence, { lower, upper, final }: Bounds): Limit | undefined {
  const { terms, tables } = reader;
  const { start, floors, waits, leaving, travel, entering } = recurrence;
  const items = terms.total([entering, leaving]);
  const initial = terms.minus(start, items);
  const isPlain = floors.length + waits.length + final.length === 0 && travel === terms.zero;
  if (!isPlain || ![leaving, initial, ...lower, ...upper].every(isConstant)) return undefined;
  const weights = tables.vector(items);
  const sum = reader.once(`load ${items.id}`, () => ({ arcScale: 1, items: weights }));
  const least = Math.max(...lower.map(constantOf)) - initial.value;
  const most = Math.min(...upper.map(constantOf)) - initial.value;
  if (!sum || least > 0 || most < 0) return undefined;
  // A load that only grows is largest at the end.
  return { sum, least, most, isRunning: weights.some((weight) => weight < 0) };
}

/** Times are the elements less `entering`, and after any wait: that makes starts of ends and of arrivals. */
function asTiming(reader: Reader, recurrence: Recurrence, { lower, upper, final }: Bounds): Timing {
  const { terms, tables, itemCount } = reader;
  const { start, floors, waits, leaving, entering } = recurrence;
  const extreme = (pick: (...values: number[]) => number, patterns: readonly Term[]): Float64Array => {
    const vectors = patterns.map((pattern) => tables.bound(terms.minus(pattern, entering)));
    return new Float64Array(itemCount).map((_, item) => pick(...vectors.map((vector) => vector[item])));
  };
  const isBelow = (low: Float64Array, high: Float64Array): boolean =>
    low.every((value, item) => value <= high[item] + ROUNDING);
  const fromDepot = tables.vector(terms.minus(start, entering));
  const latest = extreme(Math.min, upper);
  const latestLast = extreme(Math.min, final);
  const waited = extreme(Math.max, waits);
  const fits =
    isBelow(extreme(Math.max, floors), fromDepot) && isBelow(waited, latest) && isBelow(waited, latestLast);
  if (lower.length > 0 || !fits) throw UNREADABLE;
  const stay = tables.vector(terms.total([leaving, entering]));
  const horizon = Math.min(...final.map(constantOf));
  const toDepot = stay.map((duration, item) =>
    final.length > 0 ? horizon - latestLast[item] - duration : 0,
  );
  if (!toDepot.every(Number.isFinite)) throw UNREADABLE;
  const travel: Arcs | undefined =
    recurrence.travel === terms.zero ? undefined : tables.arcs(recurrence.travel);
  return {
    travel,
    stay,
    earliest: extreme(Math.max, [...floors, ...waits]),
    latest,
    fromDepot,
    toDepot,
    horizon,
  };
}
