import { checkpoint } from "../../../core/interruption.ts";
import { ascendingOrder } from "../core/ascending-order.ts";
import { descendToNeighbours } from "../core/neighbour-descent.ts";
import type { Candidates } from "./candidates.ts";
import { arcCost, type Circuit } from "./circuit.ts";

const NONE = -1;
/** Where arcs are computed, no more ends than these are compared to find the next path. */
const MOST_ENDS_COMPARED = 400;
const END_WIDTH = 5;
/** Matching ends goes on while it leaves at most this share of them. */
const MOST_ENDS_LEFT = 0.9;

/** Takes the cheapest candidate edges that form paths, then goes from each path to the nearest one left. */
export function greedyTour(circuit: Circuit, { width, items, costs }: Candidates): number[] {
  const paths = new Paths(circuit);
  for (const slot of ascendingOrder(costs)) paths.tryJoining(Math.floor(slot / width), items[slot]);
  if (!circuit.compute) return paths.chain(circuit.size);
  let before = Number.POSITIVE_INFINITY;
  for (
    let ends = paths.entrances();
    ends.length > MOST_ENDS_COMPARED && ends.length < MOST_ENDS_LEFT * before;
  ) {
    before = ends.length;
    paths.joinNearEnds(ends);
    ends = paths.entrances();
  }
  return paths.chain(MOST_ENDS_COMPARED);
}

/** Disjoint paths through all items. */
class Paths {
  /** Two links to an item. With directed arcs, the first leaves it and the second enters it. */
  private readonly links: Int32Array;
  private readonly otherEnds: Int32Array;

  constructor(private readonly circuit: Circuit) {
    this.links = new Int32Array(2 * circuit.size).fill(NONE);
    this.otherEnds = new Int32Array(circuit.size).map((_, item) => item);
  }

  tryJoining(from: number, to: number): void {
    const { links, otherEnds } = this;
    const exit = this.freeLink(from, 0);
    const entry = this.freeLink(to, 1);
    if (exit === NONE || entry === NONE || otherEnds[from] === to || from === to) return;
    links[exit] = to;
    links[entry] = from;
    const [head, tail] = [otherEnds[from], otherEnds[to]];
    otherEnds[head] = tail;
    otherEnds[tail] = head;
  }

  entrances(): Int32Array {
    return this.otherEnds.map((_, item) => item).filter((item) => this.freeLink(item, 1) !== NONE);
  }

  /** Greedy edges again, among the ends of the paths. */
  joinNearEnds(entrances: Int32Array): void {
    const { circuit, otherEnds } = this;
    const exits = circuit.isSymmetric ? entrances : entrances.map((item) => otherEnds[item]);
    const cost = (from: number, to: number): number => arcCost(circuit, exits[from], entrances[to]);
    const rows = descendToNeighbours(cost, entrances.length, END_WIDTH);
    const costs = Float64Array.from(rows, (to, slot) => cost(Math.floor(slot / END_WIDTH), to));
    for (const slot of ascendingOrder(costs))
      this.tryJoining(exits[Math.floor(slot / END_WIDTH)], entrances[rows[slot]]);
  }

  /** Goes from each path to the nearest of the first `mostCompared` entrances left. */
  chain(mostCompared: number): number[] {
    const { circuit, links, otherEnds } = this;
    const entrances = new Set(this.entrances());
    const tour: number[] = [];
    while (entrances.size > 0) {
      checkpoint();
      const last = tour.at(-1);
      let [item] = entrances;
      let least = Number.POSITIVE_INFINITY;
      let compared = 0;
      for (const other of entrances) {
        if (last === undefined || compared++ === mostCompared) break;
        const cost = arcCost(circuit, last, other);
        if (cost < least) [item, least] = [other, cost];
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

  private freeLink(item: number, side: number): number {
    const { links } = this;
    if (links[2 * item + side] === NONE) return 2 * item + side;
    return this.circuit.isSymmetric && links[2 * item + 1 - side] === NONE ? 2 * item + 1 - side : NONE;
  }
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
