// The stages of LSP and HXM, in their order.
import { ProgramLoader, type Unit } from "./analyze/program.ts";
import { namedStretches } from "./emit/function-names.ts";
import { Inference, NO_TYPES } from "./infer/inference.ts";
import type { Language, Lowered } from "./language/language.ts";
import { readFromDisk, readSource } from "./language/read-source.ts";
import { lowerProgram } from "./lower/program.ts";
import { parseModule, parseTokens } from "./parse/parse.ts";
import { tokenize } from "./parse/tokenize.ts";
import { findWarnings } from "./warnings/index.ts";
import { findExtensions } from "./warnings/portability.ts";

function lower(units: readonly Unit[], optimize: boolean): Lowered {
  const builtinUses = units.flatMap(({ module, imports }) => module.uses.filter((use) => !imports.has(use)));
  return {
    tree: lowerProgram(units, optimize ? new Inference(units) : NO_TYPES),
    functions: units.toReversed().map((unit, position) => namedStretches(unit, position === 0)),
    builtinModules: [...new Set(builtinUses.map((use) => use.module.text))],
  };
}

export const lsp: Language = {
  tokenize,
  parseTokens,
  parse: parseModule,
  check(main, { readFile = readFromDisk, warnings = "all", portable = false }) {
    const { units, diagnostics } = new ProgramLoader(main, (path) => readSource(path, readFile));
    if (diagnostics.length > 0) return { diagnostics };
    const sources = units.map(({ source }) => source).reverse();
    return {
      program: { sources, lower: (optimize) => lower(units, optimize) },
      diagnostics: [...findWarnings(units, warnings), ...(portable ? sources.flatMap(findExtensions) : [])],
    };
  },
};
