import { NONE } from "../../../structure/expressions/dependencies.ts";
import type { Events } from "./rules/events.ts";
import type { Arc, RuleIndex } from "./rules/rules.ts";

/** Hands out the events by priority, but each only once those that it must wait for are placed. */
export class Agenda {
  /** The latest event was handed out although it still waits. */
  isForced = false;
  /** The length of the cycle that made it so, if any. */
  cycleLength = 0;
  private readonly priorities: Int32Array;
  private readonly isTaken: Uint8Array;
  private readonly blockers: (Arc | undefined)[];
  /** By event: the first of those that wait for it, as linked lists. */
  private readonly firstWaiting: Int32Array;
  private readonly nextWaiting: Int32Array;
  private readonly ready: number[] = [];
  private readonly starved: number[] = [];
  private read = 0;

  constructor(
    private readonly events: Events,
    private readonly index: RuleIndex,
    private readonly isPlaced: Uint8Array,
  ) {
    this.priorities = new Int32Array(events.count);
    this.isTaken = new Uint8Array(events.count);
    this.blockers = new Array(events.count).fill(undefined);
    this.firstWaiting = new Int32Array(events.count);
    this.nextWaiting = new Int32Array(events.count);
  }

  resume(order: Int32Array, position: number): void {
    this.priorities.set(order);
    this.isTaken.fill(0);
    this.firstWaiting.fill(NONE);
    this.read = position;
    if (this.ready.length + this.starved.length > 0) this.ready.length = this.starved.length = 0;
  }

  next(): number {
    const { ready, priorities, isTaken, isPlaced } = this;
    this.isForced = false;
    while (ready.length > 0 || this.read < priorities.length) {
      const isFresh = ready.length === 0;
      const event = isFresh ? priorities[this.read++] : (ready.pop() as number);
      if (isPlaced[event] || (isFresh && isTaken[event])) continue;
      isTaken[event] = 1;
      if (!this.defers(event)) return event;
    }
    return this.force();
  }

  /** Call once for each event that was handed out and placed. */
  release(event: number, supplies: boolean): void {
    const { ready, starved } = this;
    if (supplies) while (starved.length > 0) ready.push(starved.pop() as number);
    for (let waiting = this.firstWaiting[event]; waiting !== NONE; waiting = this.nextWaiting[waiting])
      ready.push(waiting);
    const follower = this.events.followers[event];
    if (follower === NONE) return;
    const place = ready.indexOf(follower);
    if (place >= 0) ready.splice(place, 1);
    if (place >= 0 || !this.isTaken[follower]) ready.push(follower);
  }

  /** Takes back an event until another has supplied some resource. */
  starve(event: number): void {
    this.starved.push(event);
  }

  private defers(event: number): boolean {
    const arcs = this.index.arcsIn[event];
    for (let each = 0; each < arcs.length; each++) {
      const arc = arcs[each];
      if (!arc.orders || this.isPlaced[arc.from]) continue;
      this.blockers[event] = arc;
      this.nextWaiting[event] = this.firstWaiting[arc.from];
      this.firstWaiting[arc.from] = event;
      return true;
    }
    return false;
  }

  private force(): number {
    this.isForced = true;
    this.cycleLength = 0;
    if (this.starved.length > 0) return this.starved.shift() as number;
    const blockerOf = (event: number): Arc => this.blockers[event] as Arc;
    let event = this.priorities.find((each) => !this.isPlaced[each]) as number;
    for (const met = new Set<number>(); !met.has(event); event = blockerOf(event).from) met.add(event);
    let arc = blockerOf(event);
    do {
      arc = blockerOf(arc.from);
      this.cycleLength += Math.max(0, arc.lag);
    } while (arc.to !== event);
    // Events that must coincide have no order.
    if (this.cycleLength === 0 && arc.lag === 0) arc.orders = false;
    return event;
  }
}
