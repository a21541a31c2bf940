/** The thread in which a built program runs. */
import type { Call } from "../embed/protocol.ts";
import { answerCall, postAnswer } from "../embed/serve.ts";
import { readSourceMap } from "../host/source-map.ts";
import { serveSupervisor } from "../host/supervised.ts";
import { runCommandLine } from "../program/run.ts";
import type { BundleJob } from "./launch.ts";

void serveSupervisor(({ file, program: text, loaded, args, call }: BundleJob & { call?: Call }) => {
  const program = { text, file, loaded, sourceMap: () => readSourceMap(file) };
  return call ? postAnswer(answerCall(program, call)) : runCommandLine(program, args);
});
