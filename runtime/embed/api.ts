// Shipped as it stands, in the declarations of the package and of built modules. So it imports nothing.

export interface RunOptions {
  /**
   * Set before the program starts: `null`, booleans, numbers, bigints, strings, and arrays, typed arrays,
   * plain objects and `Map`s of these. A safe integer is an int, except in a typed array of floats.
   */
  globals?: object;
  /** The globals to give back in `result.globals` once the program has ended. */
  read?: readonly string[];
  /** The program's command line: `name=value`, or the words for `main(args)`. */
  args?: readonly string[];
  /** Seconds for each search, whatever the program sets. */
  timeLimit?: number;
  seed?: number;
  /** Threads to search on. 0 chooses by the machine. */
  threads?: number;
  /** Megabytes of data that the program and its searches may hold. */
  memoryLimit?: number;
  /** The folder in which relative paths start. */
  cwd?: string;
  /** Stops the search, and the program goes on with the best solution. Before any search, it ends the run. */
  signal?: AbortSignal;
  /** Seconds that the program has to finish once `signal` has stopped its search, and async callbacks after its end. 5 by default. */
  gracePeriod?: number;
  /** Called during a search: soon after an improvement, a few times a second, and at its end. */
  onProgress?: (progress: Progress) => void;
  /** Receives what the program prints, in place of `result.output`. */
  onOutput?: (text: string) => void;
  /** Receives the solver's log and warnings, in place of `result.log`. */
  onLog?: (text: string) => void;
}

export type Status = "OPTIMAL" | "FEASIBLE" | "INFEASIBLE" | "INCONSISTENT";

/** What is not known is `null`. */
export interface Objective {
  value: number | null;
  bound: number | null;
}

export interface Progress {
  status: Status;
  objectives: Objective[];
  iterations: number;
  seconds: number;
}

/** The first five members describe the last search, as `--json` does. */
export interface RunResult {
  /** `null` if the program solved nothing. */
  status: Status | null;
  objectives: Objective[];
  iterations: number;
  seconds: number;
  /** The model expressions that the globals hold, in the shape of the maps that hold them. */
  values: Record<string, unknown>;
  /** The globals named in `read`. */
  globals: Record<string, unknown>;
  output: string;
  log: string;
  /** Whether `signal` cut the run short. */
  aborted: boolean;
}

/** Lines and columns count from 1. */
export interface Position {
  file: string;
  line: number;
  column: number;
}

export interface StackFrame extends Position {
  /** The function that was running there. */
  name: string;
  /** How many calls are left out after this one, in a very deep stack. */
  omittedAfter?: number | "many";
}

/** What a call rejects with, unless the reason comes from your own signal or callback. */
export interface LspError extends Error {
  name: "LspError";
  /** Stable, unlike the message. */
  code: string;
  hint?: string;
  position?: Position;
  /** The program's calls, innermost first. */
  lspStack: StackFrame[];
  /** What the program had solved and printed until then, if it started. */
  result?: RunResult;
}
