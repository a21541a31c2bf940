/** A search for a solution whose first objective is under a bound. Values are in the units of the `Aim`. */
export interface Walk {
  /** By variable: its literal. */
  readonly chosen: Int32Array;
  /** Makes a move, and returns whether the solution is now feasible and under the bound. */
  step(): boolean;
  value(): number;
  /** Goes on from a solution of another search. */
  adopt(chosen: Int32Array): void;
  /** From now on only lower values count. Returns false if the walk can reach none. */
  tighten(bound: number): boolean;
}

/** The highest value that counts as lower than a bound. */
export function justUnder(bound: number, isWhole: boolean): number {
  return isWhole ? Math.ceil(bound - 1e-6) - 1 : bound - 1e-6 * Math.max(1, Math.abs(bound));
}
