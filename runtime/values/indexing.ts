import { Op } from "../model/index.ts";
import type { Instance } from "./classes.ts";
import { expectString } from "./core/arguments.ts";
import { fail } from "./core/errors.ts";
import { LspMap } from "./core/map.ts";
import { NativeObject } from "./core/native-object.ts";
import { BIAS, Form } from "./core/packed-numbers.ts";
import { Range } from "./core/range.ts";
import { perSite } from "./core/sites.ts";
import { typeName } from "./core/text.ts";
import type { Value } from "./core/value.ts";
import { member, setMember } from "./members.ts";
import { Expression } from "./modeling/expression.ts";
import { buildRead, type ListRead } from "./modeling/nodes.ts";
import { Module } from "./module.ts";

// The fast paths know a map by its `dense`, which one check of V8's hidden class settles. They spell out
// their tests for nil: with `?.` and `??`, matrix loops took more than twice as long.

/** The read `indexed[key]`. A negative or fractional key finds nothing in an array, and goes on like a hole. */
function reading(listRead: ListRead): (indexed: Value, key: Value) => Value {
  const readPacked = perSite(
    (others, bare, bias) =>
      (indexed: Value, key: Value): Value => {
        if (indexed !== undefined && typeof key === "number") {
          const row = (indexed as LspMap).packed;
          if (row !== undefined && key >>> 0 === key) {
            if (key < row.forms.length && row.forms[key] === bare) return row.floats[key];
            if (key < row.ints.length && row.ints[key] !== 0) return (row.ints[key] - bias) | 0;
          }
        }
        return others(indexed, key);
      },
    (indexed: Value, key: Value): Value => indexOthers(indexed, key, listRead),
    Form.Bare,
    BIAS,
  );
  return perSite(
    (next) =>
      (indexed: Value, key: Value): Value => {
        if (indexed !== undefined && typeof key === "number") {
          const { dense } = indexed as LspMap;
          if (dense !== undefined && key < dense.length) {
            const entry = dense[key];
            if (entry !== undefined) return entry;
          }
        }
        return next(indexed, key);
      },
    readPacked,
  );
}

/** `indexed[key]`, where a list decision read out of range gives -1. */
export const index = reading(Op.AtOrMinusOne);

/** `indexed[key]`, where a list decision read out of range is undefined. */
export const strictIndex = reading(Op.At);

function indexOthers(indexed: Value, key: Value, listRead: ListRead): Value {
  if (indexed instanceof LspMap) {
    if (typeof key === "string") return indexed.get(key);
    if (key instanceof Expression) return buildRead(indexed, key, listRead);
    return key === undefined ? fail("nil-key") : indexed.get(key);
  }
  if (indexed instanceof Expression) return buildRead(indexed, key, listRead);
  if (indexed instanceof Module) return indexed.get(expectString(key, "[]"));
  if (indexed instanceof NativeObject && indexed.index !== undefined) return indexed.index(key);
  return fail("not-indexable", typeName(indexed));
}

/** `indexed[key] = value` */
export const setIndex = perSite(
  (others) =>
    (indexed: Value, key: Value, value: Value): void => {
      if (indexed !== undefined && typeof key !== "object" && (indexed as LspMap).dense !== undefined) {
        (indexed as LspMap).set(key, value);
      } else others(indexed, key, value);
    },
  setIndexOthers,
);

function setIndexOthers(indexed: Value, key: Value, value: Value): void {
  if (key instanceof Expression) fail("expression-key");
  if (indexed instanceof LspMap) indexed.set(key, value);
  else if (indexed instanceof Module) indexed.set(expectString(key, "[]"), value);
  else if (indexed instanceof NativeObject && indexed.setIndex !== undefined) indexed.setIndex(key, value);
  else if (indexed instanceof NativeObject && indexed.index !== undefined) {
    fail("read-only", `an element of ${typeName(indexed)}`);
  } else fail("not-indexable", typeName(indexed));
}

/**
 * What an assignment stores into: the value itself if it has parts, and otherwise a new map to replace it.
 * A model expression has members, such as `value`, but no entries.
 */
export const container = perSite(
  (others) =>
    (value: Value, forMember?: boolean): Value => {
      if (value === undefined) return others(value, forMember);
      if ((value as LspMap).dense !== undefined || (value as Instance).class !== undefined) return value;
      return others(value, forMember);
    },
  otherContainer,
);

function otherContainer(value: Value, forMember = false): Value {
  const hasParts = value instanceof Expression ? forMember : value instanceof NativeObject;
  return hasParts && !(value instanceof Range) ? value : new LspMap();
}

/** The step `[key]` in the middle of an assignment's target, which creates the level if it is missing. */
export const child = perSite(
  (others) =>
    (parent: Value, key: Value, forMember?: boolean): Value => {
      if (typeof key === "number" && parent !== undefined) {
        const { dense } = parent as LspMap;
        if (dense !== undefined) {
          const present = dense[key];
          if (present !== undefined && (present as LspMap).dense !== undefined) return present;
        }
      }
      return others(parent, key, forMember);
    },
  otherChild,
);

function otherChild(parent: Value, key: Value, forMember = false): Value {
  const present = index(parent, key);
  const level = container(present, forMember);
  if (level === present) return level;
  // A new row of a matrix will likely be like the one before, so it need not grow step by step.
  const previous = parent instanceof LspMap && typeof key === "number" ? parent.get(key - 1) : undefined;
  if (previous instanceof LspMap) (level as LspMap).packed = previous.packed?.blank();
  setIndex(parent, key, level);
  return level;
}

/** Likewise for the step `.name`. */
export function memberChild(parent: Value, name: string, forMember = false): Value {
  const present =
    parent instanceof LspMap || parent instanceof Module ? parent.get(name) : member(parent, name);
  const level = container(present, forMember);
  if (level !== present) setMember(parent, name, level);
  return level;
}
