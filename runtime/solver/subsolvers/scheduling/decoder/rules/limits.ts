/** The slots of resources. */
import { type Interval, type Node, Op } from "../../../../../model/index.ts";
import type { Problem } from "../../../../core/problem.ts";
import type { Bindings, Specialiser } from "../../../../evaluation/terms/specialiser.ts";
import {
  comparison,
  junction,
  LinearSum,
  minus,
  type Numeric,
  Term,
  variablesOf,
} from "../../../../evaluation/terms/term.ts";
import { NONE } from "../../../../structure/expressions/dependencies.ts";
import type { Cumulative } from "../../../../structure/tasks/clauses.ts";
import type { SampledResource, SampledTerm, Usage } from "../../../../structure/tasks/samples.ts";
import { Slot } from "./binder.ts";
import type { Events } from "./events.ts";
import type { Load, RuleReader } from "./reader.ts";

const FOREVER = Number.POSITIVE_INFINITY;
const ALWAYS: Interval = { start: -FOREVER, end: FOREVER };

const scaled = (value: Numeric, weight: number): Numeric => new LinearSum().add(value, weight).result();

export class LimitSlots {
  constructor(
    private readonly problem: Problem,
    private readonly events: Events,
    private readonly specialiser: Specialiser,
    private readonly reader: RuleReader,
  ) {}

  ofCumulative(limit: Cumulative, resource: number): Slot[] | undefined {
    const span = this.spanOf(limit);
    if (!span) return undefined;
    const instant = this.specialiser.instantAt(this.problem.graph.payload(limit.instant));
    const load = { resource, instant, span };
    const bindings: Bindings = [...limit.indices, [limit.instant, instant]];
    return [...this.unlimited(load, [span]), ...this.usageSlots(limit, load, bindings)];
  }

  ofSamples({ terms, usage }: SampledResource, resource: number): Slot[] {
    const load = { resource, instant: this.specialiser.instantAt(0), span: ALWAYS };
    const slots = terms.map((term) =>
      this.slot(term.node, [], load, (value) => this.atAnyInstant(value, term, load)),
    );
    if ("offset" in usage) return [...slots, ...this.usageSlots(usage, load, [])];
    const spans = [...usage.keys()].sort((a, b) => a - b).map((start) => ({ start, end: start + 1 }));
    const usages = spans.flatMap((span) =>
      this.usageSlots(usage.get(span.start) as Usage, { ...load, span }, []),
    );
    return [...slots, ...this.unlimited(load, spans), ...usages];
  }

  private slot(
    node: Node,
    bindings: Bindings,
    load: Load,
    amountOf: (value: Numeric) => Numeric | undefined,
  ): Slot {
    return new Slot(node, bindings, (value, rules) => {
      const amount = amountOf(value as Numeric);
      if (amount === undefined) rules.isUnread = true;
      else this.reader.readLoad(amount, load, rules);
    });
  }

  private constant(amount: number, load: Load): Slot {
    return this.slot(this.events.timeline.events[0].decision, [], load, () => amount);
  }

  private usageSlots({ offset, terms }: Usage, load: Load, bindings: Bindings): Slot[] {
    const slots = terms.map(([node, weight]) =>
      this.slot(node, bindings, load, (value) => scaled(value, weight)),
    );
    return [this.constant(offset, load), ...slots];
  }

  /** There is no limit outside some ascending spans. */
  private unlimited(load: Load, spans: readonly Interval[]): Slot[] {
    return [...spans.map(({ start }) => start), FOREVER]
      .map((end, place) => ({ start: spans[place - 1]?.end ?? -FOREVER, end }))
      .filter(({ start, end }) => start < end)
      .map((span) => this.constant(-FOREVER, { ...load, span }));
  }

  /** Puts the load's instant in the place of the one at which a term was sampled. */
  private atAnyInstant(value: Numeric, { weight, at }: SampledTerm, { instant }: Load): Numeric | undefined {
    const sum = scaled(value, weight);
    if (typeof sum === "number") return sum;
    const [period, ...others] = sum.operands as Term[];
    const tests = (period.op === Op.And ? period.operands : [period]) as Numeric[];
    const excesses = tests.flatMap((test) =>
      test instanceof Term && test.op === Op.Leq ? (test.operands as Term[]) : [],
    );
    if (others.length > 0 || excesses.length < tests.length) return undefined;
    const sampled = this.events.variables[at.event];
    const shift = minus(new LinearSum(at.lag).add(sampled ?? 0, 1).result(), instant);
    const moved = excesses.map((excess) => {
      const own = excess.operands.findIndex((term) => term !== sampled && (term as Term).op === Op.Parameter);
      return comparison(Op.Leq, new LinearSum().add(excess, 1).add(shift, excess.weights[own]).result());
    });
    return scaled(junction(Op.And, moved), sum.weights[0]);
  }

  /** A range that tasks stretch, such as one up to the makespan, is taken at its widest. One task's own is not. */
  private spanOf({ range, indices }: Cumulative): Interval | undefined {
    const { bounds, graph } = this.problem;
    const { timeline, origin, leaders } = this.events;
    const isWritten = graph.op(range) === Op.Range;
    if (timeline.eventOf[isWritten ? graph.operand(range, 0) : range] !== NONE) {
      const events = variablesOf(this.specialiser.specialise(range, indices) ?? 0, origin);
      if (new Set(events.map((event) => leaders[event])).size <= 1) return undefined;
    }
    if (!isWritten) return { start: bounds.lower[range], end: bounds.upper[range] + 1 };
    const [start, end] = graph.operands(range).map((bound) => this.specialiser.specialise(bound, indices));
    const isData = timeline.eventOf[range] === NONE && !timeline.readsModes[range];
    if (isData && typeof start === "number" && typeof end === "number") return { start, end };
    return { start: bounds.lower[graph.operand(range, 0)], end: bounds.upper[graph.operand(range, 1)] };
  }
}
