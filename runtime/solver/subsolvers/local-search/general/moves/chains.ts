import type { Cardinalities } from "./cardinalities.ts";
import type { Move, MoveContext } from "./move.ts";

const MOST_FLIPS = 10;
const MOST_SCANNED = 128;

/** Flips a boolean, then others until every cardinality constraint is as well satisfied as before. */
export class Chains {
  /** By row, the change in its count of ones. */
  private readonly shifts: Int32Array;
  private readonly touched: Int32Array;
  private touchedCount = 0;
  private readonly isTouched: Uint8Array;
  private readonly flipped = new Int32Array(MOST_FLIPS);
  private flipCount = 0;

  constructor(
    private readonly context: MoveContext,
    private readonly table: Cardinalities,
  ) {
    this.shifts = new Int32Array(table.rowCount);
    this.touched = new Int32Array(table.rowCount);
    this.isTouched = new Uint8Array(table.rowCount);
  }

  moves(): Move[] {
    const { random } = this.context;
    const propose = (): boolean => {
      const first = this.pick(random.below(this.table.rowCount), random.chance(0.7) ? 1 : -1, false);
      return first >= 0 && this.flip(first);
    };
    return [{ name: "chain", propose }];
  }

  /** Whether any cardinality counts a cell. */
  counts(cell: number): boolean {
    return this.table.firstEntry[cell] < this.table.firstEntry[cell + 1];
  }

  flip(first: number): true {
    for (let cell = first; cell >= 0; cell = this.flipCount < MOST_FLIPS ? this.nextFlip() : -1)
      this.flipOne(cell);
    while (this.touchedCount > 0) {
      const row = this.touched[--this.touchedCount];
      this.shifts[row] = 0;
      this.isTouched[row] = 0;
    }
    this.flipCount = 0;
    return true;
  }

  private flipOne(cell: number): void {
    const { network } = this.context;
    const { firstEntry, rows } = this.table;
    const value = 1 - network.values[cell];
    network.set(cell, value);
    this.flipped[this.flipCount++] = cell;
    for (let entry = firstEntry[cell]; entry < firstEntry[cell + 1]; entry++) {
      const row = rows[entry];
      this.shifts[row] += 2 * value - 1;
      if (this.isTouched[row] === 0) this.touched[this.touchedCount++] = row;
      this.isTouched[row] = 1;
    }
  }

  /** Surpluses go first, so that the gaps they leave can be closed together. -1 when all is mended. */
  private nextFlip(): number {
    const { table } = this;
    let row = -1;
    let need = 0;
    let isNeedShared = false;
    for (let place = 0; place < this.touchedCount; place++) {
      const candidate = this.touched[place];
      const its = this.needOf(candidate);
      if (its === 0 || (need < 0 && its > 0)) continue;
      isNeedShared = its === need;
      if (isNeedShared && table.sizeOf(candidate) >= table.sizeOf(row)) continue;
      row = candidate;
      need = its;
    }
    this.context.work += this.touchedCount / 2;
    return need === 0 ? -1 : this.pick(row, need, isNeedShared);
  }

  /** 1 if the chain left the row short of ones, -1 if it left too many. */
  private needOf(row: number): number {
    const { table, shifts } = this;
    const count = table.ones[row] + shifts[row];
    if (shifts[row] > 0) return count > table.most[row] ? -1 : 0;
    return shifts[row] < 0 && count < table.least[row] ? 1 : 0;
  }

  /** A member that can meet the need, at best that of another row too; or -1. */
  private pick(row: number, need: number, isNeedShared: boolean): number {
    const { ones, members, firstMember } = this.table;
    const first = firstMember[row] + (need > 0 ? ones[row] : 0);
    const count = need > 0 ? firstMember[row + 1] - first : ones[row];
    const offset = this.context.random.below(count);
    let choice = -1;
    for (let step = 0; step < count && step < MOST_SCANNED; step++) {
      const cell = members[first + ((offset + step) % count)];
      this.context.work += 0.5;
      if (this.wasFlipped(cell)) continue;
      if (!isNeedShared || this.servesOtherRow(cell, row, need)) return cell;
      if (choice < 0) choice = cell;
    }
    return choice;
  }

  private wasFlipped(cell: number): boolean {
    for (let place = 0; place < this.flipCount; place++) if (this.flipped[place] === cell) return true;
    return false;
  }

  private servesOtherRow(cell: number, row: number, need: number): boolean {
    const { firstEntry, rows } = this.table;
    for (let entry = firstEntry[cell]; entry < firstEntry[cell + 1]; entry++) {
      if (rows[entry] !== row && this.needOf(rows[entry]) === need) return true;
    }
    return false;
  }
}
