import type { Node, Op } from "../../../model/index.ts";
import type { Builder } from "./builder.ts";

/** Gives the canonical node for an operation, or undefined to keep it as it is. */
export type Rule = (builder: Builder, operands: readonly Node[], payload: number) => Node | undefined;

export type Rules = Partial<Record<Op, Rule>>;

/** Sorts in place. Most operand lists are short, for which the general sort is slow to start. */
export function sortBy<T>(items: T[], keyOf: (item: T) => number): T[] {
  if (items.length > 8) return items.sort((a, b) => keyOf(a) - keyOf(b));
  for (let sorted = 1; sorted < items.length; sorted++) {
    const item = items[sorted];
    let place = sorted;
    for (; place > 0 && keyOf(items[place - 1]) > keyOf(item); place--) items[place] = items[place - 1];
    items[place] = item;
  }
  return items;
}

export const ascending = (nodes: readonly Node[]): Node[] => sortBy(nodes.slice(), Number);

export const distinct = (nodes: readonly Node[]): Node[] =>
  ascending(nodes).filter((node, index, sorted) => index === 0 || node !== sorted[index - 1]);
