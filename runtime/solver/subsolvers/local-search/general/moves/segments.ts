import type { Random } from "../../../../core/random.ts";
import type { Collection } from "../../../../evaluation/index.ts";
import { anyRotation, otherPlace, Style } from "./move.ts";

/** Edits of adjacent items, within a list or between two collections. */
export class Segments {
  private readonly outgoing: Int32Array;
  private readonly incoming: Int32Array;

  constructor(
    private readonly random: Random,
    longest: number,
  ) {
    this.outgoing = new Int32Array(longest);
    this.incoming = new Int32Array(longest);
  }

  /** Swaps, reverses or shifts a segment that has one end at `position`. */
  reorder(list: Collection, position: number, style: Style): boolean {
    if (list.count < 2 || list.isSet) return false;
    const isFar = style !== Style.NearSwap && this.random.chance(0.25);
    const other = otherPlace(this.random, position, list.count, isFar ? Style.Swap : style);
    const first = Math.min(position, other);
    const last = Math.max(position, other);
    if (style === Style.Reversal) list.reverse(first, last);
    else if (style === Style.Shift) this.rotate(list, first, last - first + 1, position === first);
    else list.swap(first, last);
    return true;
  }

  private rotate(list: Collection, first: number, length: number, movesFirst: boolean): void {
    const rotation = anyRotation(this.random, length, movesFirst);
    for (let offset = 0; offset < length; offset++)
      this.outgoing[offset] = list.items[first + ((offset + rotation) % length)];
    list.splice(first, length, this.outgoing, length);
  }

  /** Gives a segment of `a` for one of `b`. Either may be empty. */
  exchange(
    a: Collection,
    startOfA: number,
    given: number,
    b: Collection,
    startOfB: number,
    taken: number,
  ): boolean {
    const { outgoing, incoming } = this;
    for (let offset = 0; offset < given; offset++) outgoing[offset] = a.items[startOfA + offset];
    for (let offset = 0; offset < taken; offset++) incoming[offset] = b.items[startOfB + offset];
    // Initial values may hold an item twice.
    for (let offset = 0; offset < given; offset++)
      if (b.has(outgoing[offset])) return this.drop(a, outgoing[offset]);
    for (let offset = 0; offset < taken; offset++)
      if (a.has(incoming[offset])) return this.drop(a, incoming[offset]);
    if (a.isSet) {
      a.splice(startOfA, given, incoming, 0);
      b.splice(startOfB, taken, outgoing, 0);
      for (let offset = 0; offset < given; offset++) b.add(outgoing[offset]);
      for (let offset = 0; offset < taken; offset++) a.add(incoming[offset]);
    } else {
      a.splice(startOfA, given, incoming, taken);
      b.splice(startOfB, taken, outgoing, given);
    }
    return given + taken > 0;
  }

  private drop(collection: Collection, item: number): true {
    collection.remove(item);
    return true;
  }
}
