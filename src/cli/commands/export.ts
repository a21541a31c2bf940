import { Export, reportFailure, runProgram } from "../../../runtime/public/run.ts";
import type { CompileOptions } from "../../compile.ts";
import { programOf } from "../../program-function.ts";
import { compileAndReport, refuseToOverwriteSource } from "../sources.ts";
import { type CommandDefinition, NO_OPTIMIZE } from "./command.ts";

interface ExportOptions extends CompileOptions {
  readonly output: string;
}

function exportFile(file: string, args: string[], { output, optimize }: ExportOptions): number {
  const diversion = new Export(output);
  const compiled = compileAndReport(file, { optimize });
  if (!compiled) return 1;
  refuseToOverwriteSource(output, compiled);
  return reportFailure(runProgram(programOf(compiled), { options: {}, args, diversion }));
}

export const defineExport: CommandDefinition = (lspc, exitWith) => {
  lspc
    .command("export")
    .description("write a linear model as an LP or MPS file, instead of solving it")
    .argument("<file>")
    .argument("[arguments...]", "name=value sets a global; anything after -- goes to the program")
    .requiredOption("-o, --output <file>", "the file to write, ending in .lp or .mps")
    .option(...NO_OPTIMIZE)
    .allowUnknownOption()
    .action((file: string, args: string[], options: ExportOptions) =>
      exitWith(exportFile(file, args, options)),
    );
};
