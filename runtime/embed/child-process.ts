/** The host's end of one child process. When the promise settles, the process and its pipes are gone. */
import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import type { Readable } from "node:stream";
import { reasonFor } from "../host/errors.ts";
import { readPiece } from "../host/pieces.ts";
import type { RunOptions } from "./api.ts";
import { Callbacks } from "./callbacks.ts";
import { errorOf } from "./errors.ts";
import { CHILD, type Ending, type Fault, type Start, type ToChild, type ToClient } from "./protocol.ts";

const DEFAULT_GRACE_SECONDS = 5;
/** Beyond the grace period, for a child that cannot even write out its buffers. */
const PATIENCE_SECONDS = 3;
/** Timers overflow at 24 days. */
const LONGEST_GRACE_SECONDS = 2e6;
/** A program that prints for ever must not fill the host's memory. */
const MOST_CHARACTERS = 2 ** 26;

export interface Finished extends Ending {
  readonly output: string;
  readonly log: string;
  readonly aborted: boolean;
}

let childScript: Buffer | undefined;

/** The host's preloads, debugger port, colours and `--watch` are not meant for the child. */
function childEnvironment(): NodeJS.ProcessEnv {
  const { NODE_OPTIONS, FORCE_COLOR, WATCH_REPORT_DEPENDENCIES, ...environment } = process.env;
  return { ...environment, ELECTRON_RUN_AS_NODE: "1" };
}

function startFault(error: unknown, cwd: string | undefined): Fault {
  if (cwd !== undefined && !existsSync(`${cwd}/.`))
    return { code: "usage", message: `The option 'cwd' needs a folder, and there is none at '${cwd}'.` };
  return { code: "process-failed", message: `Cannot start a process for the program: ${reasonFor(error)}.` };
}

export function callChild(start: Start, options: RunOptions): Promise<Finished> {
  const { signal, cwd, memoryLimit, gracePeriod = DEFAULT_GRACE_SECONDS } = options;
  signal?.throwIfAborted();
  childScript ??= readPiece(start.pieces, CHILD);
  const flags = memoryLimit === undefined ? [] : [`--max-old-space-size=${memoryLimit}`];
  let child: ReturnType<typeof spawn>;
  try {
    // The script comes on standard input, since a standalone build has no file for it. The last word is for `ps`.
    child = spawn(process.execPath, [...flags, "-", "lspc"], {
      cwd,
      env: childEnvironment(),
      stdio: ["pipe", "pipe", "pipe", "ipc"],
      serialization: "advanced",
      windowsHide: true,
    });
  } catch (error) {
    throw errorOf(startFault(error, cwd));
  }
  if (child.pid === undefined)
    return new Promise((_, reject) => child.on("error", (error) => reject(errorOf(startFault(error, cwd)))));

  const texts = { output: "", log: "" };
  let ending: Ending | undefined;
  let fault: Fault | undefined;
  let aborted = false;
  let lastResort: NodeJS.Timeout | undefined;

  // A child that cannot be reached has ended, which `close` reports.
  const ignore = (): void => {};
  const send = (message: ToChild): unknown => child.send(message, ignore);
  const stop = (seconds: number): void => {
    send({ gracePeriod: seconds });
    clearTimeout(lastResort);
    lastResort = setTimeout(() => child.kill("SIGKILL"), 1000 * (seconds + PATIENCE_SECONDS));
  };
  const callbacks = new Callbacks(() => stop(0));
  const graceSeconds = Math.min(gracePeriod, LONGEST_GRACE_SECONDS);
  const abort = (): void => {
    if (ending || callbacks.failure || fault) return;
    aborted = true;
    stop(graceSeconds);
  };
  const listen = (stream: Readable | null, name: keyof typeof texts, option: "onOutput" | "onLog"): void => {
    stream?.setEncoding("utf8").on("data", (text: string) => {
      if (options[option]) callbacks.call(options[option], text);
      else if (texts[name].length < MOST_CHARACTERS) texts[name] += text;
      else if (!fault) {
        const message = `The program's ${name} is longer than ${MOST_CHARACTERS} characters.`;
        fault = { code: "too-large", message, hint: `Take it piece by piece, with '${option}'.` };
        stop(0);
      }
    });
  };

  listen(child.stdout, "output", "onOutput");
  listen(child.stderr, "log", "onLog");
  child.on("error", ignore).on("message", (message: ToClient) => {
    if ("progress" in message) return callbacks.call(options.onProgress, message.progress);
    ending = message.ending;
    // All is written by now. An orderly exit would wait for threads that may be blocked.
    child.kill("SIGKILL");
  });
  child.stdin?.on("error", ignore).end(childScript);
  try {
    send({ start, hasMemoryLimit: memoryLimit !== undefined });
  } catch (error) {
    fault = { code: "invalid-data", message: `Cannot hand the data over: ${reasonFor(error)}.` };
    child.kill("SIGKILL");
  }
  signal?.addEventListener("abort", abort);

  return new Promise((resolve, reject) => {
    child.on("close", async (status, killer) => {
      clearTimeout(lastResort);
      signal?.removeEventListener("abort", abort);
      await callbacks.finish(graceSeconds);
      if (callbacks.failure) return reject(callbacks.failure.error);
      if (aborted && !fault && (!ending || ending.isCutOff)) return reject(signal?.reason);
      const message = `The program's process ended with ${killer ?? `status ${status}`}.`;
      fault ??= ending ? ending.fault : { code: "process-failed", message };
      resolve({ ...ending, ...texts, fault, aborted });
    });
  });
}
