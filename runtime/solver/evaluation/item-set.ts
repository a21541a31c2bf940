/** Hash tables of numbers with linear probing, which allocate nothing once they have their size. */

const FIRST_CAPACITY = 64;
const LAST_STAMP = 2 ** 30;

/** Fibonacci hashing into a power of two of slots. */
function slotOf(item: number, capacity: number): number {
  const whole = item | 0;
  return Math.imul(whole === item ? whole : item * 1_048_573, 0x9e3779b1) >>> (Math.clz32(capacity) + 1);
}

/** A set that is emptied in O(1). */
export class ItemSet {
  private size = 0;
  private isUndefined = false;
  private items = new Float64Array(FIRST_CAPACITY);
  /** A slot is taken when it bears the current stamp. */
  private stamps = new Int32Array(FIRST_CAPACITY);
  private stamp = 1;

  /** NaN once an undefined item was added. */
  get count(): number {
    return this.isUndefined ? Number.NaN : this.size;
  }

  clear(): void {
    this.size = 0;
    this.isUndefined = false;
    if (++this.stamp < LAST_STAMP) return;
    this.stamps.fill(0);
    this.stamp = 1;
  }

  has(item: number): boolean {
    return this.stamps[this.find(item)] === this.stamp;
  }

  add(item: number): void {
    if (Number.isNaN(item)) {
      this.isUndefined = true;
      return;
    }
    const slot = this.find(item);
    if (this.stamps[slot] === this.stamp) return;
    this.stamps[slot] = this.stamp;
    this.items[slot] = item;
    if (2 * ++this.size > this.items.length) this.grow();
  }

  private find(item: number): number {
    const { items, stamps, stamp } = this;
    let slot = slotOf(item, items.length);
    while (stamps[slot] === stamp && items[slot] !== item) slot = (slot + 1) & (items.length - 1);
    return slot;
  }

  private grow(): void {
    const { items, stamps } = this;
    this.items = new Float64Array(4 * items.length);
    this.stamps = new Int32Array(4 * items.length);
    this.size = 0;
    for (let slot = 0; slot < items.length; slot++) if (stamps[slot] === this.stamp) this.add(items[slot]);
  }
}

const scratchSets: ItemSet[] = [];

/** All written code shares these sets, since no such function runs inside another. */
export function emptySet(rank: number): ItemSet {
  while (scratchSets.length <= rank) scratchSets.push(new ItemSet());
  scratchSets[rank].clear();
  return scratchSets[rank];
}

/** The first position of each number in a constant array. */
export class PositionIndex {
  readonly hasHoles: boolean;
  /** A position, or -1 in a free slot. */
  private readonly slots: Int32Array;

  constructor(private readonly items: Float64Array) {
    this.hasHoles = items.includes(Number.NaN);
    this.slots = new Int32Array(2 ** (33 - Math.clz32(items.length))).fill(-1);
    for (let position = items.length - 1; position >= 0; position--) {
      if (!Number.isNaN(items[position])) this.slots[this.find(items[position])] = position;
    }
  }

  positionOf(item: number): number {
    return this.slots[this.find(item)];
  }

  private find(item: number): number {
    const { items, slots } = this;
    let slot = slotOf(item, slots.length);
    while (slots[slot] >= 0 && items[slots[slot]] !== item) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
