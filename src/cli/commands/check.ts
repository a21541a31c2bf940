import { resolve } from "node:path";
import { Option } from "commander";
import { stderr, stdout } from "../../../runtime/public/run.ts";
import { checkFile } from "../../compile.ts";
import { type Diagnostic, toPlainDiagnostic } from "../../diagnostics/index.ts";
import { expectFile, printDiagnostics } from "../sources.ts";
import type { CommandDefinition } from "./command.ts";

/** A file that another imports is judged as its module, and a fault of a shared module is told once. */
function diagnose(files: readonly string[], portable: boolean): Diagnostic[] {
  const programs = files.map((file) => {
    const { program, diagnostics } = checkFile(file, { portable });
    return {
      path: resolve(file),
      modules: program?.sources.slice(1).map((source) => resolve(source.path)) ?? [],
      diagnostics,
    };
  });
  const unique = new Map<string, Diagnostic>();
  for (const { path, modules, diagnostics } of programs) {
    const isModule = programs.some((other) => other.modules.includes(path) && !modules.includes(other.path));
    for (const diagnostic of isModule ? [] : diagnostics) {
      const { file, line, column, message } = diagnostic;
      unique.set([resolve(file), line, column, message].join(":"), diagnostic);
    }
  }
  return [...unique.values()];
}

function summaryOf(diagnostics: readonly Diagnostic[]): string {
  const counts = ["error", "warning"].flatMap((kind) => {
    const { length } = diagnostics.filter(({ severity }) => severity === kind);
    return length === 0 ? [] : `${length} ${kind}${length === 1 ? "" : "s"}`;
  });
  return `Found ${counts.join(" and ")}.`;
}

export const defineCheck: CommandDefinition = (lspc, exitWith) => {
  lspc
    .command("check")
    .description("report errors and warnings without running anything")
    .argument("<files...>")
    .addOption(
      new Option("--format <format>", "json writes one document to standard output")
        .choices(["text", "json"])
        .default("text"),
    )
    .option("--portable", "also warn of each extension that the vendor's tool may refuse", false)
    .action((files: string[], { format, portable }: { format: "text" | "json"; portable: boolean }) => {
      for (const file of files) expectFile(file);
      const diagnostics = diagnose(files, portable);
      if (format === "json") {
        stdout.write(`${JSON.stringify({ diagnostics: diagnostics.map(toPlainDiagnostic) })}\n`);
      } else {
        printDiagnostics(diagnostics);
        if (diagnostics.length > 1) stderr.write(`\n${summaryOf(diagnostics)}\n`);
      }
      if (diagnostics.some(({ severity }) => severity === "error")) exitWith(1);
    });
};
