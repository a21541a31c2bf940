import type { Timing } from "../../../structure/routing/routing.ts";
import type { VehicleKind } from "./fleet.ts";
import { DEPOT } from "./path-cost.ts";

const FIRST_CAPACITY = 8;

/**
 * One vehicle's items, with the summaries that test an insertion in constant time.
 * Gap `g` lies just before position `g`, so there is one more gap than there are items.
 */
export class Route {
  /** `DEPOT` follows the last. */
  items = new Int32Array(FIRST_CAPACITY).fill(DEPOT);
  count = 0;
  /** By gap: the cost of the leg across it. */
  legs = new Float64Array(FIRST_CAPACITY);
  cost = 0;
  /** By load: what still fits. */
  readonly spareCapacities: Float64Array;

  /** The fields below hold only after `summarise`. */
  isStale = true;
  /** By gap: when the vehicle leaves the item before, and when it must reach the one after. */
  departures = new Float64Array(0);
  deadlines = new Float64Array(0);
  /** By length limit. */
  readonly lengths: Float64Array;
  /** By gap, then running load: what is carried across it, and the extremes over the later positions. */
  carried = new Float64Array(0);
  peaks = new Float64Array(0);
  troughs = new Float64Array(0);
  private holds = true;

  constructor(
    readonly index: number,
    readonly kind: VehicleKind,
  ) {
    this.spareCapacities = Float64Array.from(kind.loads, ({ most }) => most);
    this.lengths = new Float64Array(kind.lengths.length);
  }

  before(gap: number): number {
    return gap === 0 ? DEPOT : this.items[gap - 1];
  }

  /** `items` must not be the route's own. */
  assign(items: ArrayLike<number>, count: number): void {
    this.reserve(count);
    for (let position = 0; position < count; position++) this.items[position] = items[position];
    this.items[count] = DEPOT;
    this.count = count;
    for (let gap = 0; gap <= count; gap++)
      this.legs[gap] = this.kind.cost.leg(this.before(gap), this.items[gap]);
    this.recount();
    this.isStale = true;
  }

  /** Becomes a copy of a route of the same kind. */
  copy(other: Route): void {
    const { count } = other;
    this.reserve(count);
    const { items, legs, spareCapacities } = this;
    for (let gap = 0; gap <= count; gap++) {
      items[gap] = other.items[gap];
      legs[gap] = other.legs[gap];
    }
    for (let load = 0; load < spareCapacities.length; load++)
      spareCapacities[load] = other.spareCapacities[load];
    this.count = count;
    this.cost = other.cost;
    this.isStale = true;
  }

  insert(item: number, gap: number): void {
    this.reserve(this.count + 1);
    const { items, legs } = this;
    const { cost } = this.kind;
    this.cost -= legs[gap] + this.closingCost();
    for (let position = this.count++; position >= gap; position--) {
      items[position + 1] = items[position];
      legs[position + 1] = legs[position];
    }
    items[gap] = item;
    legs[gap] = cost.leg(this.before(gap), item);
    legs[gap + 1] = cost.leg(item, items[gap + 1]);
    this.cost += legs[gap] + legs[gap + 1] + this.closingCost();
    this.carry(item, 1);
  }

  remove(start: number, length: number): void {
    const { items, legs } = this;
    this.cost -= legs[start + length] + this.closingCost();
    for (let position = start; position < start + length; position++) {
      this.cost -= legs[position];
      this.carry(items[position], -1);
    }
    this.count -= length;
    for (let position = start; position <= this.count; position++) {
      items[position] = items[position + length];
      legs[position] = legs[position + length];
    }
    legs[start] = this.kind.cost.leg(this.before(start), items[start]);
    this.cost += legs[start] + this.closingCost();
  }

  toArray(): number[] {
    const items: number[] = [];
    for (let position = 0; position < this.count; position++) items.push(this.items[position]);
    return items;
  }

  hasRoomFor(item: number): boolean {
    const { loads, allowed } = this.kind;
    for (let load = 0; load < loads.length; load++)
      if (loads[load].pathCost.items[item] > this.spareCapacities[load]) return false;
    return allowed === undefined || allowed[item] === 1;
  }

  /** Checks everything afresh, since even a removal can break a limit. Also clears rounding errors. */
  isFeasible(): boolean {
    const { spareCapacities, items, count } = this;
    const { allowed } = this.kind;
    this.recount();
    for (let load = 0; load < spareCapacities.length; load++) if (spareCapacities[load] < 0) return false;
    for (let position = 0; allowed && position < count; position++)
      if (!allowed[items[position]]) return false;
    if (this.isStale) this.summarise();
    return this.holds;
  }

  summarise(): void {
    const { timing, lengths, runningLoads } = this.kind;
    this.isStale = false;
    this.holds = true;
    if (timing) this.schedule(timing);
    for (let limit = 0; limit < lengths.length; limit++) {
      this.lengths[limit] = lengths[limit].pathCost.total(this.items, this.count);
      if (!(this.lengths[limit] <= lengths[limit].most)) this.holds = false;
    }
    for (let load = 0; load < runningLoads.length; load++) this.trace(load);
  }

  private schedule({ earliest, latest, stay, horizon }: Timing): void {
    if (this.departures.length < this.items.length) {
      this.departures = new Float64Array(this.items.length);
      this.deadlines = new Float64Array(this.items.length);
    }
    const { items, count, departures, deadlines } = this;
    const { travel } = this.kind;
    // The forward pass leaves each travel time where the backward pass needs it.
    for (let position = 0, before = DEPOT; position < count; position++) {
      const item = items[position];
      const leg = travel.leg(before, item);
      const time = Math.max(earliest[item], departures[position] + leg);
      if (time > latest[item]) this.holds = false;
      departures[position + 1] = time + stay[item];
      deadlines[position] = leg;
      before = item;
    }
    let leg = travel.leg(this.before(count), DEPOT);
    if (count > 0 && departures[count] + leg > horizon) this.holds = false;
    deadlines[count] = horizon;
    for (let position = count - 1; position >= 0; position--) {
      const item = items[position];
      const deadline = Math.min(latest[item], deadlines[position + 1] - leg - stay[item]);
      leg = deadlines[position];
      deadlines[position] = deadline;
    }
  }

  private trace(load: number): void {
    const { runningLoads } = this.kind;
    const width = runningLoads.length;
    if (this.carried.length < width * this.items.length) {
      this.carried = new Float64Array(width * this.items.length);
      this.peaks = new Float64Array(this.carried.length);
      this.troughs = new Float64Array(this.carried.length);
    }
    const { items, count, carried, peaks, troughs } = this;
    const { pathCost, least, most } = runningLoads[load];
    let at = load;
    for (let position = 0; position < count; position++, at += width)
      carried[at + width] = carried[at] + pathCost.items[items[position]];
    peaks[at] = Number.NEGATIVE_INFINITY;
    troughs[at] = Number.POSITIVE_INFINITY;
    for (; at > load; at -= width) {
      peaks[at - width] = Math.max(peaks[at], carried[at]);
      troughs[at - width] = Math.min(troughs[at], carried[at]);
    }
    if (peaks[load] > most || troughs[load] < least) this.holds = false;
  }

  private recount(): void {
    const { items, legs, count } = this;
    const { loads, cost } = this.kind;
    let total = legs[count] + this.closingCost();
    for (let position = 0; position < count; position++)
      total += legs[position] + cost.items[items[position]];
    this.cost = total;
    for (let load = 0; load < loads.length; load++) {
      const amounts = loads[load].pathCost.items;
      let used = 0;
      for (let position = 0; position < count; position++) used += amounts[items[position]];
      this.spareCapacities[load] = loads[load].most - used;
    }
  }

  private carry(item: number, sign: number): void {
    const { loads, cost } = this.kind;
    for (let load = 0; load < loads.length; load++)
      this.spareCapacities[load] -= sign * loads[load].pathCost.items[item];
    this.cost += sign * cost.items[item];
    this.isStale = true;
  }

  private closingCost(): number {
    const { cost } = this.kind;
    return cost.isCycle && this.count > 0 ? cost.arc(this.items[this.count - 1], this.items[0]) : 0;
  }

  private reserve(count: number): void {
    if (count < this.items.length) return;
    const { items, legs } = this;
    this.items = new Int32Array(2 * count);
    this.legs = new Float64Array(2 * count);
    this.items.set(items);
    this.legs.set(legs);
  }
}
