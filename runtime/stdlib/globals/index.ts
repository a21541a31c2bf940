import { apply, type Callable, externalOf, mapOf, nativeFunction, type Value } from "../../values/index.ts";
import { streamGlobals } from "../streams/globals.ts";
import { decisionGlobals } from "./decisions.ts";
import { type Dialect, dialectGlobals } from "./dialect.ts";
import { foldGlobals } from "./folds.ts";
import { legacyGlobals } from "./legacy.ts";
import { numericGlobals } from "./numeric.ts";
import { structureGlobals } from "./structures.ts";

export type { Dialect };

/** A lambda's body is built in place, with the operands for its parameters. */
function call([callee, ...operands]: Value[]): Value {
  return typeof callee === "function"
    ? apply(callee, operands)
    : externalOf(callee, "call").buildCall(operands);
}

const commonGlobals: Record<string, Callable> = {
  map: nativeFunction("map", 0, Infinity, mapOf),
  call: nativeFunction("call", 1, Infinity, call),
  ...numericGlobals,
  ...foldGlobals,
  ...decisionGlobals,
  ...structureGlobals,
  ...legacyGlobals,
  ...streamGlobals,
};

/** The functions that a file of this dialect can use without importing anything. */
export function builtinsFor(dialect: Dialect = {}): Readonly<Record<string, Callable>> {
  return { ...commonGlobals, ...dialectGlobals(dialect) };
}

export const builtinNames: ReadonlySet<string> = new Set(Object.keys(builtinsFor()));
