/** What two items in a row cost in the outputs that are no sum over arcs, such as lateness. */
import { checkpoint } from "../../../../core/interruption.ts";
import { Link } from "../../../../structure/collections/decomposition.ts";
import type { Route } from "../state/route.ts";
import type { State } from "../state/state.ts";
import { samplesOf } from "./arcs.ts";

export interface PairCosts {
  readonly cost: number;
  /** By item. */
  readonly alone: Float64Array;
  /** At `itemCount * first + second`: what a route of the two costs beyond a route for each. */
  readonly pairs: Float32Array;
}

/** For the cost on which the order of two items tells most often. The route must be empty, and stays so. */
export function pairCostsOf(
  state: State,
  route: Route,
  unmeasured: readonly number[],
): PairCosts | undefined {
  const { compiled, part } = route;
  const { itemCount } = route.fleet.domain;
  // A limit on a route's duration says nothing until its departure is set.
  const outputs = unmeasured.filter(
    (at) =>
      part.outputs[at].link === Link.Linear &&
      (compiled.limited.includes(at) || compiled.numbers.length === 0),
  );
  const items = new Int32Array(3);
  const values = route.values.slice();
  function totalOf(among: readonly number[], count: number, first: number, second: number): number {
    const firstChanged = first === items[0] && count === 2 ? 1 : 0;
    items[0] = first;
    items[1] = second;
    compiled.evaluate(items, count, firstChanged, values, state.noLimits);
    let total = 0;
    for (let index = 0; index < among.length; index++) total += values[among[index]];
    return total;
  }
  route.firstChanged = 0;
  const choices = [...new Set(outputs.map((at) => part.outputs[at].cost))].map((cost) => {
    const among = outputs.filter((at) => part.outputs[at].cost === cost);
    const empty = totalOf(among, 0, 0, 0) || 0;
    const isJoint = ([a, b]: number[]): boolean =>
      Math.abs(totalOf(among, 1, a, 0) + totalOf(among, 1, b, 0) - empty - totalOf(among, 2, a, b)) > 1e-9;
    return { cost, among, empty, count: samplesOf(itemCount).filter(isJoint).length };
  });
  const [best] = choices.sort((a, b) => b.count - a.count);
  if (!best || best.count === 0) return undefined;
  const { cost, among, empty } = best;
  const alone = Float64Array.from(
    { length: itemCount },
    (_, item) => totalOf(among, 1, item, 0) - empty || 0,
  );
  const pairs = new Float32Array(itemCount * itemCount);
  for (let first = 0; first < itemCount; first++) {
    checkpoint();
    for (let second = 0; second < itemCount; second++)
      if (second !== first)
        pairs[itemCount * first + second] =
          totalOf(among, 2, first, second) - empty - alone[first] - alone[second] || 0;
  }
  return { cost, alone, pairs };
}
