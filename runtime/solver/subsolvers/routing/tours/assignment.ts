import { checkpoint } from "../../../core/interruption.ts";
import { arcCost, type Circuit } from "./circuit.ts";

const NONE = -1;

/**
 * Gives every item a successor of its own at the least total cost, by the Hungarian method. The dual values
 * become the node penalties, under which these arcs cost nothing and no arc less. Returns each item's predecessor.
 */
export function setAssignmentPenalties(circuit: Circuit): Int32Array {
  const { size, leaving, entering } = circuit;
  const predecessors = new Int32Array(size).fill(NONE);
  const distances = new Float64Array(size);
  const reachedThrough = new Int32Array(size);
  const isSettled = new Uint8Array(size);
  for (let source = 0; source < size; source++) {
    distances.fill(Number.POSITIVE_INFINITY);
    isSettled.fill(0);
    let target = NONE;
    let reach = 0;
    for (let from = source; from !== NONE; from = predecessors[target]) {
      checkpoint();
      let nearest = NONE;
      let least = Number.POSITIVE_INFINITY;
      for (let to = 0; to < size; to++) {
        if (isSettled[to]) continue;
        const distance = reach + arcCost(circuit, from, to);
        if (distance < distances[to] && to !== from) {
          distances[to] = distance;
          reachedThrough[to] = target;
        }
        if (distances[to] < least || (distances[to] === least && predecessors[to] === NONE)) {
          least = distances[to];
          nearest = to;
        }
      }
      target = nearest;
      reach = least;
      isSettled[target] = 1;
    }
    leaving[source] -= reach;
    for (let to = 0; to < size; to++) {
      if (!isSettled[to] || to === target) continue;
      entering[to] += reach - distances[to];
      leaving[predecessors[to]] -= reach - distances[to];
    }
    for (let to = target; to !== NONE; to = reachedThrough[to]) {
      predecessors[to] = reachedThrough[to] === NONE ? source : predecessors[reachedThrough[to]];
    }
  }
  return predecessors;
}

/** Karp's patching: joins the assignment's cycles, each by the cheapest exchange of two arcs. O(size²). */
export function patchedTour(circuit: Circuit, predecessors: Int32Array): number[] {
  const cycleFrom = (first: number): number[] => {
    const cycle = [first];
    for (let item = predecessors[first]; item !== first; item = predecessors[item]) cycle.push(item);
    return cycle;
  };
  const isSeen = new Uint8Array(circuit.size);
  const cycles: number[][] = [];
  for (let first = 0; first < circuit.size; first++) {
    if (isSeen[first]) continue;
    cycles.push(cycleFrom(first));
    for (const item of cycles[cycles.length - 1]) isSeen[item] = 1;
  }
  const [joined, ...others] = cycles.sort((a, b) => b.length - a.length);
  for (const cycle of others) {
    checkpoint();
    let best = { cost: Number.POSITIVE_INFINITY, a: joined[0], b: cycle[0] };
    for (const a of joined) {
      for (const b of cycle) {
        const added = arcCost(circuit, predecessors[a], b) + arcCost(circuit, predecessors[b], a);
        const cost = added - arcCost(circuit, predecessors[a], a) - arcCost(circuit, predecessors[b], b);
        if (cost < best.cost) best = { cost, a, b };
      }
    }
    [predecessors[best.a], predecessors[best.b]] = [predecessors[best.b], predecessors[best.a]];
    for (const item of cycle) joined.push(item);
  }
  return cycleFrom(0).reverse();
}
