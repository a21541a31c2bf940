import { type Value, WholeFloat } from "./value.ts";

/** Ints are kept plus this, so that fresh memory reads as holes and two bytes also hold small negatives. */
export const BIAS = 997;

export enum Form {
  Hole,
  Bare,
  Boxed,
}

/** Shorter rows do not repay a typed array. Small ints cost little in a plain one, where floats are boxed. */
export const FEWEST_PACKED = 32;
const FEWEST_PACKED_INTS = 1024;

const NO_INTS = new Uint16Array(0);
const NO_FLOATS = new Float64Array(0);
const NO_FORMS = new Uint8Array(0);

/** The bytes that a number needs. */
enum Width {
  Short,
  Int,
  Float,
  /** It stays out of packed rows. */
  None,
}

/** Formulas rely on a row of floats to hold no int beyond this. */
const SMALL = 2 ** 48;

function widthOf(value: Value): Width {
  if (typeof value !== "number") return value instanceof WholeFloat ? Width.Float : Width.None;
  if ((value | 0) !== value || value === -BIAS)
    return Math.abs(value) >= SMALL && Number.isSafeInteger(value) ? Width.None : Width.Float;
  return (value + BIAS) >>> 16 === 0 ? Width.Short : Width.Int;
}

/** A long row of numbers, with holes: 2 or 4 bytes each while all are small ints, and 9 otherwise. */
export class PackedNumbers {
  /** One past the last entry. */
  length = 0;
  private width = Width.Short;
  // Either the ints or the other two are empty. The floats are NaN in the holes.
  ints: Uint16Array | Int32Array = NO_INTS;
  floats: Float64Array = NO_FLOATS;
  forms: Uint8Array = NO_FORMS;

  private constructor(capacity: number, width: Width) {
    this.allocate(capacity, width);
  }

  /** The values in packed form, if they are numbers and enough of them. */
  static from(values: readonly Value[]): PackedNumbers | undefined {
    let width = Width.Short;
    for (const value of values) {
      if (value === undefined) continue;
      width = Math.max(width, widthOf(value));
      if (width === Width.None) return undefined;
    }
    if (values.length < (width === Width.Float ? FEWEST_PACKED : FEWEST_PACKED_INTS)) return undefined;
    const packed = new PackedNumbers(2 * values.length, width);
    for (let key = 0; key < values.length; key++) packed.set(key, values[key]);
    return packed;
  }

  /** An empty row with just the room that this one needed. */
  blank(): PackedNumbers | undefined {
    return this.length < FEWEST_PACKED ? undefined : new PackedNumbers(this.length, this.width);
  }

  get(key: number): Value {
    const { ints } = this;
    if (key >= ints.length) return this.getFloat(key);
    const stored = ints[key];
    return stored === 0 ? undefined : (stored - BIAS) | 0;
  }

  /** Replaces an entry in the commonest ways. False if that is not what this would be. */
  replace(key: number, value: number): boolean {
    const { ints, forms } = this;
    if (key < ints.length) {
      if (ints[key] === 0 || widthOf(value) > this.width) return false;
      ints[key] = value + BIAS;
      return true;
    }
    if (key >= forms.length || forms[key] !== Form.Bare || Math.abs(value) >= SMALL) return false;
    this.floats[key] = value;
    return true;
  }

  /** False, and no change, if the value is not a number that fits. */
  set(key: number, value: Value): boolean {
    const width = Math.max(this.width, widthOf(value));
    if (width === Width.None) return false;
    if (width > this.width || key >= this.ints.length + this.forms.length) this.makeRoom(key, width);
    if (width !== Width.Float) this.ints[key] = (value as number) + BIAS;
    else {
      this.floats[key] = typeof value === "number" ? value : (value as WholeFloat).value;
      this.forms[key] = typeof value === "number" ? Form.Bare : Form.Boxed;
    }
    if (key >= this.length) this.length = key + 1;
    return true;
  }

  delete(key: number): void {
    const marks = this.ints.length > 0 ? this.ints : this.forms;
    marks[key] = 0;
    if (marks === this.forms) this.floats[key] = Number.NaN;
    while (this.length > 0 && marks[this.length - 1] === 0) this.length--;
  }

  /** The entries by key, with nil in the holes. */
  unpack(): Value[] {
    const values: Value[] = [];
    for (let key = 0; key < this.length; key++) values.push(this.get(key));
    return values;
  }

  /** Writes the magnitudes and leaves the holes alone. Says whether any entry is a float. */
  copyTo(target: Float64Array, offset: number): boolean {
    const { ints, floats, forms, length } = this;
    if (ints.length > 0) {
      for (let key = 0; key < length; key++)
        if (ints[key] !== 0) target[offset + key] = (ints[key] - BIAS) | 0;
      return false;
    }
    let hasFloat = false;
    for (let key = 0; key < length; key++) {
      if (forms[key] === Form.Hole) continue;
      target[offset + key] = floats[key];
      hasFloat ||= forms[key] === Form.Boxed || !Number.isSafeInteger(floats[key]);
    }
    return hasFloat;
  }

  private getFloat(key: number): Value {
    const { forms } = this;
    if (key >= forms.length) return undefined;
    if (forms[key] === Form.Bare) return this.floats[key];
    return forms[key] === Form.Hole ? undefined : new WholeFloat(this.floats[key]);
  }

  private allocate(capacity: number, width: Width): void {
    this.width = width;
    if (width === Width.Float) {
      this.ints = NO_INTS;
      this.floats = new Float64Array(capacity).fill(Number.NaN);
      this.forms = new Uint8Array(capacity);
    } else this.ints = width === Width.Short ? new Uint16Array(capacity) : new Int32Array(capacity);
  }

  private makeRoom(key: number, width: Width): void {
    const { ints, floats, forms } = this;
    const capacity = ints.length + forms.length;
    this.allocate(key < capacity ? capacity : key + (key >> 1), width);
    if (width !== Width.Float) this.ints.set(ints);
    else if (ints.length === 0) {
      this.floats.set(floats);
      this.forms.set(forms);
    } else {
      for (let at = 0; at < this.length; at++) if (ints[at] !== 0) this.set(at, (ints[at] - BIAS) | 0);
    }
  }
}
