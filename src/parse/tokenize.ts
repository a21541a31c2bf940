import type { IToken } from "chevrotain";
import { lex } from "../ast/recognize.ts";
import type { Reporter } from "../diagnostics/index.ts";
import { reportSyntaxErrors } from "./recovery/index.ts";

/** Gives the tokens of the reporter's source. They are complete only if nothing was reported. */
export function tokenize(
  reporter: Reporter,
  explain: (reporter: Reporter) => void = reportSyntaxErrors,
): IToken[] {
  const { tokens, hashLines, stop } = lex(reporter.source.text);
  if (stop !== undefined || hashLines.length > 0) explain(reporter);
  return tokens;
}
