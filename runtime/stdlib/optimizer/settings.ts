import { defaultSettings, type Phase, type Settings } from "../../solver/index.ts";
import type { RunOptions } from "../session/options.ts";
import type { Optimizer } from "./optimizer.ts";

/** Phases keep their shares of the time when the command line imposes another total. */
function fitPhases(phases: Phase[], seconds: number): Phase[] {
  const total = phases.reduce((sum, phase) => sum + phase.timeLimit, 0);
  if (!(total > 0 && Number.isFinite(total))) return phases;
  return phases.map((phase) => ({ ...phase, timeLimit: (phase.timeLimit * seconds) / total }));
}

const orAll = (count: number): number => (count < 0 ? Number.POSITIVE_INFINITY : count);

/** What the solver is asked for: the program's parameters, overridden by the command line. */
export function settingsOf({ parameters, phases, workspace }: Optimizer, imposed: RunOptions): Settings {
  const planned = phases
    .filter((phase) => phase.enabled)
    .map((phase) => ({
      objective: phase.checkedObjective(),
      timeLimit: phase.limit("timeLimit"),
      iterationLimit: phase.limit("iterationLimit"),
    }));
  return {
    ...defaultSettings,
    timeLimit: imposed.timeLimit ?? parameters.limit("timeLimit"),
    iterationLimit: parameters.limit("iterationLimit"),
    phases: imposed.timeLimit === undefined ? planned : fitPhases(planned, imposed.timeLimit),
    seed: imposed.seed ?? parameters.number("seed"),
    threads: imposed.threads ?? parameters.number("nbThreads"),
    subsolvers: imposed.subsolvers ?? defaultSettings.subsolvers,
    verbosity: parameters.number("verbosity"),
    warningLevel: parameters.number("warningLevel"),
    timeBetweenDisplays: parameters.number("timeBetweenDisplays"),
    timeBetweenTicks: parameters.number("timeBetweenTicks"),
    iterationsBetweenTicks: parameters.number("iterationBetweenTicks"),
    objectiveThresholds: workspace.model.objectives.map((_, index) => workspace.thresholds.get(index)),
    gapLimit: parameters.number("gapLimit"),
    displayedObjectives: orAll(parameters.number("nbDisplayedObjectives")),
    displayedViolatedConstraints: orAll(parameters.number("nbDisplayedViolatedConstraints")),
  };
}
