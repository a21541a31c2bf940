import type { Unit } from "../analyze/program.ts";
import { type Diagnostic, Reporter } from "../diagnostics/index.ts";
import { argumentCounts } from "./rules/argument-counts.ts";
import { ignoredSettings, missingObjective, misspeltEntryPoints } from "./rules/life-cycle.ts";
import { misplacedLambdas } from "./rules/misplaced-lambdas.ts";
import { missingMembers } from "./rules/missing-members.ts";
import { modelSlips } from "./rules/model-slips.ts";
import { xorAsPower } from "./rules/powers.ts";
import { unassignedNames } from "./rules/unassigned-names.ts";
import { unusedResults } from "./rules/unused-results.ts";
import { Program, type Rule } from "./survey/rule.ts";
import { Survey } from "./survey/survey.ts";

/** A run would end without a word about these, so it warns of them. The others explain themselves when met. */
const SILENT_FAULTS: readonly Rule[] = [ignoredSettings, misspeltEntryPoints, unusedResults, xorAsPower];

const RULES = {
  "silent-faults": SILENT_FAULTS,
  all: [
    ...SILENT_FAULTS,
    unassignedNames,
    missingMembers,
    argumentCounts,
    modelSlips,
    misplacedLambdas,
    missingObjective,
  ],
};

export type WarningLevel = keyof typeof RULES;

/** The warnings of a program that has no errors. */
export function findWarnings(units: readonly Unit[], level: WarningLevel): Diagnostic[] {
  const program = new Program(units.map((unit) => new Survey(unit)));
  return program.files.flatMap((file) => {
    const reporter = new Reporter(file.unit.source);
    for (const rule of RULES[level]) rule(file, reporter, program);
    return reporter.inSourceOrder();
  });
}
