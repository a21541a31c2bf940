/** Recognises an objective that adds up the same spread for every group. */

import { Evaluator, type Node } from "../../../model/index.ts";
import { linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import { Random } from "../../core/random.ts";
import { areClose } from "../../core/score.ts";
import { membersOf, UNPLACED } from "./partition.ts";
import type { GroupReader } from "./reader.ts";
import { readGuard, readSpread } from "./spread.ts";

export interface Points {
  readonly count: number;
  readonly dimensions: number;
  /** Point by point. */
  readonly coordinates: Float64Array;
  /** The constant part of the cost. */
  readonly offset: number;
}

export interface Clustering {
  readonly points: Points;
  /** Whether the spreads are all of the first objective. */
  readonly holdsObjective: boolean;
}

const TRIAL_SIZES = [0, 1, 5, 24];

export function recogniseClustering(problem: Problem, reader: GroupReader): Clustering | undefined {
  const { graph, objectives } = problem;
  const { groups, itemCount } = reader.partition;
  if (objectives.length === 0) return undefined;
  const { offset, terms } = linearForm(graph, [[objectives[0], 1]]);
  const axesOf = groups.map(() => new Map<Float64Array, number>());
  const held = new Map<Node, number>();
  for (const [term, factor] of terms) {
    const guarded = readGuard(reader, term);
    if (guarded && guarded.ifEmpty !== 0) continue;
    const inner = linearForm(graph, [[guarded?.ifUsed ?? term, factor]]);
    const spreads = [...inner.terms.keys()].map((node) => readSpread(reader, node));
    if (inner.offset !== 0 || !spreads.every((spread) => spread !== undefined)) continue;
    if (guarded && spreads.some(({ group }) => group !== guarded.group)) continue;
    held.set(term, factor);
    [...inner.terms.values()].forEach((scale, index) => {
      const weights = axesOf[spreads[index].group];
      for (const { coordinates, weight } of spreads[index].axes)
        weights.set(coordinates, (weights.get(coordinates) ?? 0) + scale * weight);
    });
  }
  const axes = [...axesOf[0]];
  const isAlike = (other: Map<Float64Array, number>): boolean =>
    other.size === axes.length &&
    axes.every(([column, weight]) => weight > 0 && other.get(column) === weight);
  if (axes.length === 0 || !axesOf.every(isAlike)) return undefined;
  const points = pointsOf(axes, itemCount, offset);
  if (!agreesWithModel(reader, points, held)) return undefined;
  return { points, holdsObjective: held.size === terms.size };
}

/** Scales the axes so that distances are plain, and centres them against rounding. */
function pointsOf(axes: readonly [Float64Array, number][], count: number, offset: number): Points {
  const dimensions = axes.length;
  const coordinates = new Float64Array(count * dimensions);
  axes.forEach(([column, weight], axis) => {
    const mean = column.reduce((total, value) => total + value) / count;
    for (let item = 0; item < count; item++)
      coordinates[item * dimensions + axis] = (column[item] - mean) * Math.sqrt(weight);
  });
  return { count, dimensions, coordinates, offset };
}

/** Compares with the reference evaluator on small random groups, empty ones among them. */
function agreesWithModel(
  { graph, partition }: GroupReader,
  points: Points,
  held: Map<Node, number>,
): boolean {
  const { groups, itemCount } = partition;
  const random = new Random(0);
  const evaluator = new Evaluator(graph);
  return TRIAL_SIZES.every((size) => {
    const groupOf = new Int32Array(itemCount).fill(UNPLACED);
    for (let count = 0; count < size; count++)
      groupOf[random.below(itemCount)] = random.below(Math.min(groups.length, 3));
    const members = membersOf(groupOf, groups.length);
    for (const [group, items] of members.entries()) evaluator.assign(groups[group], items);
    let expected = points.offset;
    for (const [term, factor] of held) expected += factor * (evaluator.valueOf(term) as number);
    return areClose(
      expected,
      members.reduce((total, items) => total + spreadOf(points, items), points.offset),
    );
  });
}

function spreadOf({ coordinates, dimensions }: Points, items: readonly number[]): number {
  let spread = 0;
  for (let axis = 0; axis < dimensions; axis++) {
    const values = items.map((item) => coordinates[item * dimensions + axis]);
    const mean = values.reduce((total, value) => total + value, 0) / values.length;
    for (const value of values) spread += (value - mean) ** 2;
  }
  return spread;
}
