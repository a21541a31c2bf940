import { Role } from "./roles.ts";

/** Numbers that can be read in place. The first size is NaN while they are undefined. */
export interface Grid {
  readonly sizes: readonly string[];
  read(index: string): string;
}

/** An array of collections or of uneven rows: under `depth` levels of arrays lie stores of one role. */
export interface Nesting {
  readonly depth: number;
  readonly leaf: Role;
}

/** How code reads a node. */
export interface Form {
  /** An expression for its value as the reference evaluator has it. */
  readonly value: string;
  readonly grid?: Grid;
  /** Its `Collection`, which knows the position of each item. */
  readonly collection?: string;
  /** Its `TableStore`. */
  readonly table?: string;
  /** Its `Operands`, whose `rows` are read in place. */
  readonly nested?: Nesting & { readonly store: string };
}

/** The form of the store in the variable `name`. Only a table or an array has a `shape`. */
export function storeForm(lines: string[], name: string, role: Role, shape?: readonly number[]): Form {
  const field = role === Role.Collection ? "items" : role === Role.Array ? "cells" : "data";
  lines.push(`const ${name}data = ${name}.${field};`);
  const read = (index: string): string =>
    role === Role.Array ? `values[${name}data[${index}]]` : `${name}data[${index}]`;
  return {
    value: `${name}.value()`,
    grid: { sizes: shape?.map(String) ?? [`${name}.count`], read },
    collection: role === Role.Collection ? name : undefined,
    table: role === Role.Table ? name : undefined,
  };
}

export function nestedForm(store: string, { depth, leaf }: Nesting): Form {
  return { value: `${store}.value()`, nested: { store, depth, leaf } };
}

/** Gives a grid to a collection or a vector that has only a value. */
export function sequenceForm(lines: string[], name: string, form: Form): Form {
  if (form.grid) return form;
  lines.push(
    `const ${name} = ${form.value};`,
    `const ${name}count = typeof ${name} === "number" ? NaN : ${name}.length;`,
  );
  return { value: name, grid: { sizes: [`${name}count`], read: (index) => `${name}[${index}]` } };
}
