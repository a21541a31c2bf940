import { checkpoint, spend } from "../../../core/interruption.ts";
import { ascendingOrder } from "../core/ascending-order.ts";
import { Shortlists } from "../core/shortlists.ts";
import { type Candidates, candidatesOf, LENGTH_WEIGHT } from "./candidates.ts";
import { arcCost, type Circuit } from "./circuit.ts";

/**
 * Alpha-nearness among the edges to near neighbours and those of a tour, which link the clusters.
 * O(edges × log edges).
 */
export function sparseAlphaNearest(
  circuit: Circuit,
  near: Candidates,
  tour: readonly number[],
  width: number,
): Candidates {
  const { size } = circuit;
  const tails = new Int32Array(near.items.length + size);
  const heads = new Int32Array(tails.length);
  let edgeCount = 0;
  const add = (from: number, to: number): void => {
    tails[edgeCount] = from;
    heads[edgeCount++] = to;
  };
  const isNear = (item: number, other: number): boolean => {
    for (let slot = item * near.width; slot < (item + 1) * near.width; slot++)
      if (near.items[slot] === other) return true;
    return false;
  };
  for (let slot = 0; slot < near.items.length; slot++) {
    const item = Math.floor(slot / near.width);
    if (item < near.items[slot] || !isNear(near.items[slot], item)) add(item, near.items[slot]);
  }
  for (let position = 0; position < size; position++) add(tour[position], tour[(position + 1) % size]);
  const costs = new Float64Array(edgeCount).map((_, edge) => arcCost(circuit, tails[edge], heads[edge]));
  checkpoint();

  const forest = new KruskalForest(size);
  const chosen = new Shortlists(size, Math.min(width, near.width));
  for (const edge of ascendingOrder(costs)) {
    spend(width);
    const alpha = (1 + LENGTH_WEIGHT) * costs[edge] - forest.join(tails[edge], heads[edge], costs[edge]);
    chosen.offer(tails[edge], heads[edge], alpha);
    chosen.offer(heads[edge], tails[edge], alpha);
  }
  return candidatesOf(circuit, chosen.items);
}

/** Union by size without path compression, so that each link still tells at what cost two trees were joined. */
class KruskalForest {
  private readonly parents: Int32Array;
  private readonly sizes: Int32Array;
  /** Infinite for a root. */
  private readonly joinedAt: Float64Array;

  constructor(size: number) {
    this.parents = new Int32Array(size);
    this.sizes = new Int32Array(size).fill(1);
    this.joinedAt = new Float64Array(size).fill(Number.POSITIVE_INFINITY);
  }

  /** Takes edges in ascending order. Returns the costliest edge on the spanning tree's path between the ends. */
  join(from: number, to: number, cost: number): number {
    const { parents, sizes, joinedAt } = this;
    let [a, b] = [from, to];
    let bottleneck = Number.NEGATIVE_INFINITY;
    while (a !== b) {
      // Costs and sizes grow towards the root, so the lesser of the two is never the other's ancestor.
      if (joinedAt[a] > joinedAt[b] || (joinedAt[a] === joinedAt[b] && sizes[a] > sizes[b])) [a, b] = [b, a];
      if (joinedAt[a] === Number.POSITIVE_INFINITY) {
        parents[a] = b;
        sizes[b] += sizes[a];
        joinedAt[a] = cost;
      }
      bottleneck = joinedAt[a];
      a = parents[a];
    }
    return bottleneck;
  }
}
