/** Synchronous, buffered output to files and to the standard streams. */
import { closeSync, constants, fstatSync, openSync } from "node:fs";
import { charsetOfExisting } from "./appending.ts";
import { STDERR, STDOUT, writeAll } from "./descriptors.ts";
import { encode, UTF_8 } from "./encoding.ts";
import { HostError, reasonFor } from "./errors.ts";
import { SLOT_BYTES, SLOT_COUNT, WriteBuffers } from "./write-buffers.ts";

export interface Output {
  write(text: string): void;
  flush(): void;
  close(): void;
}

const MAX_BYTES_PER_UNIT = 3;
const SHORT_TEXT = 32;
const NO_SLOT = -1;

let buffers = new WriteBuffers();

abstract class BufferedOutput implements Output {
  protected slot = NO_SLOT;

  constructor(protected readonly label: string) {}

  abstract close(): void;

  write(text: string): void {
    const room = SLOT_BYTES - buffers.lengths[this.slot];
    if (text.length * MAX_BYTES_PER_UNIT > room) {
      this.writeBytes(Buffer.from(text));
      return;
    }
    const end = this.slot * SLOT_BYTES + buffers.lengths[this.slot];
    buffers.lengths[this.slot] += copyAscii(text, end) ? text.length : buffers.bytes.write(text, end, room);
  }

  flush(): void {
    if (this.slot !== NO_SLOT) this.guarded(() => buffers.flush(this.slot));
  }

  protected writeBytes(bytes: Uint8Array): void {
    if (bytes.length > SLOT_BYTES - buffers.lengths[this.slot]) this.flush();
    if (bytes.length > SLOT_BYTES) {
      this.guarded(() => writeAll(buffers.descriptors[this.slot], bytes));
      return;
    }
    buffers.bytes.set(bytes, this.slot * SLOT_BYTES + buffers.lengths[this.slot]);
    buffers.lengths[this.slot] += bytes.length;
  }

  protected guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw new HostError("write-failed", `Cannot write to ${this.label}: ${reasonFor(error)}.`);
    }
  }
}

/** For a few characters, a loop beats the call into Node's encoder. */
function copyAscii(text: string, offset: number): boolean {
  if (text.length > SHORT_TEXT) return false;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code > 0x7f) return false;
    buffers.bytes[offset + i] = code;
  }
  return true;
}

class StandardOutput extends BufferedOutput {
  private sink: ((text: string) => void) | undefined;
  private isEager: boolean | undefined;
  private latestText = "\n";
  private goesAfter: Output | undefined;

  constructor(
    label: string,
    private readonly descriptor: number,
  ) {
    super(label);
    this.slot = descriptor - STDOUT;
  }

  get isRedirected(): boolean {
    return this.sink !== undefined;
  }

  get isMidLine(): boolean {
    return !this.latestText.endsWith("\n");
  }

  /** Hands the text to `sink` instead of the process's stream. */
  redirect(sink: ((text: string) => void) | undefined): void {
    this.sink = sink;
  }

  flushEachWrite(): void {
    this.isEager = true;
  }

  override write(text: string): void {
    if (this.sink) {
      this.sink(text);
      return;
    }
    // Both streams often go to one place, where they must keep their order.
    if (this === stderr) {
      flushIfPossible(stdout);
      stdout.latestText = "\n";
    } else if (this.goesAfter) {
      flushIfPossible(this.goesAfter);
      this.goesAfter = undefined;
    }
    if (text !== "") this.latestText = text;
    this.isEager ??= this === stderr || fstatSync(this.descriptor).isCharacterDevice();
    buffers.descriptors[this.slot] = this.descriptor;
    super.write(text);
    if (this.isEager) this.flush();
  }

  /** `undo` waits in the buffer, so it precedes whatever comes next, even the rescue of a killed program. */
  writeTransient(text: string, undo: string): void {
    this.write(text);
    super.write(undo);
    this.latestText = "\n";
  }

  /** What `other` holds goes out before the next text of this stream. */
  yieldTo(other: Output): void {
    this.goesAfter = other;
  }

  close(): void {
    this.flush();
  }
}

export const stdout = new StandardOutput("standard output", STDOUT);
export const stderr = new StandardOutput("standard error", STDERR);

/** A failure met on another stream's behalf, kept until the run can report it. */
let postponedFailure: unknown;

function flushIfPossible(output: Output): void {
  try {
    output.flush();
  } catch (error) {
    postponedFailure ??= error;
  }
}

/** Files that hold a slot and a descriptor, oldest first. */
const activeFiles = new Set<FileOutput>();
const freeSlots = Array.from({ length: SLOT_COUNT - 2 }, (_, index) => index + 2);

/**
 * Programs rarely close their files. When slots run out the oldest file gives up its own, with its
 * descriptor, and takes another if it is ever written to again.
 */
class FileOutput extends BufferedOutput {
  constructor(
    private readonly path: string,
    private readonly charset: string,
    append: boolean,
  ) {
    super(`'${path}'`);
    this.open(append ? 0 : constants.O_TRUNC);
    if (charset === "utf-16" && fstatSync(buffers.descriptors[this.slot]).size === 0) this.write("\ufeff");
  }

  override write(text: string): void {
    if (this.slot === NO_SLOT) this.open(0);
    if (this.charset === UTF_8) super.write(text);
    else this.writeBytes(encode(text, this.charset === "utf-16" ? "utf-16le" : this.charset));
  }

  close(): void {
    if (this.slot === NO_SLOT) return;
    const { slot } = this;
    try {
      this.flush();
    } finally {
      this.slot = NO_SLOT;
      freeSlots.push(slot);
      activeFiles.delete(this);
      this.guarded(() => closeSync(buffers.descriptors[slot]));
    }
  }

  private open(extraFlags: number): void {
    const [oldest] = activeFiles;
    if (freeSlots.length === 0) oldest.close();
    let descriptor: number;
    try {
      descriptor = openSync(
        this.path,
        constants.O_WRONLY | constants.O_CREAT | constants.O_APPEND | extraFlags,
      );
    } catch (error) {
      throw new HostError("file-access", `Cannot open ${this.label} for writing: ${reasonFor(error)}.`);
    }
    this.slot = freeSlots.pop() as number;
    buffers.descriptors[this.slot] = descriptor;
    activeFiles.add(this);
  }
}

export function openOutput(path: string, options: { append?: boolean; charset?: string } = {}): Output {
  flushOutputs();
  const { append = false, charset } = options;
  const existing = append ? charsetOfExisting(path, charset) : undefined;
  return new FileOutput(path, existing ?? charset ?? UTF_8, append);
}

export function flushOutputs(): void {
  for (const file of activeFiles) file.flush();
  stdout.flush();
}

/** Closes every file, even if some fail, and throws the first failure. */
export function closeOutputs(): void {
  for (const output of [...activeFiles, stdout]) {
    try {
      output.close();
    } catch (error) {
      postponedFailure ??= error;
    }
  }
  const failure = postponedFailure;
  postponedFailure = undefined;
  if (failure) throw failure;
}

/** To be called before anything is written. */
export function shareWriteBuffers(memory: SharedArrayBuffer): void {
  buffers = new WriteBuffers(memory);
}
