// Model expressions that are treated as plain values.
import { calledBuiltin } from "../../analyze/callees.ts";
import type * as ast from "../../ast/nodes.ts";
import { ModelExpressions } from "../survey/model-expressions.ts";
import type { Rule } from "../survey/rule.ts";
import { ancestorsOf, type Survey, type Visit } from "../survey/survey.ts";

function conditionsOf(file: Survey): ast.Expression[] {
  return [
    ...file.all("If").flatMap(({ node }) => node.branches.map(({ condition }) => condition)),
    ...[...file.all("While"), ...file.all("DoWhile")].map(({ node }) => node.condition),
    ...file.all("Iterator").flatMap(({ node }) => node.filter ?? []),
  ];
}

function isClosing({ node: { callee } }: Visit<ast.Call>): boolean {
  if (callee.kind !== "Member" || callee.name.text !== "close") return false;
  return callee.container.kind === "Member" && callee.container.name.text === "model";
}

/** Whether a node runs while the model is open: in `model()`, or in a model's own statement. */
function isWhileModeling(visit: Visit, isClassicMain: boolean, closings: readonly Visit[]): boolean {
  const { declaration, node } = visit;
  const ancestors = ancestorsOf(visit);
  // A lambda may be kept for later, unless it is an operand.
  const isDeferred = ancestors.some(
    ({ kind }, level) => kind === "Lambda" && ancestors[level + 1].kind !== "Call",
  );
  if (isDeferred || ancestors.some(({ kind }) => kind === "Try")) return false;
  if (isClassicMain) return declaration.kind === "Function" && declaration.name.text === "model";
  // With one closing in the file, and no loop to come back from it, all that stands above it runs before it.
  const [closing] = closings;
  const isRepeatable = ancestors.some(({ kind }) => ["Lambda", "While", "DoWhile"].includes(kind));
  return (
    closings.length === 1 &&
    closing.declaration === declaration &&
    declaration.name.text === "main" &&
    node.span.start < closing.node.span.start &&
    !isRepeatable &&
    !ancestorsOf(closing).some(({ kind }) => kind === "For")
  );
}

export const modelSlips: Rule = (file, reporter, program) => {
  const expressions = new ModelExpressions(file, program.assignedFromOutside(file.unit));
  for (const { node } of file.all("Assignment"))
    if (node.operator !== "<-" && expressions.includes(node.value))
      reporter.warn("expression-assigned", node.operatorSpan);
  for (const condition of conditionsOf(file))
    if (expressions.includes(condition)) reporter.warn("condition-type", condition.span);

  const closings = file.all("Call").filter(isClosing);
  const isClassicMain = program.isClassicMain(file);
  const checkValue = (visit: Visit, owner: ast.Expression, { span }: ast.Expression): void => {
    if (expressions.includes(owner) && isWhileModeling(visit, isClassicMain, closings))
      reporter.warn("model-state", span);
  };
  for (const visit of file.all("Member"))
    if (visit.node.name.text === "value") checkValue(visit, visit.node.container, visit.node.name);
  for (const visit of file.all("Call")) {
    const { callee, args } = visit.node;
    const name = calledBuiltin(visit.node, file.unit);
    if ((name === "getValue" || name === "setValue") && args.length > 0) checkValue(visit, args[0], callee);
  }
};
