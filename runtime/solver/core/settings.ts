import type { Progress } from "./progress.ts";

/** Listed apart from the subsolvers, so that a command line is checked without loading them. */
export const SUBSOLVER_NAMES = [
  "local-search",
  "gain-tables",
  "routing",
  "tours",
  "packing",
  "scheduling",
  "flow-line",
  "mip",
  "knapsack",
  "continuous",
  "enumeration",
] as const;

export type SubsolverName = (typeof SUBSOLVER_NAMES)[number];

/** A stretch of the search that improves one objective without worsening those ranked before it. */
export interface Phase {
  readonly objective: number;
  /** Seconds, or Infinity. What a phase leaves unused passes to the next. */
  readonly timeLimit: number;
  readonly iterationLimit: number;
}

export interface Settings {
  /** Seconds for the whole search, or Infinity. */
  readonly timeLimit: number;
  readonly iterationLimit: number;
  /** With none, one phase optimises all objectives together. */
  readonly phases: readonly Phase[];
  readonly seed: number;
  /** 0 chooses by the machine. */
  readonly threads: number;
  /** Only these may search. */
  readonly subsolvers: readonly SubsolverName[];
  readonly verbosity: number;
  /** 0 gives no warnings. */
  readonly warningLevel: number;
  readonly timeBetweenDisplays: number;
  readonly timeBetweenTicks: number;
  readonly iterationsBetweenTicks: number;
  /** By objective: a value that is good enough. */
  readonly objectiveThresholds: readonly (number | undefined)[];
  /** A relative gap to the bound that counts as optimal. */
  readonly gapLimit: number;
  readonly displayedObjectives: number;
  readonly displayedViolatedConstraints: number;
  /** Compares every incremental result with the reference evaluator. Slow; for tests. */
  readonly checked: boolean;
}

export const defaultSettings: Settings = {
  timeLimit: Number.POSITIVE_INFINITY,
  iterationLimit: Number.POSITIVE_INFINITY,
  phases: [],
  seed: 0,
  threads: 0,
  subsolvers: SUBSOLVER_NAMES,
  verbosity: 1,
  warningLevel: 1,
  timeBetweenDisplays: 1,
  timeBetweenTicks: 1,
  iterationsBetweenTicks: 10_000,
  objectiveThresholds: [],
  gapLimit: 0,
  displayedObjectives: 7,
  displayedViolatedConstraints: 6,
  checked: false,
};

export type SolverEvent = "PHASE_STARTED" | "PHASE_ENDED" | "DISPLAY" | "TIME_TICKED" | "ITERATION_TICKED";

export interface Statistics {
  readonly iterations: number;
  readonly seconds: number;
}

/** How a search talks to the program. All are called on the program's thread, and may throw to end it. */
export interface Hooks {
  /** One line of the log, without its line break. */
  log(line: string): void;
  /** Takes the log's periodic lines in place of `log`. */
  logProgress?(line: string): void;
  /** Called soon after each improvement, a few times a second in any case, and last with the final state. */
  onProgress?(progress: Progress): void;
  /** Whether Ctrl-C reaches `shouldStop`, so that the log may recommend it. */
  readonly hearsCtrlC?: boolean;
  /** Asks for the slow lines and the causes of an inconsistency, even when the log does not show them. */
  readonly wantsExplanation?: boolean;
  /** Whether the program has a callback for the event; the search skips the others. */
  listensTo(event: SolverEvent): boolean;
  /** The solution holds the best values so far while this runs. */
  onEvent(event: SolverEvent, statistics: Statistics): void;
  /** Polled every few milliseconds: Ctrl-C, or `stop()` from a callback. */
  shouldStop(): boolean;
  /** Ctrl-C. Unlike the other reasons to stop, it cannot wait for a slow confirmation. */
  isInterrupted?(): boolean;
}
