import { Op } from "../model/index.ts";
import { fail } from "./core/errors.ts";
import { LspMap } from "./core/map.ts";
import { NativeObject } from "./core/native-object.ts";
import { wholeNumberOf } from "./core/numbers.ts";
import { Range } from "./core/range.ts";
import { describeValue, typeName } from "./core/text.ts";
import type { Value } from "./core/value.ts";
import { Expression } from "./modeling/expression.ts";
import { build } from "./modeling/nodes.ts";

/** A bound of a range that a loop walks. */
export function bound(value: Value): number {
  return typeof value === "number" && (value | 0) === value ? value : boundOthers(value);
}

function boundOthers(value: Value): number {
  if (value instanceof Expression) notIterable(value);
  return wholeNumberOf(value) ?? fail("range-bound", describeValue(value));
}

/** `first..last` */
export function range(first: Value, last: Value): Value {
  return rangeExclusive(first, last instanceof Expression ? build(Op.Sum, [last, 1]) : bound(last) + 1);
}

/** `start...end` */
export function rangeExclusive(start: Value, end: Value): Value {
  if (!(start instanceof Expression || end instanceof Expression)) return new Range(bound(start), bound(end));
  return build(
    Op.Range,
    [start, end].map((limit) => (limit instanceof Expression ? limit : bound(limit))),
  );
}

/** What `for [v in iterable]` visits. */
export function values(iterable: Value): Iterable<Value> {
  if (iterable instanceof LspMap) return new MapValues(iterable);
  return (iterable instanceof NativeObject ? iterable.elements?.() : undefined) ?? notIterable(iterable);
}

/** What `for [k, v in iterable]` visits. The keys of anything but a map are the positions from 0. */
export function* entries(iterable: Value): Iterable<[Value, Value]> {
  for (const cursor = walk(iterable); cursor.next(); ) yield [cursor.key, cursor.value];
}

/** A loop's place in a container. Unlike an iterator, it allocates nothing as it moves. */
export interface Cursor {
  readonly key: Value;
  readonly value: Value;
  /** Moves to the next entry, if there is one. */
  next(): boolean;
}

export function walk(iterable: Value): Cursor {
  return iterable instanceof LspMap ? new MapCursor(iterable) : new ElementCursor(values(iterable));
}

function notIterable(value: Value): never {
  return fail("not-iterable", typeName(value), value instanceof Expression);
}

/** Walks the keys that a map had at the start. It reads their current values, and skips the deleted ones. */
class MapCursor implements Cursor {
  declare key: Value;
  declare value: Value;
  declare private readonly map: LspMap;
  /** Absent when each position is its own key. */
  declare private readonly keys: readonly Value[] | undefined;
  declare private readonly end: number;
  declare private position: number;

  constructor(map: LspMap) {
    this.key = undefined;
    this.value = undefined;
    this.map = map;
    this.keys = map.isSequence ? undefined : map.keys();
    this.end = this.keys === undefined ? map.extent : this.keys.length;
    this.position = this.end - map.size;
  }

  next(): boolean {
    const { map, keys } = this;
    while (this.position < this.end) {
      const position = this.position++;
      const key = keys === undefined ? position : keys[position];
      let value = keys === undefined ? map.at(position) : undefined;
      if (value === undefined) value = map.get(key);
      if (value === undefined) continue;
      this.key = key;
      this.value = value;
      return true;
    }
    return false;
  }
}

class ElementCursor implements Cursor {
  key = -1;
  value: Value = undefined;
  private readonly elements: Iterator<Value>;

  constructor(elements: Iterable<Value>) {
    this.elements = elements[Symbol.iterator]();
  }

  next(): boolean {
    const { done, value } = this.elements.next();
    this.key++;
    this.value = value;
    return !done;
  }
}

class MapValues implements IterableIterator<Value> {
  declare private readonly cursor: MapCursor;

  constructor(map: LspMap) {
    this.cursor = new MapCursor(map);
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<Value, Value> {
    return { done: !this.cursor.next(), value: this.cursor.value } as IteratorResult<Value, Value>;
  }
}
