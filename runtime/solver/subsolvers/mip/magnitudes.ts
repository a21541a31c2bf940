/** How large a program's values can get. HiGHS's tolerances are absolute, so its trees go wrong on large ones. */

import type { Affine, Program } from "../../structure/linear/index.ts";
import { centred } from "./centring.ts";

const INF = Number.POSITIVE_INFINITY;
/** HiGHS itself warns of bounds above this. */
const LARGEST_MODEST_INT = 1e6;
const LARGEST_MODEST_TERM = 1e8;
const LARGEST_MODEST_COST = 1e11;
const MOST_PASSES = 8;
/** Relative to a row's terms: more than their rounding and the tolerance of floats. */
const ROW_MARGIN = 1e-12;
const FLOAT_MARGIN = 1e-6;

/** Whether branch and bound on the program can be believed. A wide bound on a float does no harm by itself. */
export function isModest(stated: Program, statedObjective: Affine): boolean {
  const { program, objective } = centred(stated, statedObjective) ?? {
    program: stated,
    objective: statedObjective,
  };
  const { columnLower, columnUpper, isInteger, entryColumns, entryValues, rowLower, rowUpper } = program;
  const sizes = isInteger.map((isInt, column) =>
    isInt
      ? Math.max(-columnLower[column], columnUpper[column])
      : Math.max(0, columnLower[column], -columnUpper[column]),
  );
  const isModestLimit = (limit: number): boolean =>
    !Number.isFinite(limit) || Math.abs(limit) <= LARGEST_MODEST_TERM;
  return (
    sizes.every((size, column) => !isInteger[column] || size <= LARGEST_MODEST_INT) &&
    entryValues.every(
      (value, entry) => Math.abs(value) * sizes[entryColumns[entry]] <= LARGEST_MODEST_TERM,
    ) &&
    rowLower.every(isModestLimit) &&
    rowUpper.every(isModestLimit) &&
    [...objective.terms].every(([column, cost]) => Math.abs(cost) * sizes[column] <= LARGEST_MODEST_COST)
  );
}

/**
 * The program with the bounds on ints that its rows imply for solutions of at most this cost, and without the
 * limits of rows that can then not be reached. Many models say `int(0, 1e9)` of what never exceeds 100.
 */
export function narrowed(program: Program, objective: Affine, cost: number): Program {
  const { rowStarts, entryColumns, entryValues, isInteger } = program;
  const domains = new Domains(program);
  const [rowLower, rowUpper] = [[...program.rowLower], [...program.rowUpper]];
  const [costColumns, costs] = [[...objective.terms.keys()], [...objective.terms.values()]];
  for (let pass = 0; pass < MOST_PASSES && domains.hasChanged; pass++) {
    domains.hasChanged = false;
    domains.keepBelow(costColumns, costs, 1, cost - objective.offset);
    for (let row = 0; row < rowLower.length; row++) {
      const columns = entryColumns.slice(rowStarts[row], rowStarts[row + 1]);
      const values = entryValues.slice(rowStarts[row], rowStarts[row + 1]);
      if (domains.keepBelow(columns, values, 1, rowUpper[row])) rowUpper[row] = INF;
      if (domains.keepBelow(columns, values, -1, -rowLower[row])) rowLower[row] = -INF;
    }
  }
  return {
    ...program,
    columnLower: program.columnLower.map((old, column) => (isInteger[column] ? domains.lower[column] : old)),
    columnUpper: program.columnUpper.map((old, column) => (isInteger[column] ? domains.upper[column] : old)),
    rowLower,
    rowUpper,
  };
}

class Domains {
  hasChanged = true;
  readonly lower: number[];
  readonly upper: number[];

  constructor(private readonly program: Program) {
    this.lower = [...program.columnLower];
    this.upper = [...program.columnUpper];
  }

  /** Narrows by `sign × Σ value × column <= limit`. Returns whether the stated bounds are far from breaking it. */
  keepBelow(columns: readonly number[], values: readonly number[], sign: number, limit: number): boolean {
    if (limit === INF) return false;
    const { lower, upper, program } = this;
    const leastOf = (entry: number): number => {
      const value = sign * values[entry];
      return value * (value > 0 ? lower : upper)[columns[entry]];
    };
    let [least, most, size, unboundedCount] = [0, 0, Math.abs(limit), 0];
    let hasFloat = !Number.isInteger(limit);
    columns.forEach((column, entry) => {
      const [value, term] = [sign * values[entry], leastOf(entry)];
      hasFloat ||= !program.isInteger[column] || !Number.isInteger(value);
      most += Math.max(0, value * (value > 0 ? program.columnUpper : program.columnLower)[column]);
      if (term === -INF) unboundedCount++;
      else [least, size] = [least + term, size + Math.abs(term)];
    });
    const room = limit - least + (hasFloat ? FLOAT_MARGIN : ROW_MARGIN) * (1 + size);
    columns.forEach((column, entry) => {
      const [value, term] = [sign * values[entry], leastOf(entry)];
      if (unboundedCount > Number(term === -INF)) return;
      const end = (room + (term === -INF ? 0 : term)) / value;
      if (value > 0) this.narrow(column, -INF, end);
      else this.narrow(column, end, INF);
    });
    return 2 * most < limit;
  }

  /** An empty domain is left for HiGHS to find. */
  private narrow(column: number, from: number, to: number): void {
    const isInteger = this.program.isInteger[column];
    const lower = Math.max(this.lower[column], isInteger ? Math.ceil(from) : from);
    const upper = Math.min(this.upper[column], isInteger ? Math.floor(to) : to);
    if (!(lower <= upper) || (lower === this.lower[column] && upper === this.upper[column])) return;
    [this.lower[column], this.upper[column]] = [lower, upper];
    this.hasChanged = true;
  }
}
