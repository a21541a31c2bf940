import type { Affine, Program } from "../../structure/linear/index.ts";

/** A program whose columns count from `origin`. */
export interface Centred {
  readonly program: Program;
  readonly objective: Affine;
  readonly origin: readonly number[];
}

const FAR = 1e5;

/** Moves the columns that stay far from 0, as Unix times do, to 0. Undefined if none does, or if that would round. */
export function centred(program: Program, objective: Affine): Centred | undefined {
  const { columnLower, columnUpper, rowStarts, entryColumns, entryValues } = program;
  const origin = columnLower.map((lower, column) => {
    const nearest = Math.trunc(Math.max(lower, Math.min(columnUpper[column], 0)));
    return Math.abs(nearest) > FAR ? nearest : 0;
  });
  if (origin.every((start) => start === 0)) return undefined;
  let isExact = true;
  const add = (total: number, factor: number, column: number): number => {
    const term = factor * origin[column];
    isExact &&= term === 0 || [factor, term, Math.trunc(total + term)].every(Number.isSafeInteger);
    return total + term;
  };
  const activities = program.rowLower.map((_, row) => {
    let total = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
      total = add(total, entryValues[entry], entryColumns[entry]);
    return total;
  });
  const offset = [...objective.terms].reduce(
    (sum, [column, cost]) => add(sum, cost, column),
    objective.offset,
  );
  if (!isExact) return undefined;
  return {
    program: {
      ...program,
      columnLower: columnLower.map((lower, column) => lower - origin[column]),
      columnUpper: columnUpper.map((upper, column) => upper - origin[column]),
      rowLower: program.rowLower.map((lower, row) => lower - activities[row]),
      rowUpper: program.rowUpper.map((upper, row) => upper - activities[row]),
    },
    objective: { ...objective, offset },
    origin,
  };
}
