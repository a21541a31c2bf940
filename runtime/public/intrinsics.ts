/** The names that generated code may call, so that the compiler is type-checked against them. */
export * from "../program/intrinsics.ts";
