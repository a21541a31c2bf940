import { fail } from "./errors.ts";
import { LspMap } from "./map.ts";
import { booleanOf, intOf, numberOf } from "./numbers.ts";
import { describeValue } from "./text.ts";
import type { Callable, Value } from "./value.ts";

/** Declares a built-in function, which checks its own number of arguments. */
export function nativeFunction(
  name: string,
  fewest: number,
  most: number,
  run: (args: Value[]) => Value,
): Callable {
  const native = (args: Value[]): Value => {
    if (args.length < fewest || args.length > most) wrongArgumentCount(name, fewest, args.length, most);
    return run(args);
  };
  const callable = (...args: Value[]): Value => native(args);
  // Callers that adapt to a function's parameter count, such as the lambda forms, see the fewest it takes.
  Object.defineProperties(callable, { name: { value: name }, length: { value: fewest } });
  return Object.assign(callable, { native, mostArguments: most });
}

export function describeArity(fewest: number, most: number): string {
  const counted = fewest === 1 ? "1 argument" : `${fewest} arguments`;
  if (most === fewest) return counted;
  return most === Infinity ? `at least ${counted}` : `${fewest} to ${most} arguments`;
}

export function wrongArgumentCount(
  name: string | undefined,
  fewest: number,
  given: number,
  most: number = fewest,
): never {
  return fail("argument-count", name ? `'${name}'` : "This function", describeArity(fewest, most), given);
}

export function wrongArgument(name: string, expected: string, found: Value): never {
  return fail("argument-type", name, expected, describeValue(found));
}

export function expectString(value: Value, name: string): string {
  return typeof value === "string" ? value : wrongArgument(name, "a string", value);
}

/** An int beyond 2^53 comes back rounded, which suits sizes, positions and limits. */
export function expectInt(value: Value, name: string): number {
  return Number(intOf(value) ?? wrongArgument(name, "an int", value));
}

export function expectNumber(value: Value, name: string): number {
  return numberOf(value) ?? wrongArgument(name, "a number", value);
}

export function expectBoolean(value: Value, name: string): boolean {
  return booleanOf(value) ?? wrongArgument(name, "a boolean", value);
}

export function expectMap(value: Value, name: string): LspMap {
  return value instanceof LspMap ? value : wrongArgument(name, "a map", value);
}

export function expectFunction(value: Value, name: string): Callable {
  return typeof value === "function" ? value : wrongArgument(name, "a function", value);
}
