/** The shapes of a program, such as its items, periods or facilities, read from the matrix alone. */
import type { Program } from "./program.ts";

/** Columns that belong together. */
export type Block = readonly number[];

/** The blocks that one kind of row makes, in the order of the rows. */
export type Shape = readonly Block[];

const MOST_SHAPES = 6;
const LEAST_MEAN_BLOCK = 3;
/** Of all the decisions. */
const LEAST_COVERAGE = 0.1;
const LARGEST_BLOCK = 0.5;

export function columnsOfRow({ rowStarts, entryColumns }: Program, row: number): number[] {
  return entryColumns.slice(rowStarts[row], rowStarts[row + 1]);
}

export function rowsByColumn({ isInteger, rowStarts, entryColumns }: Program): number[][] {
  const rows = isInteger.map((): number[] => []);
  for (let row = 0; row + 1 < rowStarts.length; row++)
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) rows[entryColumns[entry]].push(row);
  return rows;
}

/**
 * Rows that look alike form a family. Those of a family that share columns make one block, as the stock balances of
 * an item do. Where that joins nearly everything, as in a flow network, each row is a block. Blocks hold only decisions.
 */
export function shapesOf(program: Program, isDecision: readonly boolean[]): Shape[] {
  const total = isDecision.filter(Boolean).length;
  const decisionsOf = (rows: readonly number[]): Block =>
    [...new Set(rows.flatMap((row) => columnsOfRow(program, row)))].filter((column) => isDecision[column]);
  const isPart = (block: Block): boolean => block.length <= LARGEST_BLOCK * total;
  const coverageOf = (shape: Shape): number => new Set(shape.flat()).size;
  const lengthOf = (row: number): number => program.rowStarts[row + 1] - program.rowStarts[row];
  const joined = (rows: readonly number[]): Shape => connected(program, rows).map(decisionsOf);
  const isTelling = (shape: Shape): boolean =>
    shape.length > 1 &&
    shape.reduce((sum, block) => sum + block.length, 0) >= LEAST_MEAN_BLOCK * shape.length &&
    coverageOf(shape) >= LEAST_COVERAGE * total;
  const shapesOfFamily = (rows: readonly number[]): Shape[] => {
    const whole = joined(rows);
    if (whole.every(isPart)) return [whole];
    // The rows and the columns of a grid look alike but for their lengths.
    const byLength = grouped(rows, lengthOf)
      .map(joined)
      .filter((shape) => shape.every(isPart) && isTelling(shape) && coverageOf(shape) >= total / 2);
    return byLength.length > 0 ? byLength : [rows.map((row) => decisionsOf([row])).filter(isPart)];
  };
  const shapes = grouped([...program.rowLower.keys()], (row) => looksOf(program, row, isDecision))
    .flatMap(shapesOfFamily)
    .map((shape) => shape.filter((block) => block.length > 0))
    .filter(isTelling);
  const distinct = grouped(shapes, (shape) => `${shape.length} ${shape[0].toSorted()}`);
  return distinct
    .map(([shape]) => ({ shape, coverage: coverageOf(shape) }))
    .sort((a, b) => b.coverage - a.coverage)
    .slice(0, MOST_SHAPES)
    .map(({ shape }) => shape);
}

/** Whether each column is a unit entry in at most two rows, as in flows and assignments. Their relaxations tend to be whole. */
export function isNetwork({ isInteger, entryColumns, entryValues }: Program): boolean {
  const counts = new Uint8Array(isInteger.length);
  return entryColumns.every((column, entry) => Math.abs(entryValues[entry]) === 1 && ++counts[column] <= 2);
}

/** One bit for each limit, and one for each kind of entry: its type of column, and whether it is 1 or -1. */
function looksOf(program: Program, row: number, isDecision: readonly boolean[]): number {
  const { rowStarts, rowLower, rowUpper, entryColumns, entryValues, isInteger } = program;
  let looks = Number(Number.isFinite(rowLower[row])) + 2 * Number(Number.isFinite(rowUpper[row]));
  for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++) {
    const column = entryColumns[entry];
    const isUnit = Math.abs(entryValues[entry]) === 1;
    looks |= 4 << (Number(isInteger[column]) + 2 * Number(isDecision[column]) + 4 * Number(isUnit));
  }
  return looks;
}

function connected(program: Program, rows: readonly number[]): number[][] {
  const parents = Int32Array.from(rows.keys());
  const rootOf = (start: number): number => {
    let at = start;
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  };
  const firstReader = new Map<number, number>();
  rows.forEach((row, position) => {
    for (const column of columnsOfRow(program, row)) {
      const reader = firstReader.get(column);
      if (reader === undefined) firstReader.set(column, position);
      else parents[rootOf(position)] = rootOf(reader);
    }
  });
  return grouped([...rows.keys()], rootOf).map((positions) => positions.map((position) => rows[position]));
}

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => number | string): Item[][] {
  const groups = new Map<number | string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}
