import type { Random } from "../../../core/random.ts";
import { BestMove } from "./best-move.ts";
import type { DisjunctiveGraph } from "./disjunctive-graph.ts";
import type { LongestPaths } from "./longest-paths.ts";
import { later, NEVER } from "./shop.ts";
import type { Sink } from "./sink.ts";

const MEMORY_BITS = 14;
/** A task passes no more than this many others in one move. */
const LONGEST_SHIFT = 64;
/** The steps for which a move may not be undone: at least so many, and a random number more. */
const TENURE = 6;
const TENURE_SPREAD = 10;
const MODE_TENURE = 15;

/** Tabu search in the N7 neighbourhood of a critical path. Moves are estimated by the longest path through the tasks that they touch. */
export class TabuSearch {
  /** By a hash of two tasks: until when the first may not come before the second again. Likewise for modes. */
  private readonly tabuOrders = new Int32Array(2 ** MEMORY_BITS);
  private readonly tabuModes: Int32Array;
  private readonly path: Int32Array;
  private readonly allowed = new BestMove();
  private readonly tabu = new BestMove();
  private clock = 0;
  private record = 0;

  constructor(
    private readonly graph: DisjunctiveGraph,
    private readonly sink: Sink,
    private readonly random: Random,
  ) {
    this.tabuModes = new Int32Array(graph.shop.machineOf.length);
    this.path = new Int32Array(graph.shop.size);
  }

  forget(): void {
    this.tabuOrders.fill(0);
    this.tabuModes.fill(0);
    this.clock = 0;
  }

  /** Makes a move from a measured schedule, if there is one. An estimate below `record` overrides a tabu (aspiration). */
  step(length: number, record: number): boolean {
    const { graph, path, allowed, tabu } = this;
    const { heads, tails, shop } = graph;
    this.record = record;
    this.clock++;
    allowed.clear();
    tabu.clear();
    const count = this.trace(length);
    for (let first = 0, last = 0; first < count; first = ++last) {
      while (last + 1 < count && tails.neighbour[path[last]] === path[last + 1]) last++;
      for (let place = first; place < last; place++) {
        const stopsAnywhere = place === first || shop.hasSetups;
        if (stopsAnywhere || this.mayImprove(heads, tails, path[place], path[last])) {
          this.shift(heads, tails, path[place], last - place, stopsAnywhere);
        }
      }
      for (let place = last; place > first && last - first > 1; place--) {
        const stopsAnywhere = place === last || shop.hasSetups;
        if (stopsAnywhere || this.mayImprove(tails, heads, path[place], path[first])) {
          this.shift(tails, heads, path[place], place - first, stopsAnywhere);
        }
      }
    }
    if (shop.machineOf.length > shop.size)
      for (let place = 0; place < count; place++) this.reassign(path[place]);
    const choice = allowed.ties > 0 ? allowed : tabu;
    if (choice.ties > 0) this.apply(choice);
    return choice.ties > 0;
  }

  /** Fills `path` with a random longest path, and returns its number of tasks. */
  private trace(length: number): number {
    const { graph, sink, random, path } = this;
    const { heads, tails, durations, shop } = graph;
    const { reach, neighbour, gap, other, nextArc, lag } = tails;
    let task = shop.size;
    let ties = 0;
    for (const starter of sink.sources) {
      if (sink.through(starter) !== length) continue;
      const begins = graph.startOf(starter) === heads.base[starter] || heads.neighbour[starter] === shop.size;
      if (begins && random.below(++ties) === 0) task = starter;
    }
    let count = 0;
    while (task < shop.size) {
      path[count++] = task;
      const rest = reach[task] - durations[task];
      ties = reach[neighbour[task]] + gap[task] === rest ? 1 : 0;
      let next = ties > 0 ? neighbour[task] : shop.size;
      for (let arc = task; arc >= 0; arc = nextArc[arc]) {
        if (reach[other[arc]] + lag[arc] === rest && (++ties === 1 || random.below(ties) === 0))
          next = other[arc];
      }
      task = next;
    }
    return count;
  }

  /** A quick test for moving a task from inside its block to the end, where it ends no sooner than `last` did. */
  private mayImprove(near: LongestPaths, far: LongestPaths, task: number, last: number): boolean {
    return (
      near.reach[last] + far.approach[task] <= this.allowed.estimate && !this.mayLead(near, far, task, last)
    );
  }

  /**
   * Estimates moving a task past the `room` that follow it in its block, as `near` sees time: past all of them,
   * or any number if `stopsAnywhere`. Without set-ups, only a change at a block's end can shorten the path.
   */
  private shift(
    near: LongestPaths,
    far: LongestPaths,
    task: number,
    room: number,
    stopsAnywhere: boolean,
  ): void {
    if (room > LONGEST_SHIFT && !stopsAnywhere) return;
    const { graph, tabuOrders, clock, allowed } = this;
    const { durations } = graph;
    const { step } = near;
    const machine = graph.machineOf(task);
    let behind = near.neighbour[task];
    let reach = near.reach[behind];
    let passed = far.neighbour[task];
    let longest = NEVER;
    const { hasSetups } = graph.shop;
    const firstExit = near.reach[task];
    let isTabu = false;
    for (let count = 1; count <= room && count <= LONGEST_SHIFT; count++) {
      if (near.approach[passed] >= firstExit && this.mayLead(near, far, task, passed)) return;
      if (hasSetups) reach += this.gap(step, machine, behind, passed);
      reach = later(near.approach[passed], reach) + durations[passed];
      longest = later(longest, reach + far.approach[passed]);
      isTabu ||= tabuOrders[step > 0 ? slotOf(passed, task) : slotOf(task, passed)] > clock;
      if (longest > allowed.estimate || (isTabu && allowed.ties > 0 && longest >= this.record)) return;
      const beyond = far.neighbour[passed];
      if (stopsAnywhere || count === room) {
        const head = later(
          near.approach[task],
          hasSetups ? reach + this.gap(step, machine, passed, task) : reach,
        );
        const tail = later(far.approach[task], far.reach[beyond] + this.gap(step, machine, task, beyond));
        const estimate = later(longest, head + durations[task] + tail);
        this.consider(estimate, isTabu, task, graph.modes[task], step > 0 ? passed : beyond, step);
      }
      behind = passed;
      passed = beyond;
    }
  }

  /** Estimates each place on each other machine of a task. */
  private reassign(task: number): void {
    const { graph, allowed } = this;
    const { heads, tails, shop } = graph;
    const { size, firstMode, machineOf, durationOf } = shop;
    const earliest = heads.approach[task];
    const rest = tails.approach[task];
    for (let mode = firstMode[task]; mode < firstMode[task + 1]; mode++) {
      if (mode === graph.modes[task]) continue;
      const machine = machineOf[mode];
      const isTabu = this.tabuModes[mode] > this.clock;
      const duration = durationOf[mode];
      const least = earliest + duration + rest;
      if (least > allowed.estimate || (isTabu && allowed.ties > 0 && least >= this.record)) continue;
      let before = size;
      let after = machine < 0 ? size : graph.firsts[machine];
      for (;;) {
        if (after === task) after = tails.neighbour[task];
        // The next place is as good while the task before it ends in time.
        if (after === size || heads.reach[after] > earliest || shop.hasSetups) {
          const end = later(earliest, heads.reach[before] + shop.gap(machine, before, task)) + duration;
          if (end + rest > allowed.estimate && !shop.hasSetups) break;
          const tail = later(rest, tails.reach[after] + shop.gap(machine, task, after));
          if (
            end + tail <= allowed.estimate &&
            (after === size || !this.mayLead(tails, heads, task, after))
          ) {
            this.consider(end + tail, isTabu, task, mode, before, 0);
          }
          if (after === size || (tail === rest && !shop.hasSetups) || this.mayLead(heads, tails, task, after))
            break;
        }
        before = after;
        after = tails.neighbour[after];
      }
    }
  }

  /** Whether a path may leave `task` by a precedence and enter `target` by one, as `near` sees time. */
  private mayLead(near: LongestPaths, far: LongestPaths, task: number, target: number): boolean {
    const { durations, shop } = this.graph;
    for (let arc = task; arc >= 0; arc = far.nextArc[arc]) {
      const next = far.other[arc];
      if (next === target) return true;
      const leavesRoom = far.reach[next] - durations[next] >= far.reach[target];
      if (leavesRoom && near.reach[next] <= near.approach[target] && next < shop.size) return true;
    }
    return false;
  }

  private gap(step: number, machine: number, behind: number, ahead: number): number {
    const { shop } = this.graph;
    return step > 0 ? shop.gap(machine, behind, ahead) : shop.gap(machine, ahead, behind);
  }

  private consider(
    estimate: number,
    isTabu: boolean,
    task: number,
    mode: number,
    after: number,
    step: number,
  ): void {
    if (!isTabu || estimate < this.record)
      this.allowed.consider(this.random, estimate, task, mode, after, step);
    else if (this.allowed.ties === 0) this.tabu.consider(this.random, 0, task, mode, after, step);
  }

  private apply({ task, mode, after, step }: BestMove): void {
    const { graph, random, clock } = this;
    const { heads, tails } = graph;
    const oldMode = graph.modes[task];
    const firstPassed = (step > 0 ? tails : heads).neighbour[task];
    // Negative lags can hide a cycle from `mayLead`. Such a move becomes tabu in place of its reverse.
    const isMade = graph.move(task, mode, after);
    if (step === 0) {
      this.tabuModes[isMade ? oldMode : mode] = clock + MODE_TENURE + random.below(2 * MODE_TENURE);
      return;
    }
    const until = clock + TENURE + random.below(TENURE_SPREAD);
    const { neighbour } = step > 0 ? tails : heads;
    const stop = isMade ? task : step > 0 ? neighbour[after] : after;
    for (let passed = firstPassed; passed !== stop; passed = neighbour[passed]) {
      this.tabuOrders[step > 0 === isMade ? slotOf(task, passed) : slotOf(passed, task)] = until;
    }
  }
}

function slotOf(before: number, after: number): number {
  return ((Math.imul(before, 0x9e3779b1) >>> (32 - MEMORY_BITS)) + after) & ((1 << MEMORY_BITS) - 1);
}
