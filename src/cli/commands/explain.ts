import {
  Explain,
  parseCommandLine,
  reportFailure,
  runProgram,
  UsageError,
} from "../../../runtime/public/run.ts";
import { programOf } from "../../program-function.ts";
import { compileAndReport } from "../sources.ts";
import { type CommandDefinition, NO_OPTIMIZE } from "./command.ts";

/** Takes the options of `run`, since the threads and `--solver` decide which subsolvers search. */
function explain(words: readonly string[]): number {
  const { options, args } = parseCommandLine(words);
  const [file, ...rest] = args;
  if (file === undefined || file.startsWith("-"))
    throw new UsageError("explain needs a file as its first argument.");
  if (options.json !== undefined || options.report !== undefined)
    throw new UsageError("explain does not search, so it has no result for --json or --report.");
  const compiled = compileAndReport(file, { optimize: options.optimize });
  if (!compiled) return 1;
  const program = programOf(compiled);
  return reportFailure(runProgram(program, { options, args: rest, diversion: new Explain(program) }));
}

export const defineExplain: CommandDefinition = (lspc, exitWith) => {
  lspc
    .command("explain")
    .description("tell by source line what the solver makes of a model, instead of solving it")
    .argument("<file>")
    .argument("[arguments...]", "name=value sets a global; anything after -- goes to the program")
    .option("--threads <n>", "as for a run on so many threads")
    .option("--solver <names>", "as for a run with only these subsolvers")
    .option(...NO_OPTIMIZE)
    .allowUnknownOption()
    // The words as given, so that they are read exactly as `run` reads them.
    .action(() => exitWith(explain(lspc.args.slice(1))));
};
