import type { Precedence, Scheduling } from "../../../structure/scheduling/scheduling.ts";

/** Longest paths over the precedences alone, between tasks that must be present, in their shortest modes. */
export class Paths {
  readonly shortest: Float64Array;
  /** By task: its earliest start. */
  readonly heads: Float64Array;
  /** Each comes after all those that lead to its first task. */
  private readonly arcs: Precedence[] = [];
  private readonly longest: Float64Array;

  constructor({ tasks, precedences }: Scheduling) {
    const durations = tasks.map(({ modes }) => modes.map(({ duration }) => duration));
    this.shortest = Float64Array.from(durations, (each) => each.reduce((a, b) => Math.min(a, b), Infinity));
    this.longest = Float64Array.from(durations, (each) => each.reduce((a, b) => Math.max(a, b), 0));
    this.heads = Float64Array.from(tasks, ({ release }) => release);
    const leaving = tasks.map((): Precedence[] => []);
    const waits = new Int32Array(tasks.length);
    for (const arc of precedences) {
      if (tasks[arc.before].isOptional || tasks[arc.after].isOptional) continue;
      leaving[arc.before].push(arc);
      waits[arc.after]++;
    }
    const ready = [...tasks.keys()].filter((task) => waits[task] === 0);
    for (const task of ready) {
      for (const arc of leaving[task]) {
        const reach = this.heads[task] + arc.lag + (arc.isFromEnd ? this.shortest[task] : 0);
        this.heads[arc.after] = Math.max(this.heads[arc.after], reach);
        this.arcs.push(arc);
        if (--waits[arc.after] === 0) ready.push(arc.after);
      }
    }
  }

  /** By task: the least time from its end to a finish that comes `exits[other]` after every other's end. */
  tailsTo(exits: ArrayLike<number>): Float64Array {
    const tails = Float64Array.from(exits);
    for (const { before, after, lag, isFromEnd } of this.arcs.toReversed()) {
      const gap = isFromEnd ? lag : lag - this.longest[before];
      tails[before] = Math.max(tails[before], gap + this.shortest[after] + tails[after]);
    }
    return tails;
  }
}
