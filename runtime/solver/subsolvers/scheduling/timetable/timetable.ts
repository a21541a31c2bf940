import { avoid } from "../../../structure/scheduling/periods.ts";
import type { Profile } from "../core/profile.ts";
import { type Layout, NO_TASK, type TaskMode } from "./layout.ts";

/** In place of a mode. A task that is left out stays so. */
export const UNPLACED = -1;
const NEVER = Number.POSITIVE_INFINITY;

/** Some tasks at their times, and what they leave free of machines and resources. */
export class Timetable {
  readonly modes: Int32Array;
  readonly starts: Float64Array;
  /** -Infinity while a task is not placed. */
  readonly ends: Float64Array;
  /** With an extra 0, for `Arcs`. */
  readonly durations: Float64Array;
  /** By task: when it frees its machines. */
  readonly departures: Float64Array;
  readonly profiles: Profile[];
  /** By machine: its tasks in order, of which the first `counts[machine]` count. */
  private readonly orders: Int32Array[];
  private readonly counts: Int32Array;
  private readonly times: Float64Array;
  /** Two neighbours may stand too close: a removal can lengthen a set-up, and blocking delays a departure. */
  private mayBeCrowded = false;

  constructor(private readonly layout: Layout) {
    const { size, users } = layout;
    this.modes = new Int32Array(size).fill(UNPLACED);
    this.times = new Float64Array(4 * size + 1);
    this.starts = this.times.subarray(0, size);
    this.ends = this.times.subarray(size, 2 * size).fill(Number.NEGATIVE_INFINITY);
    this.departures = this.times.subarray(2 * size, 3 * size);
    this.durations = this.times.subarray(3 * size);
    this.starts.set(layout.releases);
    this.profiles = layout.packing.profiles(false);
    for (const profile of this.profiles) profile.clear();
    this.orders = users.map(({ length }) => new Int32Array(length));
    this.counts = new Int32Array(users.length);
  }

  copy(other: Timetable): void {
    this.modes.set(other.modes);
    this.times.set(other.times);
    this.mayBeCrowded = other.mayBeCrowded;
    for (let word = 0; word < this.profiles.length; word++) this.profiles[word].copy(other.profiles[word]);
    for (let machine = 0; machine < this.counts.length; machine++) {
      const order = this.orders[machine];
      const source = other.orders[machine];
      const count = other.counts[machine];
      this.counts[machine] = count;
      for (let place = 0; place < count; place++) order[place] = source[place];
    }
  }

  sequences(): Int32Array[] {
    return this.orders.map((order, machine) => order.subarray(0, this.counts[machine]));
  }

  /** The earliest start from `from` on that the calendar, machines and resources allow, or Infinity. */
  fit(task: number, { duration, machines, words, demands, barredStarts }: TaskMode, from: number): number {
    const count = machines.length + words.length + (barredStarts.length > 0 ? 1 : 0);
    let start = from;
    for (let k = 0, agreed = 0; agreed < count && start < NEVER; k = k + 1 === count ? 0 : k + 1) {
      const word = k - machines.length;
      let next: number;
      if (word < 0) next = this.fitOn(machines[k], task, start, duration);
      else if (word < words.length) next = this.profiles[words[word]].fit(start, duration, demands[word]);
      else next = avoid(barredStarts, start, 1);
      agreed = next === start ? agreed + 1 : 1;
      start = next;
    }
    return start;
  }

  /** `isChecked` says that `fit` gave the start. */
  place(task: number, mode: number, start: number, isChecked: boolean): void {
    const { duration, machines, words, demands } = this.layout.taskModes[task][mode];
    this.modes[task] = mode;
    this.durations[task] = duration;
    this.setStart(task, start);
    for (let k = 0; k < words.length; k++) this.profiles[words[k]].take(start, start + duration, demands[k]);
    for (let k = 0; k < machines.length; k++) {
      const machine = machines[k];
      const order = this.orders[machine];
      let place = this.counts[machine]++;
      for (; place > 0 && this.goesBefore(machine, task, order[place - 1]); place--)
        order[place] = order[place - 1];
      order[place] = task;
      const isSure = isChecked && (place === 0 || this.starts[order[place - 1]] < start);
      if (!isSure)
        this.mayBeCrowded ||= this.excessAt(machine, place) + this.excessAt(machine, place + 1) > 0;
    }
    this.block(task);
  }

  remove(task: number): void {
    const { machines, words, demands } = this.layout.taskModes[task][this.modes[task]];
    for (let k = 0; k < words.length; k++)
      this.profiles[words[k]].giveBack(this.starts[task], this.ends[task], demands[k]);
    for (let k = 0; k < machines.length; k++) {
      const machine = machines[k];
      const order = this.orders[machine];
      const place = this.placeOf(machine, task);
      const count = --this.counts[machine];
      for (let moved = place; moved < count; moved++) order[moved] = order[moved + 1];
      this.mayBeCrowded ||= this.excessAt(machine, place) > 0;
    }
    this.modes[task] = UNPLACED;
    this.ends[task] = Number.NEGATIVE_INFINITY;
    const blocked = this.layout.blocked[task];
    for (let k = 0; k < blocked.length; k++) this.departures[blocked[k]] = this.ends[blocked[k]];
  }

  /** Leaves the profiles and the machines' orders as they are. */
  setStart(task: number, start: number): void {
    this.starts[task] = start;
    this.ends[task] = start + this.durations[task];
    this.departures[task] = this.ends[task];
  }

  nextOn(machine: number, task: number): number {
    const place = this.placeOf(machine, task) + 1;
    return place < this.counts[machine] ? this.orders[machine][place] : NO_TASK;
  }

  /** The earliest start of `after` behind `before` on a machine. */
  turnAfter(machine: number, before: number, after: number): number {
    return this.departures[before] + this.layout.setups[machine].between(before, after);
  }

  /** The time by which neighbours on machines stand too close, in all. */
  crowding(): number {
    let total = 0;
    for (let machine = 0; this.mayBeCrowded && machine < this.counts.length; machine++)
      for (let place = 0; place < this.counts[machine]; place++) total += this.excessAt(machine, place);
    return total;
  }

  private block(task: number): void {
    const blocked = this.layout.blocked[task];
    for (let k = 0; k < blocked.length; k++) {
      this.departures[blocked[k]] = Math.max(this.ends[blocked[k]], this.starts[task]);
      this.mayBeCrowded = true;
    }
  }

  /** Tasks that take no time can share a start. */
  private goesBefore(machine: number, task: number, other: number): boolean {
    const { starts } = this;
    if (starts[other] !== starts[task]) return starts[task] < starts[other];
    return this.turnAfter(machine, other, task) > starts[task];
  }

  private placeOf(machine: number, task: number): number {
    const order = this.orders[machine];
    let place = this.firstFrom(machine, this.starts[task]);
    while (place < order.length && order[place] !== task) place++;
    return place;
  }

  /** The first place on a machine whose task starts at a time or later. */
  private firstFrom(machine: number, time: number): number {
    const { starts } = this;
    const order = this.orders[machine];
    let high = this.counts[machine];
    if (high === 0 || starts[order[high - 1]] < time) return high;
    let low = 0;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (starts[order[middle]] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private excessAt(machine: number, place: number): number {
    if (place >= this.counts[machine]) return 0;
    const task = this.orders[machine][place];
    return Math.max(0, this.turnAt(machine, place, task) - this.starts[task]);
  }

  private turnAt(machine: number, place: number, task: number): number {
    if (place === 0) return this.layout.setups[machine].first(task);
    return this.turnAfter(machine, this.orders[machine][place - 1], task);
  }

  /** The first gap with room for the task and for the set-ups on both sides. */
  private fitOn(machine: number, task: number, from: number, duration: number): number {
    const order = this.orders[machine];
    const count = this.counts[machine];
    const setups = this.layout.setups[machine];
    for (let place = this.firstFrom(machine, from); ; place++) {
      const start = Math.max(from, this.turnAt(machine, place, task));
      if (place === count) return start;
      const next = order[place];
      if (start + duration + setups.between(task, next) <= this.starts[next]) return start;
    }
  }
}
