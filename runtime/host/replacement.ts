/** Gives a file new content, and keeps the rest of it: its permissions, its owner and the links to it. */
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fstatSync,
  ftruncateSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
  writeSync,
} from "node:fs";
import { basename, dirname, isAbsolute, join, sep } from "node:path";
import { systemCode } from "./errors.ts";

/** The links in these folders stand for open descriptors, as /dev/stdout does. */
const DESCRIPTOR_FOLDER = /^\/(dev(\/fd)?|proc\/.*\/fd)$/;
/** A closed folder, another user's file, a mounted file or a long name: only writing in place can work. */
const NO_SUBSTITUTE = ["EACCES", "EPERM", "EROFS", "EBUSY", "EXDEV", "EINVAL", "ENOTSUP", "ENAMETOOLONG"];
const PERMISSION_BITS = 0o7777;
const OWNER_ONLY = 0o600;

const isLink = (path: string): boolean =>
  lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;

/** The file that symbolic links lead to, which need not exist yet. */
export function followLinks(path: string): string {
  // Throws for a circle of links.
  statSync(path, { throwIfNoEntry: false });
  let target = path;
  while (isLink(target)) {
    const folder = realpathSync.native(dirname(target));
    if (DESCRIPTOR_FOLDER.test(folder)) break;
    const next = readlinkSync(target);
    // `join` would cancel a ".." against a folder that is itself a link.
    target = isAbsolute(next) ? next : folder + sep + next;
  }
  return target;
}

export function draftPathFor(path: string, folder = dirname(path)): string {
  return join(folder, `.${basename(path)}.${process.pid}.tmp`);
}

export function replaceFile(path: string, bytes: Uint8Array): void {
  const target = followLinks(path);
  const old = lstatSync(target, { throwIfNoEntry: false });
  if (old === undefined) {
    mkdirSync(dirname(target), { recursive: true });
    substitute(target, bytes);
  } else if (!old.isFile()) writeFileSync(target, bytes);
  else {
    // A rename would get round the protection of a read-only file.
    accessSync(target, constants.W_OK);
    // It would also leave the file's other names with the old content.
    if (old.nlink > 1 || !trySubstitute(target, bytes, old)) overwrite(target, bytes);
  }
}

function trySubstitute(path: string, bytes: Uint8Array, old: Stats): boolean {
  try {
    substitute(path, bytes, old);
    return true;
  } catch (error) {
    if (NO_SUBSTITUTE.includes(systemCode(error) ?? "")) return false;
    throw error;
  }
}

/** Renames a finished draft, so that readers see the old content or the new, never a part. */
function substitute(path: string, bytes: Uint8Array, old?: Stats): void {
  const draft = draftPathFor(path, realpathSync.native(dirname(path)));
  try {
    rmSync(draft, { force: true });
    withDescriptor(openSync(draft, "wx", old && OWNER_ONLY), (descriptor) => {
      writeFileSync(descriptor, bytes);
      if (old === undefined) return;
      const { uid, gid } = fstatSync(descriptor);
      if (uid !== old.uid || gid !== old.gid) fchownSync(descriptor, old.uid, old.gid);
      fchmodSync(descriptor, old.mode & PERMISSION_BITS);
    });
    renameSync(draft, path);
  } finally {
    if (existsSync(draft)) rmSync(draft);
  }
}

/** The file grows first, so that a full disk shows while the old content is still whole. */
function overwrite(path: string, bytes: Uint8Array): void {
  withDescriptor(openSync(path, constants.O_WRONLY), (descriptor) => {
    const writeRange = (start: number, end: number): void => {
      for (let at = start; at < end; ) at += writeSync(descriptor, bytes, at, end - at, at);
    };
    const { size } = fstatSync(descriptor);
    try {
      writeRange(size, bytes.length);
    } catch (error) {
      ftruncateSync(descriptor, size);
      throw error;
    }
    writeRange(0, Math.min(size, bytes.length));
    ftruncateSync(descriptor, bytes.length);
  });
}

function withDescriptor(descriptor: number, use: (descriptor: number) => void): void {
  try {
    use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
