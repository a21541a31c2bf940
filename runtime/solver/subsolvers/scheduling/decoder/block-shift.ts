import { ROUNDING, Tangent } from "../../../evaluation/terms/tangent.ts";
import { NONE } from "../../../structure/expressions/dependencies.ts";
import type { Events } from "./rules/events.ts";
import type { RuleIndex } from "./rules/rules.ts";
import type { Timetable } from "./timetable.ts";

const FOREVER = Number.POSITIVE_INFINITY;
const MOST_SHIFTS = 200;
const LEAST_STEP = 1e-6;

/**
 * The second pass, for earliness. From the last event to the first, it moves each later, with the block that tight
 * arcs tie to it, while their costs fall. That is optimal for a chain with convex costs.
 */
export class BlockShift {
  readonly times: Float64Array;
  private readonly tangent: Tangent;
  /** By event: the slope of its costs, the time up to which that holds, and when it was last in a block. */
  private readonly slopes: Float64Array;
  private readonly breakpoints: Float64Array;
  private readonly joinedAt: Float64Array;
  private readonly block: Int32Array;
  private clock = 0;

  constructor(
    private readonly events: Events,
    private readonly index: RuleIndex,
  ) {
    this.times = events.newTimes();
    this.tangent = new Tangent(this.times);
    this.slopes = new Float64Array(events.count);
    this.breakpoints = new Float64Array(events.count);
    this.joinedAt = new Float64Array(events.count + 1);
    this.block = new Int32Array(events.count);
  }

  apply({ order, times }: Timetable): void {
    this.times.set(times);
    this.breakpoints.fill(-FOREVER);
    for (let rank = order.length - 1; rank >= 0; rank--) {
      const event = order[rank];
      for (let shifts = 0; shifts < MOST_SHIFTS && this.slopeOf(event) < 0 && this.shift(event); ) shifts++;
    }
  }

  private slopeOf(event: number): number {
    const { tangent, times } = this;
    if (times[event] < this.breakpoints[event] - ROUNDING) return this.slopes[event];
    const { strides } = this.events;
    tangent.move(event, NONE, strides[event]);
    tangent.steady = FOREVER;
    let [value, slope] = [0, 0];
    for (const { rank, term } of this.index.costs[event]) {
      if (rank > 0) continue;
      value += tangent.measure(term);
      slope += tangent.slope;
    }
    let { steady } = tangent;
    // An int may meet a breakpoint within its next step, so that only the difference tells.
    if (strides[event] === 0 && steady > 1) steady--;
    else if (steady <= Math.max(1, strides[event])) {
      const time = times[event];
      steady = Math.max(steady, LEAST_STEP);
      times[event] += steady;
      slope = -value / steady;
      for (const { rank, term } of this.index.costs[event])
        if (rank === 0) slope += tangent.measure(term) / steady;
      times[event] = time;
    }
    this.slopes[event] = slope;
    this.breakpoints[event] = times[event] + steady;
    return slope;
  }

  /** Moves the block of an event to its next breakpoint. Returns false if that would not pay. */
  private shift(first: number): boolean {
    const { times, block, joinedAt, index } = this;
    const { upper, strides } = this.events;
    const clock = ++this.clock;
    joinedAt[first] = clock;
    block[0] = first;
    let [size, slope, room, isWhole] = [1, 0, FOREVER, false];
    for (let member = 0; member < size; member++) {
      const event = block[member];
      if (index.conditions[event].length + index.uses[event].length > 0) return false;
      slope += this.slopeOf(event);
      isWhole ||= strides[event] === 0;
      room = Math.min(room, Math.min(upper[event], this.breakpoints[event]) - times[event]);
      for (const { to, lag } of index.arcsOut[event]) {
        if (joinedAt[to] === clock) continue;
        const slack = times[to] - times[event] - lag;
        if (to === index.origin || slack >= (strides[event] === 0 ? 1 : ROUNDING))
          room = Math.min(room, slack);
        else {
          joinedAt[to] = clock;
          block[size++] = to;
        }
      }
    }
    if (isWhole) room = Math.floor(room + ROUNDING);
    if (!(slope < -ROUNDING && room > 0)) return false;
    for (let member = 0; member < size; member++) times[block[member]] += room;
    return true;
  }
}
