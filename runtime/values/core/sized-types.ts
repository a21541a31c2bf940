// The types that `as` converts to.

export interface IntType {
  readonly bits: number;
  readonly isSigned: boolean;
}

export const INT_TYPES = {
  i8: { bits: 8, isSigned: true },
  i16: { bits: 16, isSigned: true },
  i32: { bits: 32, isSigned: true },
  i64: { bits: 64, isSigned: true },
  int: { bits: 64, isSigned: true },
  u8: { bits: 8, isSigned: false },
  u16: { bits: 16, isSigned: false },
  u32: { bits: 32, isSigned: false },
  u64: { bits: 64, isSigned: false },
  usize: { bits: 64, isSigned: false },
} satisfies Record<string, IntType>;

const OTHER_TYPES = ["float", "double", "f64", "f32", "bool", "string"] as const;

export type CastType = keyof typeof INT_TYPES | (typeof OTHER_TYPES)[number];

export function isCastType(name: string): name is CastType {
  return Object.hasOwn(INT_TYPES, name) || OTHER_TYPES.some((type) => type === name);
}
