// The stages of a .lapis file, in their order.

import { Reporter } from "../diagnostics/index.ts";
import type { Language, Lowered } from "../language/language.ts";
import { mendCharacters } from "../parse/recovery/characters.ts";
import { tokenize } from "../parse/tokenize.ts";
import { buildProgram } from "./build.ts";
import { Checker } from "./checker.ts";
import { lowerProgram } from "./lower.ts";
import type * as ast from "./nodes.ts";
import { parseTokens } from "./recognize.ts";

function parse(reporter: Reporter): ast.Program | undefined {
  const tokens = lapis.tokenize(reporter);
  const tree = reporter.failed ? undefined : parseTokens(tokens, reporter);
  const program = tree && buildProgram(tree, reporter);
  return reporter.failed ? undefined : program;
}

export const lapis: Language = {
  tokenize: (reporter) => tokenize(reporter, mendCharacters),
  parseTokens,
  parse,
  check(source, { portable }) {
    const reporter = new Reporter(source);
    const program = parse(reporter);
    const checker = new Checker(reporter);
    for (const statement of program?.statements ?? []) checker.check(statement);
    if (portable) reporter.warn("not-portable", { start: 0, end: 0 }, "A .lapis file", "Write an .lsp file.");
    const diagnostics = reporter.inSourceOrder();
    if (!program || reporter.failed) return { diagnostics };
    const lower = (): Lowered => ({
      tree: lowerProgram(program, checker, source),
      functions: [[]],
      builtinModules: [],
    });
    return { program: { sources: [source], lower }, diagnostics };
  },
};
