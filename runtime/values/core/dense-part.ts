import { FEWEST_PACKED, PackedNumbers } from "./packed-numbers.ts";
import type { Value } from "./value.ts";

/**
 * Makes V8 keep an array's elements as plain values. Code that meets several element kinds converts
 * arrays back and forth, so every array that a map holds has this one.
 */
export function generic(values: Value[]): Value[] {
  if (values.length === 0) return NO_VALUES;
  const first = values[0];
  values[0] = undefined;
  values[0] = first;
  return values;
}

/** Shared by all that are empty, so never written to. */
export const NO_VALUES: Value[] = [undefined];
NO_VALUES.pop();

/** The values of a map's int keys from 0. They may have holes, but never end in one. */
export class DensePart {
  // Declared only: a field that starts as undefined would cost every map a second store and a type check.
  /** Empty while the values are packed. */
  declare dense: Value[];
  declare packed: PackedNumbers | undefined;
  declare protected denseSize: number;
  /** The length at which to try packing. It doubles, which keeps the tries linear in all. */
  declare private packAt: number;

  constructor(values: Value[]) {
    this.dense = generic(values);
    this.packed = undefined;
    this.denseSize = values.length;
    this.packAt = FEWEST_PACKED;
  }

  /** One past the highest key. */
  get extent(): number {
    return this.packed === undefined ? this.dense.length : this.packed.length;
  }

  /** The value of an int key from 0, if this part has it. */
  at(key: number): Value {
    if (key < this.dense.length) return this.dense[key];
    return this.packed === undefined ? undefined : this.packed.get(key);
  }

  /** The values by key, with nil in the holes; not to be changed. */
  slots(): readonly Value[] {
    return this.packed?.unpack() ?? this.dense;
  }

  /** Stores a value under a key that has none. */
  protected insertAt(key: number, value: Value): void {
    this.denseSize++;
    const { dense } = this;
    if (this.packed !== undefined || key < dense.length) this.replaceAt(key, value);
    else {
      if (key === 0) this.dense = generic([value]);
      else if (key === dense.length) dense.push(value);
      else this.extendTo(key, value);
      if (key >= this.packAt) this.tryPacking();
    }
  }

  protected replaceAt(key: number, value: Value): void {
    if (this.packed === undefined) this.dense[key] = value;
    else if (!this.packed.set(key, value)) {
      this.dense = generic(this.packed.unpack());
      this.packed = undefined;
      if (key < this.dense.length) this.dense[key] = value;
      else this.extendTo(key, value);
      this.packAt = Math.max(this.packAt, 2 * this.dense.length);
    }
  }

  /** Deletes a key that has a value. */
  protected deleteAt(key: number): void {
    this.denseSize--;
    const { dense, packed } = this;
    if (packed !== undefined) packed.delete(key);
    else {
      dense[key] = undefined;
      while (dense.length > 0 && dense[dense.length - 1] === undefined) dense.pop();
    }
  }

  private extendTo(key: number, value: Value): void {
    if (this.dense.length === 0) this.dense = [undefined];
    const { dense } = this;
    while (dense.length <= key) dense.push(undefined);
    dense[key] = value;
  }

  private tryPacking(): void {
    this.packAt = 2 * this.dense.length - 2;
    this.packed = PackedNumbers.from(this.dense);
    if (this.packed !== undefined) this.dense = NO_VALUES;
  }
}
