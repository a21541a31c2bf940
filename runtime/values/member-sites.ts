// Member access for `perSite`: each copy sees one name and few classes, which V8 turns into direct loads.
import type { Instance } from "./classes.ts";
import { LspMap } from "./core/map.ts";
import type { MemberName } from "./core/names.ts";
import { perSite } from "./core/sites.ts";
import type { Callable, Value } from "./core/value.ts";
import { memberChild } from "./indexing.ts";
import { applyMethod, member, setMember } from "./members.ts";
import { field } from "./shortcuts.ts";
import { stringType } from "./strings.ts";
import { typeOf } from "./types.ts";

const readEntry = perSite(
  (others) =>
    (owner: Value, name: MemberName): Value => {
      if (owner !== undefined && (owner as LspMap).dense !== undefined) {
        const entry = (owner as LspMap).getMember(name);
        if (entry !== undefined) return entry;
      }
      return others(owner, name);
    },
  (owner: Value, name: MemberName): Value =>
    (owner as Instance | undefined)?.[name.hasField] === true ? undefined : member(owner, name.text),
);

/** `owner.name` */
export const readMember = perSite(
  (next) =>
    (owner: Value, name: MemberName): Value => {
      if (owner !== undefined) {
        const field = (owner as Instance)[name.field];
        if (field !== undefined) return field;
      }
      return next(owner, name);
    },
  readEntry,
);

/** `owner.name = value` */
export const writeMember = perSite(
  (others) =>
    (owner: Value, name: MemberName, value: Value): void => {
      if (owner !== undefined && (owner as Instance)[name.hasField] === true) {
        (owner as Instance)[name.field] = value;
      } else others(owner, name, value);
    },
  (owner: Value, name: MemberName, value: Value): void => {
    if (owner instanceof LspMap) owner.setMember(name, value);
    else setMember(owner, name.text, value);
  },
);

/** The step `.name` in the middle of an assignment's target. */
export const enterMember = perSite(
  (read, others) =>
    (parent: Value, name: MemberName, forMember?: boolean): Value => {
      const present = read(parent, name);
      const hasParts =
        present !== undefined &&
        ((present as LspMap).dense !== undefined || (present as Instance).class !== undefined);
      return hasParts ? present : others(parent, name.text, forMember);
    },
  field,
  memberChild,
);

/** Calls a built-in method, unless a map's entry hides it. */
const sendBuiltIn = perSite(
  (ofString, ofValue, others) =>
    (owner: Value, name: MemberName, args: Value[]): Value => {
      const method = (typeof owner === "string" ? ofString : ofValue(owner)).methods.find(name);
      if (method !== undefined && args.length >= method[0] && args.length <= method[1]) {
        const map = owner as LspMap;
        if (map.dense === undefined || typeof map.getMember(name) !== "function")
          return method[2](owner, args);
      }
      return others(owner, name.text, args);
    },
  stringType,
  typeOf,
  applyMethod,
);

/** `owner.name(...)` */
export const send = perSite(
  (next) =>
    (owner: Value, name: MemberName, ...args: Value[]): Value => {
      if (owner !== undefined) {
        const method = (owner as Instance)[name.method] as Callable | undefined;
        // V8 inlines through `apply`, but not through `call`.
        if (method !== undefined && method.arity === args.length) return method.apply(owner, args);
      }
      return next(owner, name, args);
    },
  sendBuiltIn,
);
