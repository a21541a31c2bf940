import { Op } from "./core/op.ts";
import { describeType, isIntegral, isNumeric, Kind, ModelError } from "./core/types.ts";
import {
  elementsOf,
  type Interval,
  isInterval,
  isUndefined,
  isVoid,
  type Value,
  VOID,
} from "./core/value.ts";
import { Evaluator, initialValue } from "./evaluator.ts";
import type { Node } from "./graph.ts";
import type { Model } from "./model.ts";
import { isSatisfied } from "./satisfaction.ts";

export type Status = "INCONSISTENT" | "INFEASIBLE" | "FEASIBLE" | "OPTIMAL";

/** Values for a model's decisions, and all that follows from them by the reference evaluator. */
export class Solution {
  /** What the solver proved about these values; any assignment withdraws it. */
  proof: "INCONSISTENT" | "OPTIMAL" | undefined;
  /** Proved bounds by objective, set by the solver. */
  bounds: number[] = [];
  /** Whether any decision was ever given a value, so that a search has something to start from. */
  isAssigned = false;
  /** A limit left no time to evaluate these values. They count as no solution until one of them is assigned. */
  isUnchecked = false;
  /** Kept, since a fold that holds only within the tolerance is gone through anew at each test. */
  private knownFeasible: boolean | undefined;
  private readonly settled: Evaluator;
  /** Collections that `addItem` grew since the last read. */
  private readonly growing = new Map<Node, Set<number>>();

  constructor(readonly model: Model) {
    this.settled = new Evaluator(model.graph);
  }

  get evaluator(): Evaluator {
    for (const [decision, items] of this.growing)
      this.settled.assign(decision, this.collectionOf(decision, items));
    if (this.growing.size > 0) this.growing.clear();
    return this.settled;
  }

  valueOf(node: Node): Value {
    if (this.model.graph.scopes[node] !== 0) {
      throw new ModelError("This expression depends on a lambda's parameter, so it has no value of its own.");
    }
    const value = this.evaluator.valueOf(node);
    return value === 0 ? 0 : value;
  }

  /** Throws `ModelError` for anything but a decision and a value in its domain. */
  assign(decision: Node, value: Value): void {
    this.checkDecision(decision);
    this.evaluator.assign(decision, this.admit(decision, value));
    this.noteAssignment();
  }

  /** Appends to a list or set decision. A run of these takes constant time each, where `assign` checks all items. */
  addItem(decision: Node, item: number): void {
    this.checkDecision(decision);
    const items = this.growing.get(decision) ?? new Set(this.settled.valueOf(decision) as number[]);
    addChecked(items, item, this.model.graph.domainSizeOf(decision));
    this.growing.set(decision, items);
    this.noteAssignment();
  }

  clear(): void {
    for (const decision of this.model.decisions)
      this.assign(decision, initialValue(this.model.graph, decision));
  }

  /** Drops what was proved, for a model that is about to change. */
  forgetProofs(): void {
    this.proof = undefined;
    this.bounds = [];
    this.isUnchecked = false;
    this.knownFeasible = undefined;
  }

  /** Returns a function that brings back the present values, with all that was computed from them. */
  save(): () => void {
    const { evaluator, isAssigned, isUnchecked, knownFeasible } = this;
    const snapshot = evaluator.snapshot();
    return () => {
      this.evaluator.restore(snapshot);
      Object.assign(this, { isAssigned, isUnchecked, knownFeasible });
    };
  }

  /** True for a constraint that does not hold, and for any undefined expression. */
  isViolated(node: Node): boolean {
    if (this.model.constraints.has(node)) return !isSatisfied(this.evaluator, node);
    return isUndefined(this.valueOf(node));
  }

  isFeasible(): boolean {
    if (this.isUnchecked) return false;
    this.knownFeasible ??= this.meetsRequirements();
    return this.knownFeasible;
  }

  get status(): Status {
    return this.proof ?? (this.isFeasible() ? "FEASIBLE" : "INFEASIBLE");
  }

  objectiveValues(): number[] {
    return this.model.objectives.map(({ node }) =>
      this.isUnchecked ? Number.NaN : (this.valueOf(node) as number),
    );
  }

  /** Infinite when nothing is known. */
  boundOf(objective: number): number {
    const { maximize } = this.model.objectives[objective];
    return this.bounds[objective] ?? (maximize ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY);
  }

  /** The distance to the bound over the larger of the two; infinite without a feasible solution or a bound. */
  gapOf(objective: number): number {
    return this.isFeasible()
      ? relativeGap(this.objectiveValues()[objective], this.boundOf(objective))
      : Number.POSITIVE_INFINITY;
  }

  private meetsRequirements(): boolean {
    for (const constraint of this.model.constraints.keys()) {
      if (!isSatisfied(this.evaluator, constraint)) return false;
    }
    return !this.objectiveValues().some(isUndefined);
  }

  private noteAssignment(): void {
    this.proof = undefined;
    this.isAssigned = true;
    this.isUnchecked = false;
    this.knownFeasible = undefined;
  }

  private checkDecision(node: Node): void {
    if (!this.model.graph.isDecision(node)) throw new ModelError("Only a decision can be given a value.");
  }

  private collectionOf(decision: Node, items: Set<number>): number[] {
    return this.model.graph.typeOf(decision) === Kind.Set ? [...items].sort((a, b) => a - b) : [...items];
  }

  private admit(decision: Node, value: Value): Value {
    const { graph } = this.model;
    const type = graph.typeOf(decision);
    const isRightKind = isNumeric(type)
      ? typeof value === "number" && (!isIntegral(type) || Number.isInteger(value))
      : typeof value === "object" && isInterval(value) === (type === Kind.Interval);
    if (!isRightKind)
      throw new ModelError(`This decision holds ${describeType(type)}, and cannot take that value.`);
    if (type === Kind.List || type === Kind.Set) {
      const items = new Set<number>();
      for (const item of elementsOf(value)) addChecked(items, item, graph.domainSizeOf(decision));
      return this.collectionOf(decision, items);
    }
    const [lower, upper] = graph.boundsOf(decision);
    if (type === Kind.Interval && isVoid(value as Interval)) {
      if (graph.op(decision) === Op.OptionalIntervalDecision) return VOID;
      throw new ModelError("Only an optional interval can be void.");
    }
    for (const point of isInterval(value) ? [value.start, value.end] : [value as number]) {
      if (!(point >= lower && point <= upper)) {
        throw new ModelError(`${point} is outside this decision's bounds, ${lower} to ${upper}.`);
      }
    }
    return value;
  }
}

export function relativeGap(value: number, bound: number): number {
  if (value === bound) return 0;
  if (!Number.isFinite(bound) || !Number.isFinite(value)) return Number.POSITIVE_INFINITY;
  return Math.abs(value - bound) / Math.max(Math.abs(value), Math.abs(bound));
}

function addChecked(items: Set<number>, item: Value, domainSize: number): void {
  if (typeof item !== "number" || !Number.isInteger(item) || item < 0 || item >= domainSize) {
    throw new ModelError(`This collection holds ints from 0 to ${domainSize - 1}, not ${item}.`);
  }
  if (items.has(item)) throw new ModelError(`This collection already holds ${item}.`);
  items.add(item);
}
