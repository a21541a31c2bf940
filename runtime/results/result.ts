/** What a search leaves for the user: the global model expressions, and the form that `--json` gives them. */
import {
  isInterval,
  isVoid,
  Kind,
  type Model,
  type Value as ModelValue,
  type Node,
  Op,
  type Solution,
  type Status,
} from "../model/index.ts";
import type { Statistics } from "../solver/index.ts";
import { Expression, LspMap, type Module, toText, type Value } from "../values/index.ts";

type Json = number | null | Json[] | { [key: string]: Json };

/** Undefined values and unknown bounds are not finite, which JSON writes as null. */
export interface Result {
  readonly status: Status;
  readonly objectives: { value: number; bound: number }[];
  readonly iterations: number;
  readonly seconds: number;
  readonly values: Record<string, Json>;
}

/** A map, less the members that hold no model expression. */
export interface Holder {
  /** Undefined when they are 0, 1, 2 and so on. */
  readonly keys: readonly string[] | undefined;
  readonly members: readonly Holding[];
}

export type Holding = Node | Holder;

function jsonOf(value: ModelValue): Json {
  if (typeof value === "number") return value;
  if (typeof value === "function") return null;
  if (isInterval(value)) return isVoid(value) ? null : { start: value.start, end: value.end };
  return Array.from(value, jsonOf);
}

/** The model expressions that the globals hold. A map that is held twice gives one holder. */
export function globalExpressions(main: Module, model: Model): Holder {
  const { graph } = model;
  const visited = new Map<LspMap, Holder | undefined>();

  function holderOf<Key extends Value>(allKeys: readonly Key[], get: (key: Key) => Value): Holder {
    const keys: Key[] = [];
    const members: Holding[] = [];
    for (const key of allKeys) {
      const member = visit(get(key));
      if (member === undefined) continue;
      keys.push(key);
      members.push(member);
    }
    const isArray = keys.length > 0 && keys.every((key, position) => key === position);
    return { keys: isArray ? undefined : keys.map((key) => toText(key)), members };
  }

  function visit(value: Value): Holding | undefined {
    if (value instanceof Expression) {
      const { node } = value;
      // An expression of another optimizer, or one made inside a lambda, has no value here.
      if (value.workspace.model !== model || graph.scopes[node] !== 0) return undefined;
      return graph.typeOf(node) === Kind.Function || graph.op(node) === Op.Lambda ? undefined : node;
    }
    if (!(value instanceof LspMap)) return undefined;
    if (visited.has(value)) return visited.get(value);
    visited.set(value, undefined);
    const holder = holderOf(value.keys(), (key) => value.get(key));
    if (holder.members.length > 0) visited.set(value, holder);
    return visited.get(value);
  }

  return holderOf(main.names(), (name) => main.get(name));
}

function valuesOf(globals: Holder, solution: Solution): Record<string, Json> {
  const converted = new Map<Holder, Json>();

  function convert(holding: Holding): Json {
    if (typeof holding === "number") {
      const isKnown = !solution.isUnchecked || solution.model.graph.isDecision(holding);
      return isKnown ? jsonOf(solution.valueOf(holding)) : null;
    }
    if (!converted.has(holding)) {
      const members = holding.members.map(convert);
      const entries = holding.keys?.map((key, position) => [key, members[position]]);
      converted.set(holding, entries ? Object.fromEntries(entries) : members);
    }
    return converted.get(holding) as Json;
  }

  return convert(globals) as Record<string, Json>;
}

export function resultOf(main: Module, solution: Solution, { iterations, seconds }: Statistics): Result {
  return {
    status: solution.status,
    objectives: solution.objectiveValues().map((value, index) => ({ value, bound: solution.boundOf(index) })),
    iterations,
    seconds,
    values: valuesOf(globalExpressions(main, solution.model), solution),
  };
}
