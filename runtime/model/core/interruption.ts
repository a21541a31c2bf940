/** Lets work that cannot pause, such as presolve, an engine's set-up or one evaluation, end with the search. */

export class Interruption extends Error {}

/** A step is about one operator on one operand, so this many take between 0.1 and 10 milliseconds. */
const STEPS_BETWEEN_CHECKPOINTS = 1 << 17;

let isOver: (() => boolean) | undefined;
let stepsLeft = STEPS_BETWEEN_CHECKPOINTS;

/** Call every few milliseconds. Throws out of the nearest `unlessInterrupted` once its work is not wanted. */
export function checkpoint(): void {
  stepsLeft = STEPS_BETWEEN_CHECKPOINTS;
  // The question may itself evaluate something, and must not be asked again meanwhile.
  if (isOver && uninterrupted(isOver)) throw new Interruption();
}

/** Counts work, and passes a checkpoint when there was enough of it. */
export function spend(steps: number): void {
  stepsLeft -= steps;
  if (stepsLeft < 0) checkpoint();
}

/** Throws out of the nearest `unlessInterrupted`. Returns only if the work under way has to finish. */
export function interrupt(): void {
  if (isOver) throw new Interruption();
}

export function unlessInterrupted<Result>(shouldStop: () => boolean, work: () => Result): Result | undefined {
  // Counting afresh keeps earlier work from deciding where this work ends.
  stepsLeft = STEPS_BETWEEN_CHECKPOINTS;
  try {
    return watched(shouldStop, work);
  } catch (error) {
    if (error instanceof Interruption) return undefined;
    throw error;
  }
}

/** For the program's own code, through which no interruption may be thrown. */
export function uninterrupted<Result>(work: () => Result): Result {
  return watched(undefined, work);
}

function watched<Result>(shouldStop: typeof isOver, work: () => Result): Result {
  const outer = isOver;
  isOver = shouldStop;
  try {
    return work();
  } finally {
    isOver = outer;
  }
}
