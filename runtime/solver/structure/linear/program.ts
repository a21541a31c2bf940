import { type Affine, constant, LoneColumn, least, most } from "./affine.ts";

export enum RowKind {
  Plain,
  /** An inequality of the model on floats, which rounding may break. */
  Rounded,
  /** Stands for `<`, but admits equality. */
  Strict,
}

/** Why a program admits more than its problem does. */
export enum Flaw {
  NonLinear,
  /** A strict inequality between floats. */
  Strict,
  /** Bounds too wide for a big-M. */
  Wide,
  /** A value that may be undefined or infinite. */
  Undefined,
}

/** Columns and sparse rows. Absent limits are infinite. */
export interface Program {
  readonly columnLower: number[];
  readonly columnUpper: number[];
  readonly isInteger: boolean[];
  readonly rowLower: number[];
  readonly rowUpper: number[];
  readonly rowKinds: RowKind[];
  /** Where each row's entries start, and where the last one's end. */
  readonly rowStarts: number[];
  readonly entryColumns: number[];
  readonly entryValues: number[];
}

const INF = Number.POSITIVE_INFINITY;
/** A bound beyond this only says "no bound". */
const HUGE = 1e15;
/** Times the solver's integrality tolerance, a larger big-M switches its row off. */
const LARGEST_SAFE_BIG_M = 1e7;
const LARGEST_BIG_M = 1e11;
const FINEST_GRAIN = 2 ** -10;
const WIDEST_SAFE_RATIO = 1e9;
const SMALLEST_SAFE_ENTRY = 1e-8;
const LARGEST_SAFE_ENTRY = 1e11;

export class ProgramBuilder {
  readonly program: Program = {
    columnLower: [],
    columnUpper: [],
    isInteger: [],
    rowLower: [],
    rowUpper: [],
    rowKinds: [],
    rowStarts: [0],
    entryColumns: [],
    entryValues: [],
  };
  /** The first one met. */
  flaw: Flaw | undefined;
  isWellScaled = true;

  column(from: number, to: number, isInteger = false): Affine {
    const lower = Math.abs(from) < HUGE ? from : -INF;
    const upper = Math.abs(to) < HUGE ? to : INF;
    const { program } = this;
    program.columnLower.push(lower);
    program.columnUpper.push(upper);
    const index = program.isInteger.push(isInteger) - 1;
    return { offset: 0, terms: new LoneColumn(index), lower, upper };
  }

  binary(): Affine {
    return this.column(0, 1, true);
  }

  /** Literals of which exactly one is 1. */
  oneOf(count: number): Affine[] {
    if (count === 1) return [constant(1)];
    const literals = Array.from({ length: count }, () => this.binary());
    const terms = new Map(literals.flatMap((literal) => [...literal.terms]));
    this.row({ offset: 0, terms, lower: 0, upper: count }, 1, 1);
    return literals;
  }

  row({ offset, terms }: Affine, lower: number, upper: number, kind = RowKind.Plain): void {
    if (terms.size === 0 && lower <= offset && offset <= upper) return;
    const { program } = this;
    this.checkScale([...terms.values()]);
    if (Math.abs(offset) >= HUGE) this.isWellScaled = false;
    for (const [column, coefficient] of terms) {
      program.entryColumns.push(column);
      program.entryValues.push(coefficient);
    }
    program.rowStarts.push(program.entryColumns.length);
    program.rowLower.push(lower - offset);
    program.rowUpper.push(upper - offset);
    program.rowKinds.push(kind);
  }

  /** Whether a big-M can be used at all. If not, the caller leaves its row out. */
  admits(bigM: number): boolean {
    if (Math.abs(bigM) <= LARGEST_SAFE_BIG_M) return true;
    if (Math.abs(bigM) <= LARGEST_BIG_M) this.isWellScaled = false;
    else this.flaw ??= Flaw.Wide;
    return Math.abs(bigM) <= LARGEST_BIG_M;
  }

  checkScale(coefficients: readonly number[]): void {
    const sizes = coefficients.map(Math.abs);
    const [smallest, largest] = [least(sizes), most(sizes)];
    const isSafe =
      smallest >= SMALLEST_SAFE_ENTRY &&
      largest <= LARGEST_SAFE_ENTRY &&
      largest <= WIDEST_SAFE_RATIO * smallest;
    if (!isSafe) this.isWellScaled = false;
  }

  /** The step between an expression's values if floats hold them exactly, as with halves; otherwise 0. */
  grainOf({ offset, terms }: Affine): number {
    let grain = grainOfNumber(offset);
    for (const [column, coefficient] of terms)
      grain = this.program.isInteger[column] ? Math.min(grain, grainOfNumber(coefficient)) : 0;
    return grain;
  }
}

function grainOfNumber(value: number): number {
  for (let grain = 1; grain >= FINEST_GRAIN; grain /= 2) if (Number.isInteger(value / grain)) return grain;
  return 0;
}
