import { avoid } from "../../../structure/scheduling/periods.ts";
import type { EndCost } from "../../../structure/scheduling/scheduling.ts";
import { type Layout, NO_TASK, type TaskMode } from "./layout.ts";
import { descent, TaskCosts } from "./task-costs.ts";
import { type Timetable, UNPLACED } from "./timetable.ts";

/**
 * Delays tasks that cost less later, each with the block of tasks that it would push, while the block as a whole
 * gains. No order on a machine changes. On one machine with convex costs, this is the best timing of the order.
 */
export class RightShift {
  readonly costs: TaskCosts;
  /** Those with a cost of their start, which the latest run left by descending start. */
  readonly early: number[];
  /** The costs that no shift may raise. */
  private readonly guarded: EndCost[];
  private readonly latestEnds: Float64Array;
  private readonly deadlines: Float64Array;
  private readonly block: number[] = [];
  private readonly paying: number[] = [];
  /** By task: the number of the latest block that held it. */
  private readonly marks: Float64Array;
  private mark = 0;
  /** Beside each other: a task that the block would reach, and after what delay. */
  private readonly ahead: number[] = [];
  private readonly slacks: number[] = [];

  /** For the first objective that has costs of starts. */
  static of(layout: Layout, timetable: Timetable): RightShift | undefined {
    const { objectives, tasks } = layout.scheduling;
    const rank = objectives.findIndex(({ startCosts }) => startCosts.length > 0);
    return rank < 0 || tasks.some(({ blocksUntil }) => blocksUntil !== undefined)
      ? undefined
      : new RightShift(layout, timetable, rank);
  }

  private constructor(
    private readonly layout: Layout,
    private readonly timetable: Timetable,
    rank: number,
  ) {
    const { objectives, tasks } = layout.scheduling;
    this.costs = new TaskCosts(layout, objectives[rank]);
    this.early = objectives[rank].startCosts.map(({ task }) => task);
    this.guarded = [...objectives.slice(0, rank).flatMap(({ endCosts }) => endCosts), ...this.costs.shared];
    this.deadlines = Float64Array.from(tasks, ({ deadline }) => deadline);
    this.latestEnds = this.deadlines.slice();
    this.marks = new Float64Array(layout.size);
  }

  run(): void {
    const { early, costs } = this;
    const { modes, starts } = this.timetable;
    this.limitEnds();
    for (let k = 1; k < early.length; k++) {
      const task = early[k];
      let place = k;
      for (; place > 0 && starts[early[place - 1]] < starts[task]; place--) early[place] = early[place - 1];
      early[place] = task;
    }
    for (const task of early) {
      const mode = modes[task];
      if (mode === UNPLACED) continue;
      while (costs.at(task, mode, starts[task] + 1) < costs.at(task, mode, starts[task]) && this.shift(task));
    }
  }

  private limitEnds(): void {
    const { latestEnds } = this;
    if (this.guarded.length > 0) latestEnds.set(this.deadlines);
    for (const { floor, ends } of this.guarded) {
      let level = floor;
      for (const { task, offset } of ends) level = Math.max(level, this.timetable.ends[task] + offset);
      for (const { task, offset } of ends) latestEnds[task] = Math.min(latestEnds[task], level - offset);
    }
  }

  private readonly blockCostAt = (delay: number): number => {
    const { modes, starts } = this.timetable;
    let total = 0;
    for (const task of this.paying) total += this.costs.at(task, modes[task], starts[task] + delay);
    return total;
  };

  /** Delays a task's block until it stops gaining or meets something. */
  private shift(first: number): boolean {
    const room = this.gather(first);
    const delay = room > 0 ? descent(room, this.blockCostAt) : 0;
    return delay > 0 && this.blockCostAt(delay) < this.blockCostAt(0) && this.move(delay);
  }

  /** Fills `block`, and returns the delay that it has room for, resources aside. */
  private gather(first: number): number {
    const { block, paying, ahead, slacks, marks, timetable, layout } = this;
    const { modes, starts, ends, durations } = timetable;
    const { successors } = layout;
    block.length = paying.length = ahead.length = slacks.length = 0;
    this.mark++;
    this.meet(first, 0);
    let room = Number.POSITIVE_INFINITY;
    for (let k = 0; k < block.length && room > 0; k++) {
      const task = block[k];
      const start = starts[task];
      const { machines, barredStarts, lastStart } = this.taskModeOf(task);
      if (this.costs.has(task)) paying.push(task);
      room = Math.min(room, this.latestEnds[task] - ends[task], lastStart - start);
      if (barredStarts.length > 0 && avoid(barredStarts, start, room + 1) > start)
        room = (barredStarts.find(([, to]) => to > start)?.[0] ?? start) - 1 - start;
      for (let arc = successors.first[task]; arc < successors.first[task + 1]; arc++) {
        const other = successors.others[arc];
        const ready = ends[task] + successors.lags[arc] - durations[successors.overlapped[arc]];
        if (modes[other] !== UNPLACED) this.meet(other, starts[other] - ready);
      }
      for (const machine of machines) {
        const next = timetable.nextOn(machine, task);
        if (next !== NO_TASK) this.meet(next, starts[next] - timetable.turnAfter(machine, task, next));
      }
      for (const { other, stride, otherStride, lag, lead } of layout.links[task]) {
        const entry = modes[task] * stride + modes[other] * otherStride;
        if (modes[other] !== UNPLACED && start < starts[other] + lag[entry])
          this.meet(other, starts[other] - start - lead[entry]);
      }
    }
    for (let k = 0; k < ahead.length; k++)
      if (marks[ahead[k]] !== this.mark) room = Math.min(room, slacks[k]);
    return room;
  }

  private meet(task: number, slack: number): void {
    if (slack > 0) {
      this.ahead.push(task);
      this.slacks.push(slack);
    } else if (this.marks[task] !== this.mark) {
      this.marks[task] = this.mark;
      this.block.push(task);
    }
  }

  /** Delays the block by as much of `wanted` as the resources allow. */
  private move(wanted: number): boolean {
    const { block, timetable } = this;
    const { starts, ends, profiles } = timetable;
    let delay = wanted;
    if (profiles.length > 0) {
      for (const task of block) this.book(task, 0, false);
      for (const task of block) {
        const { words, demands } = this.taskModeOf(task);
        for (let k = 0; k < words.length; k++)
          delay = profiles[words[k]].freeUntil(ends[task], ends[task] + delay, demands[k]) - ends[task];
      }
      while (!this.bookAll(delay)) delay = Math.floor(delay / 2);
    }
    for (const task of block) timetable.setStart(task, starts[task] + delay);
    return delay > 0;
  }

  private bookAll(delay: number): boolean {
    const { block } = this;
    const { starts, ends, profiles } = this.timetable;
    for (let count = 0; count < block.length; count++) {
      const task = block[count];
      const { words, demands } = this.taskModeOf(task);
      for (let k = 0; k < words.length && delay > 0 && count > 0; k++) {
        const end = ends[task] + delay;
        if (profiles[words[k]].freeUntil(starts[task] + delay, end, demands[k]) === end) continue;
        while (count > 0) this.book(block[--count], delay, false);
        return false;
      }
      this.book(task, delay, true);
    }
    return true;
  }

  private book(task: number, delay: number, isTaken: boolean): void {
    const { starts, ends, profiles } = this.timetable;
    const { words, demands } = this.taskModeOf(task);
    for (let k = 0; k < words.length; k++) {
      if (isTaken) profiles[words[k]].take(starts[task] + delay, ends[task] + delay, demands[k]);
      else profiles[words[k]].giveBack(starts[task] + delay, ends[task] + delay, demands[k]);
    }
  }

  private taskModeOf(task: number): TaskMode {
    return this.layout.taskModes[task][this.timetable.modes[task]];
  }
}
