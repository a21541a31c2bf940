/** Sorts terms into rules. Arcs and uses only make the decoder faster: a condition can hold any term. */
import { type Interval, Op } from "../../../../../model/index.ts";
import { Tangent } from "../../../../evaluation/terms/tangent.ts";
import {
  LinearSum,
  minus,
  type Numeric,
  type Operand,
  Term,
  variablesOf,
} from "../../../../evaluation/terms/term.ts";
import type { Events } from "./events.ts";
import { Arc, Condition, type Cost, type Instant, type Rules, Use } from "./rules.ts";

const FOREVER = Number.POSITIVE_INFINITY;
const MOST_NARROW_TASKS = 4;
const MOST_CAPACITY_STEPS = 200_000;

/** A weighted term of a resource's load. */
export interface Load {
  readonly resource: number;
  readonly instant: Term;
  readonly span: Interval;
}

export class RuleReader {
  private readonly origin: number;
  private readonly times: Float64Array;
  private readonly tangent: Tangent;

  constructor(private readonly events: Events) {
    this.origin = events.origin;
    this.times = events.newTimes();
    this.tangent = new Tangent(this.times);
  }

  readCondition(condition: Operand, rules: Rules): void {
    const arcs: Arc[] = [];
    const conditions: Condition[] = [];
    const parts = condition instanceof Term && condition.op === Op.And ? condition.operands : [condition];
    for (const part of parts) {
      if (!(part instanceof Term)) {
        rules.isBroken ||= part !== 1;
        continue;
      }
      const arc = part.op === Op.Leq || part.op === Op.Eq ? this.arcOf(part, rules) : undefined;
      if (arc) arcs.push(arc);
      else this.readOpaque(part, rules, arcs, conditions);
      if (arc && part.op === Op.Eq) {
        arc.orders &&= arc.lag > 0;
        arcs.push(new Arc(arc.to, arc.from, -arc.lag, arc.lag < 0, rules));
      }
    }
    if (arcs.length > 0) rules.arcs = arcs;
    if (conditions.length > 0) rules.conditions = conditions;
  }

  /** Marks the rules as unread unless each term is an amount between two instants, or reads no event. */
  readLoad(amount: Numeric, load: Load, rules: Rules): void {
    const uses: Use[] = [];
    const add = (weight: number, from: Instant, to: Instant): void => {
      if (weight !== 0) uses.push(new Use(load.resource, weight, from, to, rules));
    };
    const sum = new LinearSum().add(amount, 1).result();
    const [first, last] = [this.fixed(load.span.start), this.fixed(load.span.end)];
    const offset = typeof sum === "number" ? sum : sum.payload;
    rules.isBroken = Number.isNaN(offset);
    if (!rules.isBroken) add(offset, first, last);
    if (typeof sum !== "number") {
      sum.operands.forEach((operand, index) => {
        const [term, weight] = [operand as Term, sum.weights[index]];
        const isRead =
          variablesOf(term, this.origin).length === 0
            ? this.readSteps(term, load, (value, from, to) => add(weight * value, from, to))
            : this.readPeriod(term, load, (sign, from, to) =>
                add(sign * weight, from ?? this.fixed(-FOREVER), to ?? this.fixed(FOREVER)),
              );
        rules.isUnread ||= !isRead;
      });
    }
    rules.uses = uses;
  }

  /** Keeps the terms that read one event. */
  readCost(cost: Numeric, rank: number, rules: Rules): void {
    const sum = new LinearSum().add(cost, 1).result();
    if (typeof sum === "number") return;
    rules.costs = sum.operands.flatMap((operand, index): Cost[] => {
      const events = variablesOf(operand, this.origin);
      const term = new LinearSum().add(operand as Term, sum.weights[index]).result() as Term;
      rules.isJoint ||= events.length > 1;
      return events.length === 1 ? [{ event: events[0], rank, term }] : [];
    });
  }

  /** Whether a cost is lower at some later time, as far as a few samples show. */
  mayFall({ event, term }: Cost): boolean {
    const { lower, upper } = this.events;
    let before = FOREVER;
    for (let step = 0; lower[event] + step <= upper[event]; step = Math.ceil(1.2 * step + 1)) {
      this.times[event] = lower[event] + step;
      const cost = this.tangent.measure(term);
      if (step > 0 && cost < before) return true;
      before = cost;
    }
    return false;
  }

  private arcOf(comparison: Term, rules: Rules): Arc | undefined {
    const { op, operands, weights, payload } = comparison.operands[0] as Term;
    if (op !== Op.Linear || operands.length > 2) return undefined;
    const scale = Math.abs(weights[0]);
    const ends = [this.origin, this.origin];
    for (let index = 0; index < operands.length; index++) {
      const term = operands[index] as Term;
      const end = Number(weights[index] < 0);
      if (term.op !== Op.Parameter || Math.abs(weights[index]) !== scale || ends[end] !== this.origin)
        return undefined;
      ends[end] = term.payload;
    }
    return new Arc(ends[0], ends[1], payload / scale, payload >= 0, rules);
  }

  private readOpaque(term: Term, rules: Rules, arcs: Arc[], conditions: Condition[]): void {
    const events = variablesOf(term, this.origin);
    if (events.length === 0) {
      rules.isBroken ||= this.tangent.measure(term) !== 1;
      return;
    }
    const { leaders } = this.events;
    // A linear rule says nothing until all of its times are known.
    const isLinear = term.operands.length === 1 && (term.operands[0] as Term).size === events.length + 1;
    const isWide =
      !isLinear &&
      events.length > MOST_NARROW_TASKS &&
      new Set(events.map((each) => leaders[each])).size > MOST_NARROW_TASKS;
    const options = (term.op === Op.Or ? term.operands : [0]).map((option) =>
      option instanceof Term && option.op === Op.Leq ? this.arcOf(option, rules) : undefined,
    );
    const isChoice = !isWide && options.every((option) => option !== undefined);
    conditions.push(new Condition(term, events, isWide, isChoice ? options : undefined, rules));
    const later = term.op === Op.Leq ? this.laterOf(term.operands[0] as Term, events) : undefined;
    if (later === undefined) return;
    for (const event of events) if (event !== later) arcs.push(new Arc(event, later, -FOREVER, true, rules));
  }

  /** The event that an inequality makes wait for the others: it fails when all are at one time. */
  private laterOf(excess: Term, events: readonly number[]): number | undefined {
    if (excess.op !== Op.Linear || events.length < 2) return undefined;
    const waiting = excess.operands.filter(
      (term, index) => (term as Term).op === Op.Parameter && excess.weights[index] < 0,
    );
    if (waiting.length !== 1) return undefined;
    const time = Math.max(...events.map((event) => this.events.lower[event]));
    for (const event of events) this.times[event] = time;
    return this.tangent.measure(excess) >= 0 ? (waiting[0] as Term).payload : undefined;
  }

  private fixed(lag: number): Instant {
    return { event: this.origin, lag, term: undefined };
  }

  private readSteps(
    term: Term,
    { instant, span }: Load,
    add: (value: number, from: Instant, to: Instant) => void,
  ): boolean {
    const { tangent } = this;
    tangent.move(instant.payload);
    for (let time = span.start, steps = 0; time < span.end; steps++) {
      if (steps > MOST_CAPACITY_STEPS) return false;
      this.times[instant.payload] = time;
      tangent.steady = FOREVER;
      const value = tangent.measure(term);
      const end = Math.min(span.end, time + (tangent.slope === 0 ? tangent.steady : 1));
      // Where the capacity is undefined, the range must have ended.
      if (!Number.isNaN(value)) add(value, this.fixed(time), this.fixed(end));
      time = end;
    }
    return true;
  }

  private readPeriod(
    term: Term,
    { instant }: Load,
    add: (sign: number, from?: Instant, to?: Instant) => void,
  ): boolean {
    const ends: (Instant | undefined)[] = [undefined, undefined];
    for (const test of term.op === Op.And ? term.operands : [term]) {
      if (!(test instanceof Term) || test.op !== Op.Leq) return false;
      const excess = test.operands[0] as Term;
      const slope = excess.weights[excess.operands.indexOf(instant)];
      if (Math.abs(slope) !== 1 || !excess.isWhole) return false;
      const rest = new LinearSum().add(excess, 1).add(instant, -slope).result();
      const end = Number(slope > 0);
      if (ends[end]) return false;
      ends[end] = this.instantOf(slope > 0 ? minus(1, rest) : rest);
      if (!ends[end]) return false;
    }
    const [from, to] = ends;
    if (from) add(1, from, to);
    else {
      // What is taken until an event is taken for good, and supplied again at that event.
      add(1);
      add(-1, to);
    }
    return true;
  }

  private instantOf(time: Numeric): Instant | undefined {
    if (typeof time === "number") return this.fixed(time);
    const [event, ...others] = variablesOf(time, FOREVER);
    if (others.length > 0 || !(event < this.origin)) return undefined;
    const isPlain = time.size === 2 && time.op === Op.Linear && time.weights[0] === 1;
    return { event, lag: time.payload, term: isPlain ? undefined : time };
  }
}
