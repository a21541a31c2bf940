import { DensePart, generic, NO_VALUES } from "./dense-part.ts";
import { fail } from "./errors.ts";
import { HashPart, normalKey, sortKeys } from "./map-keys.ts";
import type { MemberName } from "./names.ts";
import { fromBigInt } from "./numbers.ts";
import { HASHED, NO_KEYS, type Shape } from "./shape.ts";
import type { Int, Value } from "./value.ts";

/** Something computed from maps, which stops being true once one of them changes. */
export interface Watcher {
  stale: boolean;
}

/** How far past its last entry a small map may still grow its dense part. */
const DENSE_SLACK = 16;
/** Growing an array much beyond this aborts the process instead of throwing. */
const DENSE_LIMIT = 2 ** 26;

const isIndex = (key: Value): key is number => typeof key === "number" && key >>> 0 === key;

/**
 * The language's one container: array and dictionary, walked in the order of its keys. Ints from 0 are in
 * the dense part, a few string keys in fields that a shape names, and all other keys in the hash part.
 */
export class LspMap extends DensePart {
  declare size: number;
  declare private shape: Shape;
  declare private fields: Value[];
  declare private hash: HashPart | undefined;
  declare private order: readonly Value[] | undefined;
  declare private watchers: Watcher[] | undefined;

  /** Takes over an array without nils, as the values of the keys from 0. */
  constructor(values: Value[] = NO_VALUES) {
    super(values);
    this.size = values.length;
    this.shape = NO_KEYS;
    this.fields = NO_VALUES;
    this.hash = undefined;
    this.order = undefined;
    this.watchers = undefined;
  }

  /** Takes over an array with a value, or nil, for each key of the shape. */
  static record(shape: Shape, values: Value[]): LspMap {
    const map = new LspMap();
    map.shape = shape;
    map.fields = generic(values);
    for (let slot = 0; slot < values.length; slot++) if (values[slot] !== undefined) map.size++;
    return map;
  }

  /** Whether every key is in the dense part. */
  get isDense(): boolean {
    return this.size === this.denseSize;
  }

  /** Whether the keys are consecutive ints from 0 or from 1, so that walking them needs no list of keys. */
  get isSequence(): boolean {
    return this.isDense && this.denseSize >= this.extent - (this.at(0) === undefined ? 1 : 0);
  }

  get(key: Value): Value {
    if (typeof key === "string") return this.getString(key);
    const normal = isIndex(key) ? key : normalKey(key);
    return isIndex(normal) && normal < this.extent ? this.at(normal) : this.hash?.get(normal);
  }

  getMember(name: MemberName): Value {
    const slot = this.shape.slots.find(name);
    return slot === undefined ? this.hash?.get(name.text) : this.fields[slot];
  }

  /** Stores a value; nil deletes the key. */
  set(key: Value, value: Value): void {
    if (typeof key === "number" && key >>> 0 === key && value !== undefined && this.watchers === undefined) {
      const { dense } = this;
      if (key < dense.length && dense[key] !== undefined) dense[key] = value;
      else this.setIndex(key, value);
    } else this.setAnyKey(key, value);
  }

  setMember(name: MemberName, value: Value): void {
    const slot = this.shape.slots.find(name);
    const replaces = slot !== undefined && value !== undefined && this.fields[slot] !== undefined;
    if (replaces && this.watchers === undefined) this.fields[slot] = value;
    else this.setAnyKey(name.text, value);
  }

  /** Stores a value under the highest int key plus one. */
  add(value: Value): void {
    if (value !== undefined) this.set(this.nextKey(), value);
  }

  /** The keys in order. The array never changes, so a loop can walk it while the map does. */
  keys(): readonly Value[] {
    if (this.order === undefined) {
      const keys: Value[] = [];
      for (let key = 0; key < this.extent; key++) if (this.at(key) !== undefined) keys.push(key);
      for (const [key, slot] of this.shape.slots) if (this.fields[slot] !== undefined) keys.push(key);
      for (const key of this.hash?.keys() ?? []) keys.push(key);
      this.order = this.isDense ? keys : sortKeys(keys);
    }
    return this.order;
  }

  /** A new array of the values, in the order of their keys. */
  values(): Value[] {
    if (this.isDense) return this.slots().filter((value) => value !== undefined);
    return this.keys().map((key) => this.get(key));
  }

  /** Marks the watcher stale at this map's next change. False if it was just asked to. */
  watch(watcher: Watcher): boolean {
    const last = this.watchers?.at(-1);
    if (last === watcher) return false;
    if (last?.stale) this.watchers?.pop();
    this.watchers ??= [];
    this.watchers.push(watcher);
    return true;
  }

  private getString(key: string): Value {
    if (this.shape === HASHED) return this.hash?.get(key);
    const slot = this.shape.slots.get(key);
    return slot === undefined ? undefined : this.fields[slot];
  }

  private nextKey(): Int {
    const highest = this.hash?.highestInt();
    if (highest === undefined || (highest < 0 && this.extent > 0)) return this.extent;
    return typeof highest === "number" && highest < Number.MAX_SAFE_INTEGER
      ? highest + 1
      : fromBigInt(BigInt(highest) + 1n);
  }

  private resize(change: number): void {
    if (change === 0) return;
    this.size += change;
    this.order = undefined;
  }

  private setAnyKey(key: Value, value: Value): void {
    if (key === undefined) fail("nil-key");
    if (this.watchers !== undefined) {
      for (const watcher of this.watchers) watcher.stale = true;
      this.watchers = undefined;
    }
    if (typeof key === "string") {
      if (this.shape === HASHED || !this.setField(key, value)) this.setHashed(key, value);
      return;
    }
    const normal = normalKey(key);
    if (!isIndex(normal)) this.setHashed(normal, value);
    else if (value !== undefined) this.setIndex(normal, value);
    else if (this.at(normal) === undefined) this.setHashed(normal, undefined);
    else {
      this.deleteAt(normal);
      this.resize(-1);
    }
  }

  private setIndex(key: number, value: Value): void {
    if (typeof value !== "number" || this.packed === undefined || !this.packed.replace(key, value)) {
      this.storeIndex(key, value);
    }
  }

  /** The dense part grows over a key, unless that would leave it mostly holes. */
  private storeIndex(key: number, value: Value): void {
    if (key >= this.extent) {
      const limit = 2 * this.size + DENSE_SLACK;
      if (key >= limit) {
        this.setHashed(key, value);
        return;
      }
      if (key >= DENSE_LIMIT) fail("too-large");
      if (this.hash !== undefined) this.takeOver(this.hash, key, 2 * limit);
    }
    if (key < this.extent && this.at(key) !== undefined) this.replaceAt(key, value);
    else {
      this.insertAt(key, value);
      this.resize(1);
    }
  }

  /** A map filled backwards or at random has its high keys in the hash part; takes them all over at once. */
  private takeOver(hash: HashPart, key: number, limit: number): void {
    const highest = hash.highestInt();
    if (highest === undefined || highest < this.extent) return;
    const last = typeof highest === "number" && highest > key && highest < limit ? highest : key;
    for (let moved = this.extent; moved <= last; moved++) {
      const value = hash.get(moved);
      if (value === undefined) continue;
      this.insertAt(moved, value);
      hash.delete(moved);
    }
    if (hash.size === 0) this.hash = undefined;
  }

  private setHashed(key: Value, value: Value): void {
    if (value !== undefined) {
      this.hash ??= new HashPart();
      if (this.hash.set(key, value)) this.resize(1);
    } else if (this.hash?.delete(key)) this.resize(-1);
  }

  /** False if there is no shape for one more key; the fields have then moved to the hash part. */
  private setField(key: string, value: Value): boolean {
    const { shape, fields } = this;
    const slot = key === shape.likelyKey ? undefined : shape.slots.get(key);
    if (slot !== undefined) {
      this.resize(Number(value !== undefined) - Number(fields[slot] !== undefined));
      fields[slot] = value;
      return true;
    }
    if (value === undefined) return true;
    const next = shape.with(key);
    if (next === undefined) {
      this.hash ??= new HashPart();
      for (const [name, at] of shape.slots) if (fields[at] !== undefined) this.hash.set(name, fields[at]);
      this.shape = HASHED;
      this.fields = NO_VALUES;
      return false;
    }
    const count = next.slots.size;
    if (count === 1) this.fields = generic(new Array(next.likelySize));
    this.fields[count - 1] = value;
    next.first.likelySize = count;
    this.shape = next;
    this.resize(1);
    return true;
  }
}
