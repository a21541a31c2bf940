/** What is left of an expression once every decision but the times is known. */
import { Op, type Value } from "../../../model/index.ts";

export type Operand = Term | Value;

const NO_WEIGHTS: readonly number[] = [];

/**
 * `Parameter` is the variable of index `payload`. `Linear` is `payload + Σ weight × operand`. `Leq`, `Lt` and `Eq`
 * compare their one operand with 0. `Fold` has a start, an end, a body and a variable. The rest are as in the model.
 */
export class Term {
  /** How many nodes an evaluation visits, apart from loops. */
  readonly size: number;

  constructor(
    readonly op: Op,
    readonly operands: readonly Operand[],
    readonly isWhole: boolean,
    readonly payload = 0,
    readonly weights = NO_WEIGHTS,
  ) {
    let size = 1;
    for (const operand of operands) if (operand instanceof Term) size += operand.size;
    this.size = size;
  }
}

export type Numeric = Term | number;

/** Adds up weighted operands, and merges equal terms. */
export class LinearSum {
  private readonly terms: Term[] = [];
  private readonly weights: number[] = [];

  constructor(private offset = 0) {}

  add(operand: Numeric, weight: number): this {
    if (typeof operand === "number") this.offset += weight * operand;
    else if (operand.op === Op.Linear) {
      this.offset += weight * operand.payload;
      for (let index = 0; index < operand.operands.length; index++)
        this.add(operand.operands[index] as Term, weight * operand.weights[index]);
    } else {
      const index = operand.op === Op.Parameter ? this.terms.indexOf(operand) : -1;
      if (index < 0) {
        this.terms.push(operand);
        this.weights.push(weight);
      } else {
        this.weights[index] += weight;
        if (this.weights[index] === 0) for (const list of [this.terms, this.weights]) list.splice(index, 1);
      }
    }
    return this;
  }

  result(): Numeric {
    const { terms, weights, offset } = this;
    if (terms.length === 0 || Number.isNaN(offset)) return offset;
    let isWhole = Number.isInteger(offset);
    for (let index = 0; index < terms.length; index++)
      isWhole &&= terms[index].isWhole && Number.isInteger(weights[index]);
    return new Term(Op.Linear, terms, isWhole, offset, weights);
  }
}

export const minus = (a: Numeric, b: Numeric): Numeric => new LinearSum().add(a, 1).add(b, -1).result();

/** `difference op 0`, for `Leq`, `Lt` or `Eq`. */
export function comparison(op: Op, difference: Numeric): Numeric {
  if (typeof difference === "number") {
    if (Number.isNaN(difference)) return difference;
    return Number(op === Op.Leq ? difference <= 0 : op === Op.Lt ? difference < 0 : difference === 0);
  }
  if (op === Op.Lt && difference.isWhole) return comparison(Op.Leq, minus(difference, -1));
  return new Term(op, [difference], true);
}

export function junction(op: Op, operands: readonly Numeric[]): Numeric {
  const deciding = Number(op === Op.Or);
  const open: Numeric[] = [];
  for (const operand of operands) {
    if (operand === deciding) return deciding;
    if (operand instanceof Term && operand.op === op) open.push(...(operand.operands as Numeric[]));
    else if (operand !== 1 - deciding) open.push(operand);
  }
  if (open.length === 0) return 1 - deciding;
  if (open.every((operand) => typeof operand === "number")) return Number.NaN;
  return open.length === 1 ? open[0] : new Term(op, open, true);
}

export function negation(condition: Numeric): Numeric {
  if (typeof condition === "number") return 1 - condition;
  const { op } = condition;
  const operands = condition.operands as Numeric[];
  if (op === Op.Not) return operands[0];
  if (op === Op.And || op === Op.Or) return junction(op === Op.And ? Op.Or : Op.And, operands.map(negation));
  return op === Op.Leq ? comparison(Op.Lt, minus(0, operands[0])) : new Term(Op.Not, [condition], true);
}

/** The variables under `limit` that an operand reads, each once. */
export function variablesOf(operand: Operand, limit: number): number[] {
  const found = new Set<number>();
  const visit = (term: Operand): void => {
    if (!(term instanceof Term)) return;
    if (term.op === Op.Parameter && term.payload < limit) found.add(term.payload);
    for (const each of term.operands) visit(each);
  };
  visit(operand);
  return [...found];
}
