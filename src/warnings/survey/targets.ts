// What a name stands for in every run, where that is settled.
import { builtinModule, builtinsFor, type Value } from "../../../runtime/public/intrinsics.ts";
import { namesBuiltin, useBehind } from "../../analyze/callees.ts";
import type { Unit } from "../../analyze/program.ts";
import type { Variable } from "../../analyze/scope.ts";
import type * as ast from "../../ast/nodes.ts";

/** A declaration with its file, or a value of the runtime's own tables. */
export type Target =
  | { readonly declaration: ast.FunctionDeclaration | ast.ClassDeclaration; readonly unit: Unit }
  | { readonly builtin: Value };

let builtins: ReturnType<typeof builtinsFor> | undefined;

function memberOf(use: ast.Use, name: string, unit: Unit): Target | undefined {
  const imported = unit.imports.get(use);
  if (!imported) return { builtin: builtinModule(use.module.text).get(name) };
  const variable = imported.analysis.globals.get(name);
  return variable?.declaration?.kind === "Use" ? undefined : declared(variable, imported);
}

function declared(variable: Variable | undefined, unit: Unit): Target | undefined {
  const declaration = variable?.isAssigned ? undefined : variable?.declaration;
  if (declaration?.kind !== "Use") return declaration && { declaration, unit };
  return declaration.member && memberOf(declaration, declaration.member.text, unit);
}

export function targetOf(node: ast.Expression, unit: Unit): Target | undefined {
  if (node.kind === "Member") {
    const use = useBehind(node.container, unit);
    return use && memberOf(use, node.name.text, unit);
  }
  const variable = node.kind === "Name" ? unit.analysis.variables.get(node) : undefined;
  if (!variable || !namesBuiltin(variable) || variable.isAssigned) return declared(variable, unit);
  builtins ??= builtinsFor();
  return { builtin: builtins[variable.name] };
}
