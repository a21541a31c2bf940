// A global that nothing assigns may come from the command line. So it takes a second sign of a slip to warn.
import { builtinModuleNames, builtinNames } from "../../../runtime/public/intrinsics.ts";
import {
  isSetting,
  nearestName,
  PUBLISHED_GLOBALS,
  suspectedName,
} from "../../../runtime/public/vocabulary.ts";
import type { Variable } from "../../analyze/scope.ts";
import type * as ast from "../../ast/nodes.ts";
import { didYouMean } from "../../diagnostics/index.ts";
import type { Rule } from "../survey/rule.ts";
import { assignmentTo, type Survey, type Visit } from "../survey/survey.ts";

type Mention = Visit<ast.Name>;

/** `x += 1` needs a value already. */
function defines(mention: Mention): boolean {
  const operator = assignmentTo(mention)?.operator;
  return operator === "=" || operator === "<-";
}

function isCallee({ node, parent }: Mention): boolean {
  return parent?.node.kind === "Call" && parent.node.callee === node;
}

/** The locals that the function or class of a mention has declared by then. */
function localsBefore({ unit }: Survey, { node, declaration }: Mention): string[] {
  return [...unit.analysis.variables]
    .filter(
      ([{ span }, { role }]) =>
        role !== "global" && span.start > declaration.span.start && span.start < node.span.start,
    )
    .map(([{ text }]) => text);
}

function explain(mention: Mention, globals: readonly string[], file: Survey): string | undefined {
  const { text } = mention.node;
  if (builtinModuleNames.has(text) && mention.parent?.node.kind === "Member")
    return `Add 'use ${text};' at the top of the file.`;
  const locals = localsBefore(file, mention);
  if (locals.includes(text)) return `The local '${text}' above is visible only inside its own block or loop.`;
  return didYouMean(nearestName(text, ["true", "false"], 0) ?? suspectedName(text, [...locals, ...globals]));
}

/** Each suspect is compared with every name of the file. */
const MOST_SUSPECTS = 200;

export const unassignedNames: Rule = (file, reporter, program) => {
  const outside = program.assignedFromOutside(file.unit);
  const isGiven = (variable: Variable): boolean =>
    variable.declaration !== undefined ||
    variable.isTestedForNil ||
    builtinNames.has(variable.name) ||
    isSetting(variable.name) ||
    PUBLISHED_GLOBALS.includes(variable.name) ||
    outside.has(variable.name) ||
    (file.mentions.get(variable) ?? []).some(defines);
  const globals = [...file.unit.analysis.globals.values()];
  const given = [...globals.filter(isGiven).map(({ name }) => name), ...outside, ...PUBLISHED_GLOBALS];

  for (const variable of globals.filter((global) => !isGiven(global)).slice(0, MOST_SUSPECTS)) {
    const { name } = variable;
    const mentions = file.mentions.get(variable) ?? [];
    const call = mentions.find(isCallee);
    if (call) {
      // The command line cannot give a function.
      const candidates = [...localsBefore(file, call), ...given, ...builtinNames];
      reporter.warn("not-callable", call.node.span, name, nearestName(name, candidates));
    } else if (mentions.length > 0) {
      const hint = explain(mentions[0], given, file);
      if (hint) reporter.warn("unassigned-name", mentions[0].node.span, name, hint);
    }
  }
};
