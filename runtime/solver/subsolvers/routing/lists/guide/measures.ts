/** Finds, by evaluating short routes, the part of a route's costs that is nearly a sum over its arcs and items. */
import { checkpoint } from "../../../../core/interruption.ts";
import { Link, type Output } from "../../../../structure/collections/decomposition.ts";
import { Form, type Route } from "../state/route.ts";
import type { State } from "../state/state.ts";
import { type Arcs, samplesOf } from "./arcs.ts";

/** What an item adds to one value of a route. */
export interface Measure {
  readonly output: Output;
  /** Its place among the route's values; -1 for a sum of linear outputs. */
  readonly index: number;
  arcScale: number;
  /** By item: between two others, not counting arcs; as the only one; and for being the first, or the last. */
  readonly items: Float64Array;
  readonly alone: Float64Array;
  readonly firsts: Float64Array;
  readonly lasts: Float64Array;
}

export interface Profile {
  readonly measures: readonly Measure[];
  /** The outputs that no measure follows. */
  readonly unmeasured: readonly number[];
  /** By objective: whether its coupling terms change with the route in a way that no measure follows. */
  readonly hasUnmeasuredCoupling: readonly boolean[];
  readonly measuresCoupling: boolean;
}

const SAMPLE_COUNT = 32;
/** The share of a value's variation that a measure may fail to explain. */
const MOST_ERROR = 0.2;
/** So small a share of the value itself is no variation. */
const NEGLIGIBLE = 1e-3;

/** Leaves the state as it found it. All routes but permutations must be empty. */
export function profileOf(state: State, route: Route, arcs: Arcs | undefined): Profile {
  const { outputs } = route.part;
  const { objectiveCount, coupling } = state.layout.decomposition;
  const { itemCount } = route.fleet.domain;
  const withCoupling = coupling.some(({ total }) => total < objectiveCount);
  function valuesOf(...items: number[]): number[] {
    state.rewrite(route, route.form === Form.Set ? items.sort((a, b) => a - b) : items, items.length);
    state.change(withCoupling);
    const { totals } = state.residual;
    return [...route.values.subarray(0, outputs.length), ...totals.subarray(0, objectiveCount)];
  }
  const between = (from: number, to: number): number => arcs?.between(from, to) ?? 0;
  const samples = samplesOf(itemCount).slice(0, SAMPLE_COUNT);
  const isPermutation = route.form === Form.Permutation;
  const trials = samples.map((sample) =>
    (isPermutation ? swapTrial : pathTrial)(sample, valuesOf, between, itemCount),
  );
  const fits = Array.from({ length: outputs.length + objectiveCount }, (_, index) => fit(trials, index));
  const measures: Measure[] = [];
  const measureOf = fits.map(({ arcScale, isGood }, index) => {
    if (!isGood) return undefined;
    const output = outputs[index] ?? {
      terms: [],
      cost: index - outputs.length,
      link: Link.Linear,
      maximum: -1,
    };
    const isLinear = output.link === Link.Linear;
    let measure = measures.find((other) => isLinear && other.index < 0 && other.output.cost === output.cost);
    if (!measure) {
      const [items, alone, firsts, lasts] = [0, 1, 2, 3].map(() => new Float64Array(itemCount));
      measure = { output, index: isLinear ? -1 : index, arcScale: 0, items, alone, firsts, lasts };
      measures.push(measure);
    }
    measure.arcScale += arcScale;
    return measure;
  });
  if (!isPermutation && measures.length > 0)
    measureItems(samples[0], itemCount, valuesOf, between, fits, measureOf);
  state.rollback();
  return {
    measures,
    unmeasured: [...outputs.keys()].filter((index) => !measureOf[index]),
    hasUnmeasuredCoupling: fits.slice(outputs.length).map(({ isGood, varies }) => varies && !isGood),
    measuresCoupling: measureOf.slice(outputs.length).some(Boolean),
  };
}

type ValuesOf = (...items: number[]) => number[];
type Between = (from: number, to: number) => number;

/** For a sum over arcs and items, each difference is proportional to its `arcs`. */
interface Trial {
  readonly differences: readonly { readonly arcs: number; readonly values: number[] }[];
  /** How much the values differ between routes. */
  readonly spreads: number[];
}

const combined = (plus: number[][], minus: number[][]): number[] =>
  plus[0].map(
    (_, index) =>
      plus.reduce((sum, each) => sum + each[index], 0) - minus.reduce((sum, each) => sum + each[index], 0),
  );

function pathTrial([a, b, c, d]: number[], valuesOf: ValuesOf, between: Between): Trial {
  const [ab, cd, bc] = [valuesOf(a, b), valuesOf(c, d), valuesOf(b, c)];
  const exchange = between(a, b) + between(c, d) - between(a, d) - between(c, b);
  const abcd = valuesOf(a, b, c, d);
  return {
    differences: [
      { arcs: exchange, values: combined([ab, cd], [valuesOf(a, d), valuesOf(c, b)]) },
      { arcs: 0, values: combined([abcd, valuesOf(b), valuesOf(c)], [ab, bc, cd]) },
    ],
    spreads: combined([abcd], [valuesOf()]),
  };
}

/** Swaps two inner items of a permutation, which leaves its ends alone. */
function swapTrial([a, b]: number[], valuesOf: ValuesOf, between: Between, itemCount: number): Trial {
  const items = [...Array(itemCount).keys()];
  const length = (): number =>
    items.reduce((sum, item, at) => sum + (at > 0 ? between(items[at - 1], item) : 0), 0);
  const [before, lengthBefore] = [valuesOf(...items), length()];
  const [i, j] = [a, b].map((item) => 1 + (item % (itemCount - 2)));
  [items[i], items[j]] = [items[j], items[i]];
  const values = combined([valuesOf(...items)], [before]);
  return { differences: [{ arcs: length() - lengthBefore, values }], spreads: values };
}

interface Fit {
  readonly arcScale: number;
  readonly varies: boolean;
  readonly isGood: boolean;
}

/** Least squares, through the origin. */
function fit(trials: readonly Trial[], index: number): Fit {
  const differences = trials.flatMap((trial) => trial.differences);
  const total = (term: (arcs: number, value: number) => number): number =>
    differences.reduce((sum, { arcs, values }) => sum + term(arcs, values[index]), 0);
  const arcScale = total((arcs, value) => arcs * value) / (total((arcs) => arcs * arcs) || 1);
  const error = total((arcs, value) => (value - arcScale * arcs) ** 2);
  const explained = total((arcs) => (arcScale * arcs) ** 2);
  const size = trials.reduce((sum, { spreads }) => sum + spreads[index] ** 2, 0);
  const isFlat = explained + error <= NEGLIGIBLE ** 2 * size;
  const followsArcs = explained > 1e-18 * size && error <= MOST_ERROR ** 2 * explained;
  const isGood = size > 0 && (isFlat || followsArcs);
  return { arcScale: followsArcs ? arcScale : 0, varies: size !== 0, isGood };
}

function measureItems(
  references: readonly number[],
  itemCount: number,
  valuesOf: ValuesOf,
  between: Between,
  fits: readonly Fit[],
  measureOf: readonly (Measure | undefined)[],
): void {
  const empty = valuesOf();
  const [first, last] = references;
  const [firstAlone, lastAlone] = [valuesOf(first), valuesOf(last)];
  const usual = valuesOf(first, last);
  for (let item = 0; item < itemCount; item++) {
    checkpoint();
    const isReference = item === first || item === last;
    const [a, b] = isReference ? references.slice(2) : references;
    const [around, inner, alone] = [
      isReference ? valuesOf(a, b) : usual,
      valuesOf(a, item, b),
      valuesOf(item),
    ];
    const leading = item === last ? undefined : valuesOf(item, last);
    const trailing = item === first ? undefined : valuesOf(first, item);
    measureOf.forEach((measure, index) => {
      if (!measure) return;
      const { arcScale } = fits[index];
      const own =
        inner[index] - around[index] - arcScale * (between(a, item) + between(item, b) - between(a, b));
      measure.items[item] += own || 0;
      measure.alone[item] += alone[index] - empty[index] || 0;
      if (leading)
        measure.firsts[item] += leading[index] - lastAlone[index] - own - arcScale * between(item, last) || 0;
      if (trailing)
        measure.lasts[item] +=
          trailing[index] - firstAlone[index] - own - arcScale * between(first, item) || 0;
    });
  }
}
