import { checkpoint, spend } from "../../../core/interruption.ts";
import { arcCost, type Circuit } from "./circuit.ts";

/** For each item, `width` others to join it to, cheapest first. Their costs are copied to stay in the cache. */
export interface Candidates {
  readonly width: number;
  readonly items: Int32Array;
  readonly costs: Float64Array;
  /** How much more than an item's cheapest candidate its others usually cost. */
  readonly spread: number;
}

/** Among equally alpha-near edges, the shorter ones win. */
export const LENGTH_WEIGHT = 0.01;
/** The widest differences are left out of the spread, so that a few forbidden arcs do not set the scale. */
const USUAL_SHARE = 0.9;

export function nearest(circuit: Circuit, width: number): Candidates {
  return choose(circuit, width, (item, scores) => {
    for (let other = 0; other < circuit.size; other++) scores[other] = arcCost(circuit, item, other);
  });
}

/** Keeps for each item the others to which `score` gives the least. */
function choose(
  circuit: Circuit,
  mostWidth: number,
  score: (item: number, scores: Float64Array) => void,
): Candidates {
  const { size } = circuit;
  const width = Math.min(mostWidth, size - 1);
  const items = new Int32Array(size * width);
  const scores = new Float64Array(size);
  for (let item = 0; item < size; item++) {
    checkpoint();
    score(item, scores);
    const chosen = items.subarray(item * width, (item + 1) * width);
    let filled = 0;
    let worst = 0;
    // Each item starts elsewhere, so that ties do not all go to the same few.
    for (let step = 1; step < size; step++) {
      const other = item + step < size ? item + step : item + step - size;
      if (filled === width && !(scores[other] < worst)) continue;
      let slot = filled < width ? filled++ : width - 1;
      for (; slot > 0 && scores[chosen[slot - 1]] > scores[other]; slot--) chosen[slot] = chosen[slot - 1];
      chosen[slot] = other;
      worst = scores[chosen[filled - 1]];
    }
  }
  return candidatesOf(circuit, items);
}

/** Sorts and prices rows of equal length, one for each item. */
export function candidatesOf(circuit: Circuit, items: Int32Array): Candidates {
  const width = items.length / circuit.size;
  const costs = new Float64Array(items.length);
  for (let item = 0; item < circuit.size; item++) {
    spend(width * width);
    for (let next = item * width; next < (item + 1) * width; next++) {
      const other = items[next];
      const cost = arcCost(circuit, item, other);
      let slot = next;
      for (; slot > item * width && costs[slot - 1] > cost; slot--) {
        costs[slot] = costs[slot - 1];
        items[slot] = items[slot - 1];
      }
      costs[slot] = cost;
      items[slot] = other;
    }
  }
  const differences = costs.map((cost, slot) => cost - costs[slot - (slot % width)]).sort();
  const usual = differences.subarray(0, Math.ceil(USUAL_SHARE * differences.length));
  return {
    width,
    items,
    costs,
    spread: usual.reduce((sum, difference) => sum + difference, 0) / usual.length,
  };
}

interface Tree {
  /** Parents before their children. */
  readonly order: Int32Array;
  readonly parents: Int32Array;
  /** By item: the cost of the edge to its parent. */
  readonly costs: Float64Array;
}

/** Prim's algorithm. O(size²). */
function spanningTree(circuit: Circuit): Tree {
  const { size } = circuit;
  const order = Int32Array.from({ length: size }, (_, item) => item);
  const parents = new Int32Array(size);
  const costs = new Float64Array(size).fill(Number.POSITIVE_INFINITY);
  for (let joined = 1; joined < size; joined++) {
    checkpoint();
    const latest = order[joined - 1];
    let closest = joined;
    let least = Number.POSITIVE_INFINITY;
    for (let slot = joined; slot < size; slot++) {
      const item = order[slot];
      const cost = arcCost(circuit, latest, item);
      if (cost < costs[item]) {
        costs[item] = cost;
        parents[item] = latest;
      }
      if (costs[item] < least) {
        least = costs[item];
        closest = slot;
      }
    }
    const item = order[closest];
    order.copyWithin(joined + 1, joined, closest);
    order[joined] = item;
  }
  return { order, parents, costs };
}

/**
 * An edge's alpha is what it adds to the least spanning tree when forced into it (Helsgaun). Unlike the nearest
 * neighbours, the edges of least alpha also link clusters. O(size²).
 */
export function alphaNearest(circuit: Circuit, width: number): Candidates {
  const { size } = circuit;
  const { order, parents, costs } = spanningTree(circuit);
  // The costliest edge on the tree's path from the item to each other one.
  const bottlenecks = new Float64Array(size);
  const isAncestorOf = new Int32Array(size).fill(-1);
  return choose(circuit, width, (item, alphas) => {
    bottlenecks[item] = Number.NEGATIVE_INFINITY;
    isAncestorOf[item] = item;
    for (let child = item; child !== order[0]; child = parents[child]) {
      bottlenecks[parents[child]] = Math.max(bottlenecks[child], costs[child]);
      isAncestorOf[parents[child]] = item;
    }
    for (let slot = 1; slot < size; slot++) {
      const other = order[slot];
      if (isAncestorOf[other] === item) continue;
      bottlenecks[other] = Math.max(bottlenecks[parents[other]], costs[other]);
    }
    for (let other = 0; other < size; other++) {
      alphas[other] = (1 + LENGTH_WEIGHT) * arcCost(circuit, item, other) - bottlenecks[other];
    }
  });
}
