/** The log's account of why there is no solution. */
import type { Model, Solution } from "../../model/index.ts";
import { now } from "../core/message.ts";
import { counted, grouped } from "../core/number-text.ts";
import { type Conflict, placeOf } from "../core/requirements.ts";
import { UNCHECKED, violationsOf } from "./violations.ts";

/** How long counting may go on after the time limit. */
const GRACE_MILLISECONDS = 200;
/** What it gets when a confirmation has used that time. */
const LEAST_MILLISECONDS = 50;

function list(heading: string, entries: readonly string[], count: number): string[] {
  if (entries.length === 0) return [`${heading}.`];
  const rest = count > entries.length ? [`and ${grouped(count - entries.length)} more`] : [];
  return [`${heading}:`, ...[...entries, ...rest].map((entry) => `  ${entry}`)];
}

/** `endTime` gives the moment at which the search had to end, which Ctrl-C brings forward. */
export function violationLines(solution: Solution, limit: number, endTime: () => number): string[] {
  if (solution.isUnchecked) return [UNCHECKED];
  const start = now();
  const isTooLate = (): boolean =>
    now() >= Math.max(start + LEAST_MILLISECONDS, endTime() + GRACE_MILLISECONDS);
  const violations = violationsOf(solution, limit, isTooLate);
  const { first, isComplete } = violations;
  const count = Math.max(1, violations.count);
  const entries = first.map(({ place, reason }) => `${place}: ${reason}`);
  return list(
    `The best attempt has ${isComplete ? "" : "at least "}${counted(count, "violation")}`,
    entries,
    count,
  );
}

export function conflictLines(model: Model, { causes, isMinimal }: Conflict, limit: number): string[] {
  const entries = causes
    .slice(0, limit)
    .map((cause) => `${placeOf(model, cause)}${cause.objectiveRank === undefined ? "" : " must be defined"}`);
  if (causes.length === 1) return list("This cannot hold within the decisions' bounds", entries, 1);
  const heading = `These ${grouped(causes.length)} cannot hold together within the decisions' bounds`;
  return list(isMinimal ? heading : `${heading} (fewer may be enough)`, entries, causes.length);
}
