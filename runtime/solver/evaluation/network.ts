import { isNumeric, type Node, type Value } from "../../model/index.ts";
import type { Assignment, Problem } from "../core/problem.ts";
import { Agenda } from "./agenda.ts";
import { cellTableOf, Field, RECORD } from "./cell-table.ts";
import { Choices } from "./choices.ts";
import type { Collection } from "./collection.ts";
import type { RunKernel } from "./kernels.ts";
import { Layout, Update } from "./layout.ts";
import { type Cells, ProbedCollection } from "./probes.ts";
import type { RevertibleStore, Store } from "./stores.ts";

/** A sum of floats is added up afresh once its updates may have lost this share of it. */
const MOST_RELATIVE_DRIFT = 1e-11;

/**
 * Keeps some nodes' values current while the decisions change, at a cost that follows what changed.
 * Edit with `set` and through `collectionOf`; `propagate` as often as needed; then `commit` or `rollback`.
 */
export class Network implements Cells {
  /** By node. Every root, decision and given node has a cell; for others it may be 0. */
  readonly cellOf: Int32Array;
  readonly values: Float64Array;
  /** The numeric cells that changed since the last commit, each once, and what they held then. */
  readonly changedCells: Int32Array;
  readonly committedValues: Float64Array;
  changedCount = 0;
  /** The stores that changed since the last commit, edited collections among them. */
  readonly edited: RevertibleStore[];

  private readonly records: Int32Array;
  private readonly constants: Float64Array;
  /** For a waiting sum, its change. For an extremum, the best changed operand, or NaN to scan them all. */
  private readonly pending: Float64Array;
  private readonly drift: Float64Array;
  /** For a sum or an extremum, the operand that last made it undefined, or 0. While it still does, no scan is needed. */
  private readonly undefinedOperand: Int32Array;
  private readonly firstInput: Int32Array;
  private readonly inputs: Int32Array;
  private readonly inputWeights: Float64Array;
  private readonly users: Int32Array;
  private readonly userWeights: Float64Array;
  private readonly storeOf: Int32Array;
  private readonly stores: readonly Store[];
  private readonly agenda: Agenda;
  private readonly choices: Choices;
  private readonly runKernel: RunKernel;

  /** Starts at `problem.start`. The numeric nodes in `given` start at 0, and are set as decisions are. */
  constructor(
    readonly problem: Problem,
    readonly roots: readonly Node[],
    readonly given: readonly Node[] = [],
  ) {
    const layout = new Layout(problem, roots, given, (node) => this.valueOf(node));
    const size = layout.updates.length;
    this.cellOf = layout.cellOf;
    this.storeOf = layout.storeOf;
    this.stores = layout.stores;
    this.edited = layout.edited;
    this.values = new Float64Array(layout.initialValues);
    this.changedCells = new Int32Array(size);
    this.committedValues = new Float64Array(size);
    this.constants = new Float64Array(layout.constants);
    this.pending = new Float64Array(size);
    this.drift = new Float64Array(size);
    this.undefinedOperand = new Int32Array(size);
    this.firstInput = new Int32Array(layout.firstInput);
    this.inputs = new Int32Array(layout.inputs);
    this.inputWeights = new Float64Array(layout.weights);
    const table = cellTableOf(layout);
    this.records = table.records;
    this.users = table.users;
    this.userWeights = table.userWeights;
    this.agenda = new Agenda(table);
    this.choices = new Choices(layout.updates.includes(Update.Choice) ? size : 0);
    this.runKernel = layout.kernels.compile(this.values, new Int32Array(layout.slots), this.stores);
    for (let cell = 1; cell < size; cell++) {
      if (layout.updates[cell] !== Update.Never && this.agenda.add(cell)) this.pending[cell] = Number.NaN;
    }
    this.load(problem.start);
  }

  valueOf(node: Node): Value {
    return isNumeric(this.problem.graph.typeOf(node))
      ? this.values[this.cellOf[node]]
      : this.stores[this.storeOf[node]].value();
  }

  collectionOf(decision: Node): Collection {
    return this.stores[this.storeOf[decision]] as Collection;
  }

  assignment(): Assignment {
    return this.problem.decisions.map((decision) => this.valueOf(decision));
  }

  assign(decision: Node, value: Value): void {
    if (typeof value === "number") this.set(this.cellOf[decision], value);
    else this.collectionOf(decision).assign(value as ArrayLike<number>);
  }

  /** Moves to an assignment, and commits. */
  load(assignment: Assignment): void {
    this.problem.decisions.forEach((decision, index) => {
      this.assign(decision, assignment[index]);
    });
    this.propagate();
    this.commit();
  }

  set(cell: number, value: number): void {
    this.values[0] = value;
    this.takeResult(cell);
  }

  wake(cell: number): void {
    const end = this.records[RECORD * cell + Field.EndOfUsers];
    for (let edge = this.records[RECORD * cell + Field.FirstUser]; edge < end; edge++)
      this.agenda.add(this.users[edge]);
  }

  propagate(): void {
    const { agenda, records } = this;
    if (this.edited.length > 0) this.publishEdits();
    for (let cell = agenda.takeLevel(); cell !== 0; cell = agenda.release(cell) || agenda.takeLevel()) {
      const at = RECORD * cell;
      const update = records[at + Field.Update];
      if (update >= Update.Choice) {
        if (update === Update.Choice) this.updateChoice(cell);
        else this.wakeChoosers(cell);
        continue;
      }
      if (update >= Update.Number) this.runKernel(records[at + Field.Kernel], records[at + Field.FirstSlot]);
      else if (update <= Update.RoundedSum) this.updateSum(cell, update === Update.ExactSum);
      else this.updateExtremum(cell, update === Update.Maximum ? 1 : -1);
      if (update === Update.Store) this.wake(cell);
      else this.takeResult(cell);
    }
  }

  /** Keeps the changes, which must have been propagated. */
  commit(): void {
    for (let index = 0; index < this.changedCount; index++)
      this.records[RECORD * this.changedCells[index] + Field.IsChanged] = 0;
    this.finish(true);
  }

  rollback(): void {
    const { values, changedCells, committedValues, records } = this;
    this.agenda.clear();
    for (let index = 0; index < this.changedCount; index++) {
      const cell = changedCells[index];
      values[cell] = committedValues[index];
      records[RECORD * cell + Field.IsChanged] = 0;
    }
    this.finish(false);
  }

  private publishEdits(): void {
    for (const store of this.edited) if (store instanceof ProbedCollection) store.publishDepartures(this);
    for (const store of this.edited) if (store instanceof ProbedCollection) store.publish(this);
  }

  private finish(keepsChanges: boolean): void {
    this.changedCount = 0;
    this.choices.finish(keepsChanges);
    while (this.edited.length > 0) this.edited.pop()?.finish(keepsChanges);
  }

  /** Moves the result from cell 0 to its own cell, and tells the users. O(users). */
  private takeResult(cell: number): void {
    const { values, pending, agenda, users, records } = this;
    const value = values[0];
    const before = values[cell];
    if (value === before || (Number.isNaN(value) && Number.isNaN(before))) return;
    if (records[RECORD * cell + Field.IsChanged] === 0) {
      records[RECORD * cell + Field.IsChanged] = 1;
      this.changedCells[this.changedCount] = cell;
      this.committedValues[this.changedCount++] = before;
    }
    values[cell] = value;
    const end = records[RECORD * cell + Field.EndOfUsers];
    for (let edge = records[RECORD * cell + Field.FirstUser]; edge < end; edge++) {
      const user = users[edge];
      const isFirst = agenda.add(user);
      const update = records[RECORD * user + Field.Update];
      if (update >= Update.Number) continue;
      const weight = this.userWeights[edge];
      if (update <= Update.RoundedSum) {
        pending[user] = (isFirst ? 0 : pending[user]) + weight * (value - before);
        if (update === Update.RoundedSum && !Number.isNaN(value - before))
          this.drift[user] += Math.abs(weight * before) + Math.abs(weight * value);
      } else {
        const best = isFirst ? weight * values[user] : pending[user];
        const heldTheBest = weight * before >= best && weight * value < best;
        pending[user] = heldTheBest ? Number.NaN : Math.max(best, weight * value);
      }
    }
  }

  /** The users of a choice also read its index, which has woken them. */
  private updateChoice(cell: number): void {
    const edge = this.firstInput[cell];
    const index = this.values[this.inputs[edge]];
    const member = this.constants[cell] + index;
    this.choices.choose(cell, index >= 0 && member < this.inputs[edge + 1] ? member | 0 : 0);
  }

  private wakeChoosers(member: number): void {
    const { next } = this.choices;
    for (let choice = next[member]; choice !== member; choice = next[choice]) this.wake(choice);
  }

  private updateSum(cell: number, isExact: boolean): void {
    const { values, drift } = this;
    let total = values[cell] + this.pending[cell];
    let isTrusted = Number.isFinite(total);
    if (!isExact) {
      if (isTrusted) drift[cell] += Math.abs(total);
      isTrusted &&= drift[cell] * Number.EPSILON <= MOST_RELATIVE_DRIFT * Math.abs(total);
    }
    if (!isTrusted && this.staysUndefined(cell)) total = Number.NaN;
    else if (!isTrusted) {
      total = this.constants[cell];
      const end = this.firstInput[cell + 1];
      for (let edge = this.firstInput[cell]; edge < end; edge++)
        total += this.inputWeights[edge] * values[this.inputs[edge]];
      if (Number.isNaN(total)) this.findUndefinedOperand(cell);
      else drift[cell] = 0;
    }
    values[0] = total;
  }

  private updateExtremum(cell: number, sign: number): void {
    const { values, inputs } = this;
    let best = this.pending[cell];
    if (Number.isNaN(best) && !this.staysUndefined(cell)) {
      const limit = this.constants[cell];
      const end = this.firstInput[cell + 1];
      best = Number.NEGATIVE_INFINITY;
      for (let edge = this.firstInput[cell]; edge < end && best !== limit; edge++) {
        const value = sign * values[inputs[edge]];
        if (value > best || Number.isNaN(value)) best = value;
      }
      if (Number.isNaN(best)) this.findUndefinedOperand(cell);
    }
    values[0] = sign * best;
  }

  private staysUndefined(cell: number): boolean {
    const operand = this.undefinedOperand[cell];
    return operand !== 0 && Number.isNaN(this.values[operand]);
  }

  private findUndefinedOperand(cell: number): void {
    const { values, inputs } = this;
    const end = this.firstInput[cell + 1];
    let edge = this.firstInput[cell];
    while (edge < end && !Number.isNaN(values[inputs[edge]])) edge++;
    this.undefinedOperand[cell] = edge < end ? inputs[edge] : 0;
  }
}
