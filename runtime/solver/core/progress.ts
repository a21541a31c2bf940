/** What an observer learns of a search. All of it is plain data, which can go to another thread. */

import type { Status } from "../../model/index.ts";
import type { Finding } from "./account.ts";
import type { Conflict } from "./requirements.ts";
import type { Settings } from "./settings.ts";

export interface Statistics {
  readonly iterations: number;
  readonly seconds: number;
}

export interface ObjectiveProgress {
  /** NaN without a feasible solution, and before the objective's phase. */
  readonly value: number;
  /** Infinite when nothing is known. */
  readonly bound: number;
}

/** The state of a search at one moment. Only the last has a proved status, and is sure to be confirmed. */
export interface Progress extends Statistics {
  readonly status: Status;
  /** How far the best solution is from feasible: 0 if it is, infinite before there is any. */
  readonly violation: number;
  readonly objectives: readonly ObjectiveProgress[];
  /** Who found the best solution; empty for the start. */
  readonly subsolver: string;
}

/** What one subsolver did, summed over threads and phases. */
export interface SubsolverRecord extends Statistics {
  readonly name: string;
  /** What it recognised, in the modeller's words. */
  readonly structure: string;
  /** What it evaluates the slow way, costliest first. Only for the leading one, and if the log or the hooks ask. */
  readonly slow: readonly Finding[];
  /** How often it sent a solution that was the best so far. */
  readonly improvements: number;
  /** How often it proved a bound that was the best so far. */
  readonly bounds: number;
}

/** `request` is Ctrl-C or the program's `stop()`. */
export type Ending = "proof" | "threshold" | "request" | "limit";

export interface SearchRecord extends Statistics {
  /** The changes of the best solution and of the bounds, thinned. The last entry is the final state. */
  readonly history: readonly Progress[];
  readonly subsolvers: readonly SubsolverRecord[];
  readonly settings: Settings;
  /** The most that searched at once. */
  readonly threads: number;
  readonly ending: Ending;
  /** For an inconsistent model, if the log or the hooks asked for it. */
  readonly conflict?: Conflict;
}
