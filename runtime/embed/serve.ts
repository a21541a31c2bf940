/** The program's thread, when it runs for the library. */
import { parentPort } from "node:worker_threads";
import { STDOUT, writeAll } from "../host/descriptors.ts";
import { stdout } from "../host/output.ts";
import type { Program } from "../host/program.ts";
import { type Embedding, runProgram } from "../program/run.ts";
import type { Failure } from "../results/failure.ts";
import { resultOf } from "../results/result.ts";
import type { Progress } from "../solver/index.ts";
import { UsageError } from "../stdlib/session/options.ts";
import type { LspMap } from "../values/index.ts";
import type { Answer, Call, Fault, FromThread } from "./protocol.ts";
import { fromData, toData } from "./values.ts";

const post = (message: FromThread): void => parentPort?.postMessage(message);

/** Gives the thread's exit status, which says nothing here. */
export function postAnswer(answer: Answer): number {
  post({ answer });
  return 0;
}

function postProgress({ status, objectives, iterations, seconds }: Progress): void {
  const finite = (number: number): number | null => (Number.isFinite(number) ? number + 0 : null);
  const known = objectives.map(({ value, bound }) => ({ value: finite(value), bound: finite(bound) }));
  post({ progress: { status, objectives: known, iterations, seconds } });
}

function faultOf({ code, message, hint, position, stack = [] }: Failure): Fault {
  return {
    code,
    message,
    hint,
    position: position && { file: position.file, line: position.line, column: position.column },
    lspStack: [...stack],
  };
}

export function answerCall(program: Program, call: Call): Answer {
  let value: unknown;
  const embedding: Embedding = {
    globalsFor(main) {
      // Found out now, not after an hour's search.
      const unknown = call.read.find((name) => !main.declares(name) && !call.globals.has(name));
      if (unknown !== undefined) throw new UsageError(`The program has no global '${unknown}' to read.`);
      const made = new Map<object, LspMap>();
      return new Map([...call.globals].map(([name, data]) => [name, fromData(data, made)]));
    },
    onProgress: call.wantsProgress ? postProgress : undefined,
    onSolved(...solved) {
      // Sent at once, so that it outlives a program that then runs out of memory.
      const { status, objectives, iterations, seconds, values } = resultOf(...solved);
      post({ solved: JSON.stringify({ status, objectives, iterations, seconds, values }) });
    },
    onEnd(main) {
      value = toData(call.read.map((name) => [name, main.get(name)]));
    },
  };
  if (call.streamsOutput) stdout.redirect((text) => writeAll(STDOUT, Buffer.from(text)));
  const failure = runProgram(program, call, embedding);
  return { value, fault: failure && faultOf(failure) };
}
