/** What the constraints ask of the times, once the modes are known. */
import type { Node, Value } from "../../../../../model/index.ts";
import type { Term } from "../../../../evaluation/terms/term.ts";

/** `time[to] >= time[from] + lag`. Either end may be the origin, whose time is 0. */
export class Arc {
  constructor(
    readonly from: number,
    readonly to: number,
    readonly lag: number,
    /** `to` waits until `from` is placed. */
    public orders: boolean,
    readonly source: Rules,
  ) {}
}

/** Any other condition on some events. */
export class Condition {
  /** The placement during which it was found that waiting does not help. */
  givenUpAt = -1;

  constructor(
    readonly term: Term,
    readonly events: readonly number[],
    /** It reads so many tasks that each must heed it, and not only the last to be placed. */
    readonly isWide: boolean,
    /** Where it is a choice among arcs. */
    readonly options: readonly Arc[] | undefined,
    readonly source: Rules,
  ) {}
}

/** The time of an event plus a lag, or else a term of that event. */
export interface Instant {
  readonly event: number;
  readonly lag: number;
  readonly term: Term | undefined;
}

/** An amount of a resource that is taken from one instant until another. A negative one is supplied. */
export class Use {
  givenUpAt = -1;

  constructor(
    readonly resource: number,
    readonly amount: number,
    readonly from: Instant,
    readonly to: Instant,
    readonly source: Rules,
  ) {}
}

/** A part of an objective that reads one event. */
export interface Cost {
  readonly event: number;
  readonly rank: number;
  readonly term: Term;
}

const NOTHING: readonly never[] = [];

/** What one clause asks, as long as the modes that it read keep their values. */
export class Rules {
  arcs: readonly Arc[] = NOTHING;
  conditions: readonly Condition[] = NOTHING;
  uses: readonly Use[] = NOTHING;
  costs: readonly Cost[] = NOTHING;
  /** No times can satisfy the clause. */
  isBroken = false;
  /** The clause has no form as rules. */
  isUnread = false;
  /** Some cost reads several events, and is left out. */
  isJoint = false;

  constructor(
    readonly reads: readonly Node[],
    /** The cells of the reads, or `NONE` for a collection. */
    readonly cells: readonly number[],
    readonly values: readonly Value[],
    /** It follows from the order of a list. */
    readonly isListed: boolean,
  ) {}
}

const lists = <Entry>(length: number): Entry[][] => Array.from({ length }, () => []);

export function drop<Entry>(entries: Entry[], entry: Entry): void {
  entries[entries.lastIndexOf(entry)] = entries[entries.length - 1];
  entries.pop();
}

function keep<Entry>(entries: Entry[], entry: Entry): void {
  entries.push(entry);
}

/** The rules in force, by event. The origin comes after the events. */
export class RuleIndex {
  readonly arcsIn: Arc[][];
  readonly arcsOut: Arc[][];
  readonly conditions: Condition[][];
  readonly uses: Use[][];
  readonly costs: Cost[][];
  brokenCount = 0;
  /** How many uses supply a resource at some event. */
  supplyCount = 0;
  /** Changes with the uses that no event moves, which make up the capacities. */
  capacityVersion = 0;
  /** By event: the time that its costs prefer, or NaN if that has to be found again. */
  readonly preferred: Float64Array;
  /** The events whose rules changed since this was emptied. */
  readonly touched: number[] = [];

  constructor(readonly origin: number) {
    this.arcsIn = lists(origin + 1);
    this.arcsOut = lists(origin + 1);
    this.conditions = lists(origin + 1);
    this.uses = lists(origin + 1);
    this.costs = lists(origin + 1);
    this.preferred = new Float64Array(origin).fill(Number.NaN);
  }

  add(rules: Rules): void {
    this.brokenCount += Number(rules.isBroken);
    this.edit(rules, keep);
  }

  remove(rules: Rules): void {
    this.brokenCount -= Number(rules.isBroken);
    this.edit(rules, drop);
  }

  private edit(rules: Rules, change: typeof keep): void {
    const { origin, touched } = this;
    for (const arc of rules.arcs) {
      if (arc.to !== origin) change(this.arcsIn[arc.to], arc);
      if (arc.from !== origin) change(this.arcsOut[arc.from], arc);
      touched.push(arc.to === origin ? arc.from : arc.to);
      if (!arc.orders && arc.from !== origin) touched.push(arc.from);
    }
    for (const condition of rules.conditions) {
      for (const event of condition.events) {
        change(this.conditions[event], condition);
        touched.push(event);
      }
    }
    for (const use of rules.uses) {
      const { from, to } = use;
      change(this.uses[from.event === origin ? to.event : from.event], use);
      if (from.event !== to.event && from.event !== origin && to.event !== origin)
        change(this.uses[to.event], use);
      if (from.event === origin && to.event === origin) this.capacityVersion++;
      else if (use.amount < 0) this.supplyCount += change === keep ? 1 : -1;
      touched.push(from.event === origin ? to.event : from.event);
    }
    for (const cost of rules.costs) {
      change(this.costs[cost.event], cost);
      this.preferred[cost.event] = Number.NaN;
      touched.push(cost.event);
    }
  }
}
