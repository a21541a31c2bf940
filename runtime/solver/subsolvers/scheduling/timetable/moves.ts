import type { Random } from "../../../core/random.ts";
import { hasResidual } from "../core/evaluator.ts";
import { type Candidate, LEFT_OUT, NO_DELAY, QUICKEST } from "./candidate.ts";
import type { Layout } from "./layout.ts";
import type { RightShift } from "./right-shift.ts";

const SECOND_MOVE_CHANCE = 0.15;
const TIE_BREAK = 1e-3;

function toggleShift(trial: Candidate): void {
  trial.shiftsRight = !trial.shiftsRight;
}

/** Random changes to a candidate. They give tasks new keys, by which the list is then sorted. */
export class Moves {
  /** The tasks that have several modes, or may be left out. */
  private readonly flexible: number[];
  private readonly jobs: number[][];
  private readonly trains: number[][];
  private readonly keys: Float64Array;
  private readonly kinds: { readonly weight: number; apply(trial: Candidate): void }[];
  private readonly totalWeight: number;

  constructor(
    private readonly layout: Layout,
    private readonly rightShift: RightShift | undefined,
    private readonly current: () => Candidate,
    private readonly random: Random,
  ) {
    const { scheduling, size } = layout;
    const { tasks } = scheduling;
    this.flexible = [...tasks.keys()].filter(
      (task) => tasks[task].modes.length + Number(tasks[task].isOptional) > 1,
    );
    this.jobs = layout.jobs;
    this.trains = layout.trains;
    this.keys = new Float64Array(size);
    const hasJobs = Number(this.jobs.some(({ length }) => length > 1 && 2 * length <= size));
    const delayWeight = hasResidual(scheduling) ? 1.5 : 0.15;
    this.kinds = [
      { weight: 1, apply: (trial) => this.reinsert(trial, random.below(size)) },
      { weight: 1, apply: (trial) => this.overtake(trial) },
      { weight: 0.5, apply: (trial) => this.swap(trial, this.trains) },
      { weight: 0.3 * hasJobs, apply: (trial) => this.swap(trial, this.jobs) },
      { weight: 0.3 * hasJobs, apply: (trial) => this.shiftJob(trial) },
      {
        weight: (1.5 * this.flexible.length) / size + (this.flexible.length > 0 ? 0.1 : 0),
        apply: (trial) => this.changeMode(trial),
      },
      { weight: delayWeight, apply: (trial) => this.delay(trial) },
      { weight: rightShift ? 0.3 : 0, apply: (trial) => this.aim(trial) },
      { weight: rightShift && hasResidual(scheduling) ? 0.05 : 0, apply: toggleShift },
    ];
    this.totalWeight = this.kinds.reduce((sum, { weight }) => sum + weight, 0);
  }

  /** Makes `trial` the current candidate with one move. */
  vary(trial: Candidate): void {
    const { keys, kinds, trains, random } = this;
    trial.inherit(this.current());
    const { list } = trial;
    for (let position = 0; position < list.length; position++) {
      const task = list[position];
      const joins = position > 0 && trains[list[position - 1]] === trains[task];
      keys[task] = joins ? keys[list[position - 1]] : position;
    }
    do {
      let kind = 0;
      for (let left = random.next() * this.totalWeight; kind < kinds.length - 1; kind++) {
        left -= kinds[kind].weight;
        if (left < 0) break;
      }
      kinds[kind].apply(trial);
    } while (random.chance(SECOND_MOVE_CHANCE));
    this.layout.predecessors.sort(list, keys, true);
  }

  /** Sorts a list by times, with each train at its earliest. */
  arrange({ list }: Candidate, times: ArrayLike<number>, isNearlySorted = false): void {
    const { keys, trains } = this;
    for (let task = 0; task < keys.length; task++) {
      const train = trains[task];
      // Trains that start together stay apart.
      keys[task] = times[train[0]] + (train.length > 1 ? (TIE_BREAK * train[0]) / keys.length : 0);
    }
    this.layout.predecessors.sort(list, keys, isNearlySorted);
  }

  private reinsert({ notBefore }: Candidate, task: number): void {
    if (this.random.chance(0.3)) notBefore[task] = NO_DELAY;
    const distance = this.distance() * this.trains[task].length;
    this.moveTo(task, this.keys[task] + distance + Math.sign(distance) / 2);
  }

  /** Moves a task past the nearest one in the list that it competes with. */
  private overtake({ list }: Candidate): void {
    const { random, keys } = this;
    const from = random.below(list.length);
    const task = list[from];
    const step = random.chance(0.5) ? 1 : -1;
    const other = this.rivalOf(task, this.current().modes[task], from, step);
    this.moveTo(task, keys[other] + step / 2);
  }

  /** The next task from a position on that uses a machine of a mode, or failing that any of its resources. */
  private rivalOf(task: number, mode: number, from: number, step: number): number {
    const { list, modes } = this.current();
    const { taskModes } = this.layout;
    if (mode < 0) return task;
    const { machines, words } = taskModes[task][mode];
    const machine = machines.length > 0 ? this.random.pick(machines) : -1;
    for (let position = from + step; position >= 0 && position < list.length; position += step) {
      const other = list[position];
      if (modes[other] < 0 || this.trains[other] === this.trains[task]) continue;
      const its = taskModes[other][modes[other]];
      if (machine >= 0 ? its.machines.includes(machine) : words.length === 0 || its.words.length > 0)
        return other;
    }
    return task;
  }

  /** Two groups that lie near each other in the list change places, task by task. */
  private swap({ list }: Candidate, groups: readonly number[][]): void {
    const { keys, random } = this;
    const from = random.below(list.length);
    const one = groups[list[from]];
    const to = Math.max(0, Math.min(list.length - 1, from + this.distance() * one.length));
    const other = groups[list[to]];
    if (one === other) return;
    const oldKeys = [one, other].map((group) => group.map((task) => keys[task]));
    [other, one].forEach((group, side) => {
      group.forEach((task, k) => {
        this.moveTo(task, oldKeys[side][Math.floor((k * oldKeys[side].length) / group.length)]);
      });
    });
  }

  private shiftJob({ list }: Candidate): void {
    const job = this.jobs[this.random.pick(list)];
    const distance = 2 * this.distance() + 0.5;
    for (const task of job) this.keys[task] += distance;
  }

  private changeMode(trial: Candidate): void {
    const { random } = this;
    const task = random.pick(this.flexible);
    const { modes, isOptional } = this.layout.scheduling.tasks[task];
    const least = isOptional ? LEFT_OUT : 0;
    const other = least + random.below(modes.length - least - 1);
    const mode = other < this.current().modes[task] ? other : other + 1;
    if (trial.wishes[task] !== QUICKEST && random.chance(0.25)) trial.wishes[task] = QUICKEST;
    else trial.wishes[task] = mode;
    if (random.chance(0.3)) this.reinsert(trial, task);
    else if (random.chance(0.4)) this.giveWay(trial, task, mode);
  }

  /** A task on the machine that another has joined takes whichever mode is then quickest. */
  private giveWay({ list, wishes }: Candidate, task: number, mode: number): void {
    const step = this.random.chance(0.5) ? 1 : -1;
    const rival = this.rivalOf(task, mode, list.indexOf(task), step);
    if (rival === task) return;
    wishes[rival] = QUICKEST;
    if (step < 0) this.moveTo(task, this.keys[rival] - 0.5);
  }

  /** Holds a task back until it costs least, or lets it go. */
  private aim({ notBefore }: Candidate): void {
    const { costs, early } = this.rightShift as RightShift;
    const { modes, starts } = this.current();
    const task = this.random.pick(early);
    if (modes[task] < 0) return;
    const ideal = costs.idealStart(task, modes[task], starts[task]);
    if (notBefore[task] > NO_DELAY && (ideal === starts[task] || this.random.chance(0.5)))
      notBefore[task] = NO_DELAY;
    else if (this.random.chance(0.4)) notBefore[task] = ideal;
    else if (this.random.chance(0.5)) notBefore[task] = starts[task] + this.upTo(ideal - starts[task]);
    else {
      const { duration } = this.layout.taskModes[task][modes[task]];
      notBefore[task] = ideal + Math.sign(this.distance()) * this.upTo(2 * duration);
    }
  }

  /** Shifts one task or a segment of the list in time, or lets it start as early as it can. */
  private delay({ list, notBefore }: Candidate): void {
    const { random } = this;
    const { starts, costs } = this.current();
    const size = random.chance(0.6) ? 1 : this.upTo(list.length);
    const first = random.below(list.length - size + 1);
    const anchor = list[first];
    const kind = random.next();
    let distance: number;
    if (kind < 0.25) distance = NO_DELAY;
    else if (kind < 0.35) distance = starts[random.pick(list)] - starts[anchor];
    // A violation is often the very time by which some task is too early.
    else if (kind < 0.5 && costs[0] > 0 && Number.isFinite(costs[0])) distance = Math.ceil(costs[0]);
    else {
      const { release, deadline } = this.layout.scheduling.tasks[anchor];
      const elapsed = Math.abs(starts[list[list.length - 1]] - release);
      const isFar = Number.isFinite(deadline) && random.chance(0.3);
      distance = (random.chance(0.5) ? 1 : -1) * this.upTo(isFar ? deadline - release : elapsed + 2);
    }
    for (let position = first; position < first + size; position++)
      notBefore[list[position]] = starts[list[position]] + distance;
  }

  /** Predecessors come along when a task moves forward. The sort sees to successors. */
  private moveTo(first: number, key: number): void {
    const { keys, trains } = this;
    const { predecessors } = this.layout;
    const moved = trains[first].slice();
    for (const task of moved) keys[task] = key;
    for (const task of moved) {
      for (let arc = predecessors.first[task]; arc < predecessors.first[task + 1]; arc++) {
        if (keys[predecessors.others[arc]] <= key) continue;
        for (const other of trains[predecessors.others[arc]]) {
          keys[other] = key;
          moved.push(other);
        }
      }
    }
  }

  private distance(): number {
    return (this.random.chance(0.5) ? 1 : -1) * this.upTo(this.keys.length / 2 + 1);
  }

  /** From 1 to `most`, each order of magnitude being as likely. */
  private upTo(most: number): number {
    return Math.floor((Math.max(1, most) + 1) ** this.random.next());
  }
}
