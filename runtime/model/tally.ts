import { spend } from "./core/interruption.ts";
import { Op } from "./core/op.ts";
import { combine, type FoldOp } from "./operators/functions.ts";

/** Ints up to this size add up exactly, in any order, for as many terms as an array holds. */
const exactUpTo = (count: number): number => Number.MAX_SAFE_INTEGER / (count + 2);

/** Combines terms of which few change at a time, to the very result of combining them all in order. */
export class Tally {
  private readonly terms: Float64Array;
  private readonly largestExact: number;
  /** The sum of the terms that are small ints, and the count of the others. */
  private exactSum = 0;
  private inexactCount = 0;

  constructor(
    private readonly op: FoldOp,
    count: number,
  ) {
    this.terms = new Float64Array(count);
    this.largestExact = exactUpTo(count);
  }

  set(position: number, term: number): void {
    this.account(this.terms[position], -1);
    this.account(term, 1);
    this.terms[position] = term;
  }

  /** O(1) for sums of ints and for logic, else O(terms). */
  get result(): number {
    const { op, terms, exactSum } = this;
    if (this.inexactCount === 0) {
      if (op === Op.Sum) return exactSum;
      if (op === Op.And) return Number(exactSum === terms.length);
      if (op === Op.Or) return Number(exactSum > 0);
    }
    spend(terms.length);
    if (op !== Op.Sum) return combine(op, Array.from(terms)) as number;
    let sum = 0;
    for (let position = 0; position < terms.length; position++) sum += terms[position];
    return sum;
  }

  private account(term: number, sign: number): void {
    if (Number.isInteger(term) && Math.abs(term) <= this.largestExact) this.exactSum += sign * term;
    else this.inexactCount += sign;
  }
}
