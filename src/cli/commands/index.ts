import { Command, CommanderError } from "commander";
import { version } from "../../../package.json";
import { stderr, stdout } from "../../../runtime/public/run.ts";
import { defineBuild } from "./build.ts";
import { defineCheck } from "./check.ts";
import { defineEmit } from "./emit.ts";
import { defineExplain } from "./explain.ts";
import { defineExport } from "./export.ts";
import { defineRun } from "./run.ts";

const WRONG_CALL = 2;
const DEFINITIONS = [defineRun, defineBuild, defineEmit, defineCheck, defineExplain, defineExport];

/** Handles every call except a well-formed `run`, and gives the exit status. */
export function execute(words: readonly string[]): number {
  let status = 0;
  const exitWith = (code: number): void => {
    status = code;
  };
  const lspc = new Command("lspc")
    .description("Compile and solve LSP and HXM models.")
    .usage("[run] <file> [name=value ...] [options]\n       lspc <command> ...")
    .version(version)
    .exitOverride()
    .configureOutput({ writeOut: (text) => stdout.write(text), writeErr: (text) => stderr.write(text) });
  for (const define of DEFINITIONS) define(lspc, exitWith);

  try {
    lspc.parse(words, { from: "user" });
    return status;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? 0 : WRONG_CALL;
  }
}
