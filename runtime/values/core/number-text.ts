import { float, fromBigInt } from "./numbers.ts";
import type { Float, Int } from "./value.ts";

const DIGITS = 15;
const INT_TEXT = /^[+-]?\d+$/;
const FLOAT_TEXT = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const SPECIAL_TEXT = /^[+-]?(?:nan|inf|infinity)$/i;

const ZERO = 0x30;
const MINUS = 0x2d;
const POINT = 0x2e;

/**
 * The magnitude of the commonest numerals, such as "-12" or "3.25", without cutting out a string; NaN for
 * any other text. With at most 15 digits both sides of the division are exact, so it rounds correctly.
 */
export function plainNumber(text: string, start: number, end: number, allowsPoint: boolean): number {
  const first = start < end && text.charCodeAt(start) === MINUS ? start + 1 : start;
  if (first === end || end - first > DIGITS) return Number.NaN;
  let digits = 0;
  let scale = 0;
  for (let at = first; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      digits = digits * 10 + (code - ZERO);
      scale *= 10;
    } else if (code === POINT && allowsPoint && scale === 0 && at > first) scale = 1;
    else return Number.NaN;
  }
  const magnitude = scale === 0 ? digits : digits / scale;
  return first > start ? -magnitude : magnitude;
}

/** The int that the whole text spells, if it fits 64 bits. */
export function parseIntText(text: string): Int | undefined {
  const plain = plainNumber(text, 0, text.length, false);
  if (!Number.isNaN(plain)) return plain + 0;
  if (!INT_TEXT.test(text)) return undefined;
  const number = Number(text);
  if (Number.isSafeInteger(number)) return number + 0;
  if (Math.abs(number) > 2 ** 63) return undefined;
  const exact = BigInt(text);
  return BigInt.asIntN(64, exact) === exact ? fromBigInt(exact) : undefined;
}

/** The float that the whole text spells, if it is in range. */
export function parseFloatText(text: string): Float | undefined {
  const plain = plainNumber(text, 0, text.length, true);
  if (!Number.isNaN(plain)) return float(plain);
  if (FLOAT_TEXT.test(text)) {
    const number = Number(text);
    return Number.isFinite(number) ? float(number) : undefined;
  }
  if (!SPECIAL_TEXT.test(text)) return undefined;
  if (/nan/i.test(text)) return Number.NaN;
  return text.startsWith("-") ? -Infinity : Infinity;
}

/** A float as C's `%.15g` writes it. */
export function formatFloat(number: number): string {
  if (Number.isNaN(number)) return "nan";
  if (number < 0 || Object.is(number, -0)) return `-${formatFloat(-number)}`;
  if (number === Infinity) return "inf";
  const shortest = String(number);
  if (shortest.length <= DIGITS && (number === 0 || (number >= 1e-4 && number < 1e15))) return shortest;
  // Only a numeral that ends in 5 can be a tie.
  if (number >= 1e-4 && number < 1e14 && !shortest.endsWith("5")) return String(+number.toPrecision(DIGITS));

  const [mantissa, exponentText] = roundHalfToEven(number).split("e");
  const exponent = Number(exponentText);
  if (exponent >= -4 && exponent < DIGITS) return String(Number(`${mantissa}e${exponent}`));
  return `${Number(mantissa)}e${exponentText[0]}${exponentText.slice(1).padStart(2, "0")}`;
}

/** A 32-bit float, in the fewest digits that tell it from the others. */
export function formatSingle(number: number): string {
  for (let digits = 1; number !== 0 && digits <= 9; digits++) {
    const shortened = Number(number.toPrecision(digits));
    if (Math.fround(shortened) === number) return formatFloat(shortened);
  }
  return formatFloat(number);
}

/** Scientific notation with 15 digits. JavaScript rounds an exact tie up, where C picks the even digit. */
function roundHalfToEven(number: number): string {
  const tieAfterEvenDigit = /^(\d\.\d{13}[02468])50*(e.+)$/;
  if (tieAfterEvenDigit.test(number.toExponential(DIGITS))) {
    const tie = tieAfterEvenDigit.exec(number.toExponential(100));
    if (tie !== null) return tie[1] + tie[2];
  }
  return number.toExponential(DIGITS - 1);
}
