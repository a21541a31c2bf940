import { readFileSync } from "node:fs";
import { readSome, STDIN } from "./descriptors.ts";
import { decode, encodingDoubt, markedCharset, withoutEndMark } from "./encoding.ts";
import { HostError, reasonFor } from "./errors.ts";
import { flushOutputs, stderr, stdout } from "./output.ts";
import { replaceFile } from "./replacement.ts";

const INPUT_CHUNK_BYTES = 1 << 16;
const LINE_FEED = 0x0a;

function reading<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    const code = error instanceof HostError ? error.code : "file-access";
    throw new HostError(code, `Cannot read '${path}': ${reasonFor(error)}.`);
  }
}

export function readBytes(path: string): Buffer {
  // The program may be reading back a file that it wrote and never closed.
  flushOutputs();
  return reading(path, () => readFileSync(path));
}

export function readText(path: string, charset?: string): string {
  const bytes = readBytes(path);
  const text = reading(path, () => decode(bytes, charset));
  if (charset === undefined)
    warnOfDoubt(bytes, `'${path}'`, "Save it as UTF-8, or name its charset after the path.");
  return withoutEndMark(text);
}

function warnOfDoubt(bytes: Buffer, name: string, fix: string): void {
  const doubt = encodingDoubt(bytes);
  if (doubt) stderr.write(`lspc: warning: ${name} is read as Windows-1252, but ${doubt}. ${fix}\n`);
}

/** The next whole lines of standard input, as soon as there are any; empty at its end. */
export function readInputLines(): string {
  stdout.flush();
  return reading("standard input", () => {
    const chunks: Buffer[] = [];
    const scratch = Buffer.allocUnsafe(INPUT_CHUNK_BYTES);
    for (let size = readSome(STDIN, scratch); size > 0; size = readSome(STDIN, scratch)) {
      chunks.push(Buffer.from(scratch.subarray(0, size)));
      // Only the first bytes carry the mark, so marked input is decoded in one go.
      if (scratch[size - 1] === LINE_FEED && !markedCharset(chunks[0])) break;
    }
    const bytes = Buffer.concat(chunks);
    warnOfDoubt(bytes, "Standard input", "Send it as UTF-8.");
    // Unless the input has ended, this is a batch of whole lines, and any Ctrl-Z in it is text.
    return bytes.at(-1) === LINE_FEED && !markedCharset(bytes)
      ? decode(bytes)
      : withoutEndMark(decode(bytes));
  });
}

/** A failure leaves the old content whole. Missing folders are created. */
export function writeFileAtomically(path: string, data: string | Uint8Array): void {
  flushOutputs();
  try {
    replaceFile(path, typeof data === "string" ? Buffer.from(data) : data);
  } catch (error) {
    throw new HostError("write-failed", `Cannot write to '${path}': ${reasonFor(error)}.`);
  }
}
