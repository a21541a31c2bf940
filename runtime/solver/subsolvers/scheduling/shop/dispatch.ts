import { TaskHeap } from "../core/task-heap.ts";
import type { DisjunctiveGraph } from "./disjunctive-graph.ts";

/**
 * Simulates the shop in O(n log n). A task that becomes ready joins the machine that would complete it first,
 * and a machine that falls idle starts its waiting task of least `rank`.
 */
export function dispatch(graph: DisjunctiveGraph, rank: ArrayLike<number>): void {
  const { size, firstMode, machineOf, durationOf, scheduling } = graph.shop;
  const leaving = scheduling.tasks.map((): number[] => []);
  const waits = new Int32Array(size);
  scheduling.precedences.forEach(({ before, after }, index) => {
    leaving[before].push(index);
    waits[after]++;
  });
  const readyAt = Float64Array.from(graph.heads.base);
  const queues = scheduling.machines.map(() => new TaskHeap());
  const bookedUntil = new Float64Array(queues.length);
  const isAwake = new Uint8Array(queues.length);
  const modes = new Int32Array(size);
  const order: number[] = [];
  // A task stands for its arrival, and `size + machine` for a choice, which waits for that instant's arrivals.
  const events = new TaskHeap();
  for (let task = 0; task < size; task++) if (waits[task] === 0) events.push(task, readyAt[task]);

  const begin = (task: number, time: number): void => {
    order.push(task);
    for (const index of leaving[task]) {
      const { after, lag, isFromEnd } = scheduling.precedences[index];
      readyAt[after] = Math.max(readyAt[after], time + lag + (isFromEnd ? durationOf[modes[task]] : 0));
      if (--waits[after] === 0) events.push(after, readyAt[after]);
    }
  };
  const arrive = (task: number, time: number): void => {
    const endIn = (mode: number): number =>
      Math.max(time, bookedUntil[machineOf[mode]] ?? 0) + durationOf[mode];
    // Counting the duration twice spares the machines' time for other tasks.
    const scoreOf = (mode: number): number => endIn(mode) + durationOf[mode];
    let best = firstMode[task];
    for (let mode = best + 1; mode < firstMode[task + 1]; mode++)
      if (scoreOf(mode) < scoreOf(best)) best = mode;
    modes[task] = best;
    const machine = machineOf[best];
    if (machine < 0) {
      begin(task, time);
      return;
    }
    bookedUntil[machine] = endIn(best);
    queues[machine].push(task, rank[task]);
    if (!isAwake[machine]) events.push(size + machine, time + 0.5);
    isAwake[machine] = 1;
  };

  while (!events.isEmpty) {
    const time = Math.floor(events.firstKey);
    const event = events.pop();
    if (event < size) arrive(event, time);
    else if (queues[event - size].isEmpty) isAwake[event - size] = 0;
    else {
      const task = queues[event - size].pop();
      begin(task, time);
      events.push(event, time + durationOf[modes[task]] + 0.5);
    }
  }
  graph.load({ modes, order: Int32Array.from(order) });
}
