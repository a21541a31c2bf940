import type { Call, Fault } from "../../runtime/embed/protocol.ts";
import type { Compiled, Diagnostic } from "./api.ts";

export interface SourceInput {
  readonly file: string;
  readonly source?: string;
}

/** Without a `call`, the program is only compiled. */
export type LibraryJob =
  | { readonly input: SourceInput; readonly call?: Call }
  | { readonly compiled: Pick<Compiled, "code" | "map">; readonly call: Call };

/** Why a program that did not compile cannot run. */
export function firstError(diagnostics: readonly Diagnostic[]): Fault {
  const { code, message, hint, file, range } =
    diagnostics.find(({ severity }) => severity === "error") ?? diagnostics[0];
  return { code, message, hint, position: { file, ...range.start } };
}
