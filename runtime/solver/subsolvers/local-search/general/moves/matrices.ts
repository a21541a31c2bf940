import type { Cardinalities } from "./cardinalities.ts";

/** One-hot rows of one width. Column `c` of each row is taken to mean the same choice. */
export interface Matrix {
  /** Rows of the `Cardinalities`, in the order in which their booleans were created. */
  readonly rows: readonly number[];
  readonly width: number;
  /** Each column has a fixed count of ones, so that only reordering the rows keeps it feasible. */
  readonly isLocked: boolean;
}

/** Arranges one-hot rows in matrices. No boolean is in two of them. */
export function findMatrices(table: Cardinalities): Matrix[] {
  const oneHot = Array.from(table.least.keys()).filter(
    (row) => table.least[row] === 1 && table.most[row] === 1,
  );
  const isTaken = new Uint8Array(table.firstEntry.length);
  const take = (row: number): boolean => {
    const cells = table.cellsOf(row);
    if (cells.some((cell) => isTaken[cell] === 1)) return false;
    for (const cell of cells) isTaken[cell] = 1;
    return true;
  };
  // A column whose count is 1 looks like a row, so the width that covers the most goes first.
  const coverage = (rows: number[]): number => rows.length * table.sizeOf(rows[0]);
  return groupBy(oneHot, (row) => table.sizeOf(row))
    .sort((a, b) => coverage(b) - coverage(a))
    .flatMap((rows) => splitByColumns(table, rows.filter(take)));
}

function splitByColumns(table: Cardinalities, rows: number[]): Matrix[] {
  const matrices: Matrix[] = [];
  const add = (members: number[], isLocked: boolean): void => {
    members.sort((a, b) => table.cellsOf(a)[0] - table.cellsOf(b)[0]);
    if (members.length > 0) matrices.push({ rows: members, width: table.sizeOf(members[0]), isLocked });
  };
  const loose: number[][] = [];
  for (const group of groupBy(rows, (row) => fixedColumnOf(table, row, table.cellsOf(row)[0]))) {
    const columns = table.cellsOf(group[0]).map((cell) => fixedColumnOf(table, group[0], cell));
    const isLocked =
      columns.every((column) => column >= 0 && table.sizeOf(column) === group.length) &&
      group.every((row) =>
        table.cellsOf(row).every((cell, at) => fixedColumnOf(table, row, cell) === columns[at]),
      );
    if (isLocked) add(group, true);
    else loose.push(group);
  }
  add(loose.flat(), false);
  return matrices;
}

/** The one other equality that counts a cell, or -1. */
function fixedColumnOf(table: Cardinalities, row: number, cell: number): number {
  let column = -1;
  for (let entry = table.firstEntry[cell]; entry < table.firstEntry[cell + 1]; entry++) {
    const other = table.rows[entry];
    if (other === row || !table.isEquality(other)) continue;
    if (column >= 0) return -1;
    column = other;
  }
  return column;
}

function groupBy(rows: readonly number[], keyOf: (row: number) => number): number[][] {
  const groups = new Map<number, number[]>();
  for (const row of rows) {
    const key = keyOf(row);
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return [...groups.values()];
}
