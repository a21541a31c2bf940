import type { Random } from "../../../core/random.ts";
import { type ActivityList, LEFT_OUT, QUICKEST } from "./activity-list.ts";
import type { Decoder } from "./decoder.ts";

/** Random changes to an activity list. All keep it in the order of the precedences. */
export class Moves {
  /** The tasks that have several modes, or may be left out. */
  readonly flexible: number[];

  constructor(
    private readonly decoder: Decoder,
    private readonly random: Random,
  ) {
    const { tasks } = decoder.scheduling;
    this.flexible = [...tasks.keys()].filter(
      (task) => decoder.forward.firstModeCounts[task] + Number(tasks[task].isOptional) > 1,
    );
  }

  /** Moves a task along the list, together with the predecessors or successors that it would pass. */
  reinsert(solution: ActivityList, from: number = this.random.below(solution.list.length)): void {
    const { list } = solution;
    const { random } = this;
    const { arcs } = this.decoder.forward;
    const step = from === 0 || (from < list.length - 1 && random.chance(0.5)) ? 1 : -1;
    let size = 1;
    let tail = from;
    for (let passes = this.upTo(list.length); passes > 0; passes--) {
      const next = tail + step * size;
      if (next < 0 || next >= list.length) return;
      const other = list[next];
      let isTied = false;
      for (let at = tail; at !== next && !isTied; at += step) {
        isTied = step > 0 ? arcs.leadsTo(list[at], other) : arcs.leadsTo(other, list[at]);
      }
      if (isTied) size++;
      else {
        for (let at = next; at !== tail; at -= step) list[at] = list[at - step];
        list[tail] = other;
        tail += step;
      }
    }
  }

  changeMode(solution: ActivityList): void {
    const { random } = this;
    const task = random.pick(this.flexible);
    const { isOptional } = this.decoder.scheduling.tasks[task];
    const count = this.decoder.forward.firstModeCounts[task];
    const least = isOptional ? LEFT_OUT : 0;
    const other = least + random.below(count - least - 1);
    if (count > 2 && random.chance(0.25)) solution.modes[task] = QUICKEST;
    else solution.modes[task] = other < solution.modes[task] ? other : other + 1;
    if (random.chance(0.3)) this.reinsert(solution, solution.list.indexOf(task));
  }

  /** From 1 to `most`, each order of magnitude being as likely. */
  private upTo(most: number): number {
    return Math.floor((Math.max(1, most) + 1) ** this.random.next());
  }
}
