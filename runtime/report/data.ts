/** One view of a solution's values, whether maps or model arrays hold them. Members are read on demand. */
import {
  dimensionsOf,
  isNumeric,
  type Kind,
  kindOf,
  type Node,
  Op,
  type Sequence,
  type Solution,
  type Value,
} from "../model/index.ts";
import type { Holder, Holding } from "../results/result.ts";
import { times } from "./lists.ts";
import { clipped } from "./text.ts";

export interface Leaf {
  readonly depth: 0;
  readonly size: 1;
  readonly kind: Kind;
  readonly value: Value;
  /** Undefined for an element of a computed array. */
  readonly node?: Node;
}

export interface Group {
  /** How many keys lead to each leaf; NaN if that varies. */
  readonly depth: number;
  /** The number of leaves. */
  readonly size: number;
  /** That of all leaves, or the widest among numbers; undefined for a mixture. */
  readonly kind: Kind | undefined;
  readonly length: number;
  key(position: number): string;
  at(position: number): Datum;
}

export type Datum = Leaf | Group;

/** A global's name, then the keys that lead from it to a value. */
export type Path = readonly string[];

const LONGEST_KEY = 60;

export const isLeaf = (datum: Datum): datum is Leaf => datum.depth === 0;
export const keyText = (key: string): string => clipped(key, LONGEST_KEY);
export const pathText = ([name, ...keys]: Path): string =>
  name + keys.map((key) => `[${keyText(key)}]`).join("");

export function groupOf(length: number, key: Group["key"], at: Group["at"]): Group {
  let { depth, kind }: Pick<Group, "depth" | "kind"> = length > 0 ? at(0) : { depth: 0, kind: undefined };
  let size = 0;
  for (let position = 0; position < length; position++) {
    const member = at(position);
    size += member.size;
    if (member.depth !== depth) depth = Number.NaN;
    if (member.kind === kind || kind === undefined) continue;
    const areNumbers = member.kind !== undefined && isNumeric(member.kind) && isNumeric(kind);
    kind = areNumbers ? Math.max(kind, member.kind) : undefined;
  }
  return { depth: depth + 1, size, kind, length, key, at };
}

function elementOf(value: Value, kind: Kind, depth: number): Datum {
  if (depth === 0 || typeof value === "number") return { depth: 0, size: 1, kind, value };
  const elements = value as Sequence;
  const { length } = elements;
  const at = (position: number): Datum => elementOf(elements[position], kind, depth - 1);
  return depth === 1 ? { depth, size: length, kind, length, key: String, at } : groupOf(length, String, at);
}

export function dataOf(globals: Holder, solution: Solution): Group {
  const { graph } = solution.model;
  const groups = new Map<Holding, Datum>();

  function containerOf(holding: Holding): Datum {
    if (typeof holding !== "number") {
      const { keys, members } = holding;
      return groupOf(members.length, keys ? (at) => keys[at] : String, (at) => datumOf(members[at]));
    }
    if (graph.op(holding) === Op.Array)
      return groupOf(graph.arity(holding), String, (at) => datumOf(graph.operand(holding, at)));
    const type = graph.typeOf(holding);
    return elementOf(solution.valueOf(holding), kindOf(type), dimensionsOf(type));
  }

  function datumOf(holding: Holding): Datum {
    if (typeof holding === "number" && dimensionsOf(graph.typeOf(holding)) === 0) {
      const value = solution.valueOf(holding);
      return { depth: 0, size: 1, kind: graph.typeOf(holding), value, node: holding };
    }
    if (!groups.has(holding)) groups.set(holding, containerOf(holding));
    return groups.get(holding) as Datum;
  }

  return datumOf(globals) as Group;
}

export const membersOf = (group: Group): Datum[] => times(group.length, group.at);

/** Visits the leaves of one kind. A group that is held twice is visited once. */
export function visitLeaves(
  root: Datum,
  start: Path,
  kind: Kind,
  visit: (leaf: Leaf, path: Path) => void,
): void {
  const seen = new Set<Group>();
  const walk = (datum: Datum, path: Path): void => {
    if (datum.kind !== undefined && datum.kind !== kind) return;
    if (isLeaf(datum)) visit(datum, path);
    else if (!seen.has(datum)) {
      seen.add(datum);
      for (let at = 0; at < datum.length; at++) walk(datum.at(at), [...path, datum.key(at)]);
    }
  };
  walk(root, start);
}

/** The first global that holds each node of one kind. */
export function pathsOf(globals: Group, kind: Kind): Map<Node, Path> {
  const paths = new Map<Node, Path>();
  visitLeaves(globals, [], kind, ({ node }, path) => {
    if (node !== undefined && !paths.has(node)) paths.set(node, path);
  });
  return paths;
}
