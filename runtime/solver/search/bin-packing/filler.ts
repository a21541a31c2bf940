import type { BinRules } from "../../structure/packing/rules.ts";

/** Chooses the most valuable items that fit into one bin, by a truncated branch and bound. */
export class Filler {
  /** The first `count` are on offer, in the order of trial. */
  readonly candidates: Int32Array;
  count = 0;
  /** By candidate, after `choose`. */
  readonly isChosen: Uint8Array;

  private readonly width: number;
  /** Item by item. */
  private readonly weights: Float64Array;
  private readonly room: Float64Array;
  /** By item: how many of the bin's items it conflicts with. */
  private readonly blockers: Int32Array;
  private readonly valueFrom: Float64Array;
  private readonly path: Int32Array;
  private readonly bestPath: Int32Array;
  private readonly hasConflicts: boolean;
  private bin = 0;

  constructor(private readonly rules: BinRules) {
    const itemCount = rules.conflicts.length;
    const width = rules.dimensions.length;
    this.width = width;
    this.weights = Float64Array.from(
      { length: itemCount * width },
      (_, at) => rules.dimensions[at % width].weights[Math.floor(at / width)],
    );
    this.room = new Float64Array(width);
    this.candidates = new Int32Array(itemCount);
    this.isChosen = new Uint8Array(itemCount);
    this.blockers = new Int32Array(itemCount);
    this.valueFrom = new Float64Array(itemCount + 1);
    this.path = new Int32Array(itemCount);
    this.bestPath = new Int32Array(itemCount);
    this.hasConflicts = rules.conflicts.some((others) => others.length > 0);
  }

  /** Turns to a bin in which the first `keptCount` of `items` stay. */
  begin(bin: number, items: readonly number[], keptCount: number): void {
    this.bin = bin;
    this.count = 0;
    if (this.hasConflicts) this.blockers.fill(0);
    for (let axis = 0; axis < this.width; axis++)
      this.room[axis] = this.rules.dimensions[axis].capacities[bin];
    for (let index = 0; index < keptCount; index++) this.shift(items[index], 1);
  }

  /** Ignores an item that cannot join those that stay. */
  offer(item: number): void {
    if (this.admits(item)) this.candidates[this.count++] = item;
  }

  /** Adds an item to those that stay, if it can join them. */
  keep(item: number): boolean {
    if (!this.admits(item)) return false;
    this.shift(item, 1);
    return true;
  }

  /** Returns false unless it finds a choice worth more than `least`. It stops at one worth `enough`. */
  choose(values: Float64Array, least: number, enough: number, effort: number): boolean {
    const { candidates, count, valueFrom, path, bestPath } = this;
    valueFrom[count] = 0;
    for (let index = count - 1; index >= 0; index--)
      valueFrom[index] = valueFrom[index + 1] + values[candidates[index]];
    let best = least;
    let bestDepth = 0;
    let value = 0;
    for (let next = 0, depth = 0, steps = 0; steps < effort && best < enough; steps++, next++) {
      if (next === count || value + valueFrom[next] <= best) {
        if (depth === 0) break;
        next = path[--depth];
        value -= values[candidates[next]];
        this.shift(candidates[next], -1);
      } else if (this.fits(candidates[next])) {
        path[depth++] = next;
        value += values[candidates[next]];
        this.shift(candidates[next], 1);
        if (value <= best) continue;
        best = value;
        for (bestDepth = 0; bestDepth < depth; bestDepth++) bestPath[bestDepth] = path[bestDepth];
      }
    }
    if (bestDepth === 0) return false;
    this.isChosen.fill(0, 0, count);
    for (let depth = 0; depth < bestDepth; depth++) this.isChosen[bestPath[depth]] = 1;
    return true;
  }

  private admits(item: number): boolean {
    const forbidden = this.rules.forbidden[this.bin];
    return this.fits(item) && !(forbidden.size > 0 && forbidden.has(item));
  }

  private fits(item: number): boolean {
    const { width, weights, room } = this;
    for (let axis = 0; axis < width; axis++) if (weights[item * width + axis] > room[axis]) return false;
    return this.blockers[item] === 0;
  }

  private shift(item: number, sign: number): void {
    const { width, weights, room } = this;
    for (let axis = 0; axis < width; axis++) room[axis] -= sign * weights[item * width + axis];
    if (this.hasConflicts) for (const other of this.rules.conflicts[item]) this.blockers[other] += sign;
  }
}
