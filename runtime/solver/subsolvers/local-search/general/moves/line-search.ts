/** Moves that try several values of one number. */
import { type MoveContext, probe } from "./move.ts";

/** The numeric decisions, by index. */
interface Numbers {
  readonly isFloat: Uint8Array;
  valueOf(index: number): number;
  put(index: number, wanted: number): boolean;
  openDirection(index: number): number;
  stepSize(index: number): number;
}

const MOST_FIRST_MISSES = 6;
const MOST_SECANTS = 4;
const MOST_TRIALS = 40;

/** The secant method: moves a number to where a violation would end. False if it has no slope to follow. */
export function solveFor(
  context: MoveContext,
  numbers: Numbers,
  index: number,
  direction: number,
  violation: number,
): boolean {
  const { network, penalties } = context;
  const cell = network.cellOf[penalties.nodes[violation]];
  const isFloat = numbers.isFloat[index] === 1;
  let point = numbers.valueOf(index);
  let distance = network.values[cell] - penalties.limits[violation];
  let next = point + direction * (isFloat ? 1e-6 * (1 + Math.abs(point)) : 1);
  for (let round = 0; round < MOST_SECANTS && numbers.put(index, next); round++) {
    probe(context);
    const remaining = network.values[cell] - penalties.limits[violation];
    const slope = (remaining - distance) / (numbers.valueOf(index) - point);
    point = numbers.valueOf(index);
    distance = remaining;
    if (distance <= 0) break;
    if (slope === 0) return false;
    const step = -distance / slope;
    next = point + (isFloat ? step * (1 + 1e-9) : Math.sign(step) * Math.ceil(Math.abs(step)));
  }
  return true;
}

/** Jumps to a number's best value nearby: steps double while they gain, and then close in. */
export function jumpToBest(context: MoveContext, numbers: Numbers, index: number): boolean {
  const start = numbers.valueOf(index);
  let best = start;
  let least = 0;
  let step = numbers.openDirection(index) * numbers.stepSize(index);
  let misses = 0;
  for (let trial = 0; trial < MOST_TRIALS && (numbers.isFloat[index] || Math.abs(step) >= 0.5); trial++) {
    // Without a gain so far, the number is likely at its best already.
    if (best === start && misses === MOST_FIRST_MISSES) break;
    if (numbers.put(index, best + step)) probe(context);
    const delta = context.evaluator.delta();
    if (delta < least) {
      least = delta;
      best = numbers.valueOf(index);
      if (misses < 2) step *= 2;
    } else step *= ++misses % 2 === 0 ? -0.3 : -1;
  }
  numbers.put(index, best);
  return best !== start;
}
