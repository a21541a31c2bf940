import { checkpoint } from "../../../core/interruption.ts";
import { type Candidate, LEFT_OUT, QUICKEST } from "./candidate.ts";
import { type Layout, NO_TASK } from "./layout.ts";
import { Timetable, UNPLACED } from "./timetable.ts";

const NEVER = Number.POSITIVE_INFINITY;
/** In pushes for each task of the problem. */
const TRAIN_PATIENCE = 4;
const PLACEMENTS_BETWEEN_CHECKPOINTS = 2048;

/** Says after each position of the list whether generation is still worth finishing. */
export interface Watcher {
  proceedsAfter(position: number): boolean;
}

export interface Pushing {
  /** A cycle of lags would push for ever, so each task is pushed only so often. */
  readonly patience: number;
  /** All that follows a pushed task in the list is placed again too. Otherwise only its successors are. */
  readonly keepsOrder: boolean;
  /** When patience ends, generation fails. Otherwise it leaves the lag broken. */
  readonly isStrict: boolean;
}

/**
 * Serial schedule generation with unscheduling. Each task in turn takes the first gap that suits it. Where that
 * breaks a maximum lag, the task at the lag's other end is taken out, and placed again later.
 */
export class Generator {
  readonly timetable: Timetable;
  /** In choosing the quickest mode, a duration counts so many times more. */
  thrift = 0;
  /** Tasks that found no room at any time, in the latest run. */
  homeless = 0;
  /** By task: its place in the list. */
  private readonly positions: Int32Array;
  /** By task: the earliest start that pushes have left it. */
  private readonly floors: Float64Array;
  private readonly pushCounts: Float64Array;
  private readonly pending: number[] = [];
  private readonly pushed: number[] = [];
  private placements = 0;
  private position = 0;
  private chosenMode = 0;

  constructor(private readonly layout: Layout) {
    this.timetable = new Timetable(layout);
    this.positions = new Int32Array(layout.size);
    this.floors = new Float64Array(layout.size);
    this.pushCounts = new Float64Array(layout.size);
  }

  /** Adds the tasks from position `from` on to the timetable, which holds those before it. */
  generate(
    { list, wishes, notBefore }: Candidate,
    from: number,
    pushing: Pushing,
    watcher?: Watcher,
  ): boolean {
    const { timetable, positions, floors, layout } = this;
    for (let position = 0; position < list.length; position++) {
      const task = list[position];
      positions[task] = position;
      floors[task] = Math.max(layout.releases[task], notBefore[task]);
    }
    this.pushCounts.fill(0);
    this.homeless = 0;
    this.position = from;
    for (let reached = from; reached < list.length; reached++) {
      while (this.position <= reached) {
        const task = list[this.position++];
        if (timetable.modes[task] !== UNPLACED || wishes[task] === LEFT_OUT) continue;
        if (++this.placements % PLACEMENTS_BETWEEN_CHECKPOINTS === 0) checkpoint();
        if (!this.place(task, wishes[task])) this.homeless++;
        else if (!this.pushOthers(task, list, pushing) && pushing.isStrict) return false;
      }
      if (watcher && !watcher.proceedsAfter(reached)) return false;
    }
    return true;
  }

  private place(task: number, wish: number): boolean {
    const { timetable } = this;
    const taskModes = this.layout.taskModes[task];
    let start = NEVER;
    let mode = Math.max(0, wish);
    if (wish === QUICKEST) {
      for (let each = 0, first = NEVER; each < taskModes.length; each++) {
        const time = this.fit(task, each);
        const { duration, lastStart } = taskModes[this.chosenMode];
        const end = time + (1 + this.thrift) * duration + (time > lastStart ? Number.MAX_SAFE_INTEGER : 0);
        if (end >= first) continue;
        first = end;
        start = time;
        mode = this.chosenMode;
      }
    } else {
      start = this.fit(task, wish);
      mode = this.chosenMode;
    }
    if (start < NEVER) timetable.place(task, mode, start, true);
    return start < NEVER;
  }

  /** Sets `chosenMode` to the mode or to one of its sequels. */
  private fit(task: number, first: number): number {
    const { timetable, layout } = this;
    const links = layout.links[task];
    for (let mode = first; ; ) {
      const taskMode = layout.taskModes[task][mode];
      let start = layout.predecessors.readyTime(task, this.floors[task], timetable.ends, timetable.durations);
      if (links.length > 0) start = this.clearOfLinks(task, mode, start);
      for (let tried = Number.NaN; tried !== start && start < NEVER; ) {
        tried = timetable.fit(task, taskMode, start);
        start = links.length > 0 && tried > start ? this.clearOfLinks(task, mode, tried) : tried;
      }
      this.chosenMode = mode;
      if (start <= taskMode.lastStart || taskMode.sequel < 0) return start;
      mode = taskMode.sequel;
    }
  }

  /** The first start from `from` on that keeps all the distances which a later start can mend. */
  private clearOfLinks(task: number, mode: number, from: number): number {
    const { modes, starts } = this.timetable;
    const links = this.layout.links[task];
    let start = from;
    for (let k = 0, agreed = 0; agreed < links.length; k = k + 1 === links.length ? 0 : k + 1) {
      const { other, stride, otherStride, lag, lead } = links[k];
      agreed++;
      if (modes[other] === UNPLACED) continue;
      const entry = mode * stride + modes[other] * otherStride;
      const after = starts[other] + lag[entry];
      if (start >= after || after === NEVER || start + lead[entry] <= starts[other]) continue;
      start = after;
      agreed = 1;
    }
    return start;
  }

  /** Takes out the tasks that must start later for the one just placed. False if one is out of patience. */
  private pushOthers(task: number, list: Int32Array, { patience, keepsOrder }: Pushing): boolean {
    const { timetable, floors, pushed, pushCounts, layout } = this;
    if (layout.links[task].length + layout.blocked[task].length === 0) return true;
    this.followLags(task, timetable.starts[task]);
    for (let k = 0; k < layout.blocked[task].length; k++) this.makeRoomFor(layout.blocked[task][k]);
    let isPatient = true;
    for (let k = 0; k < pushed.length && isPatient; k++) {
      // A train that looks for a gap pushes only itself, and finds one in the end.
      const isLooking = layout.trains[pushed[k]] === layout.trains[task];
      pushCounts[pushed[k]] += isLooking ? 1 / layout.size : 1;
      isPatient = pushCounts[pushed[k]] <= (isLooking ? Math.min(patience, TRAIN_PATIENCE) : patience);
      if (isPatient) this.followLags(pushed[k], floors[pushed[k]]);
    }
    for (let other = pushed.pop(); other !== undefined; other = pushed.pop()) {
      if (!isPatient) {
        floors[other] = timetable.starts[other];
        continue;
      }
      for (let at = this.position - 1; keepsOrder && at > this.positions[other]; at--) this.takeOut(list[at]);
      this.takeOut(other);
    }
    return isPatient;
  }

  private followLags(task: number, start: number): void {
    const { modes } = this.timetable;
    const links = this.layout.links[task];
    for (let k = 0; k < links.length; k++) {
      const { other, stride, otherStride, lag, lead } = links[k];
      if (modes[other] === UNPLACED) continue;
      const entry = modes[task] * stride + modes[other] * otherStride;
      if (lag[entry] === NEVER) this.push(other, start + lead[entry]);
    }
  }

  /** Of a task that blocks its machine and the next one there, the later in the list gives way. */
  private makeRoomFor(task: number): void {
    const { timetable, positions } = this;
    if (timetable.modes[task] === UNPLACED) return;
    for (const machine of this.layout.taskModes[task][timetable.modes[task]].machines) {
      const next = timetable.nextOn(machine, task);
      if (next === NO_TASK) continue;
      const turn = timetable.turnAfter(machine, task, next);
      if (turn <= timetable.starts[next]) continue;
      if (positions[next] > positions[task]) this.push(next, turn);
      else this.push(task, timetable.starts[next] + 1);
    }
  }

  private push(task: number, start: number): void {
    if (start <= this.timetable.starts[task] || start <= this.floors[task]) return;
    this.floors[task] = start;
    this.pushed.push(task);
  }

  private takeOut(first: number): void {
    const { timetable, pending } = this;
    const { successors } = this.layout;
    for (let task: number | undefined = first; task !== undefined; task = pending.pop()) {
      if (timetable.modes[task] === UNPLACED) continue;
      timetable.remove(task);
      this.position = Math.min(this.position, this.positions[task]);
      for (let arc = successors.first[task]; arc < successors.first[task + 1]; arc++)
        pending.push(successors.others[arc]);
    }
  }
}
