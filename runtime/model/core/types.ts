/** What an expression holds, or what its elements hold when it is an array. Ordered so that `max` promotes. */
export enum Kind {
  Bool,
  Int,
  Float,
  Interval,
  List,
  Set,
  Function,
}

/** A kind and a number of array dimensions, packed in a byte. A bare `Kind` is a type of no dimension. */
export type Type = number;

const KIND_BITS = 3;
const KIND_NAMES = ["a boolean", "an int", "a float", "an interval", "a list", "a set", "a function"];

export const kindOf = (type: Type): Kind => type & ((1 << KIND_BITS) - 1);
export const dimensionsOf = (type: Type): number => type >> KIND_BITS;
export const arrayOf = (element: Type, dimensions = 1): Type => element + (dimensions << KIND_BITS);
export const isNumeric = (type: Type): boolean => type <= Kind.Float;
export const isIntegral = (type: Type): boolean => type <= Kind.Int;
export const isCollection = (type: Type): boolean => type === Kind.List || type === Kind.Set;

export function describeType(type: Type): string {
  const name = KIND_NAMES[kindOf(type)];
  const dimensions = dimensionsOf(type);
  if (dimensions === 0) return name;
  return `${dimensions === 1 ? "an" : `a ${dimensions}-dimensional`} array of ${name.split(" ")[1]}s`;
}

/** A model that cannot be built, or a value that a decision cannot take. The message is for the modeller. */
export class ModelError extends Error {}
