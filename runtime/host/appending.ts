import { closeSync, openSync, readSync, statSync } from "node:fs";
import { charsetToContinue } from "./encoding.ts";

/** Programs reopen a log for each line, so only its two ends are read. */
const SAMPLE_BYTES = 1 << 16;
const LINE_FEED = 0x0a;

/** The charset in which added text will read back together with what the file holds. Nothing if it holds none. */
export function charsetOfExisting(path: string, declared: string | undefined): string | undefined {
  let descriptor: number | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile() || stats.size === 0) return undefined;
    const file = openSync(path, "r");
    descriptor = file;
    const read = (start: number, length: number): Buffer => {
      const bytes = Buffer.allocUnsafe(length);
      return bytes.subarray(0, readSync(file, bytes, 0, length, start));
    };
    if (stats.size <= 2 * SAMPLE_BYTES) return charsetToContinue(read(0, stats.size), declared);
    const [head, tail] = [read(0, SAMPLE_BYTES), read(stats.size - SAMPLE_BYTES, SAMPLE_BYTES)];
    // Characters that the cuts may have split are blanked out.
    head.fill(LINE_FEED, Math.max(4, head.findLastIndex((byte) => byte < 0x80) + 1));
    tail.fill(
      LINE_FEED,
      0,
      Math.max(
        0,
        tail.findIndex((byte) => byte < 0x80 || byte >= 0xc0),
      ),
    );
    return charsetToContinue(Buffer.concat([head, tail]), declared);
  } catch {
    // A file may be missing, or writable but not readable. Opening it for writing reports any real fault.
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
