import { type CommandLine, reportFailure, runProgram } from "../../runtime/public/run.ts";
import { programOf } from "../program-function.ts";
import { compileAndReport } from "./sources.ts";

export function run(file: string, commandLine: CommandLine): number {
  const compiled = compileAndReport(file, { optimize: commandLine.options.optimize });
  if (!compiled) return 1;
  return reportFailure(runProgram(programOf(compiled), commandLine));
}
