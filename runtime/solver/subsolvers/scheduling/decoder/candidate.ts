import type { Assignment } from "../../../core/problem.ts";
import { totalOf } from "../../../search/ranked-residual.ts";
import { NONE } from "../../../structure/expressions/dependencies.ts";
import { BlockShift } from "./block-shift.ts";
import { Decoder } from "./decoder.ts";
import type { TimedModel } from "./rules/timed-model.ts";
import { Sequences } from "./sequences.ts";
import { Timetable } from "./timetable.ts";

/** A trial may place each event so many times on average. */
const PLACEMENTS_PER_EVENT = 8;
const SPARE_PLACEMENTS = 200;

/** An order, modes, delays and stretches under edit. `evaluate`, then `commit` or `rollback`. */
export class Candidate {
  readonly decoder: Decoder;
  readonly sequences: Sequences;
  /** The order on trial. */
  readonly table: Timetable;
  readonly committed: Timetable;
  /** Of the committed state, and of the trial. */
  readonly costs: number[];
  readonly trialCosts: number[];
  /** The part of the committed violation that reads no time. */
  modeViolation = Number.POSITIVE_INFINITY;
  /** Where arcs are the only rules, the second pass serves earliness. Elsewhere delays do. */
  readonly blockShift: BlockShift | undefined;
  /** The committed times after that pass. */
  readonly times: Float64Array;
  private firstChanged = 0;
  private placements = 0;
  private readonly edits: { values: Float64Array; event: number; before: number }[] = [];
  /** The events that the network reads, and their cells. */
  private readonly shown: Int32Array;
  private readonly cells: Int32Array;

  constructor(readonly model: TimedModel) {
    const { problem, events, network, unreadViolations } = model;
    this.decoder = new Decoder(model);
    this.sequences = new Sequences(model);
    this.table = this.decoder.table;
    this.committed = new Timetable(events);
    const { index } = model;
    const hasOnlyArcs =
      unreadViolations.length === 0 &&
      [...index.conditions, ...index.uses].every((rules) => rules.length === 0);
    this.blockShift = model.hasSeparableEarliness && hasOnlyArcs ? new BlockShift(events, index) : undefined;
    this.times = this.blockShift ? events.newTimes() : this.committed.times;
    this.costs = Array(problem.objectives.length + 1).fill(Number.POSITIVE_INFINITY);
    this.trialCosts = [...this.costs];
    const isRead = problem.graph.reachableFrom([...problem.objectives, ...unreadViolations]);
    const decisions = events.timeline.events.map(({ decision }) => decision);
    this.shown = Int32Array.from(decisions.keys()).filter((event) => isRead[decisions[event]]);
    this.cells = this.shown.map((event) => network.cellOf[decisions[event]]);
  }

  /** Call after editing the order from a rank on. */
  changeFrom(rank: number): void {
    this.firstChanged = Math.min(this.firstChanged, rank);
  }

  /** Edits the decoder's delays or stretches. */
  set(values: Float64Array, event: number, value: number): void {
    if (values[event] === value) return;
    this.edits.push({ values, event, before: values[event] });
    values[event] = value;
    this.changeFrom(this.table.ranks[event]);
  }

  /** Brings the rules up to date with the modes. */
  bind(): void {
    this.model.residual.evaluate();
    this.model.binder.update();
  }

  /** Returns false, and gives no costs, if the violation is over `limit`. `effort` scales the work on pushes. */
  evaluate(limit: number, effort = 1): boolean {
    const { decoder, trialCosts, table } = this;
    const { residual, network, events, index } = this.model;
    decoder.placements = 0;
    residual.evaluate();
    const modeViolation = residual.violation(0);
    if (modeViolation > limit) return false;
    this.model.binder.update();
    for (const event of index.touched) this.changeFrom(Math.max(0, table.ranks[event]));
    const budget =
      effort * Math.max(PLACEMENTS_PER_EVENT * events.count + SPARE_PLACEMENTS, 2 * this.placements);
    if (!decoder.decode(this.firstChanged, limit - modeViolation, budget)) return false;
    this.blockShift?.apply(table);
    const { times } = this.blockShift ?? table;
    for (let each = 0; each < this.shown.length; each++) {
      const value = events.valueOf(this.shown[each], times);
      if (network.values[this.cells[each]] !== value) network.set(this.cells[each], value);
    }
    residual.evaluate();
    trialCosts[0] = modeViolation + decoder.violation + residual.violation(trialCosts.length);
    for (let rank = 1; rank < trialCosts.length; rank++) trialCosts[rank] = totalOf(residual, rank);
    return trialCosts[0] <= limit;
  }

  commit(): void {
    const { decoder, model } = this;
    this.modeViolation = model.residual.violation(0);
    model.residual.commit();
    model.binder.commit();
    decoder.resources.forget(decoder.resumedAt);
    if (decoder.resumedAt === 0) this.placements = decoder.placements + decoder.waits.jumps;
    this.committed.copy(this.table);
    if (this.blockShift) this.times.set(this.blockShift.times);
    for (let rank = 0; rank < this.costs.length; rank++) this.costs[rank] = this.trialCosts[rank];
    this.finish();
  }

  rollback(): void {
    const { model, edits } = this;
    model.residual.rollback();
    model.binder.rollback();
    for (let edit = edits.pop(); edit; edit = edits.pop()) edit.values[edit.event] = edit.before;
    this.table.copy(this.committed);
    this.finish();
  }

  /** Takes the modes of a solution, and the order of its times. With `isHeld`, no event is earlier than there. */
  load(assignment: Assignment, isHeld: boolean): void {
    const { problem, events, network, index } = this.model;
    const { delays, stretches, waits } = this.decoder;
    const times = events.newTimes();
    problem.decisions.forEach((decision, place) => {
      const event = events.timeline.eventOf[decision];
      if (event === NONE) network.assign(decision, assignment[place]);
      else times[event] = assignment[place] as number;
    });
    this.bind();
    events.bases.forEach((base, event) => {
      if (events.isLength[event]) times[event] += times[base];
      this.set(stretches, event, isHeld && base !== NONE ? times[event] - times[base] : 0);
      const isKept = (index.costs[event].length > 0 && !this.blockShift) || (isHeld && base === NONE);
      this.set(delays, event, isKept ? times[event] - waits.preferredTime(event) : Number.NEGATIVE_INFINITY);
    });
    this.sortBy(times);
  }

  sortBy(keys: Float64Array): void {
    const { order, ranks } = this.table;
    this.table.setOrder(order.toSorted((a, b) => keys[a] - keys[b] || ranks[a] - ranks[b]));
    this.changeFrom(0);
  }

  assignment(): Assignment {
    return this.model.assignment(this.times);
  }

  private finish(): void {
    this.edits.length = 0;
    this.model.index.touched.length = 0;
    this.firstChanged = this.model.events.count;
  }
}
