import { order } from "./comparison.ts";
import { expectFunction, expectNumber } from "./core/arguments.ts";
import { call, parameterCount } from "./core/calls.ts";
import type { LspMap } from "./core/map.ts";
import type { Callable, Value } from "./core/value.ts";

const ascending = (a: Value, b: Value): number => expectNumber(order(a, b), "sort");

/** The function gives a number with the sign of `a <=> b`, or a boolean for "a comes first". */
function byComparison(values: Value[], compare: Callable): Value[] {
  return values.sort((a, b) => {
    const outcome = call(compare, a, b);
    if (typeof outcome !== "boolean") return expectNumber(outcome, "sort");
    return Number(call(compare, b, a) === true) - Number(outcome);
  });
}

function byKey(values: Value[], keyOf: Callable): Value[] {
  const entries = values.map((value) => ({ value, key: call(keyOf, value) }));
  return entries.sort((a, b) => ascending(a.key, b.key)).map(({ value }) => value);
}

function sorted(values: Value[], args: Value[]): Value[] {
  if (args.length === 0) return values.sort(ascending);
  const rule = expectFunction(args[0], "sort");
  return parameterCount(rule) === 2 ? byComparison(values, rule) : byKey(values, rule);
}

/** `map.sort([f])`: the keys stay, and take the values in ascending order. A failed sort changes nothing. */
export function sortMap(map: LspMap, args: Value[]): LspMap {
  const keys = map.keys();
  for (const [position, value] of sorted(map.values(), args).entries()) map.set(keys[position], value);
  return map;
}
