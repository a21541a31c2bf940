import type { Search, Session } from "../core/subsolver.ts";

/** Stride scheduling: the next turn goes to the task that has had the least time for its weight. */
export class TimeSlicer<Task> {
  private readonly usages = new Map<Task, number>();

  /** `usage` is charged in advance, as time over weight. */
  add(task: Task, usage = 0): void {
    this.usages.set(task, usage);
  }

  remove(task: Task): void {
    this.usages.delete(task);
  }

  /** Of equals, the one added first. Undefined when no task is left. */
  next(): Task | undefined {
    let next: Task | undefined;
    let least = Number.POSITIVE_INFINITY;
    for (const [task, usage] of this.usages) {
      if (next !== undefined && usage >= least) continue;
      next = task;
      least = usage;
    }
    return next;
  }

  charge(task: Task, time: number, weight: number): void {
    const usage = this.usages.get(task);
    if (usage !== undefined) this.usages.set(task, usage + time / weight);
  }
}

/** One of several searches that share a subsolver's turns. */
export interface WeightedSearch {
  /** Takes one turn. Returns false if the search has finished before the turn's end. */
  takeTurn(): boolean;
  /** Asked after each of its turns. */
  weight(): number;
}

/** Shares whole turns by weight. When a search finishes, the next takes the rest of its turn. */
export function inTurns(searches: readonly WeightedSearch[]): Search {
  const slicer = new TimeSlicer<WeightedSearch>();
  for (const search of searches) slicer.add(search);
  return {
    run() {
      for (let search = slicer.next(); search; search = slicer.next()) {
        if (search.takeTurn()) return slicer.charge(search, 1, search.weight());
        slicer.remove(search);
      }
    },
  };
}

/** Work that can be spread over turns. It yields how many iterations it has made since it last did. */
export type Steps<Result = void> = Generator<number, Result>;

/** Runs steps until the turn ends. Returns false if the steps end first. */
export function takeTurn(steps: Steps, session: Session): boolean {
  for (let step = steps.next(); !step.done; step = steps.next())
    if (!session.proceed(step.value)) return true;
  return false;
}
