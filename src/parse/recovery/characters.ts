// Faults below the level of tokens. Each is reported and then painted over with harmless text of its length.
import type { IToken } from "chevrotain";
import * as t from "../../../grammar/tokens.ts";
import { type Lexed, lex } from "../../ast/recognize.ts";
import { spanOf } from "../../ast/tokens.ts";
import { MAX_DIAGNOSTICS, type Reporter, type Span } from "../../diagnostics/index.ts";

/** What a stray character starts, the filler that can stand in its place, and a hint. */
const STRAYS: readonly (readonly [pattern: RegExp, filler: string, hint?: string])[] = [
  [/(?:'(?:\\.|[^'\r\n])*'|[‘’`].*?[‘’'`]|[“”„«].*?[“”»"])/y, "_", "Strings take straight double quotes."],
  [/['‘’`“”„«»]/y, " ", "Strings take straight double quotes."],
  [/[–—−]/y, "-", "Type a plain '-' instead."],
  [/[×·]/y, "*", "Type '*' instead."],
  [/[≤≥≠]/y, "<", "The comparisons are '<=', '>=' and '!='."],
  [/←/y, "=", "Type '<-' instead."],
  [/~/y, "!", "To negate, write '!'."],
  [/\\(?=[ \t]*[\r\n])/y, " ", "A statement goes on to its ';', over any number of lines."],
  [/[\p{L}\p{M}$]/uy, "_", "Names hold only the letters A to Z, digits and '_'."],
  [/./suy, " "],
];

const quotesIn = (text: string): number => text.replace(/\\./g, "").split('"').length - 1;

class Painter {
  text: string;
  private lastFaultyLine = 0;

  constructor(private readonly reporter: Reporter) {
    this.text = reporter.source.text;
  }

  /** Reports and paints over the first fault. Gives whether the rest of the file is worth reading. */
  mend(offset: number): boolean {
    if (this.text.startsWith("/*", offset)) {
      this.reporter.report("unclosed-comment", { start: offset, end: offset + 2 });
      return false;
    }
    const { start, end } = this.lineAround(offset);
    const line = this.text.slice(start, end);
    const startsString =
      /['‘’`“”„«]/.test(this.text[offset]) && quotesIn(this.text.slice(start, offset)) === 0;
    if (this.text[offset] !== '"' && (startsString || quotesIn(line.replace(/\/\/.*/, "")) % 2 === 0))
      return this.mendStray(offset);
    // Whichever quote is missing, the line is kept up to its first quote and from its closing brackets on.
    const quote = this.text.indexOf('"', Math.max(start, this.lastTokenBoundary(start, offset)));
    const from = Math.min(quote < 0 ? offset : quote, offset);
    const tail = /[)\];{\s]*(?:\/\/[^"]*)?$/.exec(this.text.slice(from, end).slice(-200))?.[0] ?? "";
    const span = { start: from, end: end - tail.length };
    if (this.isFirstOfLine(from)) this.reporter.report("unclosed-string", span);
    this.paint(span, "_");
    return true;
  }

  /** A missing quote swaps the inside and outside of every later string, and makes one of them span lines. */
  firstFault({ tokens, stop }: Lexed): number | undefined {
    return tokens.find((token, index) => this.isRunaway(token, tokens[index + 1]))?.startOffset ?? stop;
  }

  private isRunaway(token: IToken, next: IToken | undefined): boolean {
    if (token.tokenType !== t.StringLiteral || !/[\r\n]/.test(token.image)) return false;
    const { start, end } = this.lineAround(spanOf(token).end - 1);
    const isWellFollowed = next !== undefined && /^(?:[)\]},;.:+]|[=!]=)$/.test(next.image);
    return !isWellFollowed || quotesIn(this.text.slice(start, end)) % 2 === 0;
  }

  /** Where the line leaves a string or comment that began on an earlier one. */
  private lastTokenBoundary(lineStart: number, offset: number): number {
    const { tokens } = lex(this.text.slice(0, offset));
    return tokens.find((token) => token.startOffset >= lineStart)?.startOffset ?? offset;
  }

  private mendStray(start: number): boolean {
    const character = String.fromCodePoint(this.text.codePointAt(start) ?? 0);
    const isVisible = /[\p{L}\p{N}\p{P}\p{S}]/u.test(character);
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    const quote = character === "'" ? '"' : "'";
    const shown = isVisible ? quote + character + quote : `U+${code}`;
    for (const [pattern, filler, hint] of STRAYS) {
      pattern.lastIndex = start;
      if (!pattern.test(this.text)) continue;
      const span = { start, end: pattern.lastIndex };
      if (this.isFirstOfLine(start)) this.reporter.report("unexpected-character", span, shown, hint);
      this.paint(span, filler);
      break;
    }
    // A control character betrays a binary file.
    return !/\p{Cc}/u.test(character);
  }

  private isFirstOfLine(offset: number): boolean {
    const previous = this.lastFaultyLine;
    this.lastFaultyLine = this.reporter.source.positionOf(offset).line;
    return this.lastFaultyLine !== previous;
  }

  private lineAround(offset: number): Span {
    const { line, column } = this.reporter.source.positionOf(offset);
    const start = offset - column + 1;
    return { start, end: start + this.reporter.source.lineText(line).length };
  }

  private paint({ start, end }: Span, filler: string): void {
    this.text = this.text.slice(0, start) + filler.repeat(end - start) + this.text.slice(end);
  }
}

/** A block of `#` lines is one slip. */
function reportHashLines(hashLines: readonly IToken[], reporter: Reporter): void {
  const lines = hashLines.map((token) => reporter.source.positionOf(token.startOffset).line);
  for (const [index, token] of hashLines.entries())
    if (lines[index] !== lines[index - 1] + 1) reporter.report("misplaced-hash", spanOf(token));
}

/** Reports what cannot be split into tokens, and gives a text that can, unless nothing sensible is left. */
export function mendCharacters(reporter: Reporter): { text: string; tokens: IToken[] } | undefined {
  const painter = new Painter(reporter);
  for (let faults = 0; faults < MAX_DIAGNOSTICS; faults++) {
    const lexed = lex(painter.text);
    const offset = painter.firstFault(lexed);
    if (offset !== undefined && painter.mend(offset)) continue;
    reportHashLines(lexed.hashLines, reporter);
    return offset === undefined ? { text: painter.text, tokens: lexed.tokens } : undefined;
  }
  return undefined;
}
