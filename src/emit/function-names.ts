// What a call stack calls each stretch of the source.
import type { NamedStretch } from "../../runtime/public/run.ts";
import type { Unit } from "../analyze/program.ts";
import type { Span } from "../diagnostics/index.ts";
import { type AnyNode, visitNodes } from "./visit-nodes.ts";

/** Lists a stretch before those within it. Names in an imported file start with its module's. */
export function namedStretches({ name: moduleName, module, source }: Unit, isMain: boolean): NamedStretch[] {
  const stretches: NamedStretch[] = [];
  const add = (name: string, { start, end }: Span): void => {
    const [from, to] = [source.positionOf(start), source.positionOf(end)];
    stretches.push([name, from.line, from.column, to.line, to.column]);
  };
  const addWithLambdas = (name: string, node: AnyNode): void => {
    add(name, node.span);
    visitNodes(node, (inner, parent) => {
      // Only the body: the call in `(x => x)(1)` is placed at the lambda's start.
      if (inner.kind === "Lambda") add(`${lambdaName(parent as AnyNode)} in ${name}`, inner.body.span);
    });
  };
  for (const declaration of module.declarations) {
    const name = isMain ? declaration.name.text : `${moduleName}.${declaration.name.text}`;
    if (declaration.kind === "Function") addWithLambdas(name, declaration);
    else {
      add(`class ${name}`, declaration.span);
      for (const member of declaration.members) addWithLambdas(`${name}.${member.name.text}`, member);
    }
  }
  return stretches;
}

function lambdaName(parent: AnyNode): string {
  if (parent.kind !== "Assignment" || parent.target.kind === "Index") return "lambda";
  const { text } = parent.target.kind === "Member" ? parent.target.name : parent.target;
  return `lambda ${text}`;
}
