import type { Value } from "../../model/index.ts";
import { RevertibleStore } from "./stores.ts";

export const NONE = -1;

/** A list or set decision under edit. A set's items ascend: edit it with `add`, `remove` and `assign` only. */
export class Collection extends RevertibleStore {
  /** `NONE` from `count` on. */
  readonly items: Int32Array;
  /** By item; `NONE` when absent. */
  readonly positions: Int32Array;
  count = 0;
  /** Each write since the last commit: its position, then the item that it replaced. */
  writes: Int32Array = new Int32Array(16);
  writesEnd = 0;
  private committedCount = 0;
  private snapshot: number[] | undefined;

  constructor(
    readonly domainSize: number,
    readonly isSet: boolean,
    edited: RevertibleStore[],
  ) {
    super(edited);
    this.items = new Int32Array(domainSize).fill(NONE);
    this.positions = new Int32Array(domainSize).fill(NONE);
  }

  value(): Value {
    if (this.snapshot === undefined) {
      this.snapshot = [];
      for (let position = 0; position < this.count; position++) this.snapshot.push(this.items[position]);
    }
    return this.snapshot;
  }

  has(item: number): boolean {
    return this.positions[item] !== NONE;
  }

  assign(items: ArrayLike<number>, count: number = items.length): void {
    this.splice(0, this.count, items, count);
  }

  /** Replaces `removed` items at `start` by the first `added` of `items`, which must not alias `this.items`. */
  splice(start: number, removed: number, items: ArrayLike<number>, added: number): void {
    this.shiftTail(start + removed, added - removed);
    for (let offset = 0; offset < added; offset++) this.write(start + offset, items[offset]);
  }

  /** Adds an item where a set keeps it, or at `position` in a list. */
  add(item: number, position: number = this.count): void {
    let place = position;
    if (this.isSet) for (place = this.count; place > 0 && this.items[place - 1] > item; ) place--;
    this.shiftTail(place, 1);
    this.write(place, item);
  }

  remove(item: number): void {
    this.shiftTail(this.positions[item] + 1, -1);
  }

  replace(item: number, successor: number): void {
    if (this.isSet) {
      this.remove(item);
      this.add(successor);
    } else this.write(this.positions[item], successor);
  }

  swap(first: number, second: number): void {
    const item = this.items[first];
    this.write(first, this.items[second]);
    this.write(second, item);
  }

  /** Both ends are included. */
  reverse(first: number, last: number): void {
    for (let low = first, high = last; low < high; low++, high--) this.swap(low, high);
  }

  protected settle(keepsChanges: boolean): void {
    if (!keepsChanges) {
      for (let entry = this.writesEnd - 2; entry >= 0; entry -= 2) {
        this.put(this.writes[entry], this.writes[entry + 1]);
      }
      this.count = this.committedCount;
    }
    this.committedCount = this.count;
    this.writesEnd = 0;
  }

  private shiftTail(start: number, distance: number): void {
    const { items, count } = this;
    if (distance > 0) {
      for (let from = count - 1; from >= start; from--) this.write(from + distance, items[from]);
    } else if (distance < 0) {
      for (let from = start; from < count; from++) this.write(from + distance, items[from]);
      for (let freed = count + distance; freed < count; freed++) this.write(freed, NONE);
    }
    this.count = count + distance;
  }

  private write(position: number, item: number): void {
    const replaced = this.items[position];
    if (replaced === item) return;
    this.touch();
    if (this.writesEnd === this.writes.length) {
      const longer = new Int32Array(2 * this.writesEnd);
      longer.set(this.writes);
      this.writes = longer;
    }
    this.writes[this.writesEnd++] = position;
    this.writes[this.writesEnd++] = replaced;
    this.put(position, item);
  }

  private put(position: number, item: number): void {
    const replaced = this.items[position];
    if (replaced !== NONE && this.positions[replaced] === position) this.positions[replaced] = NONE;
    this.items[position] = item;
    if (item !== NONE) this.positions[item] = position;
    this.snapshot = undefined;
  }
}
