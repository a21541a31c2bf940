import { isWhitespace } from "../../values/index.ts";
import type { CsvRecord } from "./record.ts";
import type { CsvSettings } from "./settings.ts";

const LINE_FEED = 0x0a;
const SPACE = 0x20;
const BYTE_ORDER_MARK = 0xfeff;

const mayBeTrimmed = (code: number): boolean => isWhitespace(code) || code === BYTE_ORDER_MARK;

/** Where the cells of all records lie in the text, so that no string is kept for them. */
class Spans {
  count = 0;
  /** Starts and ends in turn. */
  private bounds = new Int32Array(256);

  constructor(
    private readonly text: string,
    private readonly quote: string,
  ) {}

  /** A cell with doubled quotes in it has its start negated. */
  add(start: number, end: number): void {
    if (2 * this.count === this.bounds.length) {
      const bounds = new Int32Array(4 * this.count);
      bounds.set(this.bounds);
      this.bounds = bounds;
    }
    this.bounds[2 * this.count] = start;
    this.bounds[2 * this.count++ + 1] = end;
  }

  isEmpty(cell: number): boolean {
    return this.bounds[2 * cell] === this.bounds[2 * cell + 1];
  }

  textOf(cell: number): string {
    const start = this.bounds[2 * cell];
    const text = this.text.slice(Math.abs(start), this.bounds[2 * cell + 1]);
    return start < 0 ? text.replaceAll(this.quote + this.quote, this.quote) : text;
  }
}

class SpannedRecord implements CsvRecord {
  constructor(
    private readonly spans: Spans,
    private readonly first: number,
    readonly width: number,
    readonly line: number,
  ) {}

  get filledWidth(): number {
    let { width } = this;
    while (width > 0 && this.spans.isEmpty(this.first + width - 1)) width--;
    return width;
  }

  get cells(): string[] {
    return Array.from({ length: this.width }, (_, column) => this.cell(column));
  }

  cell(column: number): string {
    return column < this.width ? this.spans.textOf(this.first + column) : "";
  }
}

/**
 * Splits the usual kind of text several times as fast as the library: a record a line, quotes only around
 * whole cells, and no blanks to trim but spaces. Gives nothing for any other text.
 */
export function splitRegular(
  text: string,
  separatorText: string,
  {
    quote: quoteText,
    rowSeparator,
    trimWhitespace,
  }: Pick<CsvSettings, "quote" | "rowSeparator" | "trimWhitespace">,
  firstLine: number,
  limit = Infinity,
): CsvRecord[] | undefined {
  if (rowSeparator !== "\n" || !/^[\t!-~]$/.test(separatorText) || !/^["']$/.test(quoteText))
    return undefined;
  const separator = separatorText.charCodeAt(0);
  const quote = quoteText.charCodeAt(0);
  if (separator === quote) return undefined;
  const codeAt = (at: number): number => (at < text.length ? text.charCodeAt(at) : LINE_FEED);

  const records: CsvRecord[] = [];
  const spans = new Spans(text, quoteText);
  let count = 0;
  let line = firstLine;
  let recordLine = line;
  for (let at = 0; (at < text.length || count > 0) && records.length < limit; at++) {
    let start = at;
    let code = codeAt(at);
    if (code === quote) {
      let hasDoubled = false;
      for (at++; codeAt(at) !== quote || codeAt(at + 1) === quote; at++) {
        if (at >= text.length) return undefined;
        if (codeAt(at) === LINE_FEED) line++;
        else if (codeAt(at) === quote) {
          hasDoubled = true;
          at++;
        }
      }
      spans.add(hasDoubled ? -(start + 1) : start + 1, at);
      code = codeAt(++at);
      if (code !== separator && code !== LINE_FEED) return undefined;
    } else {
      for (; code !== separator && code !== LINE_FEED; code = codeAt(++at))
        if (code === quote) return undefined;
      let end = at;
      if (trimWhitespace) {
        while (start < end && codeAt(start) === SPACE) start++;
        while (start < end && codeAt(end - 1) === SPACE) end--;
        if (start < end && (mayBeTrimmed(codeAt(start)) || mayBeTrimmed(codeAt(end - 1)))) return undefined;
        if (start === text.length && count === 0) break;
      }
      spans.add(start, end);
    }
    count++;
    if (code === LINE_FEED) {
      records.push(new SpannedRecord(spans, spans.count - count, count, recordLine));
      recordLine = ++line;
      count = 0;
    }
  }
  return records;
}
