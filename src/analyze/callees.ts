// The calls whose target is settled before the program runs.
import { builtinNames } from "../../runtime/public/intrinsics.ts";
import type * as ast from "../ast/nodes.ts";
import type { Unit } from "./program.ts";
import type { Variable } from "./scope.ts";

/** More arguments than this travel in an array, since JavaScript passes them on the stack. */
export const MAX_DIRECT_ARGUMENTS = 250;

export function namesBuiltin({ role, declaration, name }: Variable): boolean {
  return role === "global" && declaration === undefined && builtinNames.has(name);
}

/** A name that is only ever called stays the built-in function, whatever the command line assigns. */
export function isFixedBuiltin(variable: Variable): boolean {
  return namesBuiltin(variable) && !variable.isAssigned && !variable.isRead;
}

export function calledBuiltin({ callee }: ast.Call, { analysis }: Unit): string | undefined {
  const variable = callee.kind === "Name" ? analysis.variables.get(callee) : undefined;
  return variable && isFixedBuiltin(variable) ? variable.name : undefined;
}

export function fixedFunction(variable: Variable | undefined): ast.FunctionDeclaration | undefined {
  return variable?.declaration?.kind === "Function" && !variable.isAssigned
    ? variable.declaration
    : undefined;
}

/** The function that `f(...)` or `lib.f(...)` is sure to reach, with the right number of arguments. */
export function calledFunction(call: ast.Call, unit: Unit): ast.FunctionDeclaration | undefined {
  const { callee, iterators, args } = call;
  const declaration = fixedFunction(variableBehind(callee, unit));
  const fits = iterators.length === 0 && args.length <= MAX_DIRECT_ARGUMENTS;
  return fits && declaration?.parameters.length === args.length ? declaration : undefined;
}

function variableBehind(callee: ast.Expression, unit: Unit): Variable | undefined {
  if (callee.kind === "Name") return unit.analysis.variables.get(callee);
  if (callee.kind !== "Member") return undefined;
  const use = useBehind(callee.container, unit);
  const imported = use && unit.imports.get(use);
  return imported && imported.rank < unit.rank ? imported.analysis.globals.get(callee.name.text) : undefined;
}

/** The `f` of `math.f(x)`, where `math` is the built-in module. */
export function calledMathFunction({ callee, iterators, args }: ast.Call, unit: Unit): ast.Name | undefined {
  if (callee.kind !== "Member" || iterators.length > 0 || args.length !== 1) return undefined;
  const use = useBehind(callee.container, unit);
  return use?.module.text === "math" && !unit.imports.has(use) ? callee.name : undefined;
}

/** The line that binds a name to a whole module, for good. */
export function useBehind(node: ast.Expression, { analysis }: Unit): ast.Use | undefined {
  const variable = node.kind === "Name" ? analysis.variables.get(node) : undefined;
  const use = variable?.declaration;
  return use?.kind === "Use" && !use.member && !variable?.isAssigned ? use : undefined;
}
