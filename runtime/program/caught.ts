import { countCatch } from "../host/call-stack.ts";
import { caughtValue, type Value } from "../values/index.ts";

/** Opens each `catch` block of a program, and gives what its variable holds. */
export function caught(error: unknown): Value {
  countCatch();
  return caughtValue(error);
}
