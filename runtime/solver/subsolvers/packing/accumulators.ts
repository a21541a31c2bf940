/** Values of one group that follow its items as they come and go. */

import type { Node } from "../../../model/index.ts";
import type { Aggregate } from "../../structure/packing/aggregates.ts";
import type { Axis } from "../../structure/packing/spread.ts";

export interface Accumulator {
  readonly node: Node;
  readonly group: number;
  value: number;
  /** An item joins (`sign` 1) or leaves (-1) the `others`. */
  shift(item: number, sign: number, others: readonly number[]): void;
  clear(): void;
}

export class LoadAccumulator implements Accumulator {
  value = 0;

  constructor(
    readonly node: Node,
    readonly group: number,
    private readonly weights: Float64Array,
  ) {}

  shift(item: number, sign: number): void {
    this.value += sign * this.weights[item];
  }

  clear(): void {
    this.value = 0;
  }
}

class PairAccumulator implements Accumulator {
  value = 0;

  constructor(
    readonly node: Node,
    readonly group: number,
    private readonly matrix: Float64Array,
    private readonly itemCount: number,
  ) {}

  shift(item: number, sign: number, others: readonly number[]): void {
    const { matrix, itemCount } = this;
    let total = matrix[item * itemCount + item];
    for (const other of others) total += matrix[item * itemCount + other] + matrix[other * itemCount + item];
    this.value += sign * total;
  }

  clear(): void {
    this.value = 0;
  }
}

/** Welford's update, which stays accurate far from the origin. */
class SpreadAccumulator implements Accumulator {
  value = 0;
  private readonly means: Float64Array;

  constructor(
    readonly node: Node,
    readonly group: number,
    private readonly axes: readonly Axis[],
  ) {
    this.means = new Float64Array(axes.length);
  }

  shift(item: number, sign: number, others: readonly number[]): void {
    const { axes, means } = this;
    const size = sign > 0 ? others.length + 1 : others.length;
    for (let axis = 0; axis < axes.length; axis++) {
      const coordinate = axes[axis].coordinates[item];
      const gap = coordinate - means[axis];
      means[axis] += (sign * gap) / size;
      this.value += sign * axes[axis].weight * gap * (coordinate - means[axis]);
    }
    if (size === 1) this.value = 0;
  }

  clear(): void {
    this.value = 0;
    this.means.fill(0);
  }
}

export function accumulatorOf(aggregate: Aggregate, itemCount: number): Accumulator {
  const { node, group } = aggregate;
  if ("weights" in aggregate) return new LoadAccumulator(node, group, aggregate.weights);
  if ("matrix" in aggregate) return new PairAccumulator(node, group, aggregate.matrix, itemCount);
  return new SpreadAccumulator(node, group, aggregate.axes);
}

export interface Survey {
  readonly accumulators: readonly Accumulator[];
  /** Whether the roots also read the groups in ways that no accumulator covers. */
  readonly readsItems: boolean;
}
