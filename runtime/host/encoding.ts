import { isUtf8 } from "node:buffer";
import type * as Iconv from "iconv-lite";
import { HostError } from "./errors.ts";
import { loadPackage } from "./pieces.ts";

export const UTF_8 = "utf-8";
const WINDOWS_1252 = "cp1252";
const REPLACEMENT = "\ufffd";
const CONTROL_Z = 0x1a;
/** Only these sets can spell U+FFFD itself. From any other, it is the library's stand-in for bad bytes. */
const UNICODE_SET = /^(utf|ucs|cesu|unicode|gb18030)/;
const ACCENT_IN_UTF_8 = /\xc3[\x80-\xbf]/;

const ALIASES: ReadonlyMap<string, string> = new Map([
  ["utf8", UTF_8],
  ["utf16", "utf-16"],
  ["utf16le", "utf-16le"],
  ["utf16be", "utf-16be"],
  ["ucs2", "utf-16le"],
  ["utf32", "utf-32"],
  ["ucs4", "utf-32"],
  ["utf32le", "utf-32le"],
  ["ucs4le", "utf-32le"],
  ["utf32be", "utf-32be"],
  ["ucs4be", "utf-32be"],
  ["unicode11utf8", UTF_8],
  ["usascii", "ascii"],
  ["pc8", "cp437"],
  ["ibm437", "cp437"],
  ...Object.entries({
    latin: 1,
    latin1: 1,
    latin2: 2,
    latin3: 3,
    latin4: 4,
    cyrillic: 5,
    arabic: 6,
    greek: 7,
    hebrew: 8,
    latin5: 9,
    latin6: 10,
    thai: 11,
    latin7: 13,
    latin8: 14,
    latin9: 15,
    latin10: 16,
  }).map(([alias, part]): [string, string] => [alias, `iso-8859-${part}`]),
]);

const iconv = (): typeof Iconv => loadPackage("iconv-lite");

/** The usual name of a character set, given any of its names. */
export function findCharset(name: string): string | undefined {
  const bare = name.toLowerCase().replace(/[^a-z0-9]/g, "");
  const usual = ALIASES.get(bare) ?? bare.replace(/^iso8859/, "iso-8859-").replace(/^windows/, "cp");
  // The library also converts to these, which are no character sets.
  if (/^(hex|base64|binary|\d*)$/.test(usual)) return undefined;
  return usual === UTF_8 || iconv().encodingExists(usual) ? usual : undefined;
}

/** The character set that a byte-order mark announces. */
export function markedCharset(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return UTF_8;
  if (bytes[0] === 0xff && bytes[1] === 0xfe)
    return bytes[2] === 0 && bytes[3] === 0 ? "utf-32le" : "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  if (bytes[0] === 0 && bytes[1] === 0 && bytes[2] === 0xfe && bytes[3] === 0xff) return "utf-32be";
  return undefined;
}

/** UTF-16 without a mark shows in the zero half of each of its first characters, which other text never has. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  if (bytes.length < 4 || bytes.length % 2 === 1) return undefined;
  const zeros = [0, 1, 2, 3].filter((position) => bytes[position] === 0).join();
  if (zeros === "1,3") return "utf-16le";
  return zeros === "0,2" ? "utf-16be" : undefined;
}

/** Why the text of an unmarked file, if it was taken for Windows-1252, is probably something else. */
export function encodingDoubt(bytes: Buffer): string | undefined {
  if (isUtf8(bytes) || markedCharset(bytes) || unmarkedUtf16(bytes)) return undefined;
  const text = bytes.toString("latin1");
  const lineOf = (offset: number): number => text.slice(0, offset).split("\n").length;
  const foreignWord = text.search(/[\x80-\xff]{4}/);
  if (foreignWord >= 0) return `line ${lineOf(foreignWord)} looks like another character set`;
  const accentInUtf8 = text.search(ACCENT_IN_UTF_8);
  if (accentInUtf8 >= 0) return `line ${lineOf(accentInUtf8)} looks like UTF-8, unlike the rest`;
  const unassigned = text.search(/[\x81\x8d\x8f\x90\x9d]/);
  return unassigned >= 0 ? `line ${lineOf(unassigned)} has a byte that means nothing there` : undefined;
}

/** Without a mark, "utf-16" and "utf-32" leave the byte order open. The high bytes are those that are often zero. */
function withByteOrder(charset: string, bytes: Buffer): string {
  if (charset !== "utf-16" && charset !== "utf-32") return charset;
  const width = charset === "utf-16" ? 2 : 4;
  let lead = 0;
  for (let at = 0; at + width <= Math.min(bytes.length, 4096); at += width) {
    for (let half = 0; half < width / 2; half++)
      lead += Number(bytes[at + half] === 0) - Number(bytes[at + width - 1 - half] === 0);
  }
  return charset + (lead > 0 ? "be" : "le");
}

/** The set that the mark, the declaration or the zeros of UTF-16 give, in that order. */
function evidentCharset(bytes: Buffer, declared: string | undefined): string | undefined {
  const charset = markedCharset(bytes) ?? (declared ? findCharset(declared) : unmarkedUtf16(bytes));
  return charset && withByteOrder(charset, bytes);
}

/** The set in which to add to a file that holds these bytes. */
export function charsetToContinue(bytes: Buffer, declared: string | undefined): string {
  const charset = evidentCharset(bytes, declared);
  if (charset !== undefined) return charset;
  return isUtf8(bytes) || ACCENT_IN_UTF_8.test(bytes.toString("latin1")) ? UTF_8 : WINDOWS_1252;
}

/** A byte-order mark decides; then the declared set; then UTF-8 if it fits; then Windows-1252. */
export function decode(bytes: Uint8Array, declared?: string): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const charset = evidentCharset(buffer, declared);
  if ((charset ?? UTF_8) === UTF_8 && isUtf8(buffer))
    return buffer.toString("utf8", markedCharset(buffer) ? 3 : 0);
  if (charset === undefined) {
    // As in Windows, the five unassigned bytes become the control characters of their numbers.
    const text = iconv().decode(buffer, WINDOWS_1252);
    return text.replaceAll(REPLACEMENT, (_, at: number) => String.fromCharCode(buffer[at]));
  }
  const text = iconv().decode(buffer, charset, { stripBOM: false });
  const fault = findUndecoded(text, buffer, charset);
  if (fault < 0) return text.startsWith("\ufeff") ? text.slice(1) : text;
  const line = text.slice(0, fault).split(/\r\n?|\n/).length;
  throw new HostError("encoding", `line ${line} is not valid ${charset.toUpperCase()}`);
}

/** Where in the text the library met bytes that spell no character, or -1. It reports none by itself. */
function findUndecoded(text: string, bytes: Buffer, charset: string): number {
  const replaced = text.indexOf(REPLACEMENT);
  if (!UNICODE_SET.test(charset)) return replaced;
  if (replaced >= 0) {
    const spelt = iconv().encode(text, charset, { addBOM: false });
    const differs = spelt.findIndex((byte, at) => byte !== bytes[at]);
    if (differs >= 0) return iconv().decode(bytes.subarray(0, differs), charset, { stripBOM: false }).length;
  }
  const halfOfPair = text.search(/\p{Cs}/u);
  if (halfOfPair >= 0) return halfOfPair;
  const width = Number(/^utf-(16|32)/.exec(charset)?.[1] ?? 8) / 8;
  return bytes.length % width === 0 ? -1 : text.length;
}

/** DOS programs end a text file with Ctrl-Z, and some pad it with more. */
export function withoutEndMark(text: string): string {
  let end = text.trimEnd().length;
  if (text.charCodeAt(end - 1) !== CONTROL_Z) return text;
  while (text.charCodeAt(end - 1) === CONTROL_Z) end--;
  return text.slice(0, end);
}

/** Encodes without a byte-order mark, and refuses to turn a character into a question mark. */
export function encode(text: string, charset: string): Buffer {
  const convert = (part: string): Buffer => iconv().encode(part, charset, { addBOM: false });
  const survives = (part: string): boolean =>
    UNICODE_SET.test(charset) ||
    (!part.includes(REPLACEMENT) && iconv().decode(convert(part), charset, { stripBOM: false }) === part);
  const lost = survives(text) ? undefined : [...text].find((character) => !survives(character));
  if (lost !== undefined) throw new HostError("encoding", `'${lost}' cannot be written in ${charset}.`);
  return convert(text);
}
