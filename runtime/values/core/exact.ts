// Division, shifts and conversions on bare bigints and doubles, at any width.
import { fail } from "./errors.ts";

/** The low bits of an integer, read as a signed or an unsigned one. */
export const { asIntN: signed, asUintN: unsigned } = BigInt;

export function divisor(integer: bigint, operator: string): bigint {
  return integer === 0n ? fail("division-by-zero", operator) : integer;
}

/** The q that leaves `a - q * b` in `[0, |b|)`. */
export function euclidean(a: bigint, b: bigint): bigint {
  const truncated = a / divisor(b, "%/");
  if (a % b >= 0n) return truncated;
  return b > 0n ? truncated - 1n : truncated + 1n;
}

/** Likewise. It starts from the remainder, which is exact, while `a / b` may be rounded up to a whole number. */
export function floatQuotient(a: number, b: number): number {
  const remainder = a % b;
  if (Number.isNaN(remainder)) return a / b;
  return Math.round((a - remainder) / b) - (remainder < 0 ? Math.sign(b) : 0) + 0;
}

/** A shift by the width already moves every bit out, so no count needs to be larger. */
export function shiftCount(count: bigint, bits: number): bigint {
  if (count < 0n) fail("negative-shift", String(count));
  return count < bits ? count : BigInt(bits);
}

/** Drops the fraction, and stops at the ends of the type. NaN gives 0. */
export function saturated(number: number, bits: number, isSigned: boolean): bigint {
  if (Number.isNaN(number)) return 0n;
  const limit = 2 ** (isSigned ? bits - 1 : bits);
  return number >= limit ? BigInt(limit) - 1n : BigInt(Math.max(Math.trunc(number), isSigned ? -limit : 0));
}

/** The nearest 32-bit float. By way of a double it would be rounded twice, so one bit stands for all the low ones. */
export function single(integer: bigint): number {
  if (integer < 0n) return -single(-integer);
  const dropped = BigInt(Math.max(0, integer.toString(2).length - 53));
  const high = integer >> dropped;
  const isInexact = high << dropped !== integer;
  return Math.fround(Number((isInexact ? high | 1n : high) << dropped));
}
