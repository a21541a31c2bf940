export const VACANT = -1;

/** For each item, the `width` cheapest others that it was offered, cheapest first. */
export class Shortlists {
  readonly items: Int32Array;
  readonly costs: Float64Array;

  constructor(
    itemCount: number,
    readonly width: number,
  ) {
    this.items = new Int32Array(itemCount * width).fill(VACANT);
    this.costs = new Float64Array(itemCount * width).fill(Number.POSITIVE_INFINITY);
  }

  /** An infinite or undefined cost comes last, but still fills a vacancy. O(width). */
  offer(item: number, other: number, offered: number): void {
    const { items, costs, width } = this;
    const cost = Number.isNaN(offered) ? Number.MAX_VALUE : Math.min(offered, Number.MAX_VALUE);
    const first = item * width;
    let slot = first + width - 1;
    if (cost >= costs[slot]) return;
    for (let held = first; held <= slot; held++) if (items[held] === other) return;
    for (; slot > first && costs[slot - 1] > cost; slot--) {
      costs[slot] = costs[slot - 1];
      items[slot] = items[slot - 1];
    }
    costs[slot] = cost;
    items[slot] = other;
  }
}
