import { isBetter } from "../../../core/score.ts";
import type { Session } from "../../../core/subsolver.ts";
import type { Schedule, Scheduling } from "../../../structure/scheduling/scheduling.ts";
import type { ScheduleEvaluator } from "../core/evaluator.ts";
import { latestStarts } from "../core/latest-starts.ts";
import { ResourcePacking } from "../core/resource-packing.ts";
import { ActivityList, LEFT_OUT, QUICKEST } from "./activity-list.ts";
import { Generator } from "./generator.ts";

/** Makes activity lists, and decodes them into evaluated schedules. */
export class Decoder {
  readonly forward: Generator;
  private readonly backward: Generator;
  private readonly isQueue: readonly boolean[];
  private readonly releases: Float64Array;
  private readonly mirroredReleases: Float64Array;
  private readonly keys: Float64Array;
  private readonly topologicalOrder: Int32Array;
  private readonly priorities: Float64Array;
  private readonly spare: ActivityList;
  private readonly schedule: Schedule;
  private latest: ActivityList;
  private sequences: number[][] | undefined;

  constructor(
    readonly scheduling: Scheduling,
    readonly evaluator: ScheduleEvaluator,
    private readonly session: Session,
  ) {
    const packing = new ResourcePacking(scheduling);
    this.isQueue = packing.isQueue;
    this.forward = new Generator(scheduling, packing, false);
    this.backward = new Generator(scheduling, packing, true);
    this.releases = Float64Array.from(scheduling.tasks, ({ release }) => release);
    this.mirroredReleases = this.releases.slice();
    this.keys = this.releases.slice();
    this.topologicalOrder = this.backward.arcs.reverseOrder();
    this.priorities = latestStarts(scheduling, this.topologicalOrder, this.forward.arcs, this.backward.arcs);
    this.spare = this.newSolution();
    this.latest = this.spare;
    const decoder = this;
    // Most schedules are dropped before anything reads their sequences.
    this.schedule = {
      get modes() {
        return decoder.latest.modes;
      },
      get starts() {
        return decoder.latest.starts;
      },
      get sequences() {
        decoder.sequences ??= decoder.sequencesOf(decoder.latest);
        return decoder.sequences;
      },
    };
  }

  newSolution(): ActivityList {
    return new ActivityList(this.scheduling.tasks.length, this.scheduling.objectives.length);
  }

  /** Lists tasks by latest start (the LST rule). With a `noise` of 1, chance weighs as much as the latest start. */
  construct(solution: ActivityList, noise: number): void {
    const { keys, priorities } = this;
    const { random } = this.session;
    const span = priorities.reduce((a, b) => Math.max(a, b)) - priorities.reduce((a, b) => Math.min(a, b));
    const absence = noise * random.next();
    this.scheduling.tasks.forEach(({ isOptional }, task) => {
      const count = this.forward.firstModeCounts[task];
      keys[task] = priorities[task] + noise * (span + 1) * random.next();
      if (isOptional && random.chance(absence)) solution.modes[task] = LEFT_OUT;
      else solution.modes[task] = count > 1 && random.chance(noise / 2) ? random.below(count) : QUICKEST;
    });
    solution.list.set(this.topologicalOrder);
    this.forward.arcs.sort(solution.list, keys);
    this.evaluate(solution);
  }

  /** Takes over the best solution of any subsolver. */
  adoptBest(solution: ActivityList): void {
    const { modes, starts, sequences } = this.evaluator.adoptBest();
    const { tasks } = this.scheduling;
    tasks.forEach(({ isOptional }, task) => {
      solution.modes[task] = modes[task] >= 0 || isOptional ? modes[task] : QUICKEST;
      this.keys[task] = modes[task] >= 0 ? starts[task] : this.priorities[task];
    });
    // Tasks that take no time share their start with the next on their machine.
    for (const sequence of sequences) {
      for (let k = 0; k < sequence.length; k++) this.keys[sequence[k]] += k / sequence.length;
    }
    solution.list.set(this.topologicalOrder);
    this.forward.arcs.sort(solution.list, this.keys);
    this.evaluate(solution);
  }

  evaluate(solution: ActivityList): void {
    const unplaced = this.forward.generate(solution, this.releases);
    this.latest = solution;
    this.sequences = undefined;
    solution.setCosts(this.evaluator.evaluate(this.schedule, unplaced));
  }

  /**
   * Forward-backward improvement of the list that was just evaluated: packs the tasks as late as they can be
   * at no cost, then early again in that order. The list ends up ordered by start.
   */
  justify(solution: ActivityList): void {
    const { forward, backward, spare, keys } = this;
    const count = keys.length;
    this.findDueTimes();
    spare.modes.set(solution.modes);
    for (let task = 0; task < count; task++) {
      spare.list[task] = solution.list[count - 1 - task];
      keys[task] = solution.modes[task] === LEFT_OUT ? Number.NEGATIVE_INFINITY : -forward.ends[task];
    }
    backward.arcs.sort(spare.list, keys);
    backward.generate(spare, this.mirroredReleases);
    for (let task = 0; task < count; task++) {
      keys[task] = solution.modes[task] === LEFT_OUT ? Number.NEGATIVE_INFINITY : -backward.ends[task];
    }
    forward.arcs.sort(spare.list.reverse(), keys);
    this.evaluate(spare);
    if (!isBetter(solution.costs, spare.costs)) solution.copy(spare);
    keys.set(solution.starts);
    forward.arcs.sort(solution.list, keys);
  }

  /** How late each task could end without raising an end cost, or missing a deadline that it now keeps. */
  private findDueTimes(): void {
    const { mirroredReleases } = this;
    const { tasks, objectives } = this.scheduling;
    const { ends } = this.forward;
    let makespan = Number.NEGATIVE_INFINITY;
    for (let task = 0; task < ends.length; task++) if (ends[task] > makespan) makespan = ends[task];
    for (let task = 0; task < ends.length; task++) {
      mirroredReleases[task] = -Math.min(makespan, tasks[task].deadline);
    }
    for (const { endCosts } of objectives) {
      for (const cost of endCosts) {
        let level = cost.floor;
        for (const { task, offset } of cost.ends) level = Math.max(level, ends[task] + offset);
        for (const { task, offset } of cost.ends) {
          if (offset - level > mirroredReleases[task]) mirroredReleases[task] = offset - level;
        }
      }
    }
  }

  private sequencesOf({ list, modes, starts }: ActivityList): number[][] {
    const { tasks } = this.scheduling;
    const sequences = this.isQueue.map((): number[] => []);
    if (sequences.length === 0) return sequences;
    for (const task of list) {
      if (modes[task] === LEFT_OUT) continue;
      for (const machine of tasks[task].modes[modes[task]].machines) sequences[machine].push(task);
    }
    return sequences.map((sequence, machine) =>
      this.isQueue[machine] ? sequence : sequence.sort((a, b) => starts[a] - starts[b]),
    );
  }
}
