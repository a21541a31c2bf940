import type { Node } from "../../../../../model/index.ts";
import { IndexSet } from "../../../../core/index-set.ts";
import type { CompiledList } from "../../../../evaluation/list-function.ts";
import type { Part } from "../../../../structure/collections/decomposition.ts";
import type { ItemRules } from "../../../../structure/collections/item-rules.ts";

export const UNSERVED = -1;
/** Stands for the item before the first of a route, and after the last. */
export const DEPOT = -1;

/** The collections that draw from equally many items, which are taken to be the same items. */
export class Domain {
  readonly fleets: Fleet[] = [];
  /** Row `item` holds its `neighbourCount` nearest items. Empty if nothing tells near from far. */
  neighbours: Int32Array = new Int32Array(0);
  neighbourCount = 0;
  /** The items that a step is about to insert. */
  readonly loose: IndexSet;
  /** By item: from how many routes the step removed it. */
  readonly removals: Int32Array;
  /** By item: 1 if leaving it out of all routes breaks a coupling constraint. */
  readonly isDemanded: Uint8Array;

  constructor(readonly itemCount: number) {
    this.loose = new IndexSet(itemCount);
    this.removals = new Int32Array(itemCount);
    this.isDemanded = new Uint8Array(itemCount);
  }
}

/** Routes of which at most one holds any item. */
export class Fleet {
  readonly routes: Route[] = [];
  /** By item: an index into `routes`, or `UNSERVED`. */
  readonly routeOf: Int32Array;
  readonly positionOf: Int32Array;
  readonly used: IndexSet;
  /** The empty routes, by kind of route. */
  readonly idle: IndexSet[] = [];
  servedCount = 0;

  constructor(
    readonly domain: Domain,
    readonly rules: ItemRules,
    /** By item: 1 if no constraint would notice its absence, so that the search must never leave it out. */
    readonly isKept: Uint8Array,
    size: number,
  ) {
    this.routeOf = new Int32Array(domain.itemCount).fill(UNSERVED);
    this.positionOf = new Int32Array(domain.itemCount);
    this.used = new IndexSet(size);
  }
}

export enum Form {
  List,
  /** Its items ascend. */
  Set,
  /** It is evaluated with its loose items at the end, since its expressions need them all. */
  Permutation,
}

const FIRST_CAPACITY = 8;

/** A list or a set under edit. Gap `g` lies just before position `g`. */
export class Route {
  /** `DEPOT` follows the last. */
  items: Int32Array = new Int32Array(FIRST_CAPACITY).fill(DEPOT);
  count = 0;
  /** So many items at its start stay there. */
  frozen = 0;
  /** The first position that its function has not seen as it is. */
  firstChanged = 0;
  /** Its outputs, then its exports. They and `cost` hold unless it is stale. */
  readonly values: Float64Array;
  cost = 0;
  /** By cost of the decomposition. A route that keeps breaking a rule pays more for it than others. */
  readonly weights: Float64Array;
  /** The route earns `loadReward` times the square of how far one output is above `emptyLoad`. */
  loadReward = 0;
  loadOutput = -1;
  emptyLoad = 0;
  readonly collection: Node;
  readonly barred: Uint8Array | undefined;

  constructor(
    /** Among all routes. */
    readonly index: number,
    readonly fleet: Fleet,
    /** Within the fleet. */
    readonly place: number,
    /** Equal, within a fleet, for routes that cost the same. */
    readonly kind: number,
    readonly form: Form,
    readonly part: Part,
    readonly compiled: CompiledList,
    costCount: number,
  ) {
    this.weights = new Float64Array(costCount).fill(1);
    this.values = new Float64Array(part.outputs.length + part.exports.length);
    this.collection = part.collection;
    this.barred = fleet.rules.barred[place];
    if (form === Form.Permutation) this.reserve(fleet.domain.itemCount);
  }

  before(gap: number): number {
    return gap === 0 ? DEPOT : this.items[gap - 1];
  }

  /** Where a set keeps an item. */
  gapFor(item: number): number {
    let gap = this.count;
    while (gap > 0 && this.items[gap - 1] > item) gap--;
    return gap;
  }

  insert(item: number, gap: number): void {
    this.reserve(this.count + 1);
    const { items } = this;
    for (let position = this.count++; position >= gap; position--) items[position + 1] = items[position];
    items[gap] = item;
    if (gap < this.firstChanged) this.firstChanged = gap;
  }

  remove(start: number, length: number): void {
    const { items } = this;
    const count = this.count - length;
    for (let position = start; position <= count; position++) items[position] = items[position + length];
    this.count = count;
    if (start < this.firstChanged) this.firstChanged = start;
  }

  /** Becomes `source`, with which it agrees before `first`. */
  replaceFrom(first: number, source: ArrayLike<number>, count: number): void {
    this.reserve(count);
    const { items } = this;
    for (let position = first; position < count; position++) items[position] = source[position];
    items[count] = DEPOT;
    this.count = count;
    if (first < this.firstChanged) this.firstChanged = first;
  }

  /** Appends a permutation's loose items but `held`, until `unpad`. Returns the count with them. */
  pad(held: number): number {
    if (this.form !== Form.Permutation) return this.count;
    const { routeOf, domain } = this.fleet;
    let end = this.count;
    for (let index = 0; index < domain.loose.size && end < domain.itemCount; index++) {
      const item = domain.loose.members[index];
      if (routeOf[item] === UNSERVED && item !== held) this.items[end++] = item;
    }
    return end;
  }

  unpad(): void {
    this.items[this.count] = DEPOT;
  }

  toArray(): number[] {
    const items: number[] = [];
    for (let position = 0; position < this.count; position++) items.push(this.items[position]);
    return items;
  }

  private reserve(count: number): void {
    if (count < this.items.length) return;
    const items = new Int32Array(2 * count);
    items.set(this.items);
    this.items = items;
  }
}
