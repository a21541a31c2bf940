// V8 keeps one record of operand types for each function text. A helper that the whole program shares has seen
// everything, and is compiled for everything; a copy of its text that serves one place is compiled for that place.
//
// V8 also inlines only 920 bytes of bytecode into one function, and a call that has never run costs none of them.
// So a helper is a chain of stages: each settles one common case in a few instructions and calls the next.

interface Recipe {
  readonly text: string;
  readonly parts: readonly unknown[];
}

const recipes = new Map<unknown, Recipe>();
let batches = 0;

/**
 * Makes a helper that can be copied. `make` is evaluated again from its text, so it must be an arrow function
 * that names nothing but its parameters and JavaScript's globals. A part that is such a helper is copied too.
 */
export function perSite<Parts extends unknown[], Helper extends object>(
  make: (...parts: Parts) => Helper,
  ...parts: Parts
): Helper {
  const helper = make(...parts);
  recipes.set(helper, { text: String(make), parts });
  return helper;
}

/** So many copies of a helper. One that `perSite` did not make is shared instead. */
export function copies<Helper>(helper: Helper, count: number): Helper[] {
  const recipe = recipes.get(helper);
  if (recipe === undefined) return new Array(count).fill(helper);
  // The number keeps V8 from answering with an earlier batch from its cache.
  const text = `"use strict"; return [${`${recipe.text},`.repeat(count)}]; // ${batches++}`;
  const makers: ((...parts: unknown[]) => Helper)[] = new Function(text)();
  const parts = recipe.parts.map((part) => copies(part, count));
  return makers.map((make, site) => make(...parts.map((part) => part[site])));
}
