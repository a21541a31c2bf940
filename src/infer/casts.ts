import { type CastType, INT_TYPES } from "../../runtime/public/vocabulary.ts";
import {
  BOOL,
  FLOAT,
  ints,
  intsOf,
  isWithin,
  Kind,
  mayBe,
  NEVER,
  only,
  STRING,
  type Type,
  union,
} from "./types.ts";

export function castType(target: CastType, operand: Type): Type {
  return union(plainType(target, operand), only(operand, Kind.Expression));
}

function plainType(target: CastType, operand: Type): Type {
  switch (target) {
    case "string":
      return STRING;
    case "bool":
      return BOOL;
    case "float":
    case "double":
    case "f64":
    case "f32":
      return FLOAT;
    default: {
      const { bits, isSigned } = INT_TYPES[target];
      const whole = isSigned ? ints(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1) : ints(0, 2 ** bits - 1);
      if (mayBe(operand, Kind.Float | Kind.String)) return whole;
      const given = intsOf(operand);
      if (given.kinds === 0) return NEVER;
      return isWithin(given, whole.least, whole.most) ? given : whole;
    }
  }
}
