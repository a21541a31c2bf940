// Shipped as it stands, with the file that it imports in place of the import.
import type { RunOptions, RunResult } from "../../runtime/embed/api.ts";

/** A file, or a text. The `file` of a text names it in messages, and its folder holds the program's modules. */
export type Source = string | URL | { source: string; file?: string };

export type CompileOptions = Pick<RunOptions, "cwd" | "signal">;

export interface Diagnostic {
  file: string;
  severity: "error" | "warning";
  /** Stable, unlike the message. */
  code: string;
  message: string;
  hint?: string;
  /** Lines and columns count from 1, and the end is excluded. */
  range: { start: { line: number; column: number }; end: { line: number; column: number } };
}

export interface SourceMap {
  version: 3;
  sources: string[];
  sourcesContent: string[];
  names: string[];
  mappings: string;
}

export interface Compiled {
  ok: true;
  /** The JavaScript that `lspc emit` prints. */
  code: string;
  map: SourceMap;
  /** Warnings. */
  diagnostics: Diagnostic[];
  /** The version of lspc that made the code, and that alone runs it. */
  version: string;
}

export type Compilation = Compiled | { ok: false; diagnostics: Diagnostic[] };

/** Compiles a program and its modules. A bad program gives diagnostics, not a rejection. */
export declare function compile(source: Source, options?: CompileOptions): Promise<Compilation>;

/** Runs a program in a process of its own. Rejects with an `LspError` if it does not compile or if it fails. */
export declare function run(program: Source | Compilation, options?: RunOptions): Promise<RunResult>;
