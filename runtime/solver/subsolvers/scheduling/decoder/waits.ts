import { ROUNDING, type Tangent } from "../../../evaluation/terms/tangent.ts";
import { NONE } from "../../../structure/expressions/dependencies.ts";
import type { Events } from "./rules/events.ts";
import type { Arc, Condition, RuleIndex } from "./rules/rules.ts";

const NEVER = Number.POSITIVE_INFINITY;
/** After so many jumps, each is at least a share of the way so far, so that no wait takes long to find. */
const EXACT_JUMPS = 400;
const LONG_JUMP = 1 / 16;

/** Asks the terms how long an event should wait. */
export class Waits {
  /** After `until`: the event that the wait was for, where that is known. */
  cause = NONE;
  /** Counts the evaluations after the first of each wait. */
  jumps = 0;

  constructor(
    private readonly events: Events,
    private readonly index: RuleIndex,
    private readonly times: Float64Array,
    private readonly tangent: Tangent,
  ) {}

  /** How much later an event must be, with a companion if any, for a condition to hold. */
  until({ term, options }: Condition, event: number, companion: number): number {
    if (options) return this.untilAny(options, event, companion);
    const { times, tangent } = this;
    const { horizon, strides } = this.events;
    this.cause = NONE;
    tangent.move(event, companion, strides[event]);
    let jump = tangent.wait(term);
    if (jump === 0) return 0;
    const start = times[event];
    const end = companion === NONE ? 0 : times[companion];
    let wait = 0;
    for (let jumps = 0; jump > 0; jumps++) {
      wait += jumps < EXACT_JUMPS ? jump : Math.max(jump, Math.ceil(wait * LONG_JUMP));
      if (wait > horizon) break;
      this.jumps++;
      times[event] = start + wait;
      if (companion !== NONE) times[companion] = end + wait;
      jump = tangent.wait(term);
    }
    times[event] = start;
    if (companion !== NONE) times[companion] = end;
    return jump > 0 ? NEVER : wait;
  }

  /** The first time at which the event's own costs stop falling. Its lower bound if it has none. */
  preferredTime(event: number): number {
    const { preferred, costs } = this.index;
    if (!Number.isNaN(preferred[event])) return preferred[event];
    const { times, tangent } = this;
    const { lower, upper, strides } = this.events;
    const rank = Math.min(...costs[event].map((cost) => cost.rank));
    const before = times[event];
    let best = NEVER;
    preferred[event] = lower[event];
    tangent.move(event, NONE, strides[event]);
    for (let time = lower[event], jumps = 0; time <= upper[event]; jumps++) {
      times[event] = time;
      tangent.steady = NEVER;
      let total = 0;
      for (const cost of costs[event]) if (cost.rank === rank) total += tangent.measure(cost.term);
      if (total < best - ROUNDING) [best, preferred[event]] = [total, time];
      const jump = Math.max(
        tangent.steady,
        jumps < EXACT_JUMPS ? 0 : Math.ceil((time - lower[event]) * LONG_JUMP),
      );
      time = time < upper[event] ? Math.min(upper[event], time + jump) : NEVER;
    }
    times[event] = before;
    return preferred[event];
  }

  private untilAny(options: readonly Arc[], event: number, companion: number): number {
    const { times } = this;
    let wait = NEVER;
    for (let each = 0; each < options.length; each++) {
      const { from, to, lag } = options[each];
      const excess = times[from] + lag - times[to];
      if (excess <= ROUNDING) return 0;
      if (excess < wait && (to === event || to === companion) && from !== event && from !== companion) {
        wait = excess;
        this.cause = from;
      }
    }
    return this.events.strides[event] === 0 ? Math.ceil(wait - ROUNDING) : wait;
  }
}
