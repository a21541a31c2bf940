import { MemberTable } from "./names.ts";

// Shapes are never freed, so keys that come from data must not make them without end.
const MOST_KEYS = 32;
const MOST_SHAPES = 8192;
let shapeCount = 0;

/** The string keys of a small map, shared by all maps that got the same keys in the same order. */
export class Shape {
  /** Where a map keeps the value of each key. */
  readonly slots = new MemberTable<number>();
  /** The key that was last added to this shape. The next record will likely add it too. */
  likelyKey: string | undefined = undefined;
  /** In a shape of one key: how many keys the last map that started with it came to have. */
  likelySize = 1;
  readonly first: Shape;
  private likelyNext: Shape | undefined = undefined;
  private readonly next = new Map<string, Shape>();

  constructor(keys: readonly string[], first?: Shape) {
    for (const key of keys) this.slots.set(key, this.slots.size);
    this.first = first ?? this;
  }

  /** The shape with one more key, unless such a map is better off as a hash table. */
  with(key: string): Shape | undefined {
    if (key === this.likelyKey) return this.likelyNext;
    let next = this.next.get(key);
    if (next === undefined) {
      if (this.slots.size >= MOST_KEYS || shapeCount === MOST_SHAPES) return undefined;
      shapeCount++;
      next = new Shape([...this.slots.keys(), key], this.slots.size > 0 ? this.first : undefined);
      this.next.set(key, next);
    }
    this.likelyKey = key;
    this.likelyNext = next;
    return next;
  }
}

export const NO_KEYS: Shape = new Shape([]);
/** Marks a map whose string keys have moved to its hash part. */
export const HASHED: Shape = new Shape([]);

/** The shape of records with these distinct keys. */
export function recordShape(keys: readonly string[]): Shape {
  return new Shape(keys);
}
