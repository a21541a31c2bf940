import { isNumeric, Kind } from "../../../../../model/index.ts";
import { jumpToBest } from "./line-search.ts";
import { anyScale, type Move, type MoveContext, otherPlace, Style } from "./move.ts";

/** A float steps by down to this share of its reach. */
const FINEST_STEP = 1e-7;
const MOST_LIVELY = 48;
const LONGEST_BLOCK = 16;

/** Moves on booleans, ints and floats, which it numbers from 0. */
export class Numbers {
  /** Those that moves may pick by themselves. */
  readonly free: Int32Array;
  readonly hasWide: boolean;
  readonly indexOfCell: Int32Array;
  readonly cells: Int32Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly isFloat: Uint8Array;
  /** Some that changed lately. Late in a search, most of the others have found their values. */
  private readonly lively: Int32Array;
  /** By number, its place in `free`, or -1. */
  private readonly placeOf: Int32Array;
  private readonly isLively: Uint8Array;
  /** By number, the latest trial that changed it: negative if it went down. */
  private readonly stamps: Float64Array;
  private swept = 0;

  constructor(
    private readonly context: MoveContext,
    isFree: (cell: number) => boolean,
  ) {
    const { problem, cellOf } = context.network;
    const { graph } = problem;
    const decisions = problem.decisions.filter((decision) => isNumeric(graph.typeOf(decision)));
    const count = decisions.length;
    this.cells = new Int32Array(count);
    this.lower = new Float64Array(count);
    this.upper = new Float64Array(count);
    this.stamps = new Float64Array(count);
    this.isFloat = new Uint8Array(count);
    this.indexOfCell = new Int32Array(context.network.values.length).fill(-1);
    this.placeOf = new Int32Array(count).fill(-1);
    const free: number[] = [];
    decisions.forEach((decision, index) => {
      this.cells[index] = cellOf[decision];
      this.lower[index] = graph.payload(graph.operand(decision, 0));
      this.upper[index] = graph.payload(graph.operand(decision, 1));
      this.isFloat[index] = Number(graph.typeOf(decision) === Kind.Float);
      this.indexOfCell[cellOf[decision]] = index;
      if (isFree(cellOf[decision])) this.placeOf[index] = free.push(index) - 1;
    });
    this.free = Int32Array.from(free);
    this.hasWide = free.some((index) => this.isWide(index));
    this.lively = this.free.slice(0, Math.min(MOST_LIVELY, this.free.length >> 2));
    this.isLively = new Uint8Array(decisions.length);
    for (const index of this.lively) this.isLively[index] = 1;
  }

  moves(): Move[] {
    const { free, lively, context } = this;
    const over = (
      name: string,
      pool: Int32Array,
      least: number,
      propose: (index: number) => boolean,
    ): Move[] =>
      pool.length < least ? [] : [{ name, propose: () => propose(pool[context.random.below(pool.length)]) }];
    const wide = free.filter((index) => this.isWide(index));
    return [
      ...over("step", free, 1, () => this.step(this.nextInSweep())),
      ...over("two steps", free, 2, (index) => this.stepTwo(index, free)),
      ...over("lively step", lively, 8, (index) => this.step(index)),
      ...over("two lively steps", lively, 8, (index) => this.stepTwo(index, lively)),
      ...over("jump", wide, 1, (index) => this.jump(index)),
      ...over("jump to the best", wide, 1, (index) => jumpToBest(context, this, index)),
      ...over("exchange", wide, 2, (index) => this.exchange(index)),
      ...over("block step", wide, 3, (index) => this.stepBlock(index)),
    ];
  }

  /** Call just before the network commits. */
  commit(): void {
    const { lively, isLively } = this;
    const { changedCells, changedCount } = this.context.network;
    for (let entry = 0; entry < changedCount && lively.length > 0; entry++) {
      const index = this.indexOfCell[changedCells[entry]];
      if (index < 0 || isLively[index] === 1 || this.placeOf[index] < 0) continue;
      const place = this.context.random.below(lively.length);
      isLively[lively[place]] = 0;
      lively[place] = index;
      isLively[index] = 1;
    }
  }

  /** Whether it has more than two values. */
  isWide(index: number): boolean {
    return this.isFloat[index] === 1 || this.upper[index] - this.lower[index] > 1;
  }

  valueOf(index: number): number {
    return this.context.network.values[this.cells[index]];
  }

  /** False at a bound, and where that would undo a part of the move under trial. */
  canMove(index: number, direction: number): boolean {
    if (this.stamps[index] === -direction * this.context.trial) return false;
    return direction > 0 ? this.valueOf(index) < this.upper[index] : this.valueOf(index) > this.lower[index];
  }

  /** Sets the nearest allowed value, and returns whether that is a change. */
  put(index: number, wanted: number): boolean {
    const value = Math.max(
      this.lower[index],
      Math.min(this.upper[index], this.isFloat[index] ? wanted : Math.round(wanted)),
    );
    if (value === this.valueOf(index) || Number.isNaN(value)) return false;
    this.stamps[index] = Math.sign(value - this.valueOf(index)) * this.context.trial;
    this.context.network.set(this.cells[index], value + 0);
    return true;
  }

  step(index: number, direction: number = this.openDirection(index)): boolean {
    return this.put(index, this.valueOf(index) + direction * this.stepSize(index));
  }

  openDirection(index: number): number {
    const value = this.valueOf(index);
    if (value === this.lower[index]) return 1;
    return value === this.upper[index] || this.context.random.chance(0.5) ? -1 : 1;
  }

  stepSize(index: number): number {
    const { random } = this.context;
    const width = this.upper[index] - this.lower[index];
    if (width === 1 && !this.isFloat[index]) return 1;
    // A very wide domain mostly means "no bound", and says nothing of the scale.
    const reach = random.chance(0.1) ? width : Math.min(width, 100 + 10 * Math.abs(this.valueOf(index)));
    if (this.isFloat[index]) return reach * FINEST_STEP ** (random.next() ** 2);
    return random.chance(0.3) ? 1 : anyScale(random, reach);
  }

  /** In order, which misses the cache less than picks at random, and leaves none out. */
  private nextInSweep(): number {
    this.swept = (this.swept + 1) % this.free.length;
    return this.free[this.swept];
  }

  /** Decisions that were created together are often related. */
  private partnerOf(index: number): number {
    const { random } = this.context;
    const { free } = this;
    if (free.length < 2) return index;
    return free[
      otherPlace(random, this.placeOf[index], free.length, random.chance(0.5) ? Style.Swap : Style.NearSwap)
    ];
  }

  /** Moves a run of neighbours by the same amount, as a delay moves the tasks that follow. */
  private stepBlock(index: number): boolean {
    const { random } = this.context;
    const size = this.openDirection(index) * this.stepSize(index);
    const first = this.placeOf[index];
    const end = Math.min(this.free.length, first + 1 + anyScale(random, LONGEST_BLOCK));
    for (let place = first; place < end; place++)
      this.put(this.free[place], this.valueOf(this.free[place]) + size);
    return true;
  }

  private stepTwo(index: number, pool: Int32Array): boolean {
    const { random } = this.context;
    const direction = this.openDirection(index);
    const size = direction * this.stepSize(index);
    const sense = random.chance(0.75) ? -1 : 1;
    for (let tries = 0; tries < 16; tries++) {
      const partner = pool === this.free ? this.partnerOf(index) : pool[random.below(pool.length)];
      if (partner === index || !this.canMove(partner, sense * direction)) continue;
      const ratio = this.isFloat[partner] && random.chance(0.5) ? random.exponential() : 1;
      return (
        this.put(index, this.valueOf(index) + size) &&
        this.put(partner, this.valueOf(partner) + sense * ratio * size)
      );
    }
    return false;
  }

  private jump(index: number): boolean {
    const { random } = this.context;
    const lower = this.lower[index];
    const upper = this.upper[index];
    const kind = random.below(20);
    if (kind < 2) return this.put(index, kind === 0 ? lower : upper);
    if (kind < 4) return this.put(index, kind === 2 ? 0 : Math.round(this.valueOf(index)));
    const margin = this.isFloat[index] ? 0 : 0.5;
    return this.put(index, lower - margin + random.next() * (upper - lower + 2 * margin));
  }

  exchange(index: number): boolean {
    const partner = this.partnerOf(index);
    const value = this.valueOf(index);
    const changed = this.put(index, this.valueOf(partner));
    if (this.context.random.chance(0.8)) this.put(partner, value);
    return changed;
  }
}
