import {
  describeType,
  dimensionsOf,
  isCollection,
  isNumeric,
  Kind,
  kindOf,
  ModelError,
  type Type,
} from "../core/types.ts";
import type { Value } from "../core/value.ts";

/** Everything about one operator: its typing, its meaning, and the code that the search runs for it. */
export interface Operator {
  readonly name: string;
  /** The least and the most operands. */
  readonly arity: readonly [number, number];
  /** The result's type; throws `OperandError`. A lambda operand has the type of its body. */
  type(operands: readonly Type[], payload: number): Type;
  /** Sees no undefined operand unless `takesUndefined` is set. */
  evaluate(operands: readonly Value[], payload: number): Value;
  readonly takesUndefined?: boolean;
  /** A JavaScript expression equal to `evaluate`, over plain variables that may hold NaN. */
  readonly code?: (operands: readonly string[]) => string;
}

export const MANY = Number.POSITIVE_INFINITY;

/** Says what an operator needed; the graph adds the operator's name. */
export class OperandError extends ModelError {}

export function expect(type: Type, accepts: (type: Type) => boolean, expected: string): Type {
  if (!accepts(type)) throw new OperandError(`needs ${expected}, not ${describeType(type)}`);
  return type;
}

export function expectAll(types: readonly Type[], accepts: (type: Type) => boolean, expected: string): void {
  for (const type of types) expect(type, accepts, expected);
}

export const isBool = (type: Type): boolean => type === Kind.Bool;
export const isIntervalType = (type: Type): boolean => type === Kind.Interval;
export const isVector = (type: Type): boolean => dimensionsOf(type) === 1 && isNumeric(kindOf(type));
export const isGroup = (type: Type): boolean => isCollection(type) || isVector(type);
export const isIterable = (type: Type): boolean =>
  isCollection(type) || isIntervalType(type) || dimensionsOf(type) > 0;

/** The widest of some numeric types, and at least `narrowest`. */
export function widest(types: readonly Type[], narrowest: Kind): Type {
  let result = narrowest;
  for (const type of types) result = Math.max(result, expect(type, isNumeric, "numbers"));
  return result;
}

/** The one type that values of all these types can share, in an array or as the branches of a choice. */
export function commonType(types: readonly Type[]): Type {
  let result = types[0] ?? Kind.Bool;
  const mixes = (type: Type): boolean =>
    type === result ||
    (dimensionsOf(type) === dimensionsOf(result) && isNumeric(kindOf(type)) && isNumeric(kindOf(result)));
  for (const type of types) {
    if (!mixes(type)) throw new OperandError(`cannot mix ${describeType(result)} with ${describeType(type)}`);
    result = Math.max(result, type);
  }
  return result;
}
