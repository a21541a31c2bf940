// What the commands need from the front end of a language.
import type { CstNode, IToken } from "chevrotain";
import type * as js from "estree";
import type { NamedStretch } from "../../runtime/public/run.ts";
import type { Diagnostic, Reporter, SourceFile } from "../diagnostics/index.ts";
import type { WarningLevel } from "../warnings/index.ts";
import type { ReadFile } from "./read-source.ts";

export interface CheckOptions {
  /** Reads the main file and its modules, in place of the disk. */
  readonly readFile?: ReadFile;
  /** All of them by default, or only those about faults that a run would pass over in silence. */
  readonly warnings?: WarningLevel;
  /** Also warns of each thing that the vendor's tool may refuse. */
  readonly portable?: boolean;
}

export interface Lowered {
  readonly tree: js.Program;
  /** For each source, what a call stack calls its parts. */
  readonly functions: readonly NamedStretch[][];
  /** The built-in modules that the program imports. */
  readonly builtinModules: readonly string[];
}

export interface CheckedProgram {
  /** The main file comes first. */
  readonly sources: readonly SourceFile[];
  lower(optimize: boolean): Lowered;
}

/** There is no program if there are errors. */
export interface Checked {
  readonly program?: CheckedProgram;
  readonly diagnostics: readonly Diagnostic[];
}

/** A stage that fails gives nothing, after reporting why. */
export interface Language {
  tokenize(reporter: Reporter): IToken[];
  parseTokens(tokens: IToken[], reporter: Reporter): CstNode | undefined;
  parse(reporter: Reporter): object | undefined;
  check(main: SourceFile, options: CheckOptions): Checked;
}
