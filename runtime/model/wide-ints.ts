/** The neighbouring double above (1) or below (-1). */
const beside = (value: number, side: number): number => value + side * 0.6 * Number.EPSILON * Math.abs(value);

/** The constants beyond 2^53 that a model was given. It holds each as the nearest double. */
export class WideInts {
  /** Two of them are too close for the model to tell them apart. */
  areAmbiguous = false;
  private readonly byDouble = new Map<number, bigint>();

  add(integer: bigint): number {
    const { byDouble } = this;
    const double = Number(integer);
    if (byDouble.get(double) === integer) return double;
    this.areAmbiguous ||= [-1, 0, 1].some((side) => byDouble.has(beside(double, side)));
    byDouble.set(double, integer);
    return double;
  }

  /** The constant that a value of the model stands for, if any. */
  originalOf(double: number): bigint | undefined {
    return this.byDouble.get(double);
  }
}
