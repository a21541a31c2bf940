import type { Guide } from "../guide/guide.ts";
import type { Route } from "../state/route.ts";
import type { State } from "../state/state.ts";

const NONE = -1;
/** A number with no more values than this tries them all. */
const FEW_VALUES = 5;
const MOST_CUTS = 4;
/** The step that measures a float's slope, as a share of its size. */
const FLOAT_STEP = 1e-8;
const MOST_NUMBERS_RELEASED = 6;

/** A step along the line, its cost, and the slope there. */
interface Tangent {
  readonly step: number;
  readonly cost: number;
  readonly slope: number;
}

/**
 * Sets the numbers that belong to a route after it changes. Departures, waits and quantities have costs that are
 * mostly convex and piecewise linear, so Polyak's step and then the crossing of two tangents find the best value.
 */
export class LineSearch {
  withCoupling = false;
  private cost = 0;
  // The line: one number rises with the step while another, if any, falls.
  private rising = 0;
  private falling = NONE;
  private sign = 1;
  private mark = 0;
  private bestStep = 0;

  constructor(
    private readonly state: State,
    private readonly guide: Guide,
  ) {}

  /** Tunes the numbers of a route, of its positions, and of one of its items. */
  tune(route: Route, item = NONE): void {
    const { ofRoute, ofPosition, ofVisit, values, lower } = this.state.layout.numbers;
    const visits = ofVisit[route.index];
    this.cost = this.state.change(this.withCoupling);
    this.tuneEach(route, visits[item]);
    this.tuneEach(route, ofRoute[route.index]);
    const positions = ofPosition[route.index];
    const end = Math.min(route.count + 1, positions.length);
    for (let position = 0; position < end; position++) this.tuneEach(route, positions[position]);
    // A wait delays all that follows. Trading it for the next one moves a single stop.
    for (let position = 0, previous = ofRoute[route.index][0] ?? NONE; position < end; position++) {
      const number = positions[position]?.[0] ?? NONE;
      if (previous !== NONE && number !== NONE && this.excessOf(route) > 0)
        this.minimise(route, previous, number);
      if (number !== NONE) previous = number;
    }
    for (
      let position = 0, left = MOST_NUMBERS_RELEASED;
      position < route.count && visits.length > 0;
      position++
    ) {
      const others = route.items[position] === item ? undefined : visits[route.items[position]];
      for (const number of others ?? [])
        if (values[number] > lower[number] && left-- > 0 && this.excessOf(route) > 0)
          this.minimise(route, number);
    }
  }

  tuneOne(number: number): void {
    this.cost = this.state.change(this.withCoupling);
    this.minimise(undefined, number);
  }

  private tuneEach(route: Route, numbers: readonly number[] | undefined): void {
    for (let index = 0; numbers && index < numbers.length && this.excessOf(route) > 0; index++)
      this.minimise(route, numbers[index]);
  }

  /** How much there is to gain at most, as far as can be told. */
  private excessOf(route: Route | undefined): number {
    if (!route) return Number.POSITIVE_INFINITY;
    return this.guide.excessOf(route) + (this.withCoupling ? this.state.coupling.excess() : 0);
  }

  private minimise(route: Route | undefined, rising: number, falling = NONE): void {
    const { values, lower, upper, isWhole } = this.state.layout.numbers;
    const [start, excess] = [this.cost, this.excessOf(route)];
    const unit =
      isWhole[rising] || isWhole[falling] ? 1 : FLOAT_STEP * Math.max(100, Math.abs(values[rising]));
    const roomOf = (number: number, sign: number): number =>
      number === NONE
        ? Number.POSITIVE_INFINITY
        : sign > 0
          ? upper[number] - values[number]
          : values[number] - lower[number];
    const reaches = [-1, 1].map((sign) => Math.min(roomOf(rising, sign), roomOf(falling, -sign)));
    this.rising = rising;
    this.falling = falling;
    this.mark = this.state.journal.length;
    this.bestStep = 0;
    for (let side = 0; side < 2; side++) {
      const reach = unit === 1 ? Math.floor(reaches[side]) : reaches[side];
      if (reach < unit) continue;
      this.sign = 2 * side - 1;
      const slope = (this.costAt(unit) - start) / unit;
      if (unit === 1 && reaches[0] + reaches[1] < FEW_VALUES)
        for (let step = 2; step <= reach; step++) this.costAt(step);
      else if (this.bestStep !== 0) {
        this.descend({ step: 0, cost: start, slope }, start - excess, reach, unit);
        break;
      }
    }
    this.sign = 1;
    this.costAt(this.bestStep);
  }

  private descend(first: Tangent, target: number, reach: number, unit: number): void {
    let low = first;
    let high: Tangent | undefined;
    for (let cut = 0; cut < MOST_CUTS; cut++) {
      const ideal = high
        ? (high.cost - low.cost + low.slope * low.step - high.slope * high.step) / (low.slope - high.slope)
        : low.step + (target - low.cost) / low.slope;
      // At a kink, rounding must fall on the flatter side.
      const goesPast = !high || high.slope < -low.slope;
      const rounded =
        unit === 1
          ? goesPast
            ? Math.ceil(ideal - 1e-6)
            : Math.floor(ideal + 1e-6)
          : ideal + (goesPast ? unit : -unit);
      const step = Math.min(reach, rounded);
      if (!(step > low.step + unit / 2 && step < (high?.step ?? Number.POSITIVE_INFINITY))) return;
      const cost = this.costAt(step);
      if (
        cost <= low.cost + low.slope * (step - low.step - 2 * unit) &&
        (high || step === reach || unit < 1 || cost <= target)
      )
        return;
      const tangent = { step, cost, slope: (cost - this.costAt(step - unit)) / unit };
      if (tangent.slope < 1e-3 * first.slope) low = tangent;
      else high = tangent;
    }
  }

  private costAt(step: number): number {
    const { state, rising, falling } = this;
    const { values, lower, upper } = state.layout.numbers;
    const shift = this.sign * step;
    state.undoNumbers(this.mark);
    state.setNumber(rising, Math.max(lower[rising], Math.min(upper[rising], values[rising] + shift)));
    if (falling !== NONE)
      state.setNumber(falling, Math.max(lower[falling], Math.min(upper[falling], values[falling] - shift)));
    const cost = state.change(this.withCoupling);
    if (cost < this.cost - 1e-13 * Math.max(1, Math.abs(cost))) {
      this.cost = cost;
      this.bestStep = shift;
    }
    return cost;
  }
}
