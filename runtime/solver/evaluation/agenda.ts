import { type CellTable, Field, RECORD } from "./cell-table.ts";

/** A waiting cell links to the next one of its level, or to 0 at the end. */
const IDLE = -1;

/** The cells that await an update, lowest level first. Adding and taking cost O(1). */
export class Agenda {
  private readonly records: Int32Array;
  private readonly firstOfLevel: Int32Array;
  /** A bit for each level that has cells, so that deep graphs are not scanned level by level. */
  private readonly busyLevels: Int32Array;
  private lowestWord = 0;
  private busyCount = 0;

  constructor({ records, levelCount }: CellTable) {
    this.records = records;
    for (let at = Field.Next; at < records.length; at += RECORD) records[at] = IDLE;
    this.firstOfLevel = new Int32Array(levelCount);
    this.busyLevels = new Int32Array((levelCount >> 5) + 1);
  }

  /** Returns false if the cell was already waiting. */
  add(cell: number): boolean {
    const { records } = this;
    if (records[RECORD * cell + Field.Next] !== IDLE) return false;
    const level = records[RECORD * cell + Field.Level];
    const first = this.firstOfLevel[level];
    records[RECORD * cell + Field.Next] = first;
    this.firstOfLevel[level] = cell;
    if (first === 0) {
      const word = level >> 5;
      this.busyLevels[word] |= 1 << (level & 31);
      if (this.busyCount++ === 0 || word < this.lowestWord) this.lowestWord = word;
    }
    return true;
  }

  /** Removes the lowest level and returns its first cell, or 0. `release` leads through the others. */
  takeLevel(): number {
    if (this.busyCount === 0) return 0;
    const { busyLevels } = this;
    while (busyLevels[this.lowestWord] === 0) this.lowestWord++;
    const bits = busyLevels[this.lowestWord];
    const level = 32 * this.lowestWord + 31 - Math.clz32(bits & -bits);
    busyLevels[this.lowestWord] = bits & (bits - 1);
    this.busyCount--;
    const first = this.firstOfLevel[level];
    this.firstOfLevel[level] = 0;
    return first;
  }

  /** Returns the next cell of the level, or 0. */
  release(cell: number): number {
    const next = this.records[RECORD * cell + Field.Next];
    this.records[RECORD * cell + Field.Next] = IDLE;
    return next;
  }

  clear(): void {
    for (let cell = this.takeLevel(); cell !== 0; cell = this.release(cell) || this.takeLevel());
  }
}
