import type { Progress, Statistics } from "./progress.ts";

export type SolverEvent = "PHASE_STARTED" | "PHASE_ENDED" | "DISPLAY" | "TIME_TICKED" | "ITERATION_TICKED";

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
