import type { Candidate } from "./candidate.ts";

/** Edits the order of a candidate, and its lists with it. */
export class OrderEdits {
  private readonly markedAt: Int32Array;
  private readonly dragged: Int32Array;
  private clock = 0;

  constructor(private readonly candidate: Candidate) {
    const { count } = candidate.model.events;
    this.markedAt = new Int32Array(count + 1);
    this.dragged = new Int32Array(count);
  }

  /** Moves a task past the event at a rank. The events in between that must stay on its far side go along. */
  shift(event: number, target: number): boolean {
    const { candidate, markedAt, dragged } = this;
    const { order, ranks } = candidate.table;
    const { index, events } = candidate.model;
    const task = events.leaders[event];
    const from = ranks[task];
    if (target === from) return false;
    const step = target < from ? -1 : 1;
    const last =
      step < 0
        ? Math.min(target, ranks[events.leaders[order[target]]])
        : Math.max(target, ranks[events.followers[order[target]]] ?? 0);
    const arcsOf = step < 0 ? index.arcsIn : index.arcsOut;
    const clock = ++this.clock;
    markedAt[task] = clock;
    let count = 0;
    let free = from;
    for (let rank = from; rank !== last + step; rank += step) {
      const other = order[rank];
      if (markedAt[other] === clock) {
        dragged[count++] = other;
        const isOwn = events.leaders[other] === task;
        for (const arc of arcsOf[other])
          if (arc.orders && !(isOwn && arc.source.isListed)) markedAt[step < 0 ? arc.from : arc.to] = clock;
      } else {
        order[free] = other;
        ranks[other] = free;
        free += step;
      }
    }
    const hasMoved = free !== from;
    for (let each = 0; each < count; each++, free += step) {
      order[free] = dragged[each];
      ranks[dragged[each]] = free;
    }
    candidate.changeFrom(Math.min(from, last));
    candidate.sequences.follow(task, ranks);
    return hasMoved;
  }

  /** Gives some events the ranks that they would have at other times. The order must be near that of the times. */
  retime(moved: readonly number[], timeOf: (event: number) => number): void {
    const { candidate, markedAt } = this;
    const { order, ranks, times } = candidate.committed;
    const clock = ++this.clock;
    for (const event of moved) markedAt[event] = clock;
    const waiting = moved.toSorted((a, b) => timeOf(a) - timeOf(b) || ranks[a] - ranks[b]);
    const merged: number[] = [];
    let next = 0;
    for (const event of order) {
      if (markedAt[event] === clock) continue;
      const time = times[candidate.model.events.leaders[event]];
      while (next < waiting.length && timeOf(waiting[next]) <= time) merged.push(waiting[next++]);
      merged.push(event);
    }
    this.replace([...merged, ...waiting.slice(next)], moved);
  }

  /** Puts some events together, in their order, before the event at a rank. */
  gather(moved: readonly number[], target: number): void {
    const { candidate, markedAt } = this;
    const { order, ranks } = candidate.table;
    const clock = ++this.clock;
    for (const event of moved) markedAt[event] = clock;
    const others = (from: number, to: number): Int32Array =>
      order.subarray(from, to).filter((event) => markedAt[event] !== clock);
    this.replace(
      [
        ...others(0, target),
        ...moved.toSorted((a, b) => ranks[a] - ranks[b]),
        ...others(target, order.length),
      ],
      moved,
    );
  }

  private replace(order: readonly number[], moved: readonly number[]): void {
    const { table, sequences } = this.candidate;
    const first = order.findIndex((event, rank) => event !== table.order[rank]);
    if (first < 0) return;
    table.setOrder(order);
    this.candidate.changeFrom(first);
    sequences.sort(table.ranks, moved);
  }
}
