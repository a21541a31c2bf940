/** The wording of the solver's log. */

import { type Model, relativeGap } from "../../model/index.ts";
import { placeText, workText } from "../core/account.ts";
import { counted, grouped, shortened } from "../core/number-text.ts";
import type { ObjectiveProgress, Progress, SubsolverRecord } from "../core/progress.ts";
import type { Settings } from "../core/settings.ts";

const MOST_SLOW_LINES = 3;

export function openingLines(model: Model, settings: Settings, hearsCtrlC: boolean): string[] {
  const { timeLimit, iterationLimit, phases } = settings;
  const limits = [
    ...(Number.isFinite(timeLimit) ? [`${timeLimit} s`] : []),
    ...(Number.isFinite(iterationLimit) ? [counted(iterationLimit, "iteration")] : []),
  ];
  const isEndless = isUnlimited(settings) && (phases.length === 0 || phases.some(isUnlimited));
  return [
    `Model: ${sizeText(model)}${limits.length > 0 ? `. Limit: ${limits.join(" or ")}` : ""}`,
    ...(isEndless && hearsCtrlC
      ? ["No limit is set. Ctrl-C stops the search and keeps the best solution."]
      : []),
  ];
}

function isUnlimited({ timeLimit, iterationLimit }: Pick<Settings, "timeLimit" | "iterationLimit">): boolean {
  return !Number.isFinite(timeLimit) && !Number.isFinite(iterationLimit);
}

export function subsolverLines({ name, structure, slow }: SubsolverRecord): string[] {
  const more = slow.length - MOST_SLOW_LINES;
  return [
    `Subsolver: ${name}, for ${structure}`,
    ...slow
      .slice(0, MOST_SLOW_LINES)
      .map((finding) => `  slow: ${placeText(finding.place)}: ${workText(finding)}`),
    ...(more > 0 ? [`  slow: ${counted(more, "more line")}; see 'lspc explain'`] : []),
  ];
}

export function progressLine(progress: Progress, settings: Settings): string {
  const { seconds, iterations } = progress;
  return `[${seconds.toFixed(0).padStart(4)} s, ${grouped(iterations).padStart(13)} iterations] ${standingOf(progress, settings)}`;
}

export function effortLine({ name, seconds, iterations, improvements }: SubsolverRecord): string {
  const effort = [
    `${seconds.toFixed(2)} s`,
    counted(iterations, "iteration"),
    counted(improvements, "improvement"),
  ];
  return `Effort: ${name}, ${effort.join(", ")}`;
}

export function closingLine(last: Progress, settings: Settings): string {
  const summary = `${last.status} after ${last.seconds.toFixed(1)} s and ${counted(last.iterations, "iteration")}`;
  return last.violation === 0 ? `${summary}: ${standingOf(last, settings)}` : summary;
}

/** The objectives with their bounds and gaps, or the distance from a feasible solution. */
export function standingOf({ violation, objectives }: Progress, { displayedObjectives }: Settings): string {
  if (violation !== 0)
    return `no feasible solution yet${Number.isFinite(violation) ? `, violation ${shortened(violation)}` : ""}`;
  const shown = objectives.slice(0, displayedObjectives).filter(({ value }) => !Number.isNaN(value));
  return `objective ${shown.map(objectiveText).join(" | ")}`;
}

function objectiveText({ value, bound }: ObjectiveProgress): string {
  const gap = `${(100 * relativeGap(value, bound)).toFixed(2)}%`;
  return Number.isFinite(bound)
    ? `${shortened(value)} (bound ${shortened(bound)}, gap ${gap})`
    : shortened(value);
}

export function sizeText(model: Model): string {
  return [
    counted(model.graph.size, "expression"),
    counted(model.decisions.length, "decision"),
    counted(model.constraints.size, "constraint"),
    counted(model.objectives.length, "objective"),
  ].join(", ");
}
