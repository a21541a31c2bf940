import { Instance } from "./classes.ts";
import { fail } from "./core/errors.ts";
import { NativeObject } from "./core/native-object.ts";
import { typeName } from "./core/text.ts";
import type { Value } from "./core/value.ts";
import { callMethod } from "./members.ts";

/** Starts a `with` block. Gives the resource back, for `leave`. */
export function enter(resource: Value): NativeObject {
  if (!isResource(resource)) return fail("not-a-resource", typeName(resource));
  resource.enter?.();
  return resource;
}

/** Ends a `with` block. Anything with a `close` method counts as a stream. */
export function leave(resource: NativeObject): void {
  if (resource.leave !== undefined) resource.leave();
  else callMethod(resource, "close");
}

function isResource(value: Value): value is NativeObject {
  if (value instanceof Instance) return value.class.functions.has("close");
  return value instanceof NativeObject && (value.leave !== undefined || value.type.methods.has("close"));
}
