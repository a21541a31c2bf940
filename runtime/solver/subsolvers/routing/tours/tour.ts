/**
 * A cycle of items in an array. A cut is the position just after an edge. Every change is a few reversals,
 * which are logged for `undo`.
 */
export class Tour {
  readonly items: Int32Array;
  readonly positions: Int32Array;
  private readonly log: number[] = [];
  private logSize = 0;

  constructor(readonly size: number) {
    this.items = new Int32Array(size);
    this.positions = new Int32Array(size);
  }

  load(items: ArrayLike<number>): void {
    this.items.set(items);
    for (let position = 0; position < this.size; position++) this.positions[items[position]] = position;
    this.commit();
  }

  next(item: number): number {
    const position = this.positions[item] + 1;
    return this.items[position === this.size ? 0 : position];
  }

  previous(item: number): number {
    return this.items[(this.positions[item] || this.size) - 1];
  }

  areAdjacent(a: number, b: number): boolean {
    const gap = Math.abs(this.positions[a] - this.positions[b]);
    return gap === 1 || gap === this.size - 1;
  }

  cutBetween(a: number, b: number): number {
    return this.positions[this.next(a) === b ? b : a];
  }

  /** The 2-opt move. It reverses the shorter side. */
  flip(cut: number, other: number): void {
    const length = this.span(cut, other);
    if (2 * length <= this.size) this.reverse(cut, length);
    else this.reverse(other, this.size - length);
  }

  /** Puts the segments between three or four cuts in the opposite order, each in its own direction. */
  reorder(cuts: Int32Array): void {
    const count = cuts.sort().length;
    const lengthAt = (index: number): number => this.span(cuts[index % count], cuts[(index + 1) % count]);
    let longest = 0;
    for (let index = 1; index < count; index++) if (lengthAt(index) > lengthAt(longest)) longest = index;
    for (let index = longest + 1; index < longest + count; index++)
      this.reverse(cuts[index % count], lengthAt(index));
    this.reverse(cuts[(longest + 1) % count], this.size - lengthAt(longest));
  }

  commit(): void {
    this.logSize = 0;
  }

  undo(): void {
    for (let entry = this.logSize - 2; entry >= 0; entry -= 2)
      this.mirror(this.log[entry], this.log[entry + 1]);
    this.logSize = 0;
  }

  private span(from: number, to: number): number {
    return to >= from ? to - from : to - from + this.size;
  }

  private reverse(start: number, length: number): void {
    this.log[this.logSize++] = start;
    this.log[this.logSize++] = length;
    this.mirror(start, length);
  }

  private mirror(start: number, length: number): void {
    const { items, positions, size } = this;
    let low = start;
    let high = (start + length + size - 1) % size;
    for (let left = length >> 1; left > 0; left--) {
      const item = items[low];
      const other = items[high];
      items[low] = other;
      items[high] = item;
      positions[other] = low;
      positions[item] = high;
      if (++low === size) low = 0;
      if (--high < 0) high = size - 1;
    }
  }
}
