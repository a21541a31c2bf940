import { closeOutputs } from "../host/output.ts";
import { loadProgram, type Program, traceError } from "../host/program.ts";
import { isDebugged } from "../host/supervised.ts";
import type { Solution } from "../model/index.ts";
import { type Failure, failureOf, reportFailure } from "../results/failure.ts";
import type { Progress, SearchRecord } from "../solver/index.ts";
import { type CommandLine, parseCommandLine } from "../stdlib/session/options.ts";
import { beginSession, type Diversion } from "../stdlib/session/session.ts";
import { settleWorkbooks } from "../stdlib/xlsx/unsaved.ts";
import type { Module, Value } from "../values/index.ts";
import * as runtime from "./intrinsics.ts";
import { LifeCycle } from "./life-cycle.ts";
import { ResultFiles } from "./result-files.ts";

/** How the library takes part in a run. What these throw is a failure of the run. */
export interface Embedding {
  globalsFor(main: Module): ReadonlyMap<string, Value>;
  onProgress?(progress: Progress): void;
  onSolved(main: Module, solution: Solution, record: SearchRecord): void;
  onEnd(main: Module): void;
}

/** Runs a program to its end, and gives what went wrong, if anything. Its output is written in any case. */
export function runProgram(
  program: Program,
  { options, args, diversion }: CommandLine & { diversion?: Diversion },
  embedding?: Embedding,
): Failure | undefined {
  const files = new ResultFiles(program, options);
  let lifeCycle: LifeCycle | undefined;
  let failure: Failure | undefined;

  const attempt = (step: () => void): void => {
    try {
      step();
    } catch (error) {
      failure ??= failureOf(error, traceError(error, program, lifeCycle?.current));
    }
  };

  attempt(() => {
    files.checkPaths();
    const main = (loadProgram(program) as (entry: typeof runtime) => Module)(runtime);
    beginSession({
      options,
      diversion,
      hearsCtrlC: !embedding && !isDebugged(),
      onProgress: embedding?.onProgress,
      onSolved: (solution, statistics) => {
        embedding?.onSolved(main, solution, statistics);
        files.record(main, solution, statistics);
      },
    });
    lifeCycle = new LifeCycle(main);
    const runLifeCycle = (): void => lifeCycle?.run(args, embedding?.globalsFor(main));
    if (diversion) diversion.run(main, runLifeCycle);
    else runLifeCycle();
    embedding?.onEnd(main);
  });
  attempt(settleWorkbooks);
  attempt(closeOutputs);
  attempt(() => files.write(failure));
  return failure;
}

/** Runs a built program as a command, and gives its exit status. */
export function runCommandLine(program: Program, words: readonly string[]): number {
  try {
    return reportFailure(runProgram(program, parseCommandLine(words)));
  } catch (error) {
    return reportFailure(failureOf(error));
  }
}
