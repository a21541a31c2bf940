import { isBetter, type Session } from "../../../core/subsolver.ts";
import type { Schedule, Scheduling } from "../../../structure/scheduling/scheduling.ts";
import type { Appraiser } from "../appraisal.ts";
import { Generator } from "./generator.ts";
import { LEFT_OUT, NO_HOLD, Plan, QUICKEST } from "./plan.ts";
import { Supplies } from "./supplies.ts";
import { latestStarts } from "./urgency.ts";

/** Makes plans, and turns them into appraised schedules. */
export class Planner {
  readonly forward: Generator;
  private readonly backward: Generator;
  private readonly isQueue: readonly boolean[];
  private readonly releases: Float64Array;
  private readonly mirroredReleases: Float64Array;
  private readonly keys: Float64Array;
  private readonly topologicalOrder: Int32Array;
  private readonly urgencies: Float64Array;
  private readonly spare: Plan;
  private readonly schedule: Schedule;
  private latest: Plan;
  private sequences: number[][] | undefined;

  constructor(
    readonly scheduling: Scheduling,
    readonly appraiser: Appraiser,
    private readonly session: Session,
  ) {
    const supplies = new Supplies(scheduling);
    this.isQueue = supplies.isQueue;
    this.forward = new Generator(scheduling, supplies, false);
    this.backward = new Generator(scheduling, supplies, true);
    this.releases = Float64Array.from(scheduling.tasks, ({ release }) => release);
    this.mirroredReleases = this.releases.slice();
    this.keys = this.releases.slice();
    this.topologicalOrder = this.backward.arcs.reverseOrder();
    this.urgencies = latestStarts(scheduling, this.topologicalOrder, this.forward.arcs, this.backward.arcs);
    this.spare = this.newPlan();
    this.latest = this.spare;
    const planner = this;
    // Most schedules are dropped before anything reads their sequences.
    this.schedule = {
      get modes() {
        return planner.latest.modes;
      },
      get starts() {
        return planner.latest.starts;
      },
      get sequences() {
        planner.sequences ??= planner.sequencesOf(planner.latest);
        return planner.sequences;
      },
    };
  }

  newPlan(): Plan {
    return new Plan(this.scheduling.tasks.length, this.scheduling.objectives.length);
  }

  /** Lists urgent tasks first. With a `disorder` of 1, chance weighs as much as urgency. */
  draft(plan: Plan, disorder: number): void {
    const { keys, urgencies } = this;
    const { random } = this.session;
    const span = urgencies.reduce((a, b) => Math.max(a, b)) - urgencies.reduce((a, b) => Math.min(a, b));
    const absence = disorder * random.next();
    this.scheduling.tasks.forEach(({ isOptional, modes }, task) => {
      keys[task] = urgencies[task] + disorder * (span + 1) * random.next();
      if (isOptional && random.chance(absence)) plan.modes[task] = LEFT_OUT;
      else
        plan.modes[task] =
          modes.length > 1 && random.chance(disorder / 2) ? random.below(modes.length) : QUICKEST;
    });
    plan.holds.fill(NO_HOLD);
    plan.list.set(this.topologicalOrder);
    this.forward.arcs.sort(plan.list, keys);
    this.evaluate(plan);
  }

  /** Takes over the best solution of any subsolver. With `keepsDelays`, no task starts earlier than there. */
  adoptBest(plan: Plan, keepsDelays: boolean): void {
    const { modes, starts, sequences } = this.appraiser.adoptBest();
    const { tasks } = this.scheduling;
    tasks.forEach(({ isOptional }, task) => {
      plan.modes[task] = modes[task] >= 0 || isOptional ? modes[task] : QUICKEST;
      this.keys[task] = modes[task] >= 0 ? starts[task] : this.urgencies[task];
      plan.holds[task] = keepsDelays && modes[task] >= 0 ? starts[task] : NO_HOLD;
    });
    // Tasks that take no time share their start with the next on their machine.
    for (const sequence of sequences) {
      for (let k = 0; k < sequence.length; k++) this.keys[sequence[k]] += k / sequence.length;
    }
    plan.list.set(this.topologicalOrder);
    this.forward.arcs.sort(plan.list, this.keys);
    this.evaluate(plan);
  }

  evaluate(plan: Plan): void {
    const misfits = this.forward.generate(plan, this.releases);
    this.latest = plan;
    this.sequences = undefined;
    plan.setCosts(this.appraiser.appraise(this.schedule, misfits));
  }

  /**
   * Forward-backward improvement of the plan that was just evaluated: packs the tasks as late as they can be
   * at no cost, then early again in that order. The list ends up ordered by start.
   */
  justify(plan: Plan): void {
    const { forward, backward, spare, keys } = this;
    const count = keys.length;
    this.findDueTimes();
    spare.modes.set(plan.modes);
    for (let task = 0; task < count; task++) {
      spare.list[task] = plan.list[count - 1 - task];
      keys[task] = plan.modes[task] === LEFT_OUT ? Number.NEGATIVE_INFINITY : -forward.ends[task];
    }
    backward.arcs.sort(spare.list, keys);
    backward.generate(spare, this.mirroredReleases);
    for (let task = 0; task < count; task++) {
      keys[task] = plan.modes[task] === LEFT_OUT ? Number.NEGATIVE_INFINITY : -backward.ends[task];
    }
    forward.arcs.sort(spare.list.reverse(), keys);
    this.evaluate(spare);
    if (!isBetter(plan.costs, spare.costs)) plan.copy(spare);
    keys.set(plan.starts);
    forward.arcs.sort(plan.list, keys);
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

  private sequencesOf({ list, modes, starts }: Plan): number[][] {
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
