// Reads for a formula that is first tried on bare doubles. None fails or changes anything: what is not a small
// number reads as NaN, which spoils the formula and sends the program to the general code.
import type { Instance } from "./classes.ts";
import type { LspMap } from "./core/map.ts";
import type { MemberName } from "./core/names.ts";
import { isBox } from "./core/numbers.ts";
import { perSite } from "./core/sites.ts";
import type { Value } from "./core/value.ts";

/** A sum of 32 ints below 2^48 is exact in a double, so only terms, products and quotients need this check. */
export function small(number: number): number {
  return number * number < 2 ** 96 ? number : 0 / 0;
}

/** Whether a formula's result stands. A zero does not: as ints have no -0, its sign may be wrong. */
export function isSure(number: number): boolean {
  return Math.abs(number) > 0;
}

export const peek = perSite(
  (check, isBoxed) =>
    (value: Value): number =>
      check(typeof value === "number" ? +value : isBoxed(value) ? +value.value : 0 / 0),
  small,
  isBox,
);

/** `map[key]`, or nil. */
export const entry = perSite(() => (owner: Value, key: Value): Value => {
  const map = owner as LspMap;
  if (owner === undefined || map.dense === undefined) return undefined;
  if (typeof key === "number" && key >>> 0 === key && key < map.dense.length) return map.dense[key];
  return typeof key === "number" || typeof key === "string" ? map.get(key) : undefined;
});

/** `owner.name` of an object or a map, or nil. */
export const field = perSite(() => (owner: Value, name: MemberName): Value => {
  if (owner === undefined) return undefined;
  const map = owner as LspMap;
  return map.dense === undefined ? (owner as Instance)[name.field] : map.getMember(name);
});

/** `peek(entry(map, key))`, without a box for an entry of a row of floats. */
export const peekAt = perSite(
  (others) =>
    (map: Value, key: Value): number => {
      if (map !== undefined && typeof key === "number") {
        const row = (map as LspMap).packed;
        if (row !== undefined && key < row.floats.length) return +row.floats[key];
      }
      return +others(map, key);
    },
  (map: Value, key: Value): number => peek(entry(map, key)),
);
