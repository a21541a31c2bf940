/** Lower bounds from relaxations, so they hold whatever else the model requires. */
import { checkpoint } from "../../core/interruption.ts";
import type { Problem } from "../../core/problem.ts";
import type { EndCost, Mode, Scheduling } from "../../structure/scheduling/scheduling.ts";
import { Paths } from "./core/paths.ts";
import type { SetupRange } from "./core/setups.ts";
import { TaskHeap } from "./core/task-heap.ts";

/** The work, in tasks, that may go into loads, which cost more than critical paths. */
const LOAD_EFFORT = 200_000;
/** The work, in tasks, that may go into the sets of alternative machines for one finish. */
const POOL_EFFORT = 20_000;

/** By objective. It is not finite where nothing is known. */
export function boundsOf(problem: Problem, scheduling: Scheduling, setups: readonly SetupRange[]): number[] {
  const { tasks, objectives } = scheduling;
  const paths = new Paths(scheduling);
  let effort = 0;
  const latestOf = ({ floor, ends }: EndCost): number => {
    const certain = ends.filter(({ task }) => !tasks[task].isOptional);
    const critical = greatest(
      certain,
      ({ task, offset }) => paths.heads[task] + paths.shortest[task] + offset,
    );
    if (certain.length === 0 || effort > LOAD_EFFORT) return Math.max(floor, critical);
    effort += tasks.length;
    checkpoint();
    const exits = new Float64Array(tasks.length).fill(Number.NEGATIVE_INFINITY);
    for (const { task, offset } of certain) exits[task] = Math.max(exits[task], offset);
    return Math.max(floor, critical, new Loads(scheduling, setups, paths, paths.tailsTo(exits)).bound());
  };
  return objectives.map(({ offset, endCosts, startCosts, residual }, rank) => {
    const { lower, upper } = problem.bounds;
    const terms = [
      offset,
      ...endCosts.map((cost) => cost.curve?.(latestOf(cost)) ?? cost.weight * latestOf(cost)),
      ...startCosts.map(({ task, least }) => (tasks[task].isOptional ? Math.min(0, least) : least)),
      ...residual.map(([node, weight]) => weight * (weight > 0 ? lower[node] : upper[node])),
      ...tasks.map(({ modes, isOptional }) =>
        Math.min(
          isOptional ? 0 : Infinity,
          least(modes, ({ costs }) => costs[rank] ?? 0),
        ),
      ),
    ];
    const total = terms.reduce((sum, term) => sum + term);
    // The model adds its terms in another order, and so may round differently.
    return terms.every(Number.isInteger)
      ? total
      : total - 1e-12 * terms.reduce((sum, term) => sum + Math.abs(term), 0);
  });
}

/** Bounds one finish by the work that machines and resources must do before it. */
class Loads {
  /** The tasks that must be present, take time, and lead to the finish. */
  private readonly counted: number[];

  constructor(
    private readonly scheduling: Scheduling,
    private readonly setups: readonly SetupRange[],
    private readonly paths: Paths,
    private readonly tails: Float64Array,
  ) {
    const { tasks } = scheduling;
    this.counted = [...tasks.keys()].filter(
      (task) =>
        !tasks[task].isOptional &&
        paths.shortest[task] > 0 &&
        Number.isFinite(paths.heads[task] + tails[task]),
    );
  }

  bound(): number {
    const { tasks, machines, resources } = this.scheduling;
    const tied = machines.map((): number[] => []);
    const pools = new Map<string, number[]>();
    for (const task of this.counted) {
      const { modes } = tasks[task];
      const pool = [...new Set(modes.flatMap((mode) => mode.machines))].sort((a, b) => a - b);
      for (const machine of pool) {
        if (modes.every((mode) => mode.machines.includes(machine))) tied[machine].push(task);
      }
      if (modes.length > 1 && pools.size * this.counted.length < POOL_EFFORT) pools.set(pool.join(), pool);
    }
    if (pools.size > 0)
      pools.set("all", [...new Set(tasks.flatMap(({ modes }) => modes.flatMap((mode) => mode.machines)))]);
    return Math.max(
      greatest(
        tied.filter((_, machine) => this.isExclusive(machine)),
        (users) => this.preemptive(users),
      ),
      greatest([...pools.values()], (pool) => this.pooled(pool)),
      greatest([...resources.keys()], (resource) => this.energetic(resource)),
    );
  }

  /** A negative set-up time lets tasks overlap. */
  private isExclusive(machine: number): boolean {
    return this.setups[machine].least >= 0;
  }

  /** Jackson's schedule of one machine, which always runs the released task with the longest tail. */
  private preemptive(users: readonly number[]): number {
    const { heads, shortest } = this.paths;
    const arrivals = users.toSorted((a, b) => heads[a] - heads[b]);
    const left = arrivals.map((task) => shortest[task]);
    const released = new TaskHeap();
    let finish = Number.NEGATIVE_INFINITY;
    arrivals.forEach((task, index) => {
      released.push(index, -this.tails[task]);
      const until = index + 1 < arrivals.length ? heads[arrivals[index + 1]] : Number.POSITIVE_INFINITY;
      for (let time = heads[task]; time < until && !released.isEmpty; ) {
        const running = released.first;
        const span = Math.min(left[running], until - time);
        time += span;
        left[running] -= span;
        if (left[running] === 0) finish = Math.max(finish, time + this.tails[arrivals[released.pop()]]);
      }
    });
    return finish;
  }

  private pooled(machines: readonly number[]): number {
    const pool = new Set(machines.filter((machine) => this.isExclusive(machine)));
    return this.shared(pool.size, (mode) => mode.machines.filter((machine) => pool.has(machine)).length);
  }

  private energetic(resource: number): number {
    const capacity = greatest(this.scheduling.resources[resource].capacities, (each) => each);
    return this.shared(capacity, ({ demands }) =>
      demands.reduce((sum, demand) => sum + (demand.resource === resource ? demand.amount : 0), 0),
    );
  }

  /** The tasks released from any time on need their work over the capacity, and then the shortest tail. */
  private shared(capacity: number, useOf: (mode: Mode) => number): number {
    const { heads } = this.paths;
    let [finish, work, tail] = [Number.NEGATIVE_INFINITY, 0, Number.POSITIVE_INFINITY];
    if (!(capacity > 0)) return finish;
    for (const task of this.counted.sort((a, b) => heads[b] - heads[a])) {
      const own = least(this.scheduling.tasks[task].modes, (mode) => mode.duration * useOf(mode));
      if (own <= 0) continue;
      work += own;
      tail = Math.min(tail, this.tails[task]);
      finish = Math.max(finish, heads[task] + Math.ceil((work / capacity) * (1 - 1e-9)) + tail);
    }
    return finish;
  }
}

function greatest<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), Number.NEGATIVE_INFINITY);
}

function least<Item>(items: readonly Item[], measure: (item: Item) => number): number {
  return items.reduce((fewest, item) => Math.min(fewest, measure(item)), Number.POSITIVE_INFINITY);
}
