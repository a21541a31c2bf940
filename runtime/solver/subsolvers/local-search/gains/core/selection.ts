import type { Random } from "../../../../core/random.ts";

/** Some items, of which between `least` and `most` are chosen. */
export class Selection {
  /** The first `count` are the chosen ones. */
  readonly order: Int32Array;
  count = 0;

  /** `places` has room for every item, and may be shared with selections of other items. */
  constructor(
    items: readonly number[],
    readonly least: number,
    readonly most: number,
    private readonly places: Int32Array,
  ) {
    this.order = Int32Array.from(items);
  }

  /** Takes the choice from flags by item, and changes some of them at random if the limits demand it. */
  load(flags: Int32Array, random: Random): void {
    const shuffled = [...random.shuffle(this.order)];
    const chosen = shuffled.filter((item) => flags[item] === 1);
    this.order.set([...chosen, ...shuffled.filter((item) => flags[item] !== 1)]);
    this.count = Math.max(this.least, Math.min(this.most, chosen.length));
    this.order.forEach((item, place) => {
      this.places[item] = place;
      flags[item] = Number(place < this.count);
    });
  }

  toggle(item: number): void {
    const { order, places } = this;
    const place = places[item];
    const border = place < this.count ? --this.count : this.count++;
    order[place] = order[border];
    places[order[place]] = place;
    order[border] = item;
    places[item] = border;
  }

  /** Swaps a chosen item with another, leaving the rest in place. */
  exchange(first: number, second: number): void {
    const { order, places } = this;
    const place = places[first];
    places[first] = places[second];
    places[second] = place;
    order[places[first]] = first;
    order[place] = second;
  }
}
