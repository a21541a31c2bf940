/** What tells near items from far ones, for each route. */
import { checkpoint } from "../../../../core/interruption.ts";
import type { Problem } from "../../../../core/problem.ts";
import { compileArc } from "../../../../evaluation/arc-function.ts";
import { type ArcExpression, arcExpressions, tableArcOf } from "../../../../structure/collections/arcs.ts";
import { DEPOT, type Route } from "../state/route.ts";

/** Computed arcs are copied to tables while those have so many entries in all. */
const MOST_TABULATED = 4_000_000;
const SAMPLES = 200;
const NO_TABLE = new Float64Array(0);

export class Arcs {
  readonly isSymmetric: boolean;

  constructor(
    itemCount: number,
    /** Empty if each arc is computed when it is needed. */
    readonly values: Float64Array,
    readonly offset: number,
    readonly stride: number,
    private readonly compute: (from: number, to: number) => number = () => 0,
  ) {
    this.isSymmetric = samplesOf(itemCount).every(([a, b]) => this.between(a, b) === this.between(b, a));
  }

  between(from: number, to: number): number {
    return this.values.length > 0
      ? this.values[this.offset + this.stride * from + to]
      : this.compute(from, to);
  }

  /** The total over items that `DEPOT` ends. */
  along(items: Int32Array): number {
    let total = 0;
    for (let position = 1; items[0] !== DEPOT && items[position] !== DEPOT; position++)
      total += this.between(items[position - 1], items[position]);
    return total;
  }
}

/** Different items that spread evenly over the domain. */
export function samplesOf(itemCount: number): number[][] {
  const steps = [0.754877, 0.56984, 0.618034, 0.414214];
  const samples = Array.from({ length: SAMPLES }, (_, sample) =>
    steps.map((step) => Math.floor((((sample + 1) * step) % 1) * itemCount)),
  );
  return samples.filter((items) => new Set(items).size === items.length);
}

export function arcsOf(problem: Problem, routes: readonly Route[]): (Arcs | undefined)[] {
  const expressions = arcExpressions(problem);
  const known = new Map<string, Arcs | undefined>();
  let room = MOST_TABULATED;

  function arcsFor(expression: ArcExpression, itemCount: number): Arcs | undefined {
    const { compute, signature } = compileArc(problem, expression.node, expression.from, expression.to);
    if (known.has(signature)) return known.get(signature);
    const table = tableArcOf(problem.graph, expression, itemCount);
    const finite = (from: number, to: number): number => {
      const value = compute(from, to);
      return Number.isFinite(value) ? value : 0;
    };
    let arcs: Arcs | undefined;
    if (!isJoint(finite, itemCount)) arcs = undefined;
    else if (table && !problem.bounds.partial[problem.graph.operand(expression.node, 0)])
      arcs = new Arcs(itemCount, table.values, table.offset, table.stride);
    else if (itemCount ** 2 > room) arcs = new Arcs(itemCount, NO_TABLE, 0, 0, finite);
    else {
      room -= itemCount ** 2;
      arcs = tabulate(itemCount, finite);
    }
    known.set(signature, arcs);
    return arcs;
  }

  return routes.map(({ collection, fleet }) => {
    for (const expression of expressions.get(collection) ?? []) {
      const arcs = arcsFor(expression, fleet.domain.itemCount);
      if (arcs) return arcs;
    }
    return undefined;
  });
}

export function tabulate(itemCount: number, compute: (from: number, to: number) => number): Arcs {
  const values = new Float64Array(itemCount * itemCount);
  for (let from = 0; from < itemCount; from++) {
    checkpoint();
    for (let to = 0; to < itemCount; to++) if (to !== from) values[itemCount * from + to] = compute(from, to);
  }
  return new Arcs(itemCount, values, 0, itemCount);
}

/** False for a function of the first item plus a function of the second. */
export function isJoint(compute: (from: number, to: number) => number, itemCount: number): boolean {
  return samplesOf(itemCount).some(([a, b, c, d]) => {
    const straight = compute(a, b) + compute(c, d);
    return Math.abs(straight - compute(a, d) - compute(c, b)) > 1e-9 * Math.abs(straight);
  });
}
