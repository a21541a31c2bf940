import type { IToken } from "chevrotain";
import type { ModuleCstNode } from "../../grammar/cst.ts";
import { buildModule } from "../ast/module.ts";
import type * as ast from "../ast/nodes.ts";
import { recognize } from "../ast/recognize.ts";
import type { Reporter } from "../diagnostics/index.ts";
import { reportSyntaxErrors } from "./recovery/index.ts";
import { tokenize } from "./tokenize.ts";

export function parseTokens(tokens: IToken[], reporter: Reporter): ModuleCstNode | undefined {
  const { tree } = recognize(tokens);
  if (!tree) reportSyntaxErrors(reporter);
  return tree;
}

/** Gives the tree of the reporter's source, or nothing after reporting why not. */
export function parseModule(reporter: Reporter): ast.Module | undefined {
  const tokens = tokenize(reporter);
  const tree = reporter.failed ? undefined : parseTokens(tokens, reporter);
  const module = tree && buildModule(tree, reporter);
  return reporter.failed ? undefined : module;
}
