/** Code that counts the items of a set without building it. Every form here has a one-dimensional grid. */
import type { Form, Grid } from "./form.ts";
import { ifDefined, loopCode, positionCode } from "./read-code.ts";

export interface Group extends Form {
  readonly grid: Grid;
  /** A list or a set: no item is undefined or repeated. */
  readonly isDistinct: boolean;
}

/** Declares an empty `ItemSet` and returns its variable. */
export type NewSet = () => string;

export function unionCountCode(lines: string[], groups: readonly Group[], newSet: NewSet): string {
  const set = newSet();
  for (const { grid } of groups) lines.push(loopCode(grid.sizes[0], `${set}.add(${grid.read("k")});`));
  return ifDefined(["0", ...groups.map(({ grid }) => grid.sizes[0])], `${set}.count`);
}

/** Walks one group, and looks its items up in the other. */
export function intersectionCountCode(
  lines: string[],
  name: string,
  [a, b]: readonly Group[],
  newSet: NewSet,
): string {
  const [walked, searched] = easeOfSearch(a) > easeOfSearch(b) ? [b, a] : [a, b];
  const needed = [a.grid.sizes[0], b.grid.sizes[0]];
  const body = [`const item = ${walked.grid.read("k")};`];
  let isShared: string;
  if (searched.table || searched.collection) {
    isShared = `${positionCode(body, name, searched, "item")} >= 0`;
    if (searched.table) needed.push(`(${searched.table}.hasHoles() ? NaN : 0)`);
  } else {
    const set = newSet();
    lines.push(loopCode(searched.grid.sizes[0], `${set}.add(${searched.grid.read("k")});`));
    isShared = `${set}.has(item)`;
    needed.push(`${set}.count`);
  }
  const shared = walked.isDistinct ? undefined : newSet();
  if (shared) body.push(`if (item !== item || ${isShared}) ${shared}.add(item);`);
  else {
    lines.push(`let ${name}shared = 0;`);
    body.push(`if (${isShared}) ${name}shared++;`);
  }
  lines.push(loopCode(walked.grid.sizes[0], body.join(" ")));
  return `0 * (${needed.join(" + ")}) + ${shared ? `${shared}.count` : `${name}shared`}`;
}

/** A constant, such as the foes of an item, tends to be longer than the collection that it meets. */
const easeOfSearch = ({ table, collection }: Group): number => (table ? 2 : collection ? 1 : 0);
