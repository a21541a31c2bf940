/** Ints by ascending key. */
export class TaskHeap {
  private readonly items: number[] = [];
  private readonly keys: number[] = [];

  get isEmpty(): boolean {
    return this.items.length === 0;
  }

  get first(): number {
    return this.items[0];
  }

  /** Infinite when the heap is empty. */
  get firstKey(): number {
    return this.isEmpty ? Number.POSITIVE_INFINITY : this.keys[0];
  }

  push(item: number, key: number): void {
    const { items, keys } = this;
    let slot = items.length;
    for (let parent = (slot - 1) >> 1; slot > 0 && keys[parent] > key; parent = (slot - 1) >> 1) {
      items[slot] = items[parent];
      keys[slot] = keys[parent];
      slot = parent;
    }
    items[slot] = item;
    keys[slot] = key;
  }

  pop(): number {
    const { items, keys, first } = this;
    const last = items.length - 1;
    let slot = 0;
    for (let child = 1; child < last; child = 2 * slot + 1) {
      if (child + 1 < last && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= keys[last]) break;
      items[slot] = items[child];
      keys[slot] = keys[child];
      slot = child;
    }
    items[slot] = items[last];
    keys[slot] = keys[last];
    items.pop();
    keys.pop();
    return first;
  }
}
