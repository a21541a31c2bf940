import type { Scheduling } from "./scheduling.ts";

const counted = (count: number, noun: string): string | false =>
  count > 0 && `${count} ${noun}${count === 1 ? "" : "s"}`;

/** One line for the log, such as "100 tasks on 10 machines, with 90 precedences, set-up times". */
export function describeScheduling(scheduling: Scheduling): string {
  const { tasks, precedences, distances, machines, resources, objectives, residualViolations } = scheduling;
  const others = objectives.reduce(
    (total, { residual }) => total + residual.length,
    residualViolations.length,
  );
  const means = [counted(machines.length, "machine"), counted(resources.length, "resource")].filter(Boolean);
  const features = [
    counted(precedences.length, "precedence"),
    counted(distances.length, "distance"),
    tasks.some(({ blocksUntil }) => blocksUntil !== undefined) && "blocking",
    tasks.some(({ modes }) => modes.length > 1) && "modes",
    counted(tasks.filter(({ isOptional }) => isOptional).length, "optional task"),
    machines.some(({ setup, firstSetup }) => setup || firstSetup) && "set-up times",
    tasks.some(({ breaks }) => breaks.length > 0) && "breaks",
    tasks.some(({ modes }) => modes.some(({ calendar }) => calendar)) && "calendars",
    objectives.some(({ startCosts }) => startCosts.length > 0) && "costs of starts",
    resources.some(({ changes }) => changes.length > 1) && "varying capacity",
    counted(others, "other expression"),
  ].filter(Boolean);
  const details = features.length > 0 ? `, with ${features.join(", ")}` : "";
  return `${counted(tasks.length, "task")}${means.length > 0 ? " on " : ""}${means.join(" and ")}${details}`;
}
