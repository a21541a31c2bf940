import type { LspMap } from "./map.ts";
import type { NativeObject } from "./native-object.ts";

/**
 * Everything a program can hold; nil is `undefined`.
 *
 * A number is an int when it is a safe integer and a float otherwise. The ints beyond that are bigints and
 * the floats within it are boxed, so each value has one form and ordinary arithmetic allocates nothing.
 */
export type Value =
  undefined | boolean | number | bigint | WholeFloat | string | LspMap | Callable | NativeObject;

/** A float that a bare number would pass off as an int, such as `4.0`. */
export class WholeFloat {
  // Declared only, so that V8 never sees the field hold anything but a number.
  declare readonly value: number;

  constructor(value: number) {
    this.value = value;
  }
}

export type Int = number | bigint;
export type Float = number | WholeFloat;

/** A function of the program, whose `length` is its number of parameters, or a built-in one. */
export interface Callable {
  (this: Value, ...args: Value[]): Value;
  /** The entry of a built-in function. It takes an array because JavaScript cannot spread a million values. */
  readonly native?: (args: Value[]) => Value;
  /** The most arguments that a built-in function takes; `length` is the fewest. */
  readonly mostArguments?: number;
  /** A copy of `length`, which is slow to read, made at the first checked call. */
  arity?: number;
}
