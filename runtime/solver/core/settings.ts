/** Listed apart from the subsolvers, so that a command line is checked without loading them. */
export const SUBSOLVER_NAMES = [
  "local-search",
  "gain-tables",
  "weighting",
  "grids",
  "routing",
  "tours",
  "lists",
  "packing",
  "scheduling",
  "decoder",
  "flow-line",
  "mip",
  "knapsack",
  "continuous",
  "surrogate",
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
