import type { Acceptor } from "../../../search/acceptor.ts";
import type { Phases } from "./phases.ts";

/** Temperatures, in usual steps uphill. */
const HOTTEST = 2.8;
const COLDEST = 0.065;
/** A phase with fewer steps per item starts cooler, since it could not repair as much. */
const STEPS_PER_ITEM_FOR_HOTTEST = 1000;
const UNGUIDED_UNIT = 0.2;
/** Moves of segments are many and small, so they need less. With more steps per item, they can start hotter. */
const HOTTEST_FOR_SEGMENTS = 0.09;
const COLDEST_FOR_SEGMENTS = 0.008;
const STEPS_PER_ITEM_FOR_SEGMENTS = 80;
const MOST_HOTTER = 5;
/** Over so much of a phase's end, the temperature falls to 0, in case the coldest was still too hot. */
const QUENCH_SHARE = 0.25;
const STEPS_TO_LEARN_LEGS = 320;

/** Sets the temperature, in the units that `Weights` gives the objective in focus. */
export class Cooling {
  private meanLeg = 0;

  constructor(
    private readonly acceptor: Acceptor,
    private readonly phases: Phases,
  ) {}

  /** Call when another objective comes into focus. */
  reset(): void {
    this.meanLeg = 0;
  }

  /** `leg` is a sample of the cost of an arc in use, or 0 if the objective has no arcs. */
  forRuinAndRecreate(stage: number, leg: number): void {
    const { steps, stepsPerItem } = this.phases;
    const ease = stepsPerItem / STEPS_PER_ITEM_FOR_HOTTEST;
    const hottest = Math.max(COLDEST, HOTTEST * Math.min(1, Math.cbrt(ease), 5 * ease));
    this.meanLeg += (leg - this.meanLeg) * (steps < STEPS_TO_LEARN_LEGS ? 0.5 : 0.05);
    // Neither a leg nor a step tells the right temperature for every model, and they err in opposite directions.
    const unit = this.meanLeg > 0 ? Math.sqrt(Math.min(1, this.meanLeg)) : UNGUIDED_UNIT;
    this.cool(unit * hottest, unit * COLDEST, stage);
  }

  forSegments(stage: number): void {
    const ease = this.phases.stepsPerItem / STEPS_PER_ITEM_FOR_SEGMENTS;
    this.cool(HOTTEST_FOR_SEGMENTS * Math.max(1, Math.min(MOST_HOTTER, ease)), COLDEST_FOR_SEGMENTS, stage);
  }

  private cool(hottest: number, coldest: number, stage: number): void {
    this.acceptor.cool(hottest, coldest, stage);
    this.acceptor.temperature *= Math.min(1, (1 - stage) / QUENCH_SHARE);
  }
}
