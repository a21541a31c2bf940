import { builtinModule } from "../../../runtime/public/intrinsics.ts";
import { nearestName } from "../../../runtime/public/vocabulary.ts";
import { isFixedBuiltin, useBehind } from "../../analyze/callees.ts";
import type { Unit } from "../../analyze/program.ts";
import type * as ast from "../../ast/nodes.ts";
import { didYouMean } from "../../diagnostics/index.ts";
import type { Rule } from "../survey/rule.ts";

const MOST_LISTED = 12;

function globalsOf({ analysis }: Unit): string[] {
  return [...analysis.globals.values()]
    .filter((variable) => variable.declaration?.kind !== "Use" && !isFixedBuiltin(variable))
    .map(({ name }) => name);
}

function hintFor(name: string, members: readonly string[]): string {
  const list =
    members.length > 0 && members.length <= MOST_LISTED
      ? `Its members are ${members.toSorted().join(", ")}.`
      : undefined;
  return didYouMean(nearestName(name, members)) ?? list ?? "Check the spelling, and the name of the module.";
}

export const missingMembers: Rule = (file, reporter, program) => {
  const { unit } = file;
  const membersByUse = new Map<ast.Use, string[]>();
  const check = (use: ast.Use, { text, span }: ast.Name): void => {
    const imported = unit.imports.get(use);
    const members =
      membersByUse.get(use) ??
      (imported
        ? [...new Set([...globalsOf(imported), ...program.assignedFromOutside(imported)])]
        : builtinModule(use.module.text).names());
    membersByUse.set(use, members);
    if (!members.includes(text))
      reporter.warn("missing-member", span, use.module.text, text, hintFor(text, members));
  };
  for (const use of unit.module.uses) if (use.member && !unit.imports.has(use)) check(use, use.member);
  for (const { node } of file.all("Member")) {
    const use = useBehind(node.container, unit);
    if (use) check(use, node.name);
  }
};
