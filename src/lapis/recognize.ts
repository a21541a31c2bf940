// Parses each statement by itself, so that a fault in one hides none in the next.
import type { IParserErrorMessageProvider, IToken } from "chevrotain";
import { MAX_NESTING, NestingError } from "../../grammar/operator-parser.ts";
import * as t from "../../grammar/tokens.ts";
import type { Reporter } from "../diagnostics/index.ts";
import { Draft } from "../parse/recovery/draft.ts";
import { LapisParser, type Tree } from "./parser.ts";

/** Each message only names what was expected. */
const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => (expected.LABEL ? `'${expected.LABEL}'` : "a name"),
  buildNoViableAltMessage: ({ ruleName }) => (ruleName === "type" ? "a type" : "a value"),
  buildEarlyExitMessage: () => "a value",
  buildNotAllInputParsedMessage: () => "';'",
};
const HINT = "A statement is 'let name: type = value;', 'println(value);' or an expression and ';'.";

let parser: LapisParser | undefined;

function parseStatement(tokens: IToken[], reporter: Reporter): Tree[] {
  const draft = new Draft(reporter.source, tokens);
  const indexOf = (token: IToken): number => (tokens.includes(token) ? tokens.indexOf(token) : tokens.length);
  parser ??= new LapisParser({ skipValidations: true, errorMessageProvider: EXPECTATIONS });
  parser.input = tokens;
  try {
    const tree = parser.statement() as Tree;
    const [error] = parser.errors;
    if (!error) return [tree];
    const fault = indexOf(error.token);
    const span = fault === 0 ? draft.span(0) : draft.gapBefore(fault);
    reporter.report("syntax", span, `Expected ${error.message} before ${draft.describe(fault)}.`, HINT);
  } catch (error) {
    if (!(error instanceof NestingError)) throw error;
    reporter.report("nesting-too-deep", draft.span(indexOf(error.token)), MAX_NESTING);
  }
  return [];
}

export function parseTokens(tokens: IToken[], reporter: Reporter): Tree | undefined {
  const statements: Tree[] = [];
  let start = 0;
  for (const [index, { tokenType }] of tokens.entries()) {
    const isEnd = tokenType === t.Semicolon;
    if (!isEnd && index < tokens.length - 1) continue;
    if (!isEnd || index > start) statements.push(...parseStatement(tokens.slice(start, index + 1), reporter));
    start = index + 1;
  }
  return reporter.failed ? undefined : { name: "program", children: { statement: statements } };
}
