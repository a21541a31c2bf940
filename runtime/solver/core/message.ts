import type { Assignment } from "./problem.ts";
import type { Costs } from "./score.ts";

export interface Candidate {
  readonly costs: Costs;
  readonly assignment: Assignment;
  /** Who found it; empty for the start. */
  readonly subsolver: string;
}

/** What the threads tell each other. The program's thread passes on what improves its own state. */
export type Message =
  | { readonly kind: "solution"; readonly candidate: Candidate }
  /** The reference evaluator refused the latest solution; this one holds again. */
  | { readonly kind: "retraction"; readonly candidate: Candidate }
  | { readonly kind: "bound"; readonly rank: number; readonly bound: number; readonly subsolver: string }
  | { readonly kind: "infeasible" }
  | {
      readonly kind: "effort";
      readonly subsolver: string;
      readonly iterations: number;
      readonly seconds: number;
    }
  /** A subsolver threw, and has left the search. */
  | { readonly kind: "failure"; readonly subsolver: string; readonly error: unknown }
  | { readonly kind: "stop" };

/** Milliseconds on a clock that all threads share. */
export const now = (): number => TIME_ORIGIN + performance.now();

const TIME_ORIGIN = performance.timeOrigin;
