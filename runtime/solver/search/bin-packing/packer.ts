import { IndexSet } from "../../core/index-set.ts";
import type { Random } from "../../core/random.ts";
import { membersOf, UNPLACED } from "../../structure/packing/partition.ts";
import type { BinRules } from "../../structure/packing/rules.ts";
import type { Steps } from "../time-slicer.ts";
import { bestFit, leastSlack, type Sizes, sizesOf } from "./constructions.ts";
import { Filler } from "./filler.ts";
import type { GroupingSink } from "./sink.ts";

const MOST_FREED = 5;
const MOST_OFFERED = 10;
const REFILL_EFFORT = 1000;
const BINS_PER_STEP = 16;
const MOST_EMPTIED = 3;
/**
 * What an item gains in value, as a share of its size, for each sweep that leaves it out. Perfect fills need
 * next to nothing and awkward items much, so the steps take turns.
 */
const URGENCY_STEPS = [1e-4, 0, 1e-4, 0, 2e-3, 1e-4, 0, 0.03];
const SWEEPS_PER_URGENCY = 400;
const URGENCY_MEMORY = 0.98;
/** Breaks ties between equally full choices, so that the pool keeps changing. */
const NOISE = 1e-4;
/** With unlike bins, the sweeps after which another choice of bins is tried, at first. */
const FIRST_PATIENCE = 8;
const PATIENCE_GROWTH = 1.02;

/** Closes bins to get below the best cost, then trades items between the other bins and a pool. */
export class Packer {
  private readonly sizes: Sizes;
  private readonly filler: Filler;
  private readonly binOf: Int32Array;
  private readonly pool: IndexSet;
  private readonly urgency: Float64Array;
  private readonly values: Float64Array;
  private members: number[][] = [];
  private open: number[] = [];
  private sweeps = 0;
  private best: Int32Array | undefined;
  private bestCost = Number.POSITIVE_INFINITY;

  constructor(
    private readonly rules: BinRules,
    private readonly binCosts: Float64Array,
    private readonly random: Random,
  ) {
    const itemCount = rules.conflicts.length;
    this.sizes = sizesOf(rules);
    this.filler = new Filler(rules);
    this.binOf = new Int32Array(itemCount);
    this.pool = new IndexSet(itemCount);
    this.urgency = new Float64Array(itemCount);
    this.values = new Float64Array(itemCount);
  }

  /** Ends once the cost is down to `floor`. */
  *search(floor: number, sink: GroupingSink): Steps {
    const { rules, sizes, binCosts } = this;
    const bins = [...binCosts.keys()].sort(
      (a, b) => binCosts[a] / sizes.ofBin[a] - binCosts[b] / sizes.ofBin[b],
    );
    for (const start of [bestFit, leastSlack]) {
      if (this.bestCost <= floor) return;
      this.load(yield* start(rules, sizes, bins));
      this.submit(sink);
    }
    let patience = this.hasAlikeBins() ? Number.POSITIVE_INFINITY : FIRST_PATIENCE;
    while (this.bestCost > floor) {
      this.chooseBins();
      yield 1;
      if (this.best && !this.hasRoom()) continue;
      for (let sweeps = 0; sweeps < patience; sweeps++) {
        yield* this.sweep();
        const incumbent = sink.betterThan(this.bestCost);
        if (incumbent) this.load(incumbent);
        if (this.submit(sink) || incumbent) break;
      }
      patience *= PATIENCE_GROWTH;
    }
  }

  private hasAlikeBins(): boolean {
    const { dimensions, forbidden } = this.rules;
    const rows = [this.binCosts, ...dimensions.map(({ capacities }) => capacities)];
    return (
      rows.every((row) => row.every((value) => value === row[0])) && forbidden.every(({ size }) => !size)
    );
  }

  private hasRoom(): boolean {
    return this.rules.dimensions.every(({ weights, capacities }) => {
      const room = this.open.reduce((total, bin) => total + capacities[bin], 0);
      return room >= weights.reduce((total, weight) => total + weight);
    });
  }

  private load(binOf: Int32Array): void {
    this.binOf.set(binOf);
    this.members = membersOf(binOf, this.binCosts.length);
    this.pool.clear();
    for (let item = 0; item < binOf.length; item++) if (binOf[item] === UNPLACED) this.pool.add(item);
  }

  /** Returns whether the packing is the new best. */
  private submit(sink: GroupingSink): boolean {
    if (this.pool.size > 0) return false;
    const cost = this.binCosts.reduce(
      (total, one, bin) => total + (this.members[bin].length > 0 ? one : 0),
      0,
    );
    if (cost >= this.bestCost || !sink.submit(this.binOf, cost)) return false;
    this.best = this.binOf.slice();
    this.bestCost = cost;
    return true;
  }

  /** Opens bins that together cost less than the best packing, and mostly are its own. */
  private chooseBins(): void {
    const { binCosts, random, sizes } = this;
    if (this.best) this.load(this.best);
    const merit = binCosts.map((_, bin) => {
      const isWildcard = random.chance(2 / binCosts.length);
      const fill = 1 - this.slackOf(bin) / sizes.ofBin[bin];
      return isWildcard ? 2 * random.next() : this.members[bin].length > 0 ? 1 + fill : random.next();
    });
    if (random.chance(0.5)) merit[random.below(binCosts.length)] = Number.POSITIVE_INFINITY;
    let budget = this.bestCost * (1 - 1e-12);
    this.open = [];
    for (const bin of [...binCosts.keys()].sort((a, b) => merit[b] - merit[a])) {
      if (binCosts[bin] < budget) {
        budget -= binCosts[bin];
        this.open.push(bin);
      } else this.empty(bin);
    }
  }

  /** Empties a few slack bins into the pool, lets every other bin pick from it, and fills those few last. */
  private *sweep(): Steps {
    const { open, random } = this;
    this.revalue();
    random.shuffle(open);
    const emptied = Math.min(open.length, 1 + random.below(MOST_EMPTIED));
    for (let last = open.length - 1; last >= open.length - emptied; last--) {
      const slackest = this.drawSlackBin(last + 1);
      [open[last], open[slackest]] = [open[slackest], open[last]];
      this.empty(open[last]);
    }
    for (let index = 0; index < open.length && this.pool.size > 0; index++) {
      const bin = open[index];
      this.refill(bin, MOST_FREED);
      // A bin of many small items needs several helpings.
      if (index >= open.length - emptied) while (this.refill(bin, 0));
      if (index % BINS_PER_STEP === 0) yield BINS_PER_STEP;
    }
    yield 1;
  }

  private revalue(): void {
    const { urgency, values, pool, random } = this;
    const { ofItem } = this.sizes;
    const step = URGENCY_STEPS[Math.floor(this.sweeps++ / SWEEPS_PER_URGENCY) % URGENCY_STEPS.length];
    for (let item = 0; item < values.length; item++) {
      urgency[item] = URGENCY_MEMORY * urgency[item] + (pool.has(item) ? step : 0);
      values[item] = ofItem[item] * (1 + urgency[item] + NOISE * random.next());
    }
  }

  /** A place among the first `count` open bins, favouring much slack. */
  private drawSlackBin(count: number): number {
    let best = 0;
    let most = Number.NEGATIVE_INFINITY;
    for (let index = 0; index < count; index++) {
      const slack = this.slackOf(this.open[index]) * this.random.next();
      if (slack <= most) continue;
      most = slack;
      best = index;
    }
    return best;
  }

  private slackOf(bin: number): number {
    let slack = this.sizes.ofBin[bin];
    for (const item of this.members[bin]) slack -= this.sizes.ofItem[item];
    return slack;
  }

  private empty(bin: number): void {
    for (const item of this.members[bin].splice(0)) this.release(item);
  }

  private release(item: number): void {
    this.binOf[item] = UNPLACED;
    this.pool.add(item);
  }

  /** The best exchange of some of a bin's items for some of the pool's. Returns whether there was a gain. */
  private refill(bin: number, mostFreed: number): boolean {
    const { filler, pool, values, random } = this;
    const items = this.members[bin];
    const keptCount = Math.max(0, items.length - mostFreed);
    if (keptCount > 0 && mostFreed > 0) random.shuffle(items);
    filler.begin(bin, items, keptCount);
    const first = random.below(pool.size);
    for (let index = 0; index < pool.size && filler.count < MOST_OFFERED; index++)
      filler.offer(pool.members[(first + index) % pool.size]);
    if (filler.count === 0) return false;
    let value = 0;
    for (let index = keptCount; index < items.length; index++) {
      filler.offer(items[index]);
      value += values[items[index]];
    }
    if (!filler.choose(values, value * (1 + 1e-12), Number.POSITIVE_INFINITY, REFILL_EFFORT)) return false;
    while (items.length > keptCount) this.release(items.pop() as number);
    for (let index = 0; index < filler.count; index++) {
      if (!filler.isChosen[index]) continue;
      const item = filler.candidates[index];
      pool.delete(item);
      this.binOf[item] = bin;
      items.push(item);
    }
    return true;
  }
}
