import { wrongArgumentCount } from "./arguments.ts";
import { fail } from "./errors.ts";
import { NativeObject } from "./native-object.ts";
import { perSite } from "./sites.ts";
import { typeName } from "./text.ts";
import type { Callable, Value } from "./value.ts";

/** Checks that a value can be called with so many arguments. `name` is how the program spelt it. */
export const callable = perSite(
  (check) =>
    (callee: Value, argumentCount: number, name?: string): Callable => {
      if (callee !== undefined) {
        // A comparison that has once met `undefined` stays a call of V8's general routine.
        const { arity } = callee as Callable;
        if (arity !== undefined && arity === argumentCount) return callee as Callable;
      }
      return check(callee, argumentCount, name);
    },
  checkCallee,
);

function checkCallee(callee: Value, argumentCount: number, name: string | undefined): Callable {
  if (typeof callee !== "function") return objectCallee(callee, name);
  if (callee.native !== undefined) return callee;
  if (callee.length !== argumentCount) wrongArgumentCount(name, callee.length, argumentCount);
  callee.arity = argumentCount;
  return callee;
}

function objectCallee(value: Value, name: string | undefined): Callable {
  const callee = value instanceof NativeObject ? value.callee?.() : undefined;
  return callee ?? fail("not-callable", typeName(value), name);
}

/** Calls with any number of arguments, which the callee may keep. */
export function invoke(callee: Value, receiver: Value, args: Value[], name?: string): Value {
  const checked = callable(callee, args.length, name);
  return checked.native === undefined ? checked.apply(receiver, args) : checked.native(args);
}

export function call(callee: Value, ...args: Value[]): Value {
  return invoke(callee, undefined, args);
}

/** `f[i in r](...)`, once the arguments of every pass are gathered. */
export function apply(callee: Value, args: Value[], name?: string): Value {
  return invoke(callee, undefined, args, name);
}

/** The callee for a name that is both a global of the program and a built-in function. */
export function orBuiltin(global: Value, builtin: Callable): Callable {
  return typeof global === "function" ? global : builtin;
}

export function parameterCount(callee: Callable): number {
  return callee.length;
}
