import { checkpoint } from "../../../core/interruption.ts";
import type { Candidates } from "./candidates.ts";
import type { Circuit } from "./circuit.ts";

const MOST_ROUNDS = 200;
const FEWEST_ROUNDS = 10;
/** Rounds × items, which keeps the set-up of a large tour short. */
const MOST_WORK = 600_000;
/** In the candidates' spread. */
const FIRST_STEP = 0.1;
const LAST_STEP = 0.002;
const MOMENTUM = 0.3;

/** Held-Karp subgradient ascent: node penalties that make the candidates' minimum spanning tree resemble a tour. */
export function setHeldKarpPenalties({ size, leaving, entering }: Circuit, candidates: Candidates): void {
  const previous = new Int32Array(size);
  const rounds = Math.max(FEWEST_ROUNDS, Math.min(MOST_ROUNDS, Math.floor(MOST_WORK / size)));
  for (let round = 0; round < rounds; round++) {
    checkpoint();
    const step = candidates.spread * FIRST_STEP * (LAST_STEP / FIRST_STEP) ** (round / rounds);
    const degrees = treeDegrees(candidates, leaving);
    for (let item = 0; item < size; item++) {
      leaving[item] += step * ((1 - MOMENTUM) * (degrees[item] - 2) + MOMENTUM * previous[item]);
      previous[item] = degrees[item] - 2;
    }
  }
  entering.set(leaving);
}

/** Borůvka's algorithm, which needs no sorting: every component takes its cheapest edge, again and again. */
function treeDegrees({ width, items, costs }: Candidates, penalties: Float64Array): Int32Array {
  const size = penalties.length;
  const degrees = new Int32Array(size);
  const leaders = degrees.map((_, item) => item);
  const cheapest = new Int32Array(size);
  const least = new Float64Array(size);
  const leaderOf = (member: number): number => {
    let item = member;
    while (leaders[item] !== item) item = leaders[item] = leaders[leaders[item]];
    return item;
  };
  for (let hasMerged = true; hasMerged; ) {
    hasMerged = false;
    least.fill(Number.POSITIVE_INFINITY);
    for (let item = 0; item < size; item++) leaders[item] = leaderOf(item);
    for (let item = 0; item < size; item++) {
      const own = leaders[item];
      for (let slot = item * width; slot < (item + 1) * width; slot++) {
        const other = leaders[items[slot]];
        if (other === own) continue;
        const cost = costs[slot] + penalties[item] + penalties[items[slot]];
        if (cost < least[own]) {
          least[own] = cost;
          cheapest[own] = slot;
        }
        if (cost < least[other]) {
          least[other] = cost;
          cheapest[other] = slot;
        }
      }
    }
    for (let component = 0; component < size; component++) {
      if (least[component] === Number.POSITIVE_INFINITY) continue;
      const from = Math.floor(cheapest[component] / width);
      const to = items[cheapest[component]];
      const leader = leaderOf(from);
      if (leader === leaderOf(to)) continue;
      leaders[leader] = leaderOf(to);
      degrees[from]++;
      degrees[to]++;
      hasMerged = true;
    }
  }
  return degrees;
}
