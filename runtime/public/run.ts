/** What the compiler and its commands need to run, build and export programs. */
export type { StackFrame } from "../host/call-stack.ts";
export { cacheOfPiece } from "../host/code-cache.ts";
export { checkWritable, destinationOf, namesSource } from "../host/destinations.ts";
export { decode, findCharset } from "../host/encoding.ts";
export { reasonFor } from "../host/errors.ts";
export { readBytes, writeFileAtomically } from "../host/files.ts";
export { closeOutputs, stderr, stdout } from "../host/output.ts";
export { ASSETS, PACKAGES, pieceOfPackage } from "../host/packages.ts";
export { BOOT, currentPieces, packPiece } from "../host/pieces.ts";
export type { Program } from "../host/program.ts";
export {
  INLINE_MAP,
  MAP_COMMENT,
  type NamedStretch,
  PROLOGUE_LINES,
  type SourceMapData,
} from "../host/source-map.ts";
export { serveSupervisor } from "../host/supervised.ts";
export { Explain } from "../program/explain.ts";
export { runProgram } from "../program/run.ts";
export { exitStatusOf, type Failure, failureOf, formatFailure, reportFailure } from "../results/failure.ts";
export { Export } from "../stdlib/export/index.ts";
export { refusedModules } from "../stdlib/modules.ts";
export { type CommandLine, parseCommandLine, UsageError } from "../stdlib/session/options.ts";
