import { fail } from "./core/errors.ts";
import { LspMap } from "./core/map.ts";
import { NativeObject, nativeType, Type } from "./core/native-object.ts";
import { isInt } from "./core/numbers.ts";
import { typeName } from "./core/text.ts";
import type { Value } from "./core/value.ts";
import { sortMap } from "./map-sort.ts";
import { stringType } from "./strings.ts";

const nilType = nativeType("nil");
const boolType = nativeType("bool");
const intType = nativeType("int");
const doubleType = nativeType("double");
const functionType = nativeType("function");

export const mapType: Type = nativeType<LspMap>("map", {
  methods: {
    count: [0, 0, (map) => map.size],
    add: [1, 1, (map, [value]) => void map.add(value)],
    keys: [0, 0, (map) => new LspMap(map.keys().slice())],
    sort: [0, 1, (map, args) => sortMap(map, args)],
    values: [0, 0, (map) => new LspMap(map.values())],
  },
});

export function typeOf(value: Value): Type {
  if (value instanceof LspMap) return mapType;
  if (typeof value === "string") return stringType;
  if (value instanceof NativeObject) return value.type;
  if (value === undefined) return nilType;
  if (typeof value === "boolean") return boolType;
  if (typeof value === "function") return functionType;
  return isInt(value) ? intType : doubleType;
}

/** `value is type` */
export function is(value: Value, type: Value): boolean {
  return type instanceof Type ? typeOf(value).isKindOf(type) : fail("not-a-class", typeName(type));
}

export function isNil(value: Value): boolean {
  return value === undefined;
}

export function isBool(value: Value): boolean {
  return typeof value === "boolean";
}
