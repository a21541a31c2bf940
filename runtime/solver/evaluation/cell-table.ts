import type { Layout } from "./layout.ts";

/** A cell's record. Side by side, its fields cost one cache miss instead of eight. */
export enum Field {
  FirstUser,
  EndOfUsers,
  Update,
  Kernel,
  FirstSlot,
  /** One more than the highest level among its inputs. */
  Level,
  /** The agenda's link. */
  Next,
  IsChanged,
}

export const RECORD = 8;

export interface CellTable {
  /** Field f of a cell is at `RECORD * cell + f`. */
  readonly records: Int32Array;
  readonly users: Int32Array;
  readonly userWeights: Float64Array;
  readonly levelCount: number;
}

/** Turns the layout's inputs into lists of users. */
export function cellTableOf({
  updates,
  kernelOf,
  firstSlot,
  firstInput,
  inputs,
  weights,
}: Layout): CellTable {
  const records = new Int32Array(RECORD * updates.length);
  const users = new Int32Array(inputs.length);
  const userWeights = new Float64Array(inputs.length);
  for (let edge = 0; edge < inputs.length; edge++) records[RECORD * inputs[edge] + Field.FirstUser]++;
  let levelCount = 1;
  for (let cell = 0, start = 0; cell < updates.length; cell++) {
    const at = RECORD * cell;
    const userCount = records[at + Field.FirstUser];
    records[at + Field.FirstUser] = start;
    records[at + Field.EndOfUsers] = start;
    records[at + Field.Update] = updates[cell];
    records[at + Field.Kernel] = kernelOf[cell];
    records[at + Field.FirstSlot] = firstSlot[cell];
    start += userCount;
    for (let edge = firstInput[cell]; edge < firstInput[cell + 1]; edge++) {
      const input = RECORD * inputs[edge];
      const place = records[input + Field.EndOfUsers]++;
      users[place] = cell;
      userWeights[place] = weights[edge];
      records[at + Field.Level] = Math.max(records[at + Field.Level], records[input + Field.Level] + 1);
    }
    levelCount = Math.max(levelCount, records[at + Field.Level] + 1);
  }
  return { records, users, userWeights, levelCount };
}
