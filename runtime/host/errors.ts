export type HostErrorCode = "file-access" | "write-failed" | "encoding";

/** A fault of the machine or of a file, worded for the user. */
export class HostError extends Error {
  constructor(
    readonly code: HostErrorCode,
    message: string,
  ) {
    super(message);
  }
}

const REASONS: Readonly<Record<string, string>> = {
  EACCES: "permission denied",
  EDQUOT: "the disk quota is used up",
  EISDIR: "it is a folder",
  ELOOP: "its links form a circle",
  ENOENT: "no such file or folder",
  ENOSPC: "the disk is full",
  ENOTDIR: "part of the path is not a folder",
  EPERM: "permission denied",
  EPIPE: "the pipe was closed",
  EROFS: "the file system is read-only",
  ERR_FS_FILE_TOO_LARGE: "it is larger than 512 MB",
  ERR_INVALID_ARG_VALUE: "the path is not valid",
  ERR_STRING_TOO_LONG: "it is larger than 512 MB",
};

export function systemCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function messageOf(error: unknown): string {
  return (error as Error | undefined)?.message ?? String(error);
}

/** Why a system call failed, in plain words. */
export function reasonFor(error: unknown): string {
  return REASONS[systemCode(error) ?? ""] ?? messageOf(error);
}
