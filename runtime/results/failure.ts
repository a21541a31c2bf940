import type { StackFrame, Trace } from "../host/call-stack.ts";
import { HostError, messageOf } from "../host/errors.ts";
import { stderr } from "../host/output.ts";
import type { SourcePosition } from "../host/source-map.ts";
import { UsageError } from "../stdlib/session/options.ts";
import { toLspError } from "../values/index.ts";
import { formatNotice, harmless } from "./code-frame.ts";

/** Why a run or a compilation did not succeed. */
export interface Failure {
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly position?: SourcePosition;
  /** The calls that led to the position, innermost first. */
  readonly stack?: readonly StackFrame[];
}

const WRONG_CALL = "usage";

export function failureOf(error: unknown, trace?: Trace): Failure {
  if (error instanceof UsageError) return { code: WRONG_CALL, message: error.message };
  if (error instanceof HostError) {
    // Writes are buffered, so the statement that meets a full disk is an arbitrary one.
    return { code: error.code, message: error.message, ...(error.code === "write-failed" ? {} : trace) };
  }
  const fault = toLspError(error);
  if (fault) return { code: fault.code, message: fault.message, hint: fault.hint, ...trace };
  return {
    code: "internal",
    message: messageOf(error),
    hint: "This is a fault in lspc, not in the program.",
    ...trace,
  };
}

function stackLines(stack: readonly StackFrame[]): string[] {
  const width = stack.reduce((widest, { name }) => Math.max(widest, name.length), 0);
  const lines = stack.flatMap(({ name, file, line, column, omittedAfter }) => [
    `    ${name.padEnd(width)}  ${harmless(file)}:${line}:${column}`,
    ...(omittedAfter ? [`    ... ${omittedAfter} more ${omittedAfter === 1 ? "call" : "calls"}`] : []),
  ]);
  return ["  call stack:", ...lines];
}

export function formatFailure({ stack, ...notice }: Failure): string {
  if (notice.code === WRONG_CALL) return `lspc: ${notice.message}`;
  return [...formatNotice({ severity: "error", ...notice }), ...(stack ? stackLines(stack) : [])].join("\n");
}

export function exitStatusOf(failure: Failure | undefined): number {
  if (!failure) return 0;
  return failure.code === WRONG_CALL ? 2 : 1;
}

/** Prints the failure, if there is one, and gives the exit status. */
export function reportFailure(failure: Failure | undefined): number {
  try {
    if (failure) stderr.write(`${formatFailure(failure)}\n`);
  } catch {
    // With standard error gone too, the status is all that can be told.
  }
  return exitStatusOf(failure);
}
