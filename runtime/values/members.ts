import { Instance, UserClass } from "./classes.ts";
import { wrongArgumentCount } from "./core/arguments.ts";
import { invoke } from "./core/calls.ts";
import { fail } from "./core/errors.ts";
import { LspMap } from "./core/map.ts";
import { typeName } from "./core/text.ts";
import type { Value } from "./core/value.ts";
import { Module } from "./module.ts";
import { mapType, typeOf } from "./types.ts";

/** `owner.name` */
export function member(owner: Value, name: string): Value {
  if (owner instanceof LspMap) return owner.get(name) ?? missingMember(owner, name);
  if (owner instanceof Instance) {
    const slot = owner.class.slots.get(name);
    if (slot !== undefined) return owner[slot];
  }
  return otherMember(owner, name);
}

function otherMember(owner: Value, name: string): Value {
  if (owner instanceof Module) return owner.declares(name) ? owner.get(name) : missingMember(owner, name);
  const method = owner instanceof Instance ? owner.class.functions.get(name) : undefined;
  if (method !== undefined) return method.bind(owner);
  const statics = staticsHolding(owner, name);
  if (statics !== undefined) return statics.get(name);
  const field = typeOf(owner).fields.get(name);
  return field === undefined ? missingMember(owner, name) : field.get(owner);
}

/** `owner.name = value` */
export function setMember(owner: Value, name: string, value: Value): void {
  const slot = owner instanceof Instance ? owner.class.slots.get(name) : undefined;
  if (slot !== undefined) (owner as Instance)[slot] = value;
  else if (owner instanceof LspMap || owner instanceof Module) owner.set(name, value);
  else if (staticsHolding(owner, name)?.set(name, value) === undefined) {
    const field = typeOf(owner).fields.get(name) ?? missingMember(owner, name);
    if (field.set === undefined) fail("read-only", `'${name}' of ${typeName(owner)}`);
    field.set(owner, value);
  }
}

/** `owner.name(...)` */
export function callMethod(owner: Value, name: string, ...args: Value[]): Value {
  return applyMethod(owner, name, args);
}

export function applyMethod(owner: Value, name: string, args: Value[]): Value {
  if (owner instanceof Instance) {
    return invoke(owner.class.functions.get(name) ?? member(owner, name), owner, args, name);
  }
  const method = typeOf(owner).methods.get(name);
  // A map may keep data under "count" and still be counted; only a function hides the method.
  if (method === undefined || (owner instanceof LspMap && typeof owner.get(name) === "function")) {
    return invoke(member(owner, name), owner instanceof Module ? undefined : owner, args, name);
  }
  if (args.length < method[0] || args.length > method[1]) {
    wrongArgumentCount(name, method[0], args.length, method[1]);
  }
  return method[2](owner, args);
}

function staticsHolding(owner: Value, name: string): Map<string, Value> | undefined {
  const ofClass = owner instanceof Instance ? owner.class : owner;
  return ofClass instanceof UserClass ? ofClass.ownerOfStatic(name)?.statics : undefined;
}

function missingMember(owner: Value, name: string): never {
  return fail("missing-member", ownerName(owner), name, memberHint(owner, name));
}

function ownerName(owner: Value): string {
  if (owner instanceof Module) return `module '${owner.name}'`;
  if (owner instanceof UserClass) return `class '${owner.name}'`;
  return owner instanceof LspMap ? "this map" : typeName(owner);
}

function memberHint(owner: Value, name: string): string | undefined {
  const type = typeOf(owner);
  if (type.methods.has(name)) return `'${name}' is a method: write '${name}()'.`;
  if (type === mapType) return `Write ["${name}"] to get nil when the key is missing.`;
  if (name === "value") return "Only a model expression has a value. Bind one with '<-'.";
  const names = memberNames(owner);
  return names.length > 0 && names.length <= 30 ? `Its members are ${names.sort().join(", ")}.` : undefined;
}

function memberNames(owner: Value): string[] {
  if (owner instanceof Module) return owner.names();
  if (owner instanceof Instance) return [...owner.class.slots.keys(), ...owner.class.functions.keys()];
  const { fields, methods } = typeOf(owner);
  return [...fields.keys(), ...methods.keys()];
}
