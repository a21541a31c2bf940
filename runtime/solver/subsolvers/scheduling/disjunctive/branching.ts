/**
 * Depth-first search over the order of each pair of tasks, for a makespan below the best. It branches where the
 * windows are tight and failures frequent, tries the best schedule's order first, and restarts ever more rarely.
 */

import type { Session } from "../../../core/subsolver.ts";
import type { Steps } from "../../../search/time-slicer.ts";
import type { EndCost, Scheduling } from "../../../structure/scheduling/scheduling.ts";
import type { ScheduleEvaluator } from "../core/evaluator.ts";
import { type DisjunctiveProblem, scheduleAt } from "./disjunctions.ts";
import { BACKWARD, FORWARD, OPEN, Propagator } from "./propagator.ts";

const FIRST_FAILURES = 100;
const FAILURES_GROWTH = 1.2;
const NONE_OPEN = -1;
/** Nodes for an iteration. */
const BATCH = 8;

enum Outcome {
  Found,
  Exhausted,
  Stopped,
}

export class Branching {
  private readonly propagator: Propagator;
  private readonly firsts: Int32Array;
  private readonly seconds: Int32Array;
  /** By time, in the best schedule. */
  private readonly guide: Float64Array;

  constructor(
    private readonly scheduling: Scheduling,
    private readonly problem: DisjunctiveProblem,
    private readonly makespan: EndCost,
    private readonly evaluator: ScheduleEvaluator,
    private readonly session: Session,
  ) {
    this.propagator = new Propagator(problem);
    this.firsts = Int32Array.from(problem.disjunctions, ({ first }) => first);
    this.seconds = Int32Array.from(problem.disjunctions, ({ second }) => second);
    this.guide = new Float64Array(problem.timeCount);
  }

  /** It ends when it finds that there is no shorter schedule. */
  *search(): Steps {
    for (let failures = FIRST_FAILURES; this.aimBelowBest(); ) {
      const outcome = yield* this.descend(failures);
      if (outcome === Outcome.Exhausted || (outcome === Outcome.Found && !this.offer())) return;
      failures = outcome === Outcome.Found ? FIRST_FAILURES : failures * FAILURES_GROWTH;
      yield 1;
    }
  }

  private aimBelowBest(): boolean {
    const { timeOf, offsetOf, timeCount } = this.problem;
    const { tasks } = this.scheduling;
    const { starts } = this.evaluator.adoptBest();
    const lower = new Float64Array(timeCount).fill(-Infinity);
    const upper = new Float64Array(timeCount).fill(Infinity);
    const endBy = (task: number, end: number): void => {
      upper[timeOf[task]] = Math.min(
        upper[timeOf[task]],
        Math.floor(end) - tasks[task].modes[0].duration - offsetOf[task],
      );
    };
    tasks.forEach(({ release, deadline }, task) => {
      this.guide[timeOf[task]] = starts[task] - offsetOf[task];
      lower[timeOf[task]] = Math.max(lower[timeOf[task]], release - offsetOf[task]);
      endBy(task, deadline);
    });
    if (this.session.bestCosts[0] === 0) {
      const { floor, ends } = this.makespan;
      const endOf = (task: number): number => starts[task] + tasks[task].modes[0].duration;
      const level = ends.reduce((most, { task, offset }) => Math.max(most, endOf(task) + offset), floor);
      if (level === floor) return false;
      for (const { task, offset } of ends) endBy(task, level - 1 - offset);
    }
    return this.propagator.reset(lower, upper);
  }

  private *descend(mostFailures: number): Steps<Outcome> {
    const { propagator, guide } = this;
    const path: number[] = [];
    for (let failures = 0, nodes = 1; failures < mostFailures; nodes++) {
      if (nodes % BATCH === 0) yield 1;
      const index = this.mostPressing();
      if (index === NONE_OPEN) return Outcome.Found;
      const { first, second, forward, backward } = this.problem.disjunctions[index];
      const gap = guide[second] - guide[first];
      propagator.save();
      path.push(index);
      let isConsistent = propagator.decide(index, gap - forward >= -gap - backward ? FORWARD : BACKWARD);
      for (; !isConsistent; failures++) {
        const last = path.pop();
        if (last === undefined) return Outcome.Exhausted;
        const side = propagator.sides[last];
        propagator.restore();
        isConsistent = propagator.decide(last, -side);
      }
    }
    return Outcome.Stopped;
  }

  /** The open disjunction whose times have the least room for their weights. */
  private mostPressing(): number {
    const { lower, upper, sides, weights } = this.propagator;
    const { firsts, seconds } = this;
    const from = this.session.random.below(sides.length);
    let best = NONE_OPEN;
    let least = Infinity;
    for (let k = 0, index = from; k < sides.length; k++, index = index + 1 === sides.length ? 0 : index + 1) {
      if (sides[index] !== OPEN) continue;
      const first = firsts[index];
      const second = seconds[index];
      const room = upper[first] - lower[first] + upper[second] - lower[second] + 2;
      const weight = weights[first] + weights[second];
      if (best !== NONE_OPEN && room >= least * weight) continue;
      best = index;
      least = room / weight;
    }
    return best;
  }

  /** False if the schedule breaks a rule that the disjunctions leave out. */
  private offer(): boolean {
    return this.evaluator.evaluate(scheduleAt(this.scheduling, this.problem, this.propagator.lower))[0] === 0;
  }
}
