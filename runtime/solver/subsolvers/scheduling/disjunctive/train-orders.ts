import type { Session } from "../../../core/subsolver.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import type { EndCost, Scheduling } from "../../../structure/scheduling/scheduling.ts";
import type { ScheduleEvaluator } from "../core/evaluator.ts";
import { Thermostat } from "../core/thermostat.ts";
import { type DisjunctiveProblem, scheduleAt } from "./disjunctions.ts";

/** Steps for each pair of trains, in the first run. */
const FIRST_RUN = 20;
const RUN_GROWTH = 1.15;
const FIRST_PASSING_SHARE = 0.025;
const LAST_PASSING_SHARE = 0.005;
/** Steps for an iteration. */
const BATCH = 16;

/** Starts each train in turn as early as those before it in an order allow. Mirrored, each ends as late. */
class Timing {
  readonly times: Float64Array;
  readonly heads: Float64Array;
  readonly tails: Float64Array;
  /** The ascending `[from, to)` that one time may not be after another lie from `firstRange[one × size + other]` on. */
  private readonly firstRange: Int32Array;
  private readonly ranges: Float64Array;
  private readonly cursors: Int32Array;

  constructor(
    { timeCount: size, disjunctions }: DisjunctiveProblem,
    heads: Float64Array,
    tails: Float64Array,
    readonly isMirrored: boolean,
  ) {
    [this.heads, this.tails] = isMirrored ? [tails, heads] : [heads, tails];
    this.times = new Float64Array(size);
    this.cursors = new Int32Array(size);
    const byPair = Array.from({ length: size * size }, (): number[][] => []);
    for (const { first, second, forward, backward } of disjunctions) {
      const [earlier, later] = isMirrored ? [second, first] : [first, second];
      byPair[later * size + earlier].push([1 - backward, forward]);
      byPair[earlier * size + later].push([1 - forward, backward]);
    }
    const rows = byPair.map((own) => [...own.sort((a, b) => a[0] - b[0]).flat(), Infinity, Infinity]);
    this.ranges = Float64Array.from(rows.flat());
    this.firstRange = new Int32Array(rows.length + 1);
    for (let pair = 0; pair < rows.length; pair++)
      this.firstRange[pair + 1] = this.firstRange[pair] + rows[pair].length;
  }

  /** Times an order from a position on, and returns its makespan, or Infinity once that passes `limit`. */
  time(order: Int32Array, from: number, limit: number): number {
    const { times, heads, tails, firstRange, ranges, cursors } = this;
    const size = order.length;
    let makespan = -Infinity;
    for (let position = 0; position < size; position++) {
      const train = order[position];
      if (position >= from) {
        let time = heads[train];
        for (let k = 0; k < position; k++) cursors[k] = firstRange[train * size + order[k]];
        for (let k = 0, agreed = 0; agreed < position; k = k + 1 === position ? 0 : k + 1) {
          const base = times[order[k]];
          let cursor = cursors[k];
          while (base + ranges[cursor + 1] <= time) cursor += 2;
          cursors[k] = cursor;
          if (base + ranges[cursor] > time) agreed++;
          else {
            time = base + ranges[cursor + 1];
            agreed = 1;
          }
        }
        times[train] = time;
      }
      makespan = Math.max(makespan, times[train] + tails[train]);
      if (makespan > limit) return Infinity;
    }
    return makespan;
  }
}

/**
 * Anneals the order of rigid jobs that nothing binds but their machines, as in a no-wait shop. Forward and mirrored
 * timing reach different schedules, so its runs alternate between them.
 */
export function* searchTrainOrders(
  scheduling: Scheduling,
  problem: DisjunctiveProblem,
  { ends }: EndCost,
  evaluator: ScheduleEvaluator,
  { random }: Session,
): Steps {
  const { timeOf, offsetOf, timeCount: size } = problem;
  const { tasks } = scheduling;
  const heads = new Float64Array(size).fill(-Infinity);
  const tails = heads.slice();
  const offsets = new Map(ends.map(({ task, offset }) => [task, offset]));
  tasks.forEach(({ release, modes }, task) => {
    const time = timeOf[task];
    heads[time] = Math.max(heads[time], release - offsetOf[task]);
    tails[time] = Math.max(
      tails[time],
      offsetOf[task] + modes[0].duration + Math.ceil(offsets.get(task) ?? 0),
    );
  });
  const timings = [false, true].map((isMirrored) => new Timing(problem, heads, tails, isMirrored));
  const thermostat = new Thermostat();
  const order = Int32Array.from(heads.keys());
  const trial = order.slice();
  const keptTimes = heads.slice();
  let record = Infinity;
  for (let run = 0; ; run++) {
    const timing = timings[run % 2];
    const steps = FIRST_RUN * size * size * RUN_GROWTH ** run;
    let makespan = timing.time(random.shuffle(order), 0, Infinity);
    keptTimes.set(timing.times);
    for (let step = 0; step < steps; step++) {
      if (makespan < record) {
        record = makespan;
        const times = timing.isMirrored ? keptTimes.map((time) => makespan - time) : keptTimes;
        evaluator.evaluate(scheduleAt(scheduling, problem, times));
      }
      if (step % BATCH === 0) yield 1;
      const [from, to] = [random.below(size), random.below(size)];
      trial.set(order);
      if (random.chance(0.3)) trial[from] = order[to];
      else if (from < to) trial.copyWithin(from, from + 1, to + 1);
      else trial.copyWithin(to + 1, to, from);
      trial[to] = order[from];
      const limit = thermostat.isCalibrated
        ? makespan + thermostat.temperature * random.exponential()
        : Infinity;
      timing.times.set(keptTimes);
      const length = timing.time(trial, Math.min(from, to), limit);
      const share = FIRST_PASSING_SHARE * (LAST_PASSING_SHARE / FIRST_PASSING_SHARE) ** (step / steps);
      if (length > makespan) thermostat.record(length - makespan, length < Infinity, share);
      if (length === Infinity) continue;
      makespan = length;
      order.set(trial);
      keptTimes.set(timing.times);
    }
  }
}
