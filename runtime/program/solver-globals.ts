/** The globals through which a classic program talks to its optimizer, each with two prefixes. */

import { fail } from "../stdlib/optimizer/catalogue.ts";
import type { Optimizer } from "../stdlib/optimizer/optimizer.ts";
import { PARAMETER_NAMES, type ParameterName, Thresholds } from "../stdlib/optimizer/parameters.ts";
import { LspMap, type Module, toText, type Value } from "../values/index.ts";
import { nearestName } from "./spelling.ts";

const PREFIXES = ["ls", "hx"];

const capitalized = (name: string): string => name[0].toUpperCase() + name.slice(1);
const SETTINGS = new Set([...PARAMETER_NAMES.map(capitalized), "ObjectiveThreshold"]);

const prefixed = (names: Iterable<string>): string[] =>
  [...names].flatMap((name) => PREFIXES.map((prefix) => prefix + name));

/** The globals that the optimizer assigns. */
export const PUBLISHED_GLOBALS: readonly string[] = prefixed(["Solution", "Statistics"]);

export function isSetting(name: string): boolean {
  return PREFIXES.includes(name.slice(0, 2)) && SETTINGS.has(name.slice(2));
}

/** The setting that a name misspells, or spells without a prefix. */
export function intendedSetting(name: string): string | undefined {
  if (isSetting(name)) return undefined;
  const hasPrefix = PREFIXES.includes(name.slice(0, 2).toLowerCase());
  return (
    nearestName(name, prefixed(SETTINGS), hasPrefix && name.length > 7 ? 2 : 1) ??
    nearestName(`${PREFIXES[0]}_${name}`, prefixed(SETTINGS), 0)
  );
}

/** Every spelling of a global: `lsSeed=1` must also reach a program that tests `hxSeed`. */
export function spellingsOf(name: string): string[] {
  return isSetting(name) ? prefixed([name.slice(2)]) : [name];
}

export function publishSolution(main: Module, optimizer: Optimizer): void {
  for (const prefix of PREFIXES) {
    main.set(`${prefix}Solution`, optimizer.solutionView);
    main.set(`${prefix}Statistics`, optimizer.statisticsView);
  }
}

interface Setting {
  readonly spelling: string;
  readonly value: Value;
}

/** Where the spellings disagree, the one that the program changed beats the command line's. */
function findSetting(main: Module, name: string, given: ReadonlyMap<string, Value>): Setting | undefined {
  const found = PREFIXES.map((prefix) => prefix + capitalized(name))
    .map((spelling) => ({ spelling, value: main.get(spelling) }))
    .filter(({ value }) => value !== undefined);
  return found.find(({ spelling, value }) => value !== given.get(spelling)) ?? found[0];
}

function perObjective(optimizer: Optimizer, spelling: string, list: LspMap): readonly Value[] {
  const { length } = optimizer.workspace.model.objectives;
  if (list.size >= 1 && list.size <= length) return list.values();
  return fail(
    "invalid-parameter",
    spelling,
    `a number, or at most one for each objective (${length})`,
    toText(list),
  );
}

function applySetting(optimizer: Optimizer, name: ParameterName, { spelling, value }: Setting): void {
  if (!(value instanceof LspMap) || (name !== "timeLimit" && name !== "iterationLimit")) {
    optimizer.parameters.set(name, value, spelling);
  } else if (value.size === 1 && optimizer.workspace.model.objectives.length === 1) {
    optimizer.parameters.set(name, value.values()[0], spelling);
  } else {
    perObjective(optimizer, spelling, value).forEach((limit, objective) => {
      const phase = optimizer.phases[objective] ?? optimizer.createPhase();
      phase.objective = objective;
      phase.set(name, limit, spelling);
    });
  }
}

function applyThresholds(optimizer: Optimizer, { spelling, value }: Setting): void {
  const thresholds = new Thresholds(optimizer);
  const values = value instanceof LspMap ? perObjective(optimizer, spelling, value) : [value];
  // Like a single limit, a single threshold concerns the last objective.
  const first = value instanceof LspMap ? 0 : thresholds.size - 1;
  for (const [offset, threshold] of values.entries())
    thresholds.setIndex(first + offset, threshold, spelling);
}

/** `given` holds what the command line assigned. */
export function applySolverGlobals(
  main: Module,
  optimizer: Optimizer,
  given: ReadonlyMap<string, Value>,
): void {
  for (const name of PARAMETER_NAMES) {
    const setting = findSetting(main, name, given);
    if (setting) applySetting(optimizer, name, setting);
  }
  const threshold = findSetting(main, "objectiveThreshold", given);
  if (threshold) applyThresholds(optimizer, threshold);
}
