import { describeArity } from "../../../runtime/public/vocabulary.ts";
import type { Unit } from "../../analyze/program.ts";
import type * as ast from "../../ast/nodes.ts";
import type { Rule } from "../survey/rule.ts";
import { type Target, targetOf } from "../survey/targets.ts";

interface Signature {
  readonly fewest: number;
  readonly most: number;
  readonly hint: string;
}

function signatureOf(
  { name, parameters }: ast.FunctionDeclaration | ast.Method,
  { source }: Unit,
): Signature {
  const head = `${name.text}(${parameters.map(({ text }) => text).join(", ")})`;
  const place = `${source.path}:${source.positionOf(name.span.start).line}`;
  return {
    fewest: parameters.length,
    most: parameters.length,
    hint: `It is declared as '${head}' at ${place}.`,
  };
}

function ofFunction(target: Target | undefined): Signature | undefined {
  if (!target) return undefined;
  if ("declaration" in target)
    return target.declaration.kind === "Function" ? signatureOf(target.declaration, target.unit) : undefined;
  const { builtin } = target;
  if (typeof builtin !== "function") return undefined;
  const { length: fewest, mostArguments: most = fewest } = builtin;
  return { fewest, most, hint: "The library reference lists its arguments." };
}

/** A class without a constructor passes its arguments to its parent. */
function ofConstructor(target: Target | undefined, seen: Set<object> = new Set()): Signature | undefined {
  if (!target || !("declaration" in target)) return undefined;
  const { declaration, unit } = target;
  if (declaration.kind !== "Class" || seen.has(declaration)) return undefined;
  const own = declaration.members.find(({ name }) => name.text === "constructor");
  if (own?.kind === "Method") return signatureOf(own, unit);
  if (declaration.parent) return ofConstructor(targetOf(declaration.parent, unit), seen.add(declaration));
  return { fewest: 0, most: 0, hint: `Class '${declaration.name.text}' has no constructor.` };
}

export const argumentCounts: Rule = (file, reporter) => {
  const { unit } = file;
  const check = ({ span }: ast.Expression, { length }: readonly unknown[], signature?: Signature): void => {
    if (!signature || (length >= signature.fewest && length <= signature.most)) return;
    const expected = describeArity(signature.fewest, signature.most);
    reporter.warn(
      "argument-count",
      span,
      unit.source.text.slice(span.start, span.end),
      expected,
      length,
      signature.hint,
    );
  };
  for (const { node } of file.all("New"))
    check(node.type, node.args, ofConstructor(targetOf(node.type, unit)));
  for (const { node, declaration } of file.all("Call")) {
    const { callee, iterators, args } = node;
    if (iterators.length > 0) continue;
    const isSuper = callee.kind === "Name" && callee.text === "super";
    const parent = isSuper && declaration.kind === "Class" ? declaration.parent : undefined;
    check(callee, args, parent ? ofConstructor(targetOf(parent, unit)) : ofFunction(targetOf(callee, unit)));
  }
};
