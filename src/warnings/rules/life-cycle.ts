// What lspc finds by its name, and so passes over when the name is wrong.
import {
  ENTRY_POINTS,
  intendedSetting,
  isSetting,
  nearestName,
  spellingsOf,
} from "../../../runtime/public/vocabulary.ts";
import type * as ast from "../../ast/nodes.ts";
import { isNilTest } from "../../ast/queries.ts";
import { functionNamed, type Rule } from "../survey/rule.ts";
import { assignmentTo, type Visit } from "../survey/survey.ts";

function usesValue(visit: Visit<ast.Name>): boolean {
  const outer = visit.parent?.node;
  return !assignmentTo(visit) && !(outer?.kind === "Chain" && isNilTest(outer.links[0]));
}

export const ignoredSettings: Rule = (file, reporter, program) => {
  if (!program.isClassicMain(file) || !functionNamed(file, "model")) return;
  for (const [{ name, role, declaration }, mentions] of file.mentions) {
    const hasPrefix = /^(?:ls|hx)[A-Z]/.test(name);
    if (declaration || (!hasPrefix && mentions.some(usesValue))) continue;
    const intended = role !== "global" && isSetting(name) ? name : intendedSetting(name);
    // A variable that is read may be the program's own, and feed the real setting.
    const isFed = (spelling: string): boolean => file.unit.analysis.globals.has(spelling);
    if (!intended || (mentions.some(usesValue) && spellingsOf(intended).some(isFed))) continue;
    // A plain `seed` is taken for a setting only where settings are made.
    const looksPrefixed = name.length >= intended.length - 1;
    const slip = mentions.find((visit) => looksPrefixed || visit.declaration.name.text === "param");
    if (slip) reporter.warn("ignored-setting", slip.node.span, name, intended);
  }
};

export const misspeltEntryPoints: Rule = (file, reporter, program) => {
  if (!program.isClassicMain(file)) return;
  const missing = ENTRY_POINTS.filter((name) => !functionNamed(file, name));
  // A file without any may be a module, whose functions others call.
  if (missing.length === ENTRY_POINTS.length) return;
  for (const { node } of file.all("Function")) {
    const { text, span } = node.name;
    const variable = file.variableOf(node.name);
    const isEntry = ENTRY_POINTS.some((name) => name === text);
    if (isEntry || variable?.isCalled || variable?.isRead || node.parameters.length > 0) continue;
    // `output2` is more likely a spare than a slip.
    const intended = /[\d_]/.test(text) ? undefined : nearestName(text.replace(/eters?$/, "s"), missing, 1);
    if (intended && intended !== "main") reporter.warn("misspelt-entry-point", span, text, intended);
  }
};

export const missingObjective: Rule = (file, reporter, program) => {
  const model = program.isClassicMain(file) ? functionNamed(file, "model") : undefined;
  const statements = program.files.flatMap((each) => each.all("ModelStatement"));
  if (model && statements.every(({ node }) => node.keyword === "constraint"))
    reporter.warn("no-objective", model.name.span);
};
