import type { Candidate } from "./candidate.ts";
import type { Layout } from "./layout.ts";
import { Timetable, UNPLACED } from "./timetable.ts";

const MOST_SNAPSHOTS = 16;
const LEAST_SPACING = 8;

/** Timetables of the current candidate's first tasks, so that generation resumes where a move changed the list. */
export class Prefixes {
  private readonly snapshots: Timetable[];
  private readonly spacing: number;
  /** The snapshots up to this one are current. The first is empty. */
  private lastValid = 0;

  /** By position: the last position whose task holds this one back, by a lag or as part of a train. */
  private readonly holders: Int32Array;
  private readonly positions: Int32Array;

  constructor(private readonly layout: Layout) {
    this.holders = new Int32Array(layout.size);
    this.positions = new Int32Array(layout.size);
    this.spacing = Math.max(LEAST_SPACING, Math.ceil(layout.size / MOST_SNAPSHOTS));
    const length = 1 + Math.floor(layout.size / this.spacing);
    this.snapshots = Array.from({ length }, () => new Timetable(layout));
  }

  adopt({ list, modes, starts }: Candidate): void {
    const { holders, positions } = this;
    const { links, trains } = this.layout;
    this.lastValid = 0;
    for (let position = 0; position < list.length; position++) positions[list[position]] = position;
    for (let position = 0; position < list.length; position++) {
      const task = list[position];
      let last = position;
      for (const other of trains[task]) last = Math.max(last, positions[other]);
      for (const { other, stride, otherStride, lag, lead } of links[task]) {
        const entry = modes[task] * stride + modes[other] * otherStride;
        const isTight = lead[entry] === Infinity && starts[task] === starts[other] + lag[entry];
        if (isTight) last = Math.max(last, positions[other]);
      }
      holders[position] = last;
    }
  }

  /** Fills a timetable with the tasks that a change at a position cannot move, and returns their number. */
  restore(timetable: Timetable, current: Candidate, changed: number): number {
    const { snapshots, spacing } = this;
    let count = changed;
    for (let position = changed - 1; position >= 0; position--)
      if (this.holders[position] >= count) count = position;
    const last = Math.floor(count / spacing);
    for (; this.lastValid < last; this.lastValid++) {
      const next = snapshots[this.lastValid + 1];
      next.copy(snapshots[this.lastValid]);
      replay(next, current, this.lastValid * spacing, (this.lastValid + 1) * spacing);
    }
    timetable.copy(snapshots[last]);
    replay(timetable, current, last * spacing, count);
    return count;
  }
}

function replay(timetable: Timetable, { list, modes, starts }: Candidate, from: number, to: number): void {
  for (let position = from; position < to; position++) {
    const task = list[position];
    if (modes[task] !== UNPLACED) timetable.place(task, modes[task], starts[task], false);
  }
}
