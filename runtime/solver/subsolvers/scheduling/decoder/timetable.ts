import { NONE } from "../../../structure/expressions/dependencies.ts";
import type { Events } from "./rules/events.ts";

/** Why an event is no earlier. */
export enum Link {
  None,
  /** An arc that no order can undo. */
  Fixed,
  /** An arc that follows from a list. */
  Listed,
  Condition,
  /** Its cause is the resource, not an event. */
  Resource,
}

/** An order of the events, and the times that the decoder gave them. Arrays are by event. */
export class Timetable {
  readonly order: Int32Array;
  /** The place in the order. The origin's is -1. */
  readonly ranks: Int32Array;
  readonly times: Float64Array;
  readonly violations: Float64Array;
  readonly causes: Int32Array;
  readonly links: Int32Array;
  /** The first rank that was placed again because of it. */
  readonly pushedRanks: Int32Array;
  private readonly ints: Int32Array;

  constructor(events: Events) {
    const size = events.count + 1;
    this.ints = new Int32Array(5 * size).fill(NONE);
    const [order, ...rest] = [0, 1, 2, 3, 4].map((part) =>
      this.ints.subarray(part * size, (part + 1) * size),
    );
    [this.ranks, this.causes, this.links, this.pushedRanks] = rest;
    this.order = order.subarray(0, events.count);
    this.times = events.newTimes();
    this.violations = new Float64Array(size);
    this.setOrder([...this.order.keys()]);
  }

  setOrder(order: ArrayLike<number>): void {
    this.order.set(order);
    for (let rank = 0; rank < order.length; rank++) this.ranks[order[rank]] = rank;
  }

  copy(other: Timetable): void {
    this.ints.set(other.ints);
    this.times.set(other.times);
    this.violations.set(other.violations);
  }
}
