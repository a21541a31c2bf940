import { readFileSync } from "node:fs";
import { decode, findCharset, reasonFor } from "../../runtime/public/run.ts";
import { HEADER } from "../ast/recognize.ts";
import { type Diagnostic, Reporter, SourceFile } from "../diagnostics/index.ts";

/** Gives a file's bytes, or nothing if it does not exist. */
export type ReadFile = (path: string) => Uint8Array | undefined;

const HEADER_BYTES = 1024;

export function readFromDisk(path: string): Uint8Array | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" || code === "ENOTDIR") return undefined;
    throw error;
  }
}

export function unreadable(path: string, reason: string): Diagnostic {
  const reporter = new Reporter(new SourceFile(path, ""));
  reporter.report("unreadable-file", { start: 0, end: 0 }, `Cannot read '${path}': ${reason}.`);
  return reporter.diagnostics[0];
}

export function readSource(path: string, readFile: ReadFile): SourceFile | Diagnostic | undefined {
  try {
    const bytes = readFile(path);
    return bytes && decodeSource(path, bytes);
  } catch (error) {
    return unreadable(path, reasonFor(error));
  }
}

function decodeSource(path: string, bytes: Uint8Array): SourceFile | Diagnostic {
  const start = Buffer.from(bytes.subarray(0, HEADER_BYTES)).toString("latin1");
  const [header, charset] = HEADER.exec(start) ?? [""];
  let reason = `There is no character set named '${charset}'.`;
  try {
    if (charset === undefined || findCharset(charset)) return new SourceFile(path, decode(bytes, charset));
  } catch (error) {
    reason = `The file does not match its encoding: ${reasonFor(error)}.`;
  }
  const reporter = new Reporter(new SourceFile(path, charset === undefined ? "" : header));
  const offset = charset === undefined ? 0 : header.lastIndexOf(charset);
  reporter.report("encoding", { start: offset, end: offset + (charset?.length ?? 0) }, reason);
  return reporter.diagnostics[0];
}
