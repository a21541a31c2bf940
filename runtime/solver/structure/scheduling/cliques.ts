/** Gathers "one or the other goes first" into machines. */
import { checkpoint } from "../../core/interruption.ts";
import type { ActivityMode } from "./activities.ts";
import type { Machine } from "./scheduling.ts";
import type { Pair } from "./separations.ts";

interface Edge {
  /** From the start of the mode that has the edge to the start of its neighbour. */
  gap: number;
  isCovered: boolean;
}

const MOST_CHECKED_TRIANGLES = 3e7;

export const isDisjunction = ({ cases }: Pair): boolean =>
  cases.length > 0 &&
  cases.every(({ forward, backward }) => Math.min(forward, backward) >= 0 && forward + backward < Infinity);

/** Several pairs on the same two tasks may each let them start together, which their longest gaps would not. */
export function touchingPairs(pairs: readonly Pair[]): Set<Pair> {
  const keyOf = ({ first, second }: Pair): string => `${first.id} ${second.id}`;
  const touches = (pair: Pair): boolean =>
    pair.cases.some(({ forward, backward }) => forward === 0 || backward === 0) && isDisjunction(pair);
  const candidates = pairs.filter(touches);
  if (candidates.length === 0) return new Set();
  const counts = new Map<string, number>();
  for (const key of pairs.filter(isDisjunction).map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return new Set(candidates.filter((pair) => counts.get(keyOf(pair)) !== 1));
}

export class Conflicts {
  private readonly edges = new Map<ActivityMode, Map<ActivityMode, Edge>>();
  /** Modes on a machine that asks less than their pairs do. */
  readonly inexact = new Set<ActivityMode>();

  add({ cases }: Pair): void {
    for (const { first, second, forward, backward } of cases) {
      this.connect(first, second, forward);
      this.connect(second, first, backward);
    }
  }

  /** Covers all edges by greedy cliques. Where the model has whole machines, this is linear in the edges. */
  cliques(): ActivityMode[][] {
    const cliques: ActivityMode[][] = [];
    for (const [mode, neighbours] of this.edges) {
      for (const [seed, edge] of neighbours) {
        if (edge.isCovered) continue;
        checkpoint();
        const clique = [mode, seed];
        // Edges that no clique has yet go first, so that a task on two machines does not mix them.
        for (const takesCovered of [false, true]) {
          for (const [other, { isCovered }] of neighbours) {
            if (isCovered !== takesCovered || other === seed) continue;
            const around = this.edges.get(other) as Map<ActivityMode, Edge>;
            if (clique.every((member) => member.activity === other.activity || around.has(member)))
              clique.push(other);
          }
        }
        for (const other of mode.activity.modes) {
          const around = other === mode ? undefined : this.edges.get(other);
          if (around && clique.every((member) => member.activity === mode.activity || around.has(member)))
            clique.push(other);
        }
        this.forEachEdge(clique, (_from, _to, covered) => {
          covered.isCovered = true;
        });
        cliques.push(clique);
      }
    }
    return cliques;
  }

  /** Needs the durations and the task numbers. */
  machineOf(clique: readonly ActivityMode[]): Machine {
    let hasSetups = false;
    this.forEachEdge(clique, (from, _, { gap }) => {
      hasSetups ||= gap > from.duration;
    });
    if (!hasSetups) return { setup: undefined, firstSetup: undefined };
    const places = new Map<number, number>();
    for (const { activity } of clique) if (!places.has(activity.task)) places.set(activity.task, places.size);
    const { size } = places;
    const placeOf = (task: number): number => places.get(task) as number;
    const setups = new Float64Array(size * size).fill(Infinity);
    const durations = new Float64Array(size).fill(Infinity);
    let isExact = true;
    this.forEachEdge(clique, ({ activity, duration }, to, { gap }) => {
      const place = placeOf(activity.task);
      const entry = place * size + placeOf(to.activity.task);
      isExact &&= setups[entry] === Infinity || setups[entry] === gap - duration;
      setups[entry] = Math.min(setups[entry], gap - duration);
      durations[place] = Math.min(durations[place], duration);
    });
    for (let place = 0; place < size; place++) setups[place * size + place] = 0;
    if (!isExact || !hasNoShortCut(setups, durations)) for (const mode of clique) this.inexact.add(mode);
    return {
      setup: (before, after) => setups[placeOf(before) * size + placeOf(after)],
      firstSetup: undefined,
    };
  }

  private connect(from: ActivityMode, to: ActivityMode, gap: number): void {
    if (!this.edges.has(from)) this.edges.set(from, new Map());
    const neighbours = this.edges.get(from) as Map<ActivityMode, Edge>;
    neighbours.set(to, { gap: Math.max(gap, neighbours.get(to)?.gap ?? 0), isCovered: false });
  }

  private forEachEdge(
    clique: readonly ActivityMode[],
    visit: (from: ActivityMode, to: ActivityMode, edge: Edge) => void,
  ): void {
    for (const from of clique) {
      const neighbours = this.edges.get(from) as Map<ActivityMode, Edge>;
      for (const to of clique) if (to.activity !== from.activity) visit(from, to, neighbours.get(to) as Edge);
    }
  }
}

/** Pairs bind tasks that are not neighbours too. A machine does so only if no task between them saves time. */
function hasNoShortCut(setups: Float64Array, durations: Float64Array): boolean {
  const size = durations.length;
  const longest = setups.reduce((a, b) => Math.max(a, b));
  const risky = [...durations.keys()].filter((between) => durations[between] < longest);
  if (risky.length * size * size > MOST_CHECKED_TRIANGLES) return false;
  for (const between of risky) {
    for (let from = 0; from < size; from++) {
      const detour = setups[from * size + between] + durations[between];
      for (let to = 0; to < size; to++)
        if (detour + setups[between * size + to] < setups[from * size + to]) return false;
    }
  }
  return true;
}
