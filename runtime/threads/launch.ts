/** What the main thread loads: little, because the program's thread cannot start before it. */
import { fileURLToPath } from "node:url";
import { supervise } from "../host/supervisor.ts";

export interface BundleJob {
  /** The built file, whose last line leads to the source map. */
  readonly file: string;
  /** The text of its program function. */
  readonly program: string;
  /** The function itself, when it runs on the thread that loaded it. */
  readonly loaded?: ProgramFunction;
  readonly args: readonly string[];
}

type ProgramFunction = (runtime: never) => unknown;

/** A built file may be CommonJS or an ES module, and no syntax for its own path is legal in both. */
function fileThatCalled(callee: (...args: never[]) => void): string {
  const { prepareStackTrace } = Error;
  const probe = { stack: [] as NodeJS.CallSite[] };
  Error.prepareStackTrace = (_, sites) => sites;
  Error.captureStackTrace(probe, callee);
  const file = probe.stack[0].getFileName() as string;
  Error.prepareStackTrace = prepareStackTrace;
  return file.startsWith("file:") ? fileURLToPath(file) : file;
}

/** The runtime is in `folder` or, without one, packed in the built file. */
function launchBuilt(file: string, program: ProgramFunction, folder?: string): void {
  const job: BundleJob = { file, program: program.toString(), args: process.argv.slice(2) };
  const pieces = { kind: folder ? "folder" : "packed", path: folder ?? file } as const;
  supervise(pieces, "program-thread.cjs", job, { loaded: program });
}

export function launch(program: ProgramFunction): void {
  launchBuilt(fileThatCalled(launch), program, __dirname);
}

export function launchStandalone(program: ProgramFunction): void {
  launchBuilt(fileThatCalled(launchStandalone), program);
}

/** Runs the `lspc` command. The compiler too needs the large stack of the program's thread. */
export function launchCommand(folder: string): void {
  supervise({ kind: "folder", path: folder }, "command-thread.cjs", process.argv.slice(2));
}
