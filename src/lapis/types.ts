import type { IntType } from "../../runtime/public/vocabulary.ts";

export type Integer = { readonly kind: "int"; readonly name: string } & IntType;
export type Float = { readonly kind: "float"; readonly name: string; readonly bits: 32 | 64 };
export type Scalar = Integer | Float | { readonly kind: "bool"; readonly name: "bool" };
/** The unit type is the tuple without elements. */
export type Type = Scalar | { readonly kind: "tuple"; readonly elements: readonly Type[] };

/** A type in which literals have not met their context yet. An integer literal may still become a float. */
export type OpenType =
  | Scalar
  | { readonly kind: "literal"; readonly fallback: Integer | Float }
  | { readonly kind: "tuple"; readonly elements: readonly OpenType[] };

function integer(name: string, bits: number): Integer {
  return { kind: "int", name, bits, isSigned: name.startsWith("i") };
}

export const [I8, I16, I32, I64, I128] = [8, 16, 32, 64, 128].map((bits) => integer(`i${bits}`, bits));
const UNSIGNED = [8, 16, 32, 64, 128].map((bits) => integer(`u${bits}`, bits));
export const U128 = UNSIGNED[4];
export const [F32, F64] = ([32, 64] as const).map(
  (bits): Float => ({ kind: "float", name: `f${bits}`, bits }),
);
export const BOOL: Scalar = { kind: "bool", name: "bool" };
export const UNIT: Type = { kind: "tuple", elements: [] };

export const SCALARS: ReadonlyMap<string, Scalar> = new Map(
  [BOOL, I8, I16, I32, I64, I128, ...UNSIGNED, integer("usize", 64), F32, F64].map((type) => [
    type.name,
    type,
  ]),
);

export function fits(value: bigint, { bits, isSigned }: Integer): boolean {
  return (isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value)) === value;
}

/** Gives each literal the type that it has without a context. */
export function closed(type: OpenType): Type {
  if (type.kind === "literal") return type.fallback;
  return type.kind === "tuple" ? { kind: "tuple", elements: type.elements.map(closed) } : type;
}

export function nameOf(type: OpenType): string {
  if (type.kind === "literal") return type.fallback.name;
  return type.kind === "tuple" ? `(${type.elements.map(nameOf).join(", ")})` : type.name;
}

/** How many values it is made of, itself included. */
export function sizeOf(type: OpenType): number {
  return type.kind === "tuple" ? type.elements.reduce((size, element) => size + sizeOf(element), 1) : 1;
}

/** The one type that both can take, if there is one. */
export function unified(a: OpenType, b: OpenType): OpenType | undefined {
  if (a.kind === "tuple" || b.kind === "tuple") {
    if (a.kind !== "tuple" || b.kind !== "tuple" || a.elements.length !== b.elements.length) return undefined;
    const elements = a.elements.map((element, position) => unified(element, b.elements[position]));
    return elements.every((element) => element !== undefined) ? { kind: "tuple", elements } : undefined;
  }
  if (a.kind !== "literal") return b.kind === "literal" ? unified(b, a) : a === b ? a : undefined;
  if (b.kind === "literal") return a.fallback.kind === "float" ? a : b;
  return b.kind === "float" || b.kind === a.fallback.kind ? b : undefined;
}

export function isConvertible(from: Type, to: Type): boolean {
  if (from.kind !== "tuple" || to.kind !== "tuple") return from.kind !== "tuple" && to.kind !== "tuple";
  return (
    from.elements.length === to.elements.length &&
    from.elements.every((element, position) => isConvertible(element, to.elements[position]))
  );
}
