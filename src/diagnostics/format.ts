import { formatNotice } from "../../runtime/public/vocabulary.ts";
import type { Diagnostic } from "./reporter.ts";
import type { Position } from "./source-file.ts";

/** Shows a diagnostic, with its code frame, exactly as runtime errors are shown. */
export function formatDiagnostic({ file, line, column, end, sourceLine, ...notice }: Diagnostic): string {
  const length = end.line === line ? end.column - column : sourceLine.length;
  return formatNotice({ ...notice, position: { file, line, column, lineText: sourceLine }, length }).join(
    "\n",
  );
}

/** A diagnostic as editors and other programs get it. */
export interface PlainDiagnostic {
  readonly file: string;
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  /** Lines and columns count from 1, columns in UTF-16 units. `end` is excluded. */
  readonly range: { readonly start: Position; readonly end: Position };
}

export function toPlainDiagnostic(diagnostic: Diagnostic): PlainDiagnostic {
  const { file, severity, code, message, hint, line, column, end } = diagnostic;
  return { file, severity, code, message, ...(hint && { hint }), range: { start: { line, column }, end } };
}
