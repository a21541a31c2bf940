import { expectInt, expectString } from "./core/arguments.ts";
import { fail } from "./core/errors.ts";
import { LspMap } from "./core/map.ts";
import { type NativeMethod, nativeType, type Type } from "./core/native-object.ts";
import { parseFloatText, parseIntText } from "./core/number-text.ts";
import { quote } from "./core/text.ts";
import type { Value } from "./core/value.ts";

// Unicode's White_Space is the language's whitespace. JavaScript's \s lacks U+0085 and adds U+FEFF.
const WHITESPACE = /\p{White_Space}/u;
const SURROGATE = /[\ud800-\udfff]/;

export function isWhitespace(charCode: number): boolean {
  if (charCode < 0x80) return charCode === 0x20 || (charCode >= 0x09 && charCode <= 0x0d);
  return WHITESPACE.test(String.fromCharCode(charCode));
}

function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && isWhitespace(text.charCodeAt(start))) start++;
  while (end > start && isWhitespace(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}

let lastText = "";
let lastCharacters: string | string[] = "";

/**
 * Positions count code points, so a text with surrogate pairs is taken apart. The last answer is kept,
 * or a loop over the positions of one long text would be quadratic.
 */
function characters(text: string): string | string[] {
  if (text !== lastText) lastCharacters = SURROGATE.test(text) ? Array.from(text) : text;
  // Also when equal: telling two copies of a long text alike takes a pass over them.
  lastText = text;
  return lastCharacters;
}

function slice(text: string, start: number, end: number): string {
  const part = characters(text).slice(start, end);
  return typeof part === "string" ? part : part.join("");
}

function notNegative(value: Value, method: string, what: string): number {
  const number = expectInt(value, method);
  return number >= 0 ? number : fail("argument-value", method, `the ${what} ${number} is negative`);
}

function substring(text: string, args: Value[]): string {
  const start = notNegative(args[0], "substring", "start");
  const length = args.length > 1 ? notNegative(args[1], "substring", "length") : Infinity;
  const size = characters(text).length;
  if (start > size) fail("index-out-of-range", String(start), quote(text), size);
  return slice(text, start, start + length);
}

function indexOf(text: string, args: Value[]): number {
  const sought = expectString(args[0], "indexOf");
  const start = args.length > 1 ? notNegative(args[1], "indexOf", "start") : 0;
  const all = characters(text);
  if (start > all.length) return -1;
  if (typeof all === "string") return text.indexOf(sought, start);
  const found = text.indexOf(sought, slice(text, 0, start).length);
  return found < 0 ? -1 : Array.from(text.slice(0, found)).length;
}

function words(text: string): string[] {
  const found: string[] = [];
  let start = 0;
  for (let at = 0; at <= text.length; at++) {
    if (at < text.length && !isWhitespace(text.charCodeAt(at))) continue;
    if (at > start) found.push(text.slice(start, at));
    start = at + 1;
  }
  return found;
}

function split(text: string, args: Value[]): LspMap {
  if (args.length === 0) return new LspMap(words(text));
  const delimiter = expectString(args[0], "split");
  if (text === "") return new LspMap();
  return new LspMap(delimiter === "" ? Array.from(text) : text.split(delimiter));
}

function replace(text: string, [old, replacement]: Value[]): string {
  if (old === "") fail("argument-value", "replace", "the text to replace is empty");
  // Not replaceAll, which gives "$&" in the replacement a meaning.
  return text.split(expectString(old, "replace")).join(expectString(replacement, "replace"));
}

/** True of a text that is not empty and has no character matching the pattern. */
function without(pattern: RegExp): NativeMethod<string> {
  return [0, 0, (text) => text !== "" && !pattern.test(text)];
}

export const stringType: Type = nativeType<string>("string", {
  methods: {
    length: [0, 0, (text) => characters(text).length],
    toInt: [0, 0, (text) => parseIntText(trim(text)) ?? fail("number-format", quote(text), "an int")],
    toDouble: [0, 0, (text) => parseFloatText(trim(text)) ?? fail("number-format", quote(text), "a float")],
    split: [0, 1, split],
    trim: [0, 0, trim],
    substring: [1, 2, substring],
    indexOf: [1, 2, indexOf],
    startsWith: [1, 1, (text, [prefix]) => text.startsWith(expectString(prefix, "startsWith"))],
    endsWith: [1, 1, (text, [suffix]) => text.endsWith(expectString(suffix, "endsWith"))],
    replace: [2, 2, replace],
    toLowerCase: [0, 0, (text) => text.toLowerCase()],
    toUpperCase: [0, 0, (text) => text.toUpperCase()],
    isDigit: without(/\P{Nd}/u),
    isLetter: without(/\P{L}/u),
    isLower: without(/\P{Ll}/u),
    isUpper: without(/\P{Lu}/u),
    isSpace: without(/\P{Z}/u),
    isWhitespace: without(/\P{White_Space}/u),
  },
});
