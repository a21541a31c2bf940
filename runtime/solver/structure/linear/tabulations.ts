/** Functions of small ints, written value by value. */
import type { Node } from "../../../model/index.ts";
import { type Affine, combine, isConstant, not, ONE, shifted, sum } from "./affine.ts";
import type { Forms } from "./forms.ts";

/** An int node, and the range of values to tabulate. */
export interface Axis {
  readonly node: Node;
  readonly value: Affine;
}

/** One value for each axis, and the literal that is 1 when they take those. */
export interface Cell {
  readonly point: readonly number[];
  readonly literal: Affine;
}

export class Tabulations {
  private readonly known = new Map<string, Cell[]>();

  constructor(private readonly forms: Forms) {}

  cellsOf(axes: readonly Axis[]): Cell[] {
    const key = axes.map(({ node }) => node).join();
    let cells = this.known.get(key);
    if (cells === undefined) {
      cells = axes.length === 1 ? this.valuesOf(axes[0].value) : this.combinationsOf(axes);
      this.known.set(key, cells);
    }
    return cells;
  }

  private valuesOf(value: Affine): Cell[] {
    if (isConstant(value)) return [{ point: [value.offset], literal: ONE }];
    const { lower, upper } = value;
    const step = shifted(value, -lower);
    const count = Math.max(1, upper - lower + 1);
    const literals = count === 2 ? [not(step), step] : this.forms.oneOf(count);
    if (count === 2) this.forms.row(step, 0, 1);
    else this.forms.equate(step, combine(literals.map((literal, index) => [literal, index])));
    return literals.map((literal, index) => ({ point: [lower + index], literal }));
  }

  /** The cells along each value of an axis add up to its literal, so they need not be ints themselves. */
  private combinationsOf(axes: readonly Axis[]): Cell[] {
    if (axes.length === 0) return [{ point: [], literal: ONE }];
    const margins = axes.map((axis) => this.cellsOf([axis]));
    const points = margins.reduce<number[][]>(
      (heads, margin) => heads.flatMap((head) => margin.map(({ point }) => [...head, point[0]])),
      [[]],
    );
    const cells = points.map((point) => ({ point, literal: this.forms.column(0, 1) }));
    margins.forEach((margin, axis) => {
      const slices = margin.map((): Affine[] => []);
      for (const { point, literal } of cells) slices[point[axis] - margin[0].point[0]].push(literal);
      for (const [index, { literal }] of margin.entries()) this.forms.equate(literal, sum(slices[index]));
    });
    return cells;
  }
}
