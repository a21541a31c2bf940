/** Where a search sends its groupings. */
export interface GroupingSink {
  /** Returns whether the constraints that the search does not know hold too. */
  submit(groupOf: Int32Array, cost: number): boolean;
  /** A grouping from elsewhere that is known to cost less. */
  betterThan(cost: number): Int32Array | undefined;
}
