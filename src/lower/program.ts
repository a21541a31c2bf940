import type * as js from "estree";
import type { ModuleTraits } from "../../runtime/public/intrinsics.ts";
import type { Unit } from "../analyze/program.ts";
import { modeOf } from "../analyze/traits.ts";
import type { Pragma } from "../ast/nodes.ts";
import type { Types } from "../infer/inference.ts";
import * as b from "./builders.ts";
import { lowerClass } from "./classes.ts";
import { Context, ProgramContext } from "./context.ts";
import { lowerFunction } from "./expressions.ts";
import { declareGlobals, exposeGlobals } from "./globals.ts";

/**
 * Gives the body of a function that takes the runtime as `$runtime` and returns the main module. The main
 * file, the last unit, stands at the top level, and every other in a block of its own.
 */
export function lowerProgram(units: readonly Unit[], types: Types): js.Program {
  const program = new ProgramContext(units, types);
  const contexts = units.map((unit) => new Context(unit, program));
  const main = units[units.length - 1];
  return assemble(program, [
    ...contexts.map(createModule),
    ...contexts.flatMap((context) =>
      context.unit === main ? lowerModule(context) : [b.block(lowerModule(context))],
    ),
    ...contexts.flatMap(loadClasses),
    b.returning(program.moduleOf(main)),
  ]);
}

/** Puts the helpers that a program uses before its body. */
export function assemble(program: ProgramContext, body: js.Statement[]): js.Program {
  const copies = [...program.copies].map(([name, names]) =>
    b.shared(
      b.arrayPattern(names),
      b.call(program.runtime("copies"), [program.runtime(name), b.number(names.length)]),
    ),
  );
  const helpers = [...program.helpers].sort().map((name) => [name, program.runtime(name)] as const);
  return {
    type: "Program",
    sourceType: "script",
    body: [
      b.statement(b.literal("use strict")),
      b.shared(b.objectPattern(helpers), b.id("$runtime")),
      ...copies,
      ...body,
    ],
  };
}

export function newModule(
  program: ProgramContext,
  name: string,
  file: string,
  mode: ModuleTraits["mode"],
  pragmas: readonly Pragma[] = [],
): js.Expression {
  const traits = b.object({
    file: b.literal(file),
    mode: b.literal(mode),
    pragmas: b.object(Object.fromEntries(pragmas.map(({ name, argument }) => [name, b.literal(argument)]))),
  });
  return b.construct(program.runtime("Module"), [b.literal(name), traits]);
}

function createModule({ unit, program }: Context): js.Statement {
  const module = newModule(program, unit.name, unit.source.path, modeOf(unit), unit.module.pragmas);
  return b.constant(program.moduleOf(unit), module);
}

function lowerModule(context: Context): js.Statement[] {
  const declarations = context.unit.module.declarations.flatMap((node) =>
    node.kind === "Class"
      ? lowerClass(node, context)
      : [
          context.at(
            node.span,
            b.functionDeclaration(context.identifierFor(node.name), ...lowerFunction(node, context)),
          ),
        ],
  );
  const constants = [...context.hoisted].map(([name, value]) => b.constant(b.id(name), value));
  return [...declareGlobals(context), ...declarations, ...constants, ...exposeGlobals(context)];
}

/** Parents and static fields may come from any module, so classes load once all modules stand. */
function loadClasses(context: Context): js.Statement[] {
  const module = context.program.moduleOf(context.unit);
  return context.unit.module.declarations
    .filter((node) => node.kind === "Class")
    .map(({ name }) =>
      b.statement(
        context.helper("loadClass", name.span, b.call(b.member(module, "get"), [b.literal(name.text)])),
      ),
    );
}
