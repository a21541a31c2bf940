/** What a bin packer is given, and where its results go. */

export const UNPLACED = -1;

export interface Dimension {
  /** By item; none is negative. */
  readonly weights: Float64Array;
  /** By bin; infinite where there is no limit. */
  readonly capacities: Float64Array;
}

/** Any part of an allowed bin is allowed too. */
export interface BinRules {
  readonly dimensions: readonly Dimension[];
  /** By bin. */
  readonly forbidden: readonly Set<number>[];
  /** By item: those that it may not share a bin with. */
  readonly conflicts: readonly number[][];
}

/** Where a search sends its groupings. */
export interface GroupingSink {
  /** Returns whether the constraints that the search does not know hold too. */
  submit(groupOf: Int32Array, cost: number): boolean;
  /** A grouping from elsewhere that is known to cost less. */
  betterThan(cost: number): Int32Array | undefined;
}

/** The items of each group, in ascending order. */
export function membersOf(groupOf: Int32Array, groupCount: number): number[][] {
  const members = Array.from({ length: groupCount }, (): number[] => []);
  groupOf.forEach((group, item) => {
    if (group !== UNPLACED) members[group].push(item);
  });
  return members;
}
