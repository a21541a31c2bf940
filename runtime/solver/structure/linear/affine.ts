/** Coefficients by column. */
export interface Terms extends Iterable<readonly [column: number, coefficient: number]> {
  readonly size: number;
  get(column: number): number | undefined;
  keys(): Iterable<number>;
  values(): Iterable<number>;
}

/** A column by itself. A map for each would take most of the time and memory of writing a large program. */
export class LoneColumn implements Terms {
  readonly size = 1;

  constructor(readonly column: number) {}

  get(column: number): number | undefined {
    return column === this.column ? 1 : undefined;
  }

  keys(): number[] {
    return [this.column];
  }

  values(): number[] {
    return [1];
  }

  [Symbol.iterator](): Iterator<readonly [number, number]> {
    return [[this.column, 1] as const].values();
  }
}

/** `offset + Σ coefficient × column`, and the range that its true value keeps to. */
export interface Affine {
  readonly offset: number;
  readonly terms: Terms;
  readonly lower: number;
  readonly upper: number;
}

export type Part = readonly [expression: Affine, factor: number];

const NO_TERMS: Terms = new Map();

export function constant(value: number): Affine {
  return { offset: value, terms: NO_TERMS, lower: value, upper: value };
}

export const ZERO: Affine = constant(0);
export const ONE: Affine = constant(1);

export function combine(parts: Iterable<Part>, start = 0): Affine {
  const terms = new Map<number, number>();
  const add = (column: number, amount: number): void => {
    const total = (terms.get(column) ?? 0) + amount;
    if (total === 0) terms.delete(column);
    else terms.set(column, total);
  };
  let [offset, lower, upper] = [start, start, start];
  for (const [part, factor] of parts) {
    if (factor === 0) continue;
    offset += factor * part.offset;
    lower += factor * (factor > 0 ? part.lower : part.upper);
    upper += factor * (factor > 0 ? part.upper : part.lower);
    if (part.terms instanceof LoneColumn) add(part.terms.column, factor);
    else for (const [column, coefficient] of part.terms) add(column, factor * coefficient);
  }
  return terms.size === 0 ? constant(offset) : { offset, terms, lower, upper };
}

export const isConstant = (a: Affine): boolean => a.terms.size === 0;
export const scaled = (a: Affine, factor: number, shift = 0): Affine => combine([[a, factor]], shift);
export const shifted = (a: Affine, shift: number): Affine => scaled(a, 1, shift);
export const negated = (a: Affine): Affine => scaled(a, -1);
export const not = (literal: Affine): Affine => scaled(literal, -1, 1);
export const sum = (parts: readonly Affine[]): Affine => combine(parts.map((part) => [part, 1]));

export function valueAt({ offset, terms }: Affine, values: ArrayLike<number>): number {
  let total = offset;
  for (const [column, coefficient] of terms) total += coefficient * values[column];
  return total;
}

export function isFiniteForm({ offset, terms }: Affine): boolean {
  for (const coefficient of terms.values()) if (!Number.isFinite(coefficient)) return false;
  return Number.isFinite(offset);
}

export function minus(a: Affine, b: Affine): Affine {
  return combine([
    [a, 1],
    [b, -1],
  ]);
}

export function within(a: Affine, lower: number, upper: number): Affine {
  if (isConstant(a) || (lower <= a.lower && upper >= a.upper)) return a;
  return { ...a, lower: Math.max(a.lower, lower), upper: Math.min(a.upper, upper) };
}

export function least(values: readonly number[]): number {
  return values.reduce((a, b) => Math.min(a, b), Number.POSITIVE_INFINITY);
}

export function most(values: readonly number[]): number {
  return values.reduce((a, b) => Math.max(a, b), Number.NEGATIVE_INFINITY);
}
