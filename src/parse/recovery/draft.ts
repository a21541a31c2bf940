import type { IToken } from "chevrotain";
import { StringLiteral } from "../../../grammar/tokens.ts";
import { lex, type Refusal, recognize } from "../../ast/recognize.ts";
import { spanOf } from "../../ast/tokens.ts";
import type { Explanation, SourceFile, Span } from "../../diagnostics/index.ts";

/** Puts the tokens of `text` in the place of those from `from` up to, and without, `to`. */
export interface Edit {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

/** A guess at the slip: what undoes it, and what to tell the user if the parser agrees. */
export interface Repair extends Edit, Required<Explanation> {
  readonly span: Span;
}

export const CLOSER_OF: ReadonlyMap<string, string> = new Map(
  Object.entries({ "(": ")", "[": "]", "{": "}" }),
);
export const isCloser = (image: string): boolean => image === ")" || image === "]" || image === "}";
export const isBoundary = (image: string): boolean => image === ";" || image === "{" || image === "}";

/** How many tokens a trial reads on each side of a fault. */
export const WINDOW = 30;
const LONGEST_STATEMENT = 300;
const CONTINUATIONS = ["else", "catch", "while"];
const TAB_WIDTH = 4;
const LONGEST_QUOTE = 40;

/** The tokens of a faulty file, as they are repaired one slip after the other. */
export class Draft {
  private cached: { end: number; context: IToken[] } | undefined;

  constructor(
    readonly source: SourceFile,
    readonly tokens: IToken[],
  ) {}

  /** Empty before the first token and after the last. */
  image(index: number): string {
    return this.tokens[index]?.image ?? "";
  }

  span(index: number): Span {
    return index < this.tokens.length ? spanOf(this.tokens[Math.max(0, index)]) : this.gapBefore(index);
  }

  /** What is missing belongs right after the previous token, not on some later line. */
  gapBefore(index: number): Span {
    const followsGap = this.startsLine(index) && index > 0 && !isBoundary(this.image(index - 1));
    if (!followsGap && index < this.tokens.length) return spanOf(this.tokens[index]);
    const { end } = spanOf(this.tokens[index - 1]);
    return { start: end, end };
  }

  line(index: number): number {
    return this.source.positionOf(this.span(index).start).line;
  }

  startsLine(index: number): boolean {
    if (index === 0 || index >= this.tokens.length) return true;
    return this.line(index) > this.source.positionOf(this.span(index - 1).end - 1).line;
  }

  /** The token as messages name it. */
  describe(index: number): string {
    const token = this.tokens[index];
    if (!token) return index < 0 ? "the start of the file" : "the end of the file";
    return token.tokenType === StringLiteral ? "a string" : `'${token.image.slice(0, LONGEST_QUOTE)}'`;
  }

  /** That of the token's line. */
  indentation(index: number): number {
    const [blank] = /^[ \t]*/.exec(this.source.lineText(this.line(index))) ?? [""];
    return blank.replaceAll("\t", " ".repeat(TAB_WIDTH)).length;
  }

  /** The innermost bracket that is open before a token. */
  openerBefore(index: number): number | undefined {
    for (let at = index - 1, depth = 0; at >= 0; at--) {
      if (isCloser(this.image(at))) depth++;
      else if (CLOSER_OF.has(this.image(at)) && depth-- === 0) return at;
    }
    return undefined;
  }

  /** The first token after the last `;` or brace, within the window. */
  statementStart(index: number): number {
    let start = index;
    while (start > Math.max(0, index - WINDOW) && !isBoundary(this.image(start - 1))) start--;
    return start;
  }

  /** Whether a function, a class or an import starts here, at the left margin. */
  startsDeclaration(index: number): boolean {
    const isKeyword = ["function", "class", "final", "use"].includes(this.image(index));
    return (
      isKeyword && /^\w/.test(this.image(index + 1)) && this.startsLine(index) && !this.indentation(index)
    );
  }

  /** The first fault, given that the parser accepts what stands before `start`. */
  refusalFrom(start: number): Refusal | undefined {
    const context = this.contextOf(start);
    const { refusal } = recognize(context.concat(this.tokens.slice(start)));
    return refusal && { ...refusal, index: Math.max(0, refusal.index - context.length + start) };
  }

  /** The token at which the parser would stop after an edit: Infinity if that is well past the fault. */
  reach(edit: Edit, fault: number): number {
    const start = Math.max(0, Math.min(edit.from, fault - WINDOW));
    const nearest = Math.max(edit.to, fault) + WINDOW;
    let end = nearest;
    while (end < nearest + LONGEST_STATEMENT && this.image(end - 1) !== ";") end++;
    const head = this.contextOf(start).concat(this.tokens.slice(start, edit.from), this.tokensOf(edit));
    const { refusal } = recognize(head.concat(this.tokens.slice(edit.to, end)));
    if (!refusal) return Infinity;
    if (refusal.index < head.length) return -1;
    const reach = edit.to + refusal.index - head.length;
    return reach >= end ? Infinity : reach;
  }

  apply(edit: Edit): void {
    this.tokens.splice(edit.from, edit.to - edit.from, ...this.tokensOf(edit));
    this.cached = undefined;
  }

  /**
   * A short run of tokens that leaves the parser where those before `end` would: all without the finished
   * declarations, statements and list items. So a trial costs the same anywhere in a file.
   */
  contextOf(end: number): IToken[] {
    if (this.cached?.end === end) return this.cached.context;
    const context: IToken[] = [];
    const levels: number[] = [];
    for (let index = 0; index < end; index++) {
      const image = this.image(index);
      const isFinished = index + 1 < end && !CONTINUATIONS.includes(this.image(index + 1));
      if (image === ";" && isFinished) context.length = levels.at(-1) ?? 0;
      context.push(this.tokens[index]);
      if (CLOSER_OF.has(image)) levels.push(context.length);
      else if (isCloser(image)) levels.pop();
      if (image === "}" && levels.length === 0) context.length = 0;
      if (image === "," && levels.length > 0 && isFinished) context.length = levels[levels.length - 1];
    }
    this.cached = { end, context };
    return context;
  }

  /** New tokens stand where the first one that they replace did, or else on the previous one. */
  private tokensOf({ from, to, text }: Edit): IToken[] {
    const startOffset = to > from || from === 0 ? this.span(from).start : this.span(from - 1).end - 1;
    return lex(text).tokens.map((token) => ({ ...token, startOffset }));
  }
}
