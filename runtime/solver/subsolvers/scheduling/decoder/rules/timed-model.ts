/** A problem as rules on its events, and a network for the rest: the modes' own constraints, and the objectives. */
import type { Node } from "../../../../../model/index.ts";
import { linearForm } from "../../../../core/linear-form.ts";
import type { Assignment, Problem } from "../../../../core/problem.ts";
import type { Network } from "../../../../evaluation/index.ts";
import { modeInputs, Specialiser } from "../../../../evaluation/terms/specialiser.ts";
import { LinearSum, type Numeric } from "../../../../evaluation/terms/term.ts";
import { Residual } from "../../../../search/residual.ts";
import { NONE } from "../../../../structure/expressions/dependencies.ts";
import { familiesOf } from "../../../../structure/families.ts";
import { type Clause, clausesOf } from "../../../../structure/tasks/clauses.ts";
import { sampledResources } from "../../../../structure/tasks/samples.ts";
import { Binder, type Reading, Slot } from "./binder.ts";
import type { Events } from "./events.ts";
import { LimitSlots } from "./limits.ts";
import { RuleReader } from "./reader.ts";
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
  /** The constraints that a guessed resource stands for. A solution must be checked against them. */
  readonly guessed = new Set<Node>();
  resourceCount = 0;
  /** The first objective is a sum of costs of single events, and some of those fall with time. */
  hasSeparableEarliness = false;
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
  bind(mayGuess: boolean): Node[] {
    const { problem, events, binder, guessed } = this;
    const limits = new LimitSlots(problem, events, this.specialiser, this.reader);
    for (const resource of mayGuess ? sampledResources(problem.graph, events.timeline, this.timed) : []) {
      if (!this.bindResources([limits.ofSamples(resource, this.resourceCount)])) continue;
      for (const constraint of resource.constraints) guessed.add(constraint);
    }
    this.bindLengths();
    const reading: Reading = (condition, rules) => this.reader.readCondition(condition, rules);
    const isRead = (clause: Clause): boolean => {
      this.clauses.push(clause);
      const resources = clause.limits?.map((limit, place) =>
        limits.ofCumulative(limit, this.resourceCount + place),
      );
      if (resources && this.bindResources(resources)) return true;
      const slot = new Slot(clause.condition, clause.indices, reading);
      return clause.window ? binder.addWindow(slot, clause.window) : binder.add(slot);
    };
    const unread = this.timed.filter(
      (constraint) =>
        !guessed.has(constraint) && !clausesOf(problem, events.timeline, constraint).every(isRead),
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
    const rules = new Rules([], [], [], false);
    rules.arcs = this.events.timeline.events.flatMap(({ decision, base, isLength }, event) => {
      const [least, most] = this.problem.graph.boundsOf(decision);
      return !isLength
        ? []
        : [new Arc(base, event, least, true, rules), new Arc(event, base, -most, false, rules)];
    });
    this.index.add(rules);
  }

  /** Returns false, and binds nothing, unless every slot of some resources has a form as rules. */
  private bindResources(resources: readonly (Slot[] | undefined)[]): boolean {
    const { binder } = this;
    if (!resources.every((slots) => slots?.every((slot) => !binder.rulesOf(slot).isUnread))) return false;
    for (const slots of resources) for (const slot of slots ?? []) binder.add(slot);
    this.resourceCount += resources.length;
    return true;
  }

  /** Costs matter to the decoder only if some fall with time. */
  private bindCosts(): void {
    const { binder, reader } = this;
    const { graph, objectives } = this.problem;
    objectives.forEach((objective, rank) => {
      const slots = [...linearForm(graph, [[objective, 1]]).terms]
        .filter(([node]) => this.events.timeline.eventOf[node] !== NONE)
        .map(
          ([node, weight]) =>
            new Slot(node, [], (cost, rules) =>
              reader.readCost(new LinearSum().add(cost as Numeric, weight).result(), rank, rules),
            ),
        );
      const readings = slots.map((slot) => binder.rulesOf(slot));
      if (!readings.some(({ costs }) => costs.some((cost) => reader.mayFall(cost)))) return;
      for (const [place, slot] of slots.entries()) if (readings[place].costs.length > 0) binder.add(slot);
      if (rank === 0)
        this.hasSeparableEarliness = readings.every(({ isUnread, isJoint }) => !isUnread && !isJoint);
    });
  }
}
