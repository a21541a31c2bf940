/** Forward differentiation of terms: a value, its slope as some times move, and the distance to the next breakpoint. */
import {
  evaluateOperator,
  Op,
  type Sequence,
  spend,
  steadyFor,
  Test,
  type Value,
} from "../../../model/index.ts";
import { type Numeric, type Operand, Term } from "./term.ts";

const NEVER = Number.POSITIVE_INFINITY;
/** Well within what a constraint on floats forgives. */
export const ROUNDING = 1e-9;
/** How far a float goes past a strict limit. */
const MARGIN = 1e-6;
const LONGEST_SCAN = 512;

export class Tangent {
  /** After `measure`: the slope of the value, which holds for any move shorter than `steady`. */
  slope = 0;
  steady = NEVER;
  private mover = -1;
  private companion = -1;
  private isWhole = true;
  /** The step along a curve, whose breakpoints are unknown. */
  private stride = 1;
  /** Counts the reads of a variable that moves. */
  private moves = 0;

  constructor(private readonly values: Float64Array) {}

  /** Sets the one or two variables that move. A stride of 0 is for ints. */
  move(mover: number, companion = -1, stride = 0): void {
    this.mover = mover;
    this.companion = companion;
    this.isWhole = stride === 0;
    this.stride = stride || 1;
  }

  /** 0 if a condition holds. Otherwise it stays false for any shorter move. */
  wait(condition: Numeric): number {
    if (typeof condition === "number") return condition === 1 ? 0 : NEVER;
    const { op } = condition;
    const operands = condition.operands as Numeric[];
    if (op === Op.Or || op === Op.And) {
      let wait = op === Op.Or ? NEVER : 0;
      for (let index = 0; index < operands.length && (op === Op.And || wait > 0); index++) {
        const each = this.wait(operands[index]);
        wait = op === Op.Or ? Math.min(wait, each) : Math.max(wait, each);
      }
      return wait;
    }
    if (op === Op.Fold && condition.payload === Op.And) return this.waitForAll(condition);
    this.steady = NEVER;
    if (op !== Op.Leq && op !== Op.Eq) return this.measure(condition) === 1 ? 0 : this.steady;
    const excess = this.measure(operands[0]);
    if (excess <= ROUNDING && (op === Op.Leq || excess >= -ROUNDING)) return 0;
    if (excess * this.slope < 0) this.reach(-excess / this.slope);
    return this.steady;
  }

  /** How far a condition that does not hold is from holding. */
  violation(condition: Numeric): number {
    if (typeof condition === "number") return condition === 1 ? 0 : 1;
    const { op } = condition;
    const operands = condition.operands as Numeric[];
    if (op === Op.And) return operands.reduce((sum: number, each) => sum + this.violation(each), 0);
    if (op === Op.Or)
      return operands.reduce((least: number, each) => Math.min(least, this.violation(each)), NEVER);
    if (op !== Op.Leq && op !== Op.Eq) return this.measure(condition) === 1 ? 0 : 1;
    const excess = this.measure(operands[0]);
    return Number.isFinite(excess) ? Math.max(excess, op === Op.Eq ? -excess : 0) : 1;
  }

  /** Sets `slope`, and lowers `steady`. */
  measure(term: Numeric): number {
    if (typeof term === "number") return this.flat(term);
    const operands = term.operands as Numeric[];
    switch (term.op) {
      case Op.Parameter:
        this.slope = term.payload === this.mover || term.payload === this.companion ? 1 : 0;
        this.moves += this.slope;
        return this.values[term.payload];
      case Op.Linear: {
        let value = term.payload;
        let slope = 0;
        for (let index = 0; index < operands.length; index++) {
          value += term.weights[index] * this.measure(operands[index]);
          slope += term.weights[index] * this.slope;
        }
        this.slope = slope;
        return value;
      }
      case Op.Leq:
      case Op.Lt:
      case Op.Eq:
        return this.test(term.op, this.measure(operands[0]));
      case Op.Not:
        return 1 - this.measure(operands[0]);
      case Op.And:
      case Op.Or:
        return this.junction(operands, Number(term.op === Op.Or));
      case Op.If: {
        const condition = this.measure(operands[0]);
        return Number.isNaN(condition) ? condition : this.measure(operands[condition === 1 ? 1 : 2]);
      }
      case Op.Max:
      case Op.Min:
        return this.extremum(operands, term.op === Op.Max ? 1 : -1);
      case Op.Fold:
        return this.fold(term);
      default:
        return this.special(term) ?? (this.opaque(term) as number);
    }
  }

  /** A condition on every instant stays false while the last instant of any piece that breaks it does. */
  private waitForAll({ operands }: Term): number {
    const [first, last, body, instant, limit] = operands as [Numeric, Numeric, Numeric, Term, number];
    const { mover, companion, isWhole, stride, values } = this;
    this.steady = NEVER;
    const start = this.measure(first);
    const startSlope = this.slope;
    const end = Math.min(this.measure(last), limit);
    const rangeSteady = this.slope < 0 ? 1 : this.steady;
    if (Number.isNaN(start + end)) return rangeSteady;
    let wait = 0;
    for (let time = start; time < end; ) {
      values[instant.payload] = time;
      this.move(instant.payload);
      this.steady = NEVER;
      const holds = this.measure(body) === 1;
      time = Math.min(end, time + this.steady);
      this.move(mover, companion, isWhole ? 0 : stride);
      spend(body instanceof Term ? body.size : 1);
      if (holds) continue;
      values[instant.payload] = time - 1;
      const inside = startSlope > 0 ? Math.ceil((time - start) / startSlope) : NEVER;
      wait = Math.max(wait, Math.min(this.wait(body) || 1, inside, rangeSteady));
    }
    return wait;
  }

  private flat(value: number): number {
    this.slope = 0;
    return value;
  }

  /** There is a breakpoint at this distance. */
  private reach(distance: number): void {
    const least = this.isWhole ? Math.max(1, Math.ceil(distance - ROUNDING)) : Math.max(distance, ROUNDING);
    if (least < this.steady) this.steady = least;
  }

  /** There is a breakpoint just past this distance. */
  private pass(distance: number): void {
    this.reach(this.isWhole ? Math.floor(distance + ROUNDING) + 1 : distance + MARGIN);
  }

  private test(op: Op, value: number): number {
    const { slope } = this;
    if (Number.isNaN(value)) return this.flat(value);
    const holds = op === Op.Leq ? value <= 0 : op === Op.Lt ? value < 0 : value === 0;
    if (slope !== 0 && value * slope <= 0) {
      const turnsAtZero = op === Op.Eq ? !holds : holds === (op === Op.Lt);
      if (op === Op.Eq || holds === slope > 0) {
        if (turnsAtZero) this.reach(-value / slope);
        else this.pass(-value / slope);
      }
    }
    return this.flat(Number(holds));
  }

  /** While one operand decides, the breakpoints of the others do not matter. */
  private junction(operands: readonly Numeric[], deciding: number): number {
    const before = this.steady;
    let least = before;
    let result = 1 - deciding;
    for (const operand of operands) {
      this.steady = before;
      const value = this.measure(operand);
      if (value === deciding) return this.flat(value);
      if (Number.isNaN(value)) result = value;
      least = Math.min(least, this.steady);
    }
    this.steady = least;
    return this.flat(result);
  }

  private extremum(operands: readonly Numeric[], sign: number): number {
    let best = sign * this.measure(operands[0]);
    let bestSlope = sign * this.slope;
    for (let index = 1; index < operands.length; index++) {
      const value = sign * this.measure(operands[index]);
      const slope = sign * this.slope;
      if ((value - best) * (slope - bestSlope) < 0) this.reach((best - value) / (slope - bestSlope));
      if (value > best || (value === best && slope > bestSlope) || Number.isNaN(value)) {
        best = value;
        bestSlope = slope;
      }
    }
    this.slope = sign * bestSlope;
    return sign * best;
  }

  /** The operators that are linear in pieces. Undefined for the others. */
  private special({ op, operands }: Term): number | undefined {
    const [a, b, c] = operands as Numeric[];
    switch (op) {
      case Op.Abs: {
        const value = this.measure(a);
        if (value * this.slope < 0) this.reach(-value / this.slope);
        this.slope *= Math.sign(value || this.slope);
        return Math.abs(value);
      }
      case Op.Floor:
      case Op.Ceil: {
        const sign = op === Op.Floor ? 1 : -1;
        const value = sign * this.measure(a);
        this.leave(value, sign * this.slope, Math.floor(value), Math.floor(value) + 1);
        return this.flat(sign * Math.floor(value));
      }
      case Op.Div:
      case Op.Mod: {
        if (typeof b !== "number" || b <= 0) return undefined;
        const value = this.measure(a);
        if (op === Op.Div) this.slope /= b;
        else if (value < 0) this.leave(value, this.slope, value, value + 1);
        else this.leave(value % b, this.slope, 0, b);
        return op === Op.Div ? value / b : value % b;
      }
      case Op.Prod:
        return this.product(operands as Numeric[]);
      case Op.At:
        return operands.length === 2 && !(a instanceof Term)
          ? this.entry(a as Value as Sequence, b)
          : undefined;
      case Op.StepAt: {
        if (a instanceof Term || b instanceof Term) return undefined;
        const index = this.measure(c);
        this.reach(steadyFor(Test.Step, this.slope, index, a));
        return this.flat(evaluateOperator(op, [a, b, index], 0) as number);
      }
      default:
        return undefined;
    }
  }

  /** There is a breakpoint where a value leaves `[low, high)`. */
  private leave(value: number, slope: number, low: number, high: number): void {
    if (slope > 0) this.reach((high - value) / slope);
    else if (slope < 0) this.pass((low - value) / slope);
  }

  private product(factors: readonly Numeric[]): number {
    let value = 1;
    let slope = 0;
    for (const factor of factors) {
      const each = this.measure(factor);
      if (slope !== 0 && this.slope !== 0) this.reach(this.stride);
      slope = slope * each + value * this.slope;
      value *= each;
    }
    this.slope = slope;
    return value;
  }

  private entry(table: Sequence, key: Numeric): number {
    const index = this.measure(key);
    const value = (table[index] ?? Number.NaN) as number;
    const step = Math.sign(this.slope);
    if (step > 0 ? index < table.length : step < 0 && index >= 0) {
      let run = 1;
      while (run < LONGEST_SCAN && table[index + run * step] === value) run++;
      this.reach(run / Math.abs(this.slope));
    }
    return this.flat(value);
  }

  private opaque(operand: Operand): Value {
    if (!(operand instanceof Term)) return operand;
    let isMoving = false;
    const values = operand.operands.map((each) => {
      if (!(each instanceof Term)) return each;
      const { moves } = this;
      const value = this.valueOf(each);
      isMoving ||= typeof value === "number" ? this.slope !== 0 : this.moves > moves;
      return value;
    });
    if (isMoving) this.reach(this.stride);
    this.slope = 0;
    return evaluateOperator(operand.op, values, operand.payload);
  }

  /** Unlike `measure`, it also serves arrays and intervals. */
  private valueOf(term: Term): Value {
    return term.op === Op.If || term.op === Op.At ? this.opaque(term) : this.measure(term);
  }

  /** Goes over the instants a piece at a time. */
  private fold({ operands, payload: op }: Term): number {
    const [first, last, body, instant, limit] = operands as [Numeric, Numeric, Numeric, Term, number];
    const start = this.measure(first);
    const startSlope = this.slope;
    const end = Math.min(this.measure(last), limit);
    const endSlope = this.slope;
    if (Number.isNaN(start + end)) return this.flat(Number.NaN);
    const { mover, companion, isWhole, stride, values } = this;
    let { steady } = this;
    let result = evaluateOperator(op, [], 0) as number;
    let slope = 0;
    // The pieces at both ends say how the result changes as the range moves.
    for (let time = start, piece = 0; time <= end || piece === 0; piece++) {
      values[instant.payload] = time;
      this.move(instant.payload);
      this.steady = NEVER;
      const value = this.measure(body);
      const length = this.slope === 0 && op !== Op.Prod && op !== Op.Xor ? this.steady : 1;
      const span = Math.min(length, end - time);
      if (piece === 0 && startSlope !== 0) {
        steady = Math.min(steady, startSlope > 0 ? Math.ceil(length / startSlope) : 1);
        if (startSlope > endSlope) steady = Math.min(steady, Math.max(1, end - start));
        slope -= startSlope * value;
      }
      if (time + length > end && endSlope !== 0) {
        const isSteady = endSlope > 0 && end >= start && (op === Op.Sum || span > 0);
        steady = Math.min(steady, isSteady ? Math.ceil((time + length - end) / endSlope) : 1);
        slope += endSlope * value;
      }
      if (span > 0) {
        if (op === Op.Sum) result += span * value;
        else result = piece === 0 ? value : (evaluateOperator(op, [result, value], 0) as number);
        this.move(mover, companion, isWhole ? 0 : stride);
        steady = Math.min(steady, this.steadyWithin(body, instant.payload, time, span));
      }
      spend(1);
      time += length;
    }
    this.move(mover, companion, isWhole ? 0 : stride);
    this.steady = steady;
    this.slope = op === Op.Sum && Number.isFinite(slope) ? slope : 0;
    return result;
  }

  /** For how long the movers leave a fold's body alone on a piece, judged at its two ends. */
  private steadyWithin(body: Numeric, variable: number, time: number, span: number): number {
    const { moves } = this;
    this.steady = NEVER;
    this.measure(body);
    if (this.moves === moves) return NEVER;
    if (this.slope !== 0) return this.stride;
    this.values[variable] = time + span - 1;
    this.measure(body);
    return this.steady;
  }
}
