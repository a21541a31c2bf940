import type * as js from "estree";
import { type Diagnostic, SourceFile } from "./diagnostics/index.ts";
import { type Emitted, emit } from "./emit/emit.ts";
import { lsp } from "./front-end.ts";
import type { Checked, CheckOptions, Language } from "./language/language.ts";
import { readFromDisk, readSource, unreadable } from "./language/read-source.ts";
import { lapis } from "./lapis/index.ts";

export interface CompileOptions extends CheckOptions {
  /** False gives the plain lowering, with a general helper for every operation. */
  readonly optimize?: boolean;
  /** Receives the ESTree before it is printed. */
  readonly onLowered?: (program: js.Program) => void;
}

/** `code` is the body of a function that takes the runtime as `$runtime` and returns the main module. */
export interface Compiled extends Emitted {
  readonly ok: true;
  readonly diagnostics: readonly Diagnostic[];
  /** The built-in modules that the program imports. */
  readonly builtinModules: readonly string[];
  readonly sources: readonly SourceFile[];
}

export type Compilation = Compiled | { readonly ok: false; readonly diagnostics: readonly Diagnostic[] };

export function languageOf({ path }: SourceFile): Language {
  return /\.lapis$/i.test(path) ? lapis : lsp;
}

function check(main: SourceFile | Diagnostic, options: CheckOptions): Checked {
  return main instanceof SourceFile ? languageOf(main).check(main, options) : { diagnostics: [main] };
}

export function checkFile(file: string, options: CheckOptions = {}): Checked {
  return check(
    readSource(file, options.readFile ?? readFromDisk) ?? unreadable(file, "no such file"),
    options,
  );
}

function translate(
  { program, diagnostics }: Checked,
  { optimize = true, onLowered }: CompileOptions,
): Compilation {
  if (!program) return { ok: false, diagnostics };
  const { sources } = program;
  const { tree, functions, builtinModules } = program.lower(optimize);
  onLowered?.(tree);
  return { ok: true, ...emit(tree, sources, functions), diagnostics, builtinModules, sources };
}

/** Compiles a program's text. `file` names it in messages, and its folder is where modules are looked up. */
export function compileSource(text: string, file: string, options: CompileOptions = {}): Compilation {
  return translate(check(new SourceFile(file, text.replace(/^\ufeff/, "")), options), options);
}

export function compileFile(file: string, options: CompileOptions = {}): Compilation {
  return translate(checkFile(file, options), options);
}
