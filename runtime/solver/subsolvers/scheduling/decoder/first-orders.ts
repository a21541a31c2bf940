/** Orders to start from, read from the arcs that no list gives. */
import type { Candidate } from "./candidate.ts";
import type { Arc, RuleIndex } from "./rules/rules.ts";

const isFixed = (arc: Arc, { origin }: RuleIndex): boolean =>
  !arc.source.isListed && arc.from !== origin && arc.to !== origin;

/** The events that fixed arcs join, such as the steps of a job. */
export function jobsOf(index: RuleIndex): number[][] {
  const isMet = new Uint8Array(index.origin);
  const jobs: number[][] = [];
  for (let first = 0; first < index.origin; first++) {
    if (isMet[first]) continue;
    const job = [first];
    isMet[first] = 1;
    for (const event of job) {
      for (const arc of [...index.arcsIn[event], ...index.arcsOut[event]]) {
        const other = arc.from === event ? arc.to : arc.from;
        if (isFixed(arc, index) && !isMet[other]) isMet[job[job.push(other) - 1]] = 1;
      }
    }
    jobs.push(job);
  }
  return jobs;
}

/** The events by priority, each after those that it waits for. */
function topological(index: RuleIndex, priorities: readonly number[]): number[] {
  const order: number[] = [];
  const nextArc = new Int32Array(index.origin).fill(-1);
  for (const root of priorities) {
    if (nextArc[root] >= 0) continue;
    nextArc[root] = 0;
    for (const stack = [root]; stack.length > 0; ) {
      const event = stack[stack.length - 1];
      const arc = index.arcsIn[event][nextArc[event]++];
      if (!arc) order.push(stack.pop() as number);
      else if (arc.orders && isFixed(arc, index) && nextArc[arc.from] < 0)
        nextArc[stack[stack.push(arc.from) - 1]] = 0;
    }
  }
  return order;
}

/** By earliest time, by latest time, and one job after another, by its latest time and as the model has them. */
export function firstOrders({ model, decoder }: Candidate): number[][] {
  const { index, events } = model;
  const all = Array.from({ length: events.count }, (_, event) => event);
  const plain = topological(index, all);
  const heads = Float64Array.from([...events.lower, 0]);
  const dues = Float64Array.from([...events.upper, 0]);
  for (const event of plain) {
    for (const { from, lag, source } of index.arcsIn[event])
      if (!source.isListed)
        heads[event] = Math.max(heads[event], heads[from] + (Number.isFinite(lag) ? lag : 1));
  }
  for (const event of plain.toReversed()) {
    if (index.costs[event].length > 0) dues[event] = decoder.waits.preferredTime(event);
    for (const { to, lag, source } of index.arcsOut[event])
      if (!source.isListed) dues[event] = Math.min(dues[event], dues[to] - (Number.isFinite(lag) ? lag : 1));
  }
  const by = (keys: Float64Array, some: readonly number[]): number[] =>
    some.toSorted((a, b) => keys[a] - keys[b]);
  const jobs = jobsOf(index).map((job) => by(heads, job));
  const urgent = jobs.toSorted((a, b) => dues[a[0]] - dues[b[0]]);
  return [by(heads, all), by(dues, all), urgent.flat(), jobs.flat(), all].map((priorities) =>
    topological(index, priorities),
  );
}
