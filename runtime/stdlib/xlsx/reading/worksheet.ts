import { DateTime } from "../../datetime/date-time.ts";
import { nameOfCell, parseCellName } from "../core/addresses.ts";
import { type Cell, daysOfDate } from "../core/cells.ts";
import { unescapeText } from "../core/escapes.ts";
import type { XmlCursor } from "./xml-cursor.ts";

const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?$/;

/** What the cells of all sheets refer to. */
export interface CellContext {
  readonly sharedStrings: readonly string[];
  readonly countsFrom1904: boolean;
}

const cellText = (stored: string): string => unescapeText(stored).replaceAll("\r\n", "\n");

/** Joins the runs of a formatted string. Its phonetic guides are no part of the text. */
export function readRichText(xml: XmlCursor): string {
  let text = "";
  for (const { depth } = xml; xml.nextChild(depth); ) {
    if (xml.name === "t") text += cellText(xml.text());
    else if (xml.name === "r") text += readRichText(xml);
  }
  return text;
}

/** A row or a cell that states no position follows the one before it, even an empty one. */
export function readCells(xml: XmlCursor, context: CellContext): Map<string, Cell> {
  const cells = new Map<string, Cell>();
  let r = -1;
  const readRow = (): void => {
    const number = xml.attribute("r");
    r = number ? Number(number) - 1 : r + 1;
    if (!Number.isInteger(r) || r < 0) throw new Error(`a row has the number "${number}"`);
    let c = -1;
    xml.each("c", () => {
      const label = xml.attribute("r");
      const address = label ? parseCellName(label) : { c: c + 1, r };
      if (address === undefined) throw new Error(`a cell has the address "${label}"`);
      ({ c, r } = address);
      const cell = readCell(xml, context);
      if (cell !== undefined) cells.set(nameOfCell(address), cell);
    });
  };
  xml.each("sheetData", () => xml.each("row", readRow));
  return cells;
}

function readCell(xml: XmlCursor, context: CellContext): Cell | undefined {
  const type = xml.attribute("t");
  let stored: string | undefined;
  let inline: string | undefined;
  let hasFormula = false;
  for (const { depth } = xml; xml.nextChild(depth); ) {
    if (xml.name === "v") stored = xml.text();
    else if (xml.name === "is") inline = readRichText(xml);
    else if (xml.name === "f") hasFormula = true;
  }
  const content = inline ?? (stored === undefined ? undefined : contentOf(stored, type, context));
  if (content !== undefined) return { content };
  return hasFormula ? { content, lacksResult: true } : undefined;
}

function contentOf(stored: string, type: string | undefined, context: CellContext): Cell["content"] {
  if (type === "str" || type === "inlineStr") return cellText(stored);
  const text = stored.trim();
  if (text === "") return undefined;
  if (type === "e") return Number.NaN;
  if (type === "b") return text === "1" || text.toLowerCase() === "true";
  if (type === "d") return daysOfIsoText(text, context.countsFrom1904) ?? text;
  if (type === "s") {
    const shared: string | undefined = context.sharedStrings[Number(text)];
    if (shared === undefined) throw new Error(`it lacks the shared string ${text}`);
    return shared;
  }
  if (NUMBER.test(text)) return Number(text);
  return /^[-+]?(nan|inf|infinity)$/i.test(text) ? Number.NaN : text;
}

/** Strict files spell out dates. A time alone is a fraction of a day. */
function daysOfIsoText(text: string, countsFrom1904: boolean): number | undefined {
  const isTime = /^T?\d\d:/.test(text);
  const full = isTime ? `1904-01-01T${text.replace("T", "")}` : text;
  const milliseconds = Date.parse(/T[\d:.]+$/.test(full) ? `${full}Z` : full);
  return Number.isNaN(milliseconds)
    ? undefined
    : daysOfDate(new DateTime(milliseconds), countsFrom1904 || isTime);
}
