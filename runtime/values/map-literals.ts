import { LspMap } from "./core/map.ts";
import type { Shape } from "./core/shape.ts";
import type { Value } from "./core/value.ts";

/** `{a, b}`: takes over the array. Nil is no value, so it takes no key. */
export function mapOf(values: Value[]): LspMap {
  return new LspMap(values.includes(undefined) ? values.filter((value) => value !== undefined) : values);
}

/** `{x: a, y: b}` */
export const recordOf: (shape: Shape, values: Value[]) => LspMap = LspMap.record;

/** `{a, 7: b, tag: c}`: an entry without a key takes the next int. */
export function mapFrom(entries: Iterable<readonly [key: Value, value: Value]>): LspMap {
  const map = new LspMap();
  for (const [key, value] of entries) {
    if (key === undefined) map.add(value);
    else map.set(key, value);
  }
  return map;
}
