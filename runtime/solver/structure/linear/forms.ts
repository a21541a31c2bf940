/** Mixed-integer forms of the operators. Each admits the true values of all its columns. */
import {
  type Affine,
  combine,
  constant,
  isConstant,
  least,
  minus,
  most,
  negated,
  not,
  ONE,
  scaled,
  shifted,
  sum,
  within,
  ZERO,
} from "./affine.ts";
import { flipped, Guard } from "./analysis.ts";
import { Flaw, ProgramBuilder, RowKind } from "./program.ts";

export type Case = readonly [literal: Affine, value: Affine];

/** A line from (x0, y0) to (x1, y1). */
export type Segment = readonly [x0: number, y0: number, x1: number, y1: number];

const INF = Number.POSITIVE_INFINITY;

export class Forms extends ProgramBuilder {
  equate(a: Affine, b: Affine): void {
    this.row(minus(a, b), 0, 0);
  }

  /** `excess <= 0` while the literal is 1. Otherwise the excess is at most `bigM`. */
  imply(literal: Affine, excess: Affine, kind = RowKind.Plain, bigM = excess.upper): void {
    if (isConstant(literal)) {
      if (literal.offset === 1) this.row(excess, -INF, 0, kind);
    } else if ((excess.upper > 0 || kind === RowKind.Strict) && this.admits(bigM)) {
      // A strict row needs room to be tightened while it is switched off.
      const room = kind === RowKind.Strict ? bigM + 1 : bigM;
      this.row(minus(excess, scaled(not(literal), room)), -INF, 0, kind);
    }
  }

  /** `excess < 0` while the literal is 1. The grain is the step between its values, or 0. */
  implyBelow(literal: Affine, excess: Affine, grain: number): void {
    if (grain > 0) this.imply(literal, shifted(excess, grain));
    else {
      this.flaw ??= Flaw.Strict;
      this.imply(literal, excess, RowKind.Strict);
    }
  }

  /** The truth of `excess <= 0`. */
  atMost(excess: Affine, grain: number, guard: Guard): Affine {
    // Without a grain, rounding may decide a tie either way.
    if (grain > 0 && excess.upper <= 0) return ONE;
    if (grain > 0 && excess.lower > 0) return ZERO;
    const truth = this.binary();
    if (guard & Guard.TooHigh) this.imply(truth, excess, grain > 0 ? RowKind.Plain : RowKind.Rounded);
    if (guard & Guard.TooLow) this.implyBelow(not(truth), negated(excess), grain);
    return truth;
  }

  isZero(value: Affine, grain: number, guard: Guard): Affine {
    if (guard & Guard.TooLow)
      return this.all([this.atMost(value, grain, guard), this.atMost(negated(value), grain, guard)], guard);
    const truth = this.binary();
    this.imply(truth, value);
    this.imply(truth, negated(value));
    return truth;
  }

  all(literals: readonly Affine[], guard: Guard): Affine {
    if (literals.some((literal) => isConstant(literal) && literal.offset === 0)) return ZERO;
    const open = literals.filter((literal) => !isConstant(literal));
    if (open.length <= 1) return open[0] ?? ONE;
    const truth = this.binary();
    if (guard & Guard.TooLow) this.row(minus(sum(open), truth), -INF, open.length - 1);
    if (guard & Guard.TooHigh) for (const literal of open) this.row(minus(truth, literal), -INF, 0);
    return truth;
  }

  parity(literals: readonly Affine[], guard: Guard): Affine {
    const total = sum(literals);
    if (literals.length === 2)
      return within(minus(total, scaled(this.all(literals, flipped(guard)), 2)), 0, 1);
    return this.remainder(total, 2);
  }

  maximum(operands: readonly Affine[], guard: Guard): Affine {
    const floor = operands.reduce((a, b) => (b.lower > a.lower ? b : a));
    const contenders = operands.filter((operand) => operand === floor || operand.upper > floor.lower);
    if (contenders.length === 1) return floor;
    const result = this.column(floor.lower, most(contenders.map(({ upper }) => upper)));
    if (guard & Guard.TooLow)
      for (const operand of contenders) if (!isConstant(operand)) this.row(minus(operand, result), -INF, 0);
    if (guard & Guard.TooHigh) {
      const chosen = this.oneOf(contenders.length);
      this.tie(
        result,
        contenders.map((operand, index) => [chosen[index], operand]),
        Guard.TooHigh,
      );
    }
    return result;
  }

  /** The value of the one case whose literal is 1. */
  choice(cases: readonly Case[], guard: Guard): Affine {
    const open = cases.filter(([literal]) => !isConstant(literal) || literal.offset === 1);
    if (open.length <= 1) return open[0]?.[1] ?? ZERO;
    const lower = least(open.map(([, value]) => value.lower));
    const upper = most(open.map(([, value]) => value.upper));
    if (open.every(([, value]) => isConstant(value)))
      return within(combine(open.map(([literal, value]) => [literal, value.offset])), lower, upper);
    const result = this.column(lower, upper);
    this.tie(result, open, guard);
    return result;
  }

  /** `multiplier` takes few values, all of them ints. */
  product(multiplier: Affine, value: Affine, guard: Guard): Affine {
    const { lower, upper } = multiplier;
    const rest = shifted(multiplier, -lower);
    const bits =
      upper - lower <= 1
        ? [rest]
        : Array.from({ length: 32 - Math.clz32(upper - lower) }, () => this.binary());
    if (bits.length > 1) this.equate(rest, combine(bits.map((bit, place) => [bit, 2 ** place])));
    const masked = (bit: Affine): Affine =>
      this.choice(
        [
          [bit, value],
          [not(bit), ZERO],
        ],
        guard,
      );
    return combine([[value, lower], ...bits.map((bit, place) => [masked(bit), 2 ** place] as const)]);
  }

  /** At least the square of an int: the chords between neighbouring values need no binary. */
  squareOrMore(value: Affine): Affine {
    const result = this.column(0, Math.max(value.lower ** 2, value.upper ** 2));
    for (let at = value.lower; at <= value.upper; at++)
      this.row(minus(scaled(value, 2 * at + 1), result), -INF, at * (at + 1));
    return result;
  }

  floor(value: Affine, grain: number): Affine {
    // Without a grain, rounding may take a value at the end of its range over the next int.
    const doubt = grain > 0 ? grain / 2 : 1e-9;
    const result = this.column(Math.floor(value.lower - doubt), Math.floor(value.upper + doubt), true);
    this.imply(ONE, minus(result, value), grain > 0 ? RowKind.Plain : RowKind.Rounded);
    this.implyBelow(ONE, shifted(minus(value, result), -1), grain);
    return result;
  }

  /** It has the sign of the dividend. */
  remainder(dividend: Affine, divisor: number): Affine {
    const quotient = this.column(
      Math.trunc(dividend.lower / divisor),
      Math.trunc(dividend.upper / divisor),
      true,
    );
    const result = this.column(
      dividend.lower < 0 ? 1 - divisor : 0,
      dividend.upper > 0 ? divisor - 1 : 0,
      true,
    );
    this.equate(dividend, sum([scaled(quotient, divisor), result]));
    if (dividend.lower < 0 && dividend.upper > 0) {
      const isNegative = this.atMost(dividend, 1, Guard.Both);
      this.imply(isNegative, result);
      this.imply(not(isNegative), negated(result));
    }
    return result;
  }

  /** Keeps `x` on the segments, which ascend, and gives the height there. */
  polyline(x: Affine, segments: readonly Segment[], guard: Guard): Affine {
    const heights = segments.flatMap(([, y0, , y1]) => [y0, y1]);
    const slopes = segments.map(([x0, y0, x1, y1]) => (y1 - y0) / (x1 - x0));
    const isJoined = (index: number): boolean =>
      segments[index - 1][2] === segments[index][0] && segments[index - 1][3] === segments[index][1];
    const sign = guard === Guard.TooLow ? 1 : -1;
    const bendsAway = (slope: number, index: number): boolean =>
      Number.isFinite(slope) &&
      (index === 0 || (isJoined(index) && sign * slope >= sign * slopes[index - 1]));
    if (guard !== Guard.Both && slopes.every(bendsAway)) {
      const height = this.column(least(heights), most(heights));
      this.row(x, segments[0][0], segments[segments.length - 1][2]);
      segments.forEach(([x0, y0], index) => {
        const line = scaled(x, slopes[index], y0 - slopes[index] * x0);
        this.row(scaled(minus(line, height), sign), -INF, 0);
      });
      return height;
    }
    const reached = cutTo(segments, x);
    const points = this.oneOf(reached.length).map((isOn, index) => {
      const [x0, y0, x1, y1] = reached[index];
      const along = this.column(0, 1);
      this.row(minus(along, isOn), -INF, 0);
      const between = (from: number, to: number): Affine =>
        sum([scaled(isOn, from), scaled(along, to - from)]);
      return { x: between(x0, x1), y: between(y0, y1) };
    });
    this.equate(x, sum(points.map((point) => point.x)));
    return within(sum(points.map((point) => point.y)), least(heights), most(heights));
  }

  /** What stands for a value about which nothing more can be said. */
  anything(lower: number, upper: number, isInteger: boolean): Affine {
    this.flaw ??= Flaw.NonLinear;
    if (lower === upper && Number.isFinite(lower)) return constant(lower);
    return lower < upper ? this.column(lower, upper, isInteger) : this.column(-INF, INF, isInteger);
  }

  private tie(result: Affine, cases: readonly Case[], guard: Guard): void {
    cases.forEach(([literal, value], index) => {
      // Of two cases, the other one says where the result is while this one is off.
      const otherwise = minus(value, cases.length === 2 ? cases[1 - index][1] : result);
      if (guard & Guard.TooLow) this.imply(literal, minus(value, result), RowKind.Plain, otherwise.upper);
      if (guard & Guard.TooHigh) this.imply(literal, minus(result, value), RowKind.Plain, -otherwise.lower);
    });
  }
}

/** The relaxation of a concave line is its chord, which lies far too low if the line runs on beyond the range. */
function cutTo(segments: readonly Segment[], { lower, upper }: Affine): readonly Segment[] {
  const cut = segments
    .filter(([x0, , x1]) => x1 >= lower && x0 <= upper)
    .map(([x0, y0, x1, y1]): Segment => {
      const heightAt = (x: number): number => y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
      const start = x0 < lower ? ([lower, heightAt(lower)] as const) : ([x0, y0] as const);
      return x1 > upper ? [...start, upper, heightAt(upper)] : [...start, x1, y1];
    });
  return cut.length > 0 ? cut : segments;
}
