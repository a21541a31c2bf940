import { existsSync } from "node:fs";
import { namesSource, stderr, UsageError } from "../../runtime/public/run.ts";
import { type Compiled, type CompileOptions, compileFile } from "../compile.ts";
import { type Diagnostic, formatDiagnostic } from "../diagnostics/index.ts";

export function expectFile(file: string): void {
  if (!existsSync(file)) throw new UsageError(`There is no file '${file}'.`);
}

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length > 0) stderr.write(`${diagnostics.map(formatDiagnostic).join("\n\n")}\n`);
}

/** Compiles a file named on the command line, and prints what the compiler has to say. */
export function compileAndReport(file: string, options?: CompileOptions): Compiled | undefined {
  expectFile(file);
  const compilation = compileFile(file, { warnings: "silent-faults", ...options });
  printDiagnostics(compilation.diagnostics);
  return compilation.ok ? compilation : undefined;
}

export function refuseToOverwriteSource(output: string, { map }: Compiled): void {
  if (namesSource(output, () => map.sources))
    throw new UsageError(`'${output}' names a source file. Choose another output.`);
}
