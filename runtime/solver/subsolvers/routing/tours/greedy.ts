import { checkpoint } from "../../../core/interruption.ts";
import type { Candidates } from "./candidates.ts";
import { arcCost, type Circuit } from "./circuit.ts";

const NONE = -1;

/** Takes the cheapest candidate edges that form paths, then goes from each path to the nearest one left. */
export function greedyTour(circuit: Circuit, { width, items, costs }: Candidates): number[] {
  const { size, isSymmetric } = circuit;
  // Two links to an item. With directed arcs, the first leaves it and the second enters it.
  const links = new Int32Array(2 * size).fill(NONE);
  const otherEnds = Int32Array.from({ length: size }, (_, item) => item);
  const freeLink = (item: number, side: number): number => {
    if (links[2 * item + side] === NONE) return 2 * item + side;
    return isSymmetric && links[2 * item + 1 - side] === NONE ? 2 * item + 1 - side : NONE;
  };
  for (const slot of Int32Array.from(items.keys()).sort((a, b) => costs[a] - costs[b])) {
    const [from, to] = [Math.floor(slot / width), items[slot]];
    const [exit, entry] = [freeLink(from, 0), freeLink(to, 1)];
    if (exit === NONE || entry === NONE || otherEnds[from] === to) continue;
    links[exit] = to;
    links[entry] = from;
    const [head, tail] = [otherEnds[from], otherEnds[to]];
    otherEnds[head] = tail;
    otherEnds[tail] = head;
  }

  const entrances = new Set(otherEnds.map((_, item) => item).filter((item) => freeLink(item, 1) !== NONE));
  const tour: number[] = [];
  while (entrances.size > 0) {
    checkpoint();
    const last = tour.at(-1);
    let [item] = entrances;
    if (last !== undefined) {
      for (const other of entrances)
        if (arcCost(circuit, last, other) < arcCost(circuit, last, item)) item = other;
    }
    entrances.delete(item);
    entrances.delete(otherEnds[item]);
    for (let before = NONE; item !== NONE; ) {
      tour.push(item);
      [before, item] = [item, links[2 * item + 1] === before ? links[2 * item] : links[2 * item + 1]];
    }
  }
  return tour;
}

/** Always goes to the nearest item left. It starts at the last item, which is the end of a path. */
export function nearestNeighbourTour(circuit: Circuit): Int32Array {
  const { size } = circuit;
  const tour = Int32Array.from({ length: size }, (_, position) => size - 1 - position);
  for (let position = 1; position < size; position++) {
    checkpoint();
    let nearest = position;
    let least = Number.POSITIVE_INFINITY;
    for (let other = position; other < size; other++) {
      const cost = arcCost(circuit, tour[position - 1], tour[other]);
      if (cost >= least) continue;
      least = cost;
      nearest = other;
    }
    [tour[position], tour[nearest]] = [tour[nearest], tour[position]];
  }
  return tour;
}
