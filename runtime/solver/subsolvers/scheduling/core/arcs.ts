import type { Scheduling } from "../../../structure/scheduling/scheduling.ts";

const LONGEST_INSERTION_SORT = 400;

/** Each task's predecessors, or with time mirrored its successors. */
export class Arcs {
  /** The arcs of a task run from `first[task]` to `first[task + 1]`. */
  readonly first: Int32Array;
  readonly others: Int32Array;
  readonly lags: Float64Array;
  /** The task whose duration comes off a lag that counts from a start; otherwise the number of tasks. */
  readonly overlapped: Int32Array;

  constructor({ tasks, precedences }: Scheduling, isMirrored: boolean) {
    this.first = new Int32Array(tasks.length + 1);
    this.others = new Int32Array(precedences.length);
    this.lags = new Float64Array(precedences.length);
    this.overlapped = new Int32Array(precedences.length);
    for (const { before, after } of precedences) this.first[isMirrored ? before : after]++;
    for (let task = 0; task < tasks.length; task++) this.first[task + 1] += this.first[task];
    for (const { before, after, lag, isFromEnd } of precedences) {
      const arc = --this.first[isMirrored ? before : after];
      this.others[arc] = isMirrored ? after : before;
      this.lags[arc] = lag;
      this.overlapped[arc] = isFromEnd ? tasks.length : before;
    }
  }

  /** The earliest start from `from` on that the arcs allow. `durations` ends with an extra 0. */
  readyTime(task: number, from: number, ends: Float64Array, durations: Float64Array): number {
    const { first, others, lags, overlapped } = this;
    let ready = from;
    for (let arc = first[task]; arc < first[task + 1]; arc++) {
      const time = ends[others[arc]] + lags[arc] - durations[overlapped[arc]];
      if (time > ready) ready = time;
    }
    return ready;
  }

  leadsTo(other: number, task: number): boolean {
    for (let arc = this.first[task]; arc < this.first[task + 1]; arc++) {
      if (this.others[arc] === other) return true;
    }
    return false;
  }

  /** Sorts a list that follows the arcs by keys, which are first raised so that it still will. */
  sort(list: Int32Array, keys: Float64Array, isNearlySorted = false): void {
    const { first, others } = this;
    const isShort = isNearlySorted || list.length <= LONGEST_INSERTION_SORT;
    for (let position = 0; position < list.length; position++) {
      const task = list[position];
      let key = keys[task];
      for (let arc = first[task]; arc < first[task + 1]; arc++) {
        if (keys[others[arc]] > key) key = keys[others[arc]];
      }
      keys[task] = key;
      let place = position;
      for (; isShort && place > 0 && keys[list[place - 1]] > key; place--) list[place] = list[place - 1];
      list[place] = task;
    }
    if (!isShort) list.set(Array.from(list).sort((a, b) => keys[a] - keys[b]));
  }

  /** All tasks, each before those that its arcs name. */
  reverseOrder(): Int32Array {
    const { first, others } = this;
    const waiting = new Int32Array(first.length - 1);
    for (const other of others) waiting[other]++;
    const order = [...waiting.keys()].filter((task) => waiting[task] === 0);
    for (const task of order) {
      for (let arc = first[task]; arc < first[task + 1]; arc++) {
        if (--waiting[others[arc]] === 0) order.push(others[arc]);
      }
    }
    return Int32Array.from(order);
  }
}
