import { type Float, type Int, type Value, WholeFloat } from "./value.ts";

const LARGEST_SAFE = BigInt(Number.MAX_SAFE_INTEGER);
const INT_LIMIT = 2 ** 63;

export const isSafeInt = Number.isSafeInteger as (value: Value) => value is number;

/** The float with this magnitude. Every float result goes through here. */
export function float(number: number): Float {
  return Number.isSafeInteger(number) ? new WholeFloat(number) : number;
}

/** The magnitude of what is known to be a float, or an int below 2^53. */
export function unbox(value: Value): number {
  // The sign tells V8 that either branch gives a number, so it keeps the result out of the heap.
  return +(typeof value === "number" ? value : (value as WholeFloat).value);
}

/** Cheaper than `instanceof`, which walks the prototypes of a class that the bundler makes a variable. */
export function isBox(value: Value): value is WholeFloat {
  return typeof value === "object" && value.constructor === WholeFloat;
}

/** The int with these low 64 bits. */
export function fromBigInt(integer: bigint): Int {
  const wrapped = BigInt.asIntN(64, integer);
  return wrapped >= -LARGEST_SAFE && wrapped <= LARGEST_SAFE ? Number(wrapped) : wrapped;
}

/** The int equal to a number, if there is one. */
export function exactInt(number: number): Int | undefined {
  // Adding zero turns -0, which no int may be, into 0.
  if (Number.isSafeInteger(number)) return number + 0;
  return Number.isInteger(number) && number >= -INT_LIMIT && number < INT_LIMIT ? BigInt(number) : undefined;
}

export function isInt(value: Value): boolean {
  return Number.isSafeInteger(value) || typeof value === "bigint";
}

export function isDouble(value: Value): boolean {
  return typeof value === "number" ? !Number.isSafeInteger(value) : value instanceof WholeFloat;
}

/** The magnitude of a boolean, an int or a float. */
export function numberOf(value: Value): number | undefined {
  if (typeof value === "number") return value;
  if (value instanceof WholeFloat) return value.value;
  return typeof value === "boolean" || typeof value === "bigint" ? Number(value) : undefined;
}

/** An int, or a boolean as 0 or 1. */
export function intOf(value: Value): Int | undefined {
  if (typeof value === "number") return Number.isSafeInteger(value) ? value : undefined;
  if (typeof value === "boolean") return Number(value);
  return typeof value === "bigint" ? value : undefined;
}

/** A boolean, or the int 0 or 1 as one. */
export function booleanOf(value: Value): boolean | undefined {
  if (typeof value === "boolean") return value;
  return value === 1 || value === 0 ? value === 1 : undefined;
}

/** A boolean, an int or a float without a fraction, as a safe integer. */
export function wholeNumberOf(value: Value): number | undefined {
  const number = numberOf(value);
  return number !== undefined && Number.isSafeInteger(number) ? number + 0 : undefined;
}
