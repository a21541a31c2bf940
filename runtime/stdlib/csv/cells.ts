import {
  float,
  isDouble,
  numberOf,
  parseFloatText,
  parseIntText,
  plainNumber,
  quote,
  type Value,
} from "../../values/index.ts";
import { fail } from "../formats/catalogue.ts";
import { type Notation, POINT_GROUPED } from "./decimals.ts";
import type { ColumnSettings } from "./settings.ts";

const BOOLEANS: ReadonlyMap<string, boolean> = new Map([
  ["true", true],
  ["false", false],
  ["1", true],
  ["0", false],
]);

/** No numeral starts with a later character. */
const NINE = 0x39;

const EXPECTED = { bool: "a boolean", int: "an int", float: "a number" } as const;

/** Numbers as spreadsheets display them: "1,234.5", "1 234,5", "(0.75)", "0.75-", or with a typeset minus. */
const DISPLAYED_NUMBER =
  /^(?:[-+]?[1-9]\d{0,2}(?:[,.'’\s]\d{3})+(?:[.,]\d+)?|\(\d+(?:\.\d+)?\)|\d+(?:[.,]\d+)?-|−\d[\d.,]*)$/;

/** The row of a cell that is meant as a number like others in its column, but was read as text; or -1. */
export function findDisplayedNumber(column: readonly Value[]): number {
  if (!column.some((value) => numberOf(value) !== undefined)) return -1;
  return column.findIndex((value) => typeof value === "string" && DISPLAYED_NUMBER.test(value));
}

/** Makes the function that turns the texts of one column into values. */
export function cellReader(
  { type, errorAction = "throwError", defaultValue }: ColumnSettings,
  specialValues: ReadonlyMap<string, Value>,
  notation: Notation,
  placeOf: (line: number) => string,
): (text: string, line: number) => Value {
  const hasDecimalCommas = notation !== "1200.5";
  const ungrouped = (text: string): string =>
    notation === "1.200,5" && POINT_GROUPED.test(text) ? text.replaceAll(".", "") : text;
  const floatIn = (text: string): Value => {
    // Without a digit it is a word, such as the name "Nan".
    if (!/\d/.test(text)) return undefined;
    if (!hasDecimalCommas) return parseFloatText(text);
    return text.includes(".") ? undefined : parseFloatText(text.replace(",", "."));
  };
  const guess = (text: string): Value =>
    specialValues.get(text) ??
    (text.charCodeAt(0) > NINE ? text : (parseIntText(ungrouped(text)) ?? floatIn(ungrouped(text)) ?? text));

  const guessesNumerals = type === undefined && ![...specialValues.keys()].some((text) => /\d/.test(text));

  return (text, line) => {
    const plain = guessesNumerals ? plainNumber(text, 0, text.length, !hasDecimalCommas) : Number.NaN;
    if (!Number.isNaN(plain))
      return Number.isInteger(plain) && !text.includes(".") ? plain + 0 : float(plain);
    if (text === "" || (specialValues.has(text) && specialValues.get(text) === undefined))
      return defaultValue;
    if (type === "string") return text;
    if (type === undefined) return guess(text);
    const value = convert(ungrouped(text), guess(text), type);
    if (value !== undefined || errorAction === "setNil") return value;
    if (errorAction === "setDefault") return defaultValue;
    return fail("data-format", placeOf(line), `expected ${EXPECTED[type]} but found ${quote(text)}`);
  };
}

function convert(text: string, guessed: Value, type: keyof typeof EXPECTED): Value {
  if (type === "bool") return typeof guessed === "boolean" ? guessed : BOOLEANS.get(text.toLowerCase());
  if (type === "int") return parseIntText(text);
  if (isDouble(guessed)) return guessed;
  const number = numberOf(parseIntText(text));
  return number === undefined ? undefined : float(number);
}
