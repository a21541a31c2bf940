import { areClose } from "../../../core/score.ts";
import type { Search, Session } from "../../../core/subsolver.ts";
import { Acceptor } from "../../../search/acceptor.ts";
import { Cycles } from "../../../search/cycles.ts";
import type { Candidates } from "./candidates.ts";
import { arcCost, type Circuit, cycleLength, dualBound, entryOf } from "./circuit.ts";
import { LinKernighan } from "./lin-kernighan.ts";
import { prepare } from "./prepare.ts";
import { reorderSegments } from "./segments.ts";
import { Tour } from "./tour.ts";

/** Where tours come from and go to. */
export interface Exchange {
  offer(cycle: Int32Array): void;
  /** No cycle is shorter, penalties aside. */
  proveBound(length: number): void;
  /** The best solution of any subsolver, if it is better than all that were offered or taken. */
  takeBetter(): ArrayLike<number> | undefined;
}

const SEARCHES_PER_ITERATION = 16;
const KICKS_BETWEEN_EXCHANGES = 64;
/** An exchange reads the whole tour, so a large one is exchanged less often. */
const ITEMS_PER_KICK_BETWEEN_EXCHANGES = 32;
/** The segments of a tour with computed arcs are reordered whenever the kicks have grown by this factor. */
const REORDERING_GROWTH = 1.5;
const LONGEST_WALK = 50;
/** Walks cannot leave a cluster that holds all its items' candidates. */
const JUMP_CHANCE = 0.1;
const FIRST_CYCLE_KICKS_PER_ITEM = 10;
/** In the candidates' spread. */
const HOTTEST = 0.5;
const COLDEST = 0.05;
const ROUNDING = 1e-12;

/**
 * Chained Lin-Kernighan: kicks the tour, descends, and lets the acceptor keep or undo the result.
 * A descent may outlast a turn, so it cannot be one step of `LocalSearch`.
 */
export class TourSearch implements Search {
  private readonly candidates: Candidates;
  private readonly tour: Tour;
  private readonly linKernighan: LinKernighan;
  private readonly cycles: Cycles;
  private readonly acceptor: Acceptor;
  private readonly leastGain: number;
  private readonly cuts = new Int32Array(4);
  private readonly best: Int32Array;
  private bestLength = Number.POSITIVE_INFINITY;
  private isBestOffered = true;
  private length = 0;
  /** Before the latest kick. */
  private keptLength = Number.POSITIVE_INFINITY;
  private kicks = 0;
  private nextReordering = 0;
  private readonly kicksBetweenExchanges: number;

  constructor(
    private readonly circuit: Circuit,
    private readonly exchange: Exchange,
    private readonly session: Session,
  ) {
    const { size } = circuit;
    const { candidates, start } = prepare(circuit, (cycle) => exchange.offer(cycle));
    this.candidates = candidates;
    this.acceptor = new Acceptor(session.random);
    const scale = start.reduce(
      (sum, item, position) => sum + Math.abs(entryOf(circuit, item, start[(position + 1) % size])),
      0,
    );
    this.leastGain = ROUNDING * (scale + candidates.spread);
    this.tour = new Tour(size);
    this.best = new Int32Array(size);
    this.linKernighan = new LinKernighan(circuit, this.candidates, this.tour, this.leastGain);
    this.cycles = new Cycles(FIRST_CYCLE_KICKS_PER_ITEM * size);
    this.kicksBetweenExchanges = Math.max(
      KICKS_BETWEEN_EXCHANGES,
      Math.floor(size / ITEMS_PER_KICK_BETWEEN_EXCHANGES),
    );
    this.load(start);
    exchange.offer(this.tour.items);
    const bound = dualBound(circuit);
    if (bound !== undefined) exchange.proveBound(bound);
    for (const item of session.random.shuffle(this.tour.items.slice())) this.linKernighan.enqueue(item);
  }

  run(): void {
    const { linKernighan, session } = this;
    do {
      for (let left = SEARCHES_PER_ITERATION; left > 0 && linKernighan.waiting > 0; left--)
        this.length -= linKernighan.improveNext();
      if (linKernighan.waiting > 0) continue;
      this.acceptOrReject();
      if (this.kicks++ % this.kicksBetweenExchanges === 0) this.synchronise();
      if (linKernighan.waiting === 0) this.kick();
    } while (session.proceed(1));
    // The first descent of a long tour may outlast the time limit.
    if (this.kicks === 0) this.keep();
    this.offerBest();
  }

  private load(items: ArrayLike<number>): void {
    this.tour.load(items);
    this.length = cycleLength(this.circuit, items);
    this.keep();
  }

  private acceptOrReject(): void {
    const { session, tour } = this;
    if (session.checked && !areClose(this.length, cycleLength(this.circuit, tour.items))) {
      throw new Error(`The tour's length is ${cycleLength(this.circuit, tour.items)}, not ${this.length}.`);
    }
    if (this.acceptor.accepts(this.length - this.keptLength)) this.keep();
    else {
      tour.undo();
      this.length = this.keptLength;
    }
  }

  private keep(): void {
    this.tour.commit();
    this.keptLength = this.length;
    if (!(this.length < this.bestLength - this.leastGain)) return;
    this.best.set(this.tour.items);
    this.bestLength = this.length;
    this.isBestOffered = false;
  }

  private offerBest(): void {
    if (!this.isBestOffered) this.exchange.offer(this.best);
    this.isBestOffered = true;
  }

  private reorder(): void {
    const { circuit, tour, linKernighan } = this;
    this.nextReordering = REORDERING_GROWTH * this.kicks;
    const items = reorderSegments(circuit, tour.items, this.session.random);
    if (!(cycleLength(circuit, items) < this.length - this.leastGain)) return;
    for (const [position, item] of items.entries()) {
      const next = items[(position + 1) % items.length];
      if (tour.areAdjacent(item, next)) continue;
      linKernighan.enqueue(item);
      linKernighan.enqueue(next);
    }
    this.load(items);
  }

  private synchronise(): void {
    if (this.circuit.compute && this.kicks >= this.nextReordering) this.reorder();
    this.offerBest();
    this.cycles.advance(this.kicksBetweenExchanges, this.session.progress);
    const { spread } = this.candidates;
    // Where all candidates cost the same, the temperature stays 0.
    if (spread > 0) this.acceptor.cool(HOTTEST * spread, COLDEST * spread, this.cycles.stage);
    const better = this.exchange.takeBetter();
    if (better) this.load(better);
  }

  /** A double bridge, which no chain of steps undoes, between items that a random walk finds near each other. */
  private kick(): void {
    const { tour, cuts, circuit, linKernighan } = this;
    const { random } = this.session;
    const { width, items } = this.candidates;
    const steps = 1 + random.below(LONGEST_WALK);
    let item = random.below(tour.size);
    const jumps = random.chance(JUMP_CHANCE);
    cuts.fill(-1);
    for (let index = 0; index < cuts.length; index++) {
      for (let left = steps; left > 0; left--) item = items[item * width + random.below(width)];
      if (jumps) item = random.below(tour.size);
      while (cuts.includes(tour.positions[item])) item = tour.next(item);
      cuts[index] = tour.positions[item];
    }
    cuts.sort();
    for (let index = 0; index < cuts.length; index++) {
      const after = tour.items[cuts[index]];
      const before = tour.previous(after);
      this.length +=
        arcCost(circuit, before, tour.items[cuts[(index + 2) % 4]]) - arcCost(circuit, before, after);
      linKernighan.enqueue(before);
      linKernighan.enqueue(after);
    }
    tour.reorder(cuts);
  }
}
