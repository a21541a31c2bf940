/** A set of small ints with O(1) changes and uniform picks. */
export class IndexSet {
  /** The first `size` are the members, in no order. */
  readonly members: Int32Array;
  size = 0;
  private readonly places: Int32Array;

  constructor(capacity: number) {
    this.members = new Int32Array(capacity);
    this.places = new Int32Array(capacity).fill(-1);
  }

  has(member: number): boolean {
    return this.places[member] >= 0;
  }

  add(member: number): void {
    if (this.places[member] >= 0) return;
    this.places[member] = this.size;
    this.members[this.size++] = member;
  }

  delete(member: number): void {
    const place = this.places[member];
    if (place < 0) return;
    const last = this.members[--this.size];
    this.members[place] = last;
    this.places[last] = place;
    this.places[member] = -1;
  }

  clear(): void {
    while (this.size > 0) this.places[this.members[--this.size]] = -1;
  }
}
