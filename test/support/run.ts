import { exitStatusOf, parseCommandLine, runProgram, stderr, stdout } from "../../runtime/public/run.ts";
import { type Compilation, compileFile, compileSource } from "../../src/compile.ts";
import { programOf } from "../../src/program-function.ts";

export interface Outcome {
  stdout: string;
  stderr: string;
  status: number;
  error?: { code: string; message: string; hint?: string; file?: string; line?: number; column?: number };
}

export function runCompilation(compilation: Compilation, args: readonly string[]): Outcome {
  if (!compilation.ok) return { stdout: "", stderr: "", status: 1, error: compilation.diagnostics[0] };
  const printed = { stdout: "", stderr: "" };
  stdout.redirect((text) => {
    printed.stdout += text;
  });
  stderr.redirect((text) => {
    printed.stderr += text;
  });
  try {
    const failure = runProgram(programOf(compilation), parseCommandLine(args));
    if (!failure) return { ...printed, status: 0 };
    const { position, ...error } = failure;
    return { ...printed, status: exitStatusOf(failure), error: { ...error, ...position } };
  } finally {
    stdout.redirect(undefined);
    stderr.redirect(undefined);
  }
}

/** Compiles and runs a program in this thread, as `lspc run` would. */
export function runSource(text: string, args: readonly string[] = [], fileName = "test.lsp"): Outcome {
  return runCompilation(compileSource(text, fileName), args);
}

export function runFile(path: string, args: readonly string[] = []): Outcome {
  return runCompilation(compileFile(path), args);
}
