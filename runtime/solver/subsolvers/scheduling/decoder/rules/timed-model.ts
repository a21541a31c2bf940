/** A problem as rules on its events, and a network for the rest: the modes' own constraints, and the objectives. */
import { type Interval, type Node, Op } from "../../../../../model/index.ts";
import { linearForm } from "../../../../core/linear-form.ts";
import type { Assignment, Problem } from "../../../../core/problem.ts";
import type { Network } from "../../../../evaluation/index.ts";
import { type Bindings, modeInputs, Specialiser } from "../../../../evaluation/terms/specialiser.ts";
import { LinearSum, type Numeric, Term, variablesOf } from "../../../../evaluation/terms/term.ts";
import { Residual } from "../../../../search/residual.ts";
import { NONE } from "../../../../structure/expressions/dependencies.ts";
import { familiesOf } from "../../../../structure/families.ts";
import { type Clause, type Cumulative, clausesOf } from "../../../../structure/tasks/clauses.ts";
import { Binder, type Reading, Slot, WindowSlots } from "./binder.ts";
import type { Events } from "./events.ts";
import { type Load, RuleReader } from "./reader.ts";
import { Arc, RuleIndex, Rules } from "./rules.ts";

export class TimedModel {
  /** Its totals are the violation of the modes, each objective, and the violation of the unread constraints. */
  readonly residual: Residual;
  readonly network: Network;
  readonly specialiser: Specialiser;
  readonly index: RuleIndex;
  readonly binder: Binder;
  readonly clauses: Clause[] = [];
  /** The violations of the constraints that read no time. */
  readonly modeViolations: Node[] = [];
  /** Those that read times and that the decoder does not see. */
  readonly unreadViolations: Node[] = [];
  resourceCount = 0;
  private readonly reader: RuleReader;
  private readonly timed: Node[] = [];

  /** `watched` nodes get a cell in the network. */
  constructor(
    readonly problem: Problem,
    readonly events: Events,
    watched: readonly Node[],
    unread: ReadonlySet<Node>,
  ) {
    const { graph, constraints, violations, objectives } = problem;
    const { timeline } = events;
    const families = familiesOf(problem);
    violations.forEach((violation, place) => {
      const constraint = constraints[place];
      if (families.some((family) => family.constraints.has(constraint))) return;
      if (timeline.eventOf[constraint ?? violation] === NONE) this.modeViolations.push(violation);
      else if (constraint === undefined || unread.has(constraint)) this.unreadViolations.push(violation);
      else this.timed.push(constraint);
    });
    const last = objectives.length + 1;
    const inputs = modeInputs(graph, timeline, [
      ...this.timed,
      ...objectives.filter((node) => timeline.eventOf[node] !== NONE),
    ]);
    const terms = [
      ...this.modeViolations.map((node) => ({ node, weight: 1, total: 0 })),
      ...objectives.map((node, rank) => ({ node, weight: 1, total: rank + 1 })),
      ...this.unreadViolations.map((node) => ({ node, weight: 1, total: last })),
      ...[...inputs, ...watched].map((node) => ({ node, weight: 0, total: last + 1 })),
    ];
    this.residual = new Residual(problem, terms, last + 2);
    this.network = this.residual.network;
    this.specialiser = new Specialiser(problem, timeline, this.network, events.bindings(), events.origin + 1);
    this.index = new RuleIndex(events.origin);
    this.binder = new Binder(this.network, this.specialiser, this.index);
    this.reader = new RuleReader(events);
  }

  /** Puts the rules in force for the network's modes. Returns the constraints that have no form as rules. */
  bind(): Node[] {
    const { problem, events, binder } = this;
    this.bindLengths();
    const reading: Reading = (condition, rules) => this.reader.readCondition(condition, rules);
    const isRead = (clause: Clause): boolean => {
      this.clauses.push(clause);
      if (this.bindLimits(clause)) return true;
      const slot = new Slot(clause.condition, clause.indices, reading);
      return binder.add(clause.window ? new WindowSlots(slot, clause.window) : slot);
    };
    const unread = this.timed.filter(
      (constraint) => !clausesOf(problem, events.timeline, constraint).every(isRead),
    );
    this.bindCosts();
    return unread;
  }

  assignment(times: Float64Array): Assignment {
    const { events, network } = this;
    return this.problem.decisions.map((decision) => {
      const event = events.timeline.eventOf[decision];
      return event === NONE ? network.valueOf(decision) : events.valueOf(event, times);
    });
  }

  private bindLengths(): void {
    const rules = new Rules([], [], false);
    rules.arcs = this.events.timeline.events.flatMap(({ decision, base }, event) => {
      const [least, most] = this.problem.graph.boundsOf(decision);
      return base === NONE
        ? []
        : [new Arc(base, event, least, true, rules), new Arc(event, base, -most, false, rules)];
    });
    this.index.add(rules);
  }

  /** Returns false, and binds nothing, unless every limit of the clause reads as a resource. */
  private bindLimits({ limits }: Clause): boolean {
    const slots: Slot[] = [];
    for (const [place, limit] of (limits ?? []).entries()) {
      const span = this.spanOf(limit, limit.indices);
      if (!span) return false;
      const instant = this.specialiser.instantOf(limit.instant);
      const load: Load = { resource: this.resourceCount + place, instant, span };
      const bindings: Bindings = [...limit.indices, [limit.instant, instant]];
      const slotOf = (node: Node, amountOf: (value: Numeric) => Numeric): Slot =>
        new Slot(node, bindings, (value, rules) =>
          this.reader.readLoad(amountOf(value as Numeric), load, rules),
        );
      slots.push(slotOf(limit.instant, () => limit.offset));
      for (const [node, weight] of limit.terms)
        slots.push(slotOf(node, (value) => new LinearSum().add(value, weight).result()));
    }
    if (!limits || slots.some((slot) => this.binder.rulesOf(slot).isUnread)) return false;
    for (const slot of slots) this.binder.add(slot);
    this.resourceCount += limits.length;
    return true;
  }

  /** A range that many tasks stretch, such as one up to the makespan, is taken at its widest. */
  private spanOf({ range }: Cumulative, indices: Bindings): Interval | undefined {
    const { bounds, graph } = this.problem;
    const { timeline, origin, leaders } = this.events;
    if (timeline.eventOf[range] !== NONE) {
      const term = this.specialiser.specialise(range, indices);
      const tasks = new Set(
        term instanceof Term ? variablesOf(term, origin).map((event) => leaders[event]) : [],
      );
      const isOneTask = graph.op(range) !== Op.Range || timeline.eventOf[graph.operand(range, 0)] !== NONE;
      if (tasks.size === 1 && isOneTask) return undefined;
    }
    if (graph.op(range) !== Op.Range) return { start: bounds.lower[range], end: bounds.upper[range] + 1 };
    return { start: bounds.lower[graph.operand(range, 0)], end: bounds.upper[graph.operand(range, 1)] };
  }

  private bindCosts(): void {
    const { graph, objectives } = this.problem;
    objectives.forEach((objective, rank) => {
      for (const [node, weight] of linearForm(graph, [[objective, 1]]).terms) {
        if (this.events.timeline.eventOf[node] === NONE) continue;
        const slot = new Slot(node, [], (cost, rules) =>
          this.reader.readCost(new LinearSum().add(cost as Numeric, weight).result(), rank, rules),
        );
        const { costs, isUnread } = this.binder.rulesOf(slot);
        if (!isUnread && costs.some((cost) => this.reader.mayFall(cost))) this.binder.add(slot);
      }
    });
  }
}
