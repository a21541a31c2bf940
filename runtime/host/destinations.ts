/** What can be known about a file before it is written. */
import { accessSync, constants, existsSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { HostError, reasonFor } from "./errors.ts";
import { draftPathFor, followLinks } from "./replacement.ts";

/** Where the content written to `path` will lie. */
export function destinationOf(path: string): string {
  try {
    return followLinks(path);
  } catch {
    // Writing will report the fault.
    return path;
  }
}

/** Tells files apart whatever links or letter case lead to them. */
function identityOf(path: string): string {
  if (!existsSync(path)) return resolve(destinationOf(path));
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

export function isSameFile(path: string, other: string): boolean {
  return identityOf(path) === identityOf(other);
}

/** The sources are asked for only when there is a file to lose. */
export function namesSource(path: string, sources: () => readonly (string | null | undefined)[]): boolean {
  if (/\.(lsp|hxm|lapis)$/i.test(path)) return true;
  return existsSync(path) && sources().some((source) => source && isSameFile(source, path));
}

/** Throws what `writeFileAtomically` would, as far as can be told, and leaves nothing behind. */
export function checkWritable(path: string): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || /[\\/]$/.test(path)) throw new Error("it is a folder");
    if (existing) {
      accessSync(path, constants.W_OK);
      return;
    }
    let folder = dirname(resolve(followLinks(path)));
    while (!existsSync(folder) && folder !== dirname(folder)) folder = dirname(folder);
    // Permissions alone do not tell: they mean nothing to root, and a name may be too long.
    const probe = draftPathFor(path, folder);
    writeFileSync(probe, "");
    rmSync(probe);
  } catch (error) {
    throw new HostError("write-failed", `Cannot write to '${path}': ${reasonFor(error)}.`);
  }
}
