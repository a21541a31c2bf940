import type { Candidates } from "./candidates.ts";
import { arcCost, type Circuit } from "./circuit.ts";
import { OpenPath, Step } from "./path.ts";
import type { Tour } from "./tour.ts";

const MOST_DEPTH = 25;
/** How many steps are followed at the first levels. Later ones follow only the best. */
const SYMMETRIC_BREADTHS = [5, 3, 1];
const ASYMMETRIC_BREADTHS = [5, 2, 1];
const MOST_BREADTH = 5;
/** With symmetric costs, the deeper levels take 2-opt steps only. */
const THREE_OPT_LEVELS = 1;

/** A step joins the path's end to `joined`, and parts that from `parted`. A 3-opt step goes on likewise. */
class Option {
  step: Step = Step.Reverse;
  start = 0;
  cut = 0;
  joined = 0;
  parted = 0;
  rejoined = 0;
  /** The new end. */
  end = 0;
  /** Of the whole chain, before the path is closed. */
  gain = 0.5;

  copy(other: Option): void {
    this.step = other.step;
    this.start = other.start;
    this.cut = other.cut;
    this.joined = other.joined;
    this.parted = other.parted;
    this.rejoined = other.rejoined;
    this.end = other.end;
    this.gain = other.gain;
  }
}

const options = (length: number): Option[] => Array.from({ length }, () => new Option());

/** Lin and Kernighan's variable-depth search, from the items that wait in a queue (don't-look bits). */
export class LinKernighan {
  private readonly path: OpenPath;
  private readonly breadths: Int32Array;
  /** By level: its best options, best first. */
  private readonly shortlists = Array.from({ length: MOST_DEPTH }, () => options(MOST_BREADTH));
  private readonly listed = new Int32Array(MOST_DEPTH);
  private readonly trial = new Option();
  private readonly chain = options(MOST_DEPTH);
  /** The best way to close is the first `bestDepth` steps of `chain`, then `closing`. */
  private readonly closing = new Option();
  private bestDepth = 0;
  private bestGain = 0.5;
  private head = 0;
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private queueStart = 0;
  private readonly cuts = new Int32Array(3);
  waiting = 0;

  constructor(
    private readonly circuit: Circuit,
    private readonly candidates: Candidates,
    private readonly tour: Tour,
    /** Smaller gains may be rounding errors. */
    private readonly leastGain: number,
  ) {
    const breadths = circuit.isSymmetric ? SYMMETRIC_BREADTHS : ASYMMETRIC_BREADTHS;
    this.breadths = Int32Array.from({ length: MOST_DEPTH }, (_, level) => breadths[level] ?? 1);
    this.path = new OpenPath(tour, MOST_DEPTH);
    this.queue = new Int32Array(tour.size);
    this.isQueued = new Uint8Array(tour.size);
  }

  enqueue(item: number): void {
    if (this.isQueued[item]) return;
    this.isQueued[item] = 1;
    this.queue[(this.queueStart + this.waiting++) % this.tour.size] = item;
  }

  /** Looks for a better tour from the next waiting item, and returns what it gained. */
  improveNext(): number {
    const { tour } = this;
    const item = this.queue[this.queueStart];
    this.queueStart = (this.queueStart + 1) % tour.size;
    this.waiting--;
    this.isQueued[item] = 0;
    const isImproved =
      this.improve(item, tour.next(item), 1) ||
      (this.circuit.isSymmetric && this.improve(item, tour.previous(item), -1));
    return isImproved ? this.bestGain : 0;
  }

  private improve(end: number, head: number, direction: number): boolean {
    this.head = head;
    this.bestGain = this.leastGain;
    this.path.open(head, direction);
    this.extend(end, arcCost(this.circuit, end, head));
    if (this.bestGain === this.leastGain) return false;
    this.enqueue(head);
    this.enqueue(end);
    let last = end;
    for (let level = 0; level < this.bestDepth; level++) last = this.apply(this.chain[level], last);
    this.apply(this.closing, last);
    return true;
  }

  private extend(end: number, gain: number): void {
    const { path } = this;
    const level = path.depth;
    this.listOptions(end, gain);
    if (level + 1 === MOST_DEPTH) return;
    for (let rank = 0; rank < this.listed[level]; rank++) {
      const option = this.shortlists[level][rank];
      this.chain[level] = option;
      path.push(option.step, option.start, option.cut);
      this.extend(option.end, option.gain);
      path.depth--;
      if (this.bestGain > this.leastGain) return;
    }
  }

  /** Only edges of the tour itself are parted, and only others are joined, so no chain undoes its own steps. */
  private listOptions(end: number, gain: number): void {
    const { path, tour, trial, circuit } = this;
    const { width, items, costs } = this.candidates;
    const { isSymmetric } = circuit;
    this.listed[path.depth] = 0;
    for (let slot = end * width; slot < (end + 1) * width; slot++) {
      const left = gain - costs[slot];
      if (left <= this.bestGain) break;
      const joined = items[slot];
      if (this.isArc(end, joined)) continue;
      const index = path.indexOf(joined);
      if (index >= tour.size - 2 && isSymmetric) continue;
      trial.joined = joined;
      if (isSymmetric) {
        const parted = path.itemAt(index + 1);
        if (tour.areAdjacent(joined, parted)) {
          trial.start = index + 1;
          trial.parted = parted;
          this.consider(Step.Reverse, parted, left + arcCost(circuit, joined, parted));
        }
      }
      if (index > 0 && (!isSymmetric || path.depth < THREE_OPT_LEVELS)) this.listThreeOpt(index, left);
    }
  }

  /** Parting before `start` leaves a loop from there to the end. A second exchange opens it again. */
  private listThreeOpt(start: number, gain: number): void {
    const { path, tour, trial, circuit } = this;
    const { width, items, costs } = this.candidates;
    const parted = path.itemAt(start - 1);
    if (!this.isArc(parted, trial.joined)) return;
    const freed = gain + arcCost(circuit, parted, trial.joined);
    trial.start = start;
    trial.parted = parted;
    for (let slot = parted * width; slot < (parted + 1) * width; slot++) {
      const left = freed - costs[slot];
      if (left <= this.bestGain) break;
      const rejoined = items[slot];
      const index = path.indexOf(rejoined);
      if (index <= start || this.isArc(parted, rejoined)) continue;
      trial.rejoined = rejoined;
      const before = path.itemAt(index - 1);
      trial.cut = index;
      if (this.isArc(before, rejoined))
        this.consider(Step.Swap, before, left + arcCost(circuit, before, rejoined));
      if (!circuit.isSymmetric || index === tour.size - 1) continue;
      const after = path.itemAt(index + 1);
      trial.cut = index + 1;
      if (this.isArc(rejoined, after))
        this.consider(Step.ReverseBoth, after, left + arcCost(circuit, rejoined, after));
    }
  }

  private isArc(from: number, to: number): boolean {
    return this.circuit.isSymmetric ? this.tour.areAdjacent(from, to) : this.tour.next(from) === to;
  }

  private consider(step: Step, end: number, gain: number): void {
    const { trial, circuit, head, listed } = this;
    const level = this.path.depth;
    trial.step = step;
    trial.end = end;
    trial.gain = gain;
    // The head's row is in the cache by now.
    const closed = gain - (circuit.isSymmetric ? arcCost(circuit, head, end) : arcCost(circuit, end, head));
    if (closed > this.bestGain) {
      this.bestGain = closed;
      this.bestDepth = level;
      this.closing.copy(trial);
    }
    const shortlist = this.shortlists[level];
    const isFull = listed[level] === this.breadths[level];
    if (isFull && gain <= shortlist[listed[level] - 1].gain) return;
    let rank = isFull ? listed[level] - 1 : listed[level]++;
    const spare = shortlist[rank];
    for (; rank > 0 && shortlist[rank - 1].gain < gain; rank--) shortlist[rank] = shortlist[rank - 1];
    shortlist[rank] = spare;
    spare.copy(trial);
  }

  /** Makes a step on the tour, in which `last` and the head are adjacent. Returns the new end. */
  private apply({ step, joined, parted, rejoined, end }: Option, last: number): number {
    const { tour, head, cuts } = this;
    if (step === Step.Reverse) tour.flip(tour.cutBetween(joined, parted), tour.cutBetween(last, head));
    else if (step === Step.Swap) {
      cuts[0] = tour.cutBetween(parted, joined);
      cuts[1] = tour.cutBetween(end, rejoined);
      cuts[2] = tour.cutBetween(last, head);
      tour.reorder(cuts);
    } else {
      tour.flip(tour.cutBetween(parted, joined), tour.cutBetween(rejoined, end));
      tour.flip(tour.cutBetween(joined, end), tour.cutBetween(last, head));
    }
    this.enqueue(joined);
    this.enqueue(parted);
    if (step !== Step.Reverse) this.enqueue(rejoined);
    this.enqueue(end);
    return end;
  }
}
