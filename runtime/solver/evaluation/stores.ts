import { type Table, tableRows, type Value } from "../../model/index.ts";
import { PositionIndex } from "./item-set.ts";

/** Where the network keeps a value that is not a number. */
export interface Store {
  /** The value as the reference evaluator has it, for operators without compiled code. */
  value(): Value;
}

/** A store that changes. It joins `edited` at its first change after a commit. */
export abstract class RevertibleStore implements Store {
  private isEdited = false;

  constructor(private readonly edited: RevertibleStore[]) {}

  abstract value(): Value;
  protected abstract settle(keepsChanges: boolean): void;

  finish(keepsChanges: boolean): void {
    this.settle(keepsChanges);
    this.isEdited = false;
  }

  /** Returns true at the first change since the last commit or rollback. */
  protected touch(): boolean {
    if (this.isEdited) return false;
    this.isEdited = true;
    this.edited.push(this);
    return true;
  }
}

/** Holds any value. */
export class Box extends RevertibleStore {
  private current: Value = Number.NaN;
  private committed: Value = Number.NaN;

  value(): Value {
    return this.current;
  }

  put(value: Value): void {
    if (this.touch()) this.committed = this.current;
    this.current = value;
  }

  protected settle(keepsChanges: boolean): void {
    if (!keepsChanges) this.current = this.committed;
  }
}

/** An array of numbers whose length varies. Two buffers take turns, so that a move allocates nothing. */
export class Vector extends RevertibleStore {
  data: Float64Array = new Float64Array(0);
  /** NaN while the array is undefined. */
  count = Number.NaN;
  private spare: Float64Array = new Float64Array(0);
  private committedCount = Number.NaN;

  value(): Value {
    return Number.isNaN(this.count) ? Number.NaN : this.data.slice(0, this.count);
  }

  /** Returns the buffer to fill. */
  resize(count: number): Float64Array {
    if (this.touch()) {
      this.committedCount = this.count;
      this.swapBuffers();
    }
    if (count > this.data.length) this.data = new Float64Array(2 * count);
    this.count = count;
    return this.data;
  }

  protected settle(keepsChanges: boolean): void {
    if (keepsChanges) return;
    this.count = this.committedCount;
    this.swapBuffers();
  }

  private swapBuffers(): void {
    const { data } = this;
    this.data = this.spare;
    this.spare = data;
  }
}

export class TableStore implements Store {
  readonly data: Float64Array;
  readonly count: number;
  private whole: Value | undefined;
  private index: PositionIndex | undefined;
  private parts: TableStore[] | undefined;

  constructor(private readonly table: Table) {
    this.data = table.values;
    this.count = table.shape[0];
  }

  get rows(): readonly TableStore[] {
    this.parts ??= this.split();
    return this.parts;
  }

  value(): Value {
    this.whole ??= tableRows(this.table);
    return this.whole;
  }

  row(index: number): TableStore | typeof UNDEFINED_ROW {
    return index >= 0 && index < this.count ? this.rows[index | 0] : UNDEFINED_ROW;
  }

  positionOf(item: number): number {
    this.index ??= new PositionIndex(this.data);
    return this.index.positionOf(item);
  }

  hasHoles(): boolean {
    this.index ??= new PositionIndex(this.data);
    return this.index.hasHoles;
  }

  private split(): TableStore[] {
    const shape = this.table.shape.slice(1);
    const stride = this.data.length / this.count;
    return Array.from(
      { length: this.count },
      (_, row) => new TableStore({ shape, values: this.data.subarray(row * stride, (row + 1) * stride) }),
    );
  }
}

/** A node's operands, read in place: an array's elements, or those of a very wide operation. */
export class Operands implements Store {
  /** For an array of collections or of uneven rows. */
  rows: readonly Store[] = [];

  constructor(
    readonly value: () => Value,
    readonly count: number,
    /** The cells of a rectangular array of numbers, in row-major order. */
    readonly cells: Int32Array = new Int32Array(0),
  ) {}
}

/** What an index out of range chooses. It passes for any store that code reads in place. */
export const UNDEFINED_ROW = {
  count: Number.NaN,
  domainSize: 0,
  items: new Int32Array(0),
  cells: new Int32Array(0),
  data: new Float64Array(0),
  value: (): Value => Number.NaN,
  hasHoles: (): boolean => true,
  row(): Store {
    return this;
  },
};
