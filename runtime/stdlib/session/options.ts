import { SUBSOLVER_NAMES, type SubsolverName } from "../../solver/index.ts";

/** A wrong call of the command or of a built program. */
export class UsageError extends Error {}

/** What the command line imposes on every search, whatever the program sets. */
export interface RunOptions {
  timeLimit?: number;
  seed?: number;
  threads?: number;
  subsolvers?: readonly SubsolverName[];
  json?: string;
  report?: string;
  /** False asks for the plain lowering. */
  optimize?: boolean;
}

export interface CommandLine {
  readonly options: RunOptions;
  /** Everything else, in order. */
  readonly args: readonly string[];
}

function numberFor(flag: string, text: string, pattern: RegExp, expected: string): number {
  if (!pattern.test(text)) throw new UsageError(`${flag} needs ${expected}, not '${text}'.`);
  return Number(text);
}

const seconds = (flag: string, text: string): number =>
  numberFor(flag, text, /^(\d+\.?\d*|\.\d+)$/, "a number of seconds");
const count = (flag: string, text: string): number =>
  numberFor(flag, text, /^\d{1,15}$/, "a whole number, 0 or more");

function subsolversIn(flag: string, text: string): SubsolverName[] {
  return text.split(",").map((word) => {
    const name = SUBSOLVER_NAMES.find((known) => known === word.trim());
    if (name) return name;
    throw new UsageError(
      `${flag} knows no subsolver '${word}'. The names are ${SUBSOLVER_NAMES.join(", ")}.`,
    );
  });
}

const READERS = new Map<string, (flag: string, text: string) => RunOptions>([
  ["--time-limit", (flag, text) => ({ timeLimit: seconds(flag, text) })],
  ["--seed", (flag, text) => ({ seed: count(flag, text) })],
  ["--threads", (flag, text) => ({ threads: count(flag, text) })],
  ["--solver", (flag, text) => ({ subsolvers: subsolversIn(flag, text) })],
  ["--json", (_, text) => ({ json: text })],
  ["--report", (_, text) => ({ report: text })],
]);

/** Takes our options from anywhere before `--`. Unknown ones may be the program's own, and stay. */
export function parseCommandLine(words: readonly string[]): CommandLine {
  const options: RunOptions = {};
  const args: string[] = [];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") return { options, args: [...args, ...words.slice(i + 1)] };
    if (words[i] === "--no-optimize") {
      options.optimize = false;
      continue;
    }
    const [flag, ...attached] = words[i].split("=");
    const read = READERS.get(flag);
    if (!read) {
      args.push(words[i]);
      continue;
    }
    const text = attached.length > 0 ? attached.join("=") : words[++i];
    if (!text || text.startsWith("--")) throw new UsageError(`${flag} needs a value.`);
    Object.assign(options, read(flag, text));
  }
  return { options, args };
}
