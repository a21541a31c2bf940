import type { Schedule } from "../../../structure/scheduling/scheduling.ts";
import { TaskHeap } from "../core/task-heap.ts";
import { LongestPaths } from "./longest-paths.ts";
import type { Shop } from "./shop.ts";

/** A mode for each task, and a topological order of all tasks, which each machine follows. */
export interface Arrangement {
  readonly modes: Int32Array;
  readonly order: Int32Array;
}

/** The current machine sequences, with their heads and tails. */
export class DisjunctiveGraph implements Arrangement {
  readonly modes: Int32Array;
  readonly order: Int32Array;
  readonly durations: Int32Array;
  /** By machine. */
  readonly firsts: Int32Array;
  readonly heads: LongestPaths;
  readonly tails: LongestPaths;
  private readonly places: Int32Array;
  /** By task: the precedences that count from its start, whose lags from its end depend on its mode. */
  private readonly fromStart: (number[] | undefined)[];
  private readonly isCarried: Uint8Array;
  private readonly carried: Int32Array;
  /** The places from which heads and tails are out of date. */
  private staleHeads = 0;
  private staleTails = 0;
  private readonly view: Schedule;

  constructor(readonly shop: Shop) {
    const { size, scheduling } = shop;
    this.modes = new Int32Array(size);
    this.order = new Int32Array(size);
    this.places = new Int32Array(size);
    this.durations = new Int32Array(size + 1);
    this.firsts = new Int32Array(scheduling.machines.length);
    this.heads = new LongestPaths(shop, 1);
    this.tails = new LongestPaths(shop, -1);
    this.heads.base.set(scheduling.tasks.map(({ release }) => release - shop.origin));
    this.isCarried = new Uint8Array(size + 1);
    this.carried = new Int32Array(size);
    this.fromStart = scheduling.tasks.map(() => undefined);
    scheduling.precedences.forEach(({ before, isFromEnd }, index) => {
      if (isFromEnd) return;
      this.fromStart[before] ??= [];
      this.fromStart[before].push(index);
    });
    const sequences = (): number[][] => Array.from(this.firsts, (first) => this.sequenceFrom(first));
    this.view = {
      modes: new Int32Array(size),
      starts: new Float64Array(size),
      get sequences() {
        return sequences();
      },
    };
  }

  machineOf(task: number): number {
    return this.shop.machineOf[this.modes[task]];
  }

  startOf(task: number): number {
    return this.heads.reach[task] - this.durations[task];
  }

  /** The earliest schedule. It holds until the next change. */
  schedule(): Schedule {
    const { modes, starts } = this.view;
    const { size, firstMode, origin } = this.shop;
    this.updateHeads();
    for (let task = 0; task < size; task++) {
      modes[task] = this.modes[task] - firstMode[task];
      starts[task] = origin + this.startOf(task);
    }
    return this.view;
  }

  load({ modes, order }: Arrangement): void {
    const { size } = this.shop;
    const lasts = this.firsts.fill(size).slice();
    this.order.set(order);
    order.forEach((task, place) => {
      this.places[task] = place;
      this.setMode(task, modes[task]);
      const machine = this.machineOf(task);
      this.link(machine, lasts[machine] ?? size, task);
      this.link(machine, task, size);
      if (machine >= 0) lasts[machine] = task;
    });
    this.staleHeads = 0;
    this.staleTails = size - 1;
  }

  /** Takes the tasks by ascending key, as far as the precedences allow. */
  loadByKeys(modes: Int32Array, keys: ArrayLike<number>): void {
    const { size, scheduling } = this.shop;
    const { other, nextArc } = this.tails;
    const waits = new Int32Array(size);
    for (const { after } of scheduling.precedences) waits[after]++;
    const ready = new TaskHeap();
    for (let task = 0; task < size; task++) if (waits[task] === 0) ready.push(task, keys[task]);
    const order = new Int32Array(size);
    for (let place = 0; place < size; place++) {
      order[place] = ready.pop();
      for (let arc = order[place]; arc >= 0 && other[arc] < size; arc = nextArc[arc]) {
        if (--waits[other[arc]] === 0) ready.push(other[arc], keys[other[arc]]);
      }
    }
    this.load({ modes, order });
  }

  /** Takes the modes and the sequences of a schedule, which need not be feasible. */
  adopt({ modes, starts }: Schedule): void {
    const { firstMode, durationOf } = this.shop;
    const own = modes.map(
      (mode, task) => firstMode[task] + (Math.max(0, mode) % (firstMode[task + 1] - firstMode[task])),
    );
    // Midpoints put a task without duration before another that starts with it.
    this.loadByKeys(
      own,
      starts.map((start, task) => start + durationOf[own[task]] / 2),
    );
  }

  /**
   * Gives a task a mode, and puts it after another task on that mode's machine, or first after none.
   * Returns false, with nothing changed, if that would close a cycle.
   */
  move(task: number, mode: number, after: number): boolean {
    const { heads, tails, places } = this;
    const { size, machineOf } = this.shop;
    const [oldMachine, machine] = [this.machineOf(task), machineOf[mode]];
    const oldPrevious = heads.neighbour[task];
    const oldNext = tails.neighbour[task];
    const oldPlace = places[task];
    this.link(oldMachine, oldPrevious, oldNext);
    const next = machine < 0 ? size : after === size ? this.firsts[machine] : tails.neighbour[after];
    this.link(machine, after, task);
    this.link(machine, task, next);
    let far = oldPlace;
    if (after < size && places[after] > oldPlace) far = places[after];
    else if (next < size && places[next] < oldPlace) far = places[next];
    if (far !== oldPlace && !this.carry(far > oldPlace ? heads : tails, oldPlace, far)) {
      this.link(machine, after, next);
      this.link(oldMachine, oldPrevious, task);
      this.link(oldMachine, task, oldNext);
      return false;
    }
    this.setMode(task, mode);
    this.staleHeads = Math.min(this.staleHeads, oldPlace, far);
    this.staleTails = Math.max(this.staleTails, oldPlace, far);
    return true;
  }

  updateHeads(): void {
    this.heads.update(this.order, this.durations, this.staleHeads);
    this.staleHeads = this.shop.size;
  }

  updateTails(): void {
    this.tails.update(this.order, this.durations, this.staleTails);
    this.staleTails = -1;
  }

  /** Sets, by task, the time from its end to the sink. */
  setExits(exits: ArrayLike<number>): void {
    this.tails.base.set(exits);
    this.staleTails = this.shop.size - 1;
  }

  /** Throws if the heads or the tails differ from those of the same sequences built afresh. */
  check(): void {
    const fresh = new DisjunctiveGraph(this.shop);
    fresh.setExits(this.tails.base);
    fresh.load(this);
    for (const graph of [this, fresh]) {
      graph.updateHeads();
      graph.updateTails();
    }
    for (const side of ["heads", "tails"] as const) {
      const task = fresh[side].reach.findIndex((reach, index) => reach !== this[side].reach[index]);
      if (task >= 0) throw new Error(`The ${side} of a shop are wrong at task ${task}.`);
    }
  }

  /**
   * Repairs the topological order: the task at `from`, and all that depends on it, go past the one at `to`.
   * Returns false if that one depends on it too.
   */
  private carry({ neighbour, other, nextArc, step }: LongestPaths, from: number, to: number): boolean {
    const { order, places, isCarried, carried } = this;
    const end = to + step;
    let count = 1;
    carried[0] = order[from];
    isCarried[order[from]] = 1;
    for (let place = from + step; place !== end; place += step) {
      const task = order[place];
      let depends = isCarried[neighbour[task]];
      for (let arc = task; arc >= 0; arc = nextArc[arc]) depends |= isCarried[other[arc]];
      isCarried[task] = depends;
      carried[count] = task;
      count += depends;
    }
    const isAcyclic = isCarried[order[to]] === 0;
    let free = from;
    for (let place = from; isAcyclic && place !== end; place += step) {
      const task = order[place];
      order[free] = task;
      places[task] = free;
      free += step * (1 - isCarried[task]);
    }
    for (let index = 0; index < count; index++, free += step) {
      const task = carried[index];
      isCarried[task] = 0;
      if (!isAcyclic) continue;
      order[free] = task;
      places[task] = free;
    }
    return isAcyclic;
  }

  private link(machine: number, before: number, after: number): void {
    const { heads, tails, shop } = this;
    const gap = shop.gap(machine, before, after);
    heads.neighbour[after] = before;
    heads.gap[after] = gap;
    tails.neighbour[before] = after;
    tails.gap[before] = gap;
    if (before === shop.size && machine >= 0) this.firsts[machine] = after;
  }

  private setMode(task: number, mode: number): void {
    const { heads, tails, shop } = this;
    this.modes[task] = mode;
    this.durations[task] = shop.durationOf[mode];
    const precedences = this.fromStart[task];
    if (!precedences) return;
    for (const index of precedences) {
      const lag = shop.scheduling.precedences[index].lag - this.durations[task];
      heads.lag[heads.arcOf[index]] = lag;
      tails.lag[tails.arcOf[index]] = lag;
    }
  }

  private sequenceFrom(first: number): number[] {
    const sequence: number[] = [];
    for (let task = first; task < this.shop.size; task = this.tails.neighbour[task]) sequence.push(task);
    return sequence;
  }
}
