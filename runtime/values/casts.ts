import { fail } from "./core/errors.ts";
import { saturated, signed, single, unsigned } from "./core/exact.ts";
import { float, fromBigInt, intOf, numberOf } from "./core/numbers.ts";
import { type CastType, INT_TYPES, type IntType } from "./core/sized-types.ts";
import { toText, typeName } from "./core/text.ts";
import type { Int, Value } from "./core/value.ts";
import { callMethod } from "./members.ts";
import { buildCast } from "./modeling/derived-operators.ts";
import { Expression } from "./modeling/expression.ts";

/** `value as type`. A string becomes a number as with its `toInt` and `toDouble`. */
export function cast(value: Value, type: CastType): Value {
  if (value instanceof Expression) return buildCast(value, type);
  switch (type) {
    case "string":
      return toText(value);
    case "bool":
      return magnitudeOf(value, type) !== 0;
    case "float":
    case "double":
    case "f64":
      return float(magnitudeOf(parsed(value, "toDouble"), type));
    case "f32":
      return float(
        typeof value === "bigint" ? single(value) : Math.fround(magnitudeOf(parsed(value, "toDouble"), type)),
      );
    default:
      return narrowed(parsed(value, "toInt"), type);
  }
}

function parsed(value: Value, method: "toInt" | "toDouble"): Value {
  return typeof value === "string" ? callMethod(value, method) : value;
}

function magnitudeOf(value: Value, type: CastType): number {
  return numberOf(value) ?? fail("operand-type", `as ${type}`, typeName(value));
}

/** Every int is signed, so a `u64` from 2^63 on keeps its bits and reads as negative. */
function narrowed(value: Value, type: keyof typeof INT_TYPES): Int {
  const { bits, isSigned }: IntType = INT_TYPES[type];
  const integer = intOf(value);
  if (integer === undefined) {
    const number = magnitudeOf(value, type);
    const fits = number >= 0 && number < 2 ** Math.min(bits - 1, 53);
    return fits ? Math.trunc(number) + 0 : fromBigInt(saturated(number, bits, isSigned));
  }
  if (bits === 64) return integer;
  if (typeof integer === "bigint") return Number((isSigned ? signed : unsigned)(bits, integer));
  const spare = 32 - bits;
  return isSigned ? (integer << spare) >> spare : (integer << spare) >>> spare;
}
