import type { Random } from "../../../core/random.ts";
import { sizesOf } from "../../../search/bin-packing/constructions.ts";
import { Filler } from "../../../search/bin-packing/filler.ts";
import type { GroupingSink } from "../../../search/bin-packing/sink.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import { UNPLACED } from "../../../structure/packing/partition.ts";
import type { Line } from "../../../structure/packing/precedences.ts";
import type { Rules } from "../../../structure/packing/rules.ts";

const TRIALS_PER_BIN = 24;
/** The most that a construction adds to an item's value, as a share: for being large, and for freeing others. */
const MOST_BIAS = 0.2;

/** Fills the bins of a line one after another, each with the best of some random loads of items that are due. */
export class LineFiller {
  private readonly filler: Filler;
  private readonly sizes: Float64Array;
  private readonly successors: number[][];
  /** By item: how many of its predecessors are still to place. */
  private readonly waits: Int32Array;

  constructor(
    rules: Rules,
    private readonly line: Line,
    private readonly binCosts: Float64Array,
    private readonly random: Random,
  ) {
    this.filler = new Filler(rules);
    this.sizes = sizesOf(rules).ofItem;
    this.successors = rules.conflicts.map(() => []);
    this.waits = new Int32Array(this.sizes.length);
    for (const [earlier, later] of line.arcs) this.successors[earlier].push(later);
  }

  /** Ends once the cost is down to `floor`, or if the first construction leaves items over. */
  *search(floor: number, sink: GroupingSink): Steps {
    let bestCost = Number.POSITIVE_INFINITY;
    for (let isFirst = true; bestCost > floor; isFirst = false) {
      const binOf = yield* this.construct();
      if (binOf.includes(UNPLACED)) {
        if (isFirst) return;
        continue;
      }
      const cost = [...new Set(binOf)].reduce((total, bin) => total + this.binCosts[bin], 0);
      if (cost < bestCost && sink.submit(binOf, cost)) bestCost = cost;
    }
  }

  private *construct(): Generator<number, Int32Array> {
    const { sizes, successors, waits, random } = this;
    const [forSize, forSuccessors] = [MOST_BIAS * random.next(), MOST_BIAS * random.next()];
    const values = sizes.map(
      (size, item) => size ** (1 + forSize) * (1 + forSuccessors * (1 - 1 / (1 + successors[item].length))),
    );
    const binOf = new Int32Array(sizes.length).fill(UNPLACED);
    waits.fill(0);
    for (const [, later] of this.line.arcs) waits[later]++;
    let due = [...waits.keys()].filter((item) => waits[item] === 0);
    for (const bin of this.line.bins) {
      let best: number[] = [];
      let bestValue = 0;
      for (let trial = 0; trial < TRIALS_PER_BIN && due.length > 0; trial++) {
        const load = this.drawLoad(bin, due);
        const value = load.reduce((total, item) => total + values[item], 0);
        if (value > bestValue) [best, bestValue] = [load, value];
      }
      for (const item of best) {
        binOf[item] = bin;
        this.freeSuccessors(item, due);
      }
      due = due.filter((item) => binOf[item] === UNPLACED);
      yield 1 + best.length;
    }
    return binOf;
  }

  /** Takes due items at random while any fits, those that become due among them. */
  private drawLoad(bin: number, due: readonly number[]): number[] {
    const { filler, random } = this;
    const untried = due.slice();
    const load: number[] = [];
    filler.begin(bin, load, 0);
    while (untried.length > 0) {
      const place = random.below(untried.length);
      const item = untried[place];
      untried[place] = untried[untried.length - 1];
      untried.pop();
      if (!filler.keep(item)) continue;
      load.push(item);
      this.freeSuccessors(item, untried);
    }
    for (const item of load) for (const later of this.successors[item]) this.waits[later]++;
    return load;
  }

  private freeSuccessors(item: number, due: number[]): void {
    for (const later of this.successors[item]) if (--this.waits[later] === 0) due.push(later);
  }
}
