import { ModelError } from "../model/index.ts";
import { catalogue, type Explanation } from "./core/catalogue.ts";
import { LspError } from "./core/errors.ts";
import { toText } from "./core/text.ts";
import type { Value } from "./core/value.ts";

/** Carries what the program threw, so that an uncaught `throw` is located like any other error. */
export class Thrown extends LspError {
  readonly value: Value;

  constructor(value: Value) {
    super("thrown", toText(value));
    this.value = value;
  }
}

export function thrown(value: Value): Thrown {
  return new Thrown(value);
}

/** What `catch (e)` binds. A fault of lspc itself is not the program's to catch. */
export function caughtValue(error: unknown): Value {
  if (error instanceof Thrown) return error.value;
  if (error instanceof LspError) return error.message;
  // No new error is made here: a stack overflow may be caught and rethrown at each of a million levels.
  const known = explain(error as Error);
  if (known === undefined) throw error;
  return known[1].message;
}

/** The error as a fault of the program or its data, with the same stack, if it is one. */
export function toLspError(error: unknown): LspError | undefined {
  if (error instanceof LspError) return error;
  if (typeof error !== "object" || error === null) return undefined;
  const known = explain(error as Error);
  if (known === undefined) return undefined;
  const [code, { message, hint }] = known;
  return Object.assign(new LspError(code, message, hint), { stack: (error as Error).stack });
}

function explain(error: Error & { code?: unknown }): [code: string, Explanation] | undefined {
  if (error instanceof ModelError) return ["invalid-model", error];
  // The host's errors carry codes like ours; Node's own are in capitals.
  if (typeof error.code === "string" && /^[a-z-]+$/.test(error.code)) return [error.code, error];
  if (error.name !== "RangeError") return undefined;
  if (/call stack/.test(error.message)) return ["stack-overflow", catalogue["stack-overflow"]()];
  const isTooLarge = /Invalid (?:string|array) length|maximum size|allocation failed/.test(error.message);
  return isTooLarge ? ["too-large", catalogue["too-large"]()] : undefined;
}
