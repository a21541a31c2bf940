import { spend } from "./interruption.ts";

/** The integers from `start` up to, but not including, `end`. */
export interface Interval {
  readonly start: number;
  readonly end: number;
}

/** An array, a list, or a set in ascending order. Never changed once it is a value. */
export interface Sequence extends ArrayLike<Value>, Iterable<Value> {}

export type Callable = (...args: Value[]) => Value;

/** The value of a node. NaN stands for "undefined", whatever the node's type. */
export type Value = number | Interval | Sequence | Callable;

/** The absent interval. Folding over it visits nothing, as over any empty range. */
export const VOID: Interval = { start: 0, end: -1 };

export const isUndefined = (value: Value): boolean => Number.isNaN(value);
export const isVoid = (interval: Interval): boolean => interval.end < interval.start;
export const isInterval = (value: Value): value is Interval => typeof value === "object" && "start" in value;
export const intervalOf = (start: number, end: number): Interval => (end < start ? VOID : { start, end });

/** How many elements a lambda visits. */
export const sizeOf = (domain: Value): number =>
  isInterval(domain) ? Math.max(0, domain.end - domain.start) : (domain as Sequence).length;

/** What a lambda visits in an interval, a collection or an array. */
export function elementsOf(domain: Value): Value[] {
  const elements: Value[] = [];
  const size = sizeOf(domain);
  const start = isInterval(domain) ? domain.start : undefined;
  for (let position = 0; position < size; position++) {
    spend(1);
    elements.push(start === undefined ? (domain as Sequence)[position] : start + position);
  }
  return elements;
}

/** The numbers in some values, in order, with arrays and collections spliced in. */
export function numbersIn(values: Iterable<Value>, numbers: number[] = []): number[] {
  for (const value of values) {
    if (typeof value === "number") numbers.push(value);
    else if (isInterval(value)) numbers.push(value.start, value.end);
    else if (typeof value === "object") numbersIn(value, numbers);
  }
  return numbers;
}

/** A rectangular array of constants in row-major order, with NaN for its holes. */
export interface Table {
  readonly shape: readonly number[];
  readonly values: Float64Array;
}

const SMALLEST_SHARED_TABLE = 4096;

/** Room for a table's values. Large ones are shared, so that solver threads read them without a copy. */
export function allocateTable(size: number): Float64Array {
  return size < SMALLEST_SHARED_TABLE
    ? new Float64Array(size)
    : new Float64Array(new SharedArrayBuffer(8 * size));
}

/** The table as nested views of its values. */
export function tableRows({ shape, values }: Table): Sequence {
  if (shape.length === 1) return values;
  const stride = values.length / shape[0];
  return Array.from({ length: shape[0] }, (_, row) =>
    tableRows({ shape: shape.slice(1), values: values.subarray(row * stride, (row + 1) * stride) }),
  );
}
