import { IndexSet } from "../../../core/index-set.ts";
import type { Random } from "../../../core/random.ts";
import { type State, UNSERVED } from "./state.ts";

const LONGEST_STRING = 10;
const SPLIT_RATE = 0.5;
/** The chance that the segment spared inside a split string grows by one more item. */
const SPARE_GROWTH = 0.9;
/** A larger group is taken out whole only now and then. */
const LARGEST_RIGID_GROUP = 6;
const WHOLE_GROUP_RATE = 0.05;

export interface Neighbours {
  readonly items: Int32Array;
  /** The length of each item's row. */
  readonly count: number;
}

/** Adjacent string removal: cuts strings from routes that pass near one item, so that the slack is usable. */
export class Ruin {
  /** The items to insert: those removed, and unserved ones nearby. */
  readonly unassigned: IndexSet;

  constructor(
    private readonly state: State,
    private readonly neighbours: Neighbours,
    private readonly random: Random,
  ) {
    this.unassigned = new IndexSet(state.itemCount);
  }

  around(seed: number, meanRemoved: number): void {
    const { state, random, neighbours, unassigned } = this;
    const { routeOf, touched, used } = state;
    const longest = Math.max(1, Math.min(LONGEST_STRING, meanRemoved, state.servedCount / (used.size || 1)));
    let strings = Math.floor(1 + random.next() * ((4 * meanRemoved) / (1 + longest) - 1));
    let unserved = 1 + random.below(meanRemoved);
    // With few routes, several strings must come from the same one.
    const revisits = used.size < strings || random.chance(0.1);
    unassigned.clear();
    for (let rank = -1; rank < neighbours.count && strings > 0; rank++) {
      const item = rank < 0 ? seed : neighbours.items[seed * neighbours.count + rank];
      if (routeOf[item] === UNSERVED) {
        if (!unassigned.has(item) && unserved-- > 0) unassigned.add(item);
      } else if (revisits || !touched.has(routeOf[item])) {
        this.removeString(item, longest);
        strings--;
      }
    }
    if (state.groups.exist) this.removePartners();
  }

  private removeString(item: number, longest: number): void {
    const { state, random } = this;
    const route = state.routes[state.routeOf[item]];
    const { count } = route;
    const length = Math.min(count, Math.floor(1 + random.next() * Math.min(count, longest)));
    let spared = 0;
    if (length > 1 && length < count && random.chance(SPLIT_RATE))
      for (spared = 1; length + spared < count && random.chance(SPARE_GROWTH); ) spared++;
    const span = length + spared;
    const lowest = Math.max(0, state.positionOf[item] - span + 1);
    const start = lowest + random.below(Math.min(state.positionOf[item], count - span) - lowest + 1);
    const head = spared > 0 ? 1 + random.below(length - 1) : length;
    if (spared > 0) this.remove(route.index, start + head + spared, length - head);
    this.remove(route.index, start, head);
  }

  private remove(index: number, start: number, length: number): void {
    const route = this.state.routes[index];
    for (let position = start; position < start + length; position++)
      this.unassigned.add(route.items[position]);
    this.state.remove(route, start, length);
  }

  private removePartners(): void {
    const { state, unassigned } = this;
    const { members, isOptional } = state.groups;
    const takesAll = this.random.chance(WHOLE_GROUP_RATE);
    for (let index = unassigned.size - 1; index >= 0; index--) {
      const item = unassigned.members[index];
      if (members[item].length > LARGEST_RIGID_GROUP && !takesAll && !isOptional[item]) continue;
      for (const member of members[item]) {
        if (state.routeOf[member] !== UNSERVED) state.removeItem(member);
        unassigned.add(member);
      }
    }
  }
}
