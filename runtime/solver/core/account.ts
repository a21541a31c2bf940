/** What the solver made of a model, by source line. All of it is plain data. */
import type { SourcePlace } from "../../model/index.ts";

/** The expressions of one kind that one line of the source built. */
export interface Finding {
  readonly place: SourcePlace | undefined;
  /** Such as `30 constraints`. */
  readonly subject: string;
  /** Their part, from 0 to 1, of the estimated work of all the findings that they are listed with. */
  readonly workShare: number;
  /** A better spelling. */
  readonly hint: string | undefined;
}

export interface ActiveSubsolver {
  readonly name: string;
  readonly structure: string;
  /** Its part of all workers' time at the start, from 0 to 1. */
  readonly timeShare: number;
  /** What it evaluates the slow way, costliest first. */
  readonly slow: readonly Finding[];
}

/** What the subsolver with most of the time evaluates the slow way, costliest first. */
export interface SlowLines {
  readonly subsolver: string;
  readonly findings: readonly Finding[];
}

export interface AbsentSubsolver {
  readonly name: string;
  readonly reason: string;
  readonly culprits: readonly Finding[];
}

export interface Account {
  /** Such as `185 expressions, 20 decisions, 55 constraints, 1 objective`. */
  readonly modelSize: string;
  readonly presolvedSize: string;
  /** Presolve found a constraint that can never hold, so nothing searches. */
  readonly isInconsistent: boolean;
  /** The largest share of the time first. */
  readonly active: readonly ActiveSubsolver[];
  readonly absent: readonly AbsentSubsolver[];
}

export function placeText(place: SourcePlace | undefined): string {
  return place ? `${place.file}:${place.line}:${place.column}` : "no source line";
}

export function workText({ subject, workShare }: Finding): string {
  const percent = Math.round(100 * workShare);
  return `${subject}, ${percent < 1 ? "under 1" : `about ${percent}`}% of the slow work`;
}
