/** A layered automaton whose paths are the ways to fill a row, with their costs. */
import { checkpoint } from "../../../core/interruption.ts";
import { type DecisionDiagrams, LEAF } from "./decision-diagrams.ts";

export const DEAD = -1;

/** The arcs of one cell, at `state × values + value`. */
export interface Layer {
  readonly values: number;
  /** A state of the next layer, or `DEAD`. */
  readonly next: readonly number[];
  readonly cost: readonly number[];
}

/** It starts in state 0. */
export interface Automaton {
  readonly layers: readonly Layer[];
  /** By final state: the row's measures. */
  readonly ends: readonly (readonly number[])[];
}

/** What a diagram's value is to the automaton. A number is the weight of a cost. */
export type Role = "rule" | "measure" | number;

const RESOLVED = -1;

export function freeAutomaton(sizes: readonly number[]): Automaton {
  return {
    layers: sizes.map((values) => ({ values, next: Array(values).fill(0), cost: Array(values).fill(0) })),
    ends: [[]],
  };
}

export const arcsOf = ({ layers }: Automaton): number =>
  layers.reduce((total, { next }) => next.reduce((arcs, state) => arcs + Number(state !== DEAD), total), 0);

/** The product with a diagram, minimised. Undefined if it passes `mostArcs` on the way. */
export function product(
  automaton: Automaton,
  diagrams: DecisionDiagrams,
  root: number,
  role: Role,
  mostArcs: number,
): Automaton | undefined {
  const { level, children, value: leafValue } = diagrams;
  const layers: Layer[] = [];
  let states = [0];
  let vertices = [root];
  let arcs = 0;
  for (const [position, layer] of automaton.layers.entries()) {
    checkpoint();
    const { values } = layer;
    arcs += states.length * values;
    if (arcs > mostArcs) return undefined;
    const following = automaton.layers[position + 1];
    const width = following ? following.next.length / following.values : automaton.ends.length;
    const numbers = new Map<number, number>();
    const [next, cost, nextStates, nextVertices]: number[][] = [[], [], [], []];
    for (let index = 0; index < states.length; index++) {
      const vertex = vertices[index];
      for (let value = 0; value < values; value++) {
        let state = layer.next[states[index] * values + value];
        let price = layer.cost[states[index] * values + value];
        let child = vertex !== RESOLVED && level[vertex] === position ? children[vertex][value] : vertex;
        if (child !== RESOLVED && level[child] === LEAF) {
          const outcome = leafValue[child] as number;
          if (role === "rule" ? outcome !== 1 : !Number.isFinite(outcome)) state = DEAD;
          if (typeof role === "number") price += role * outcome;
          if (role !== "measure") child = RESOLVED;
        }
        let target = state === DEAD ? DEAD : numbers.get((child + 1) * width + state);
        if (target === undefined) {
          target = nextStates.push(state) - 1;
          nextVertices.push(child);
          numbers.set((child + 1) * width + state, target);
        }
        next.push(target);
        cost.push(price);
      }
    }
    layers.push({ values, next, cost });
    [states, vertices] = [nextStates, nextVertices];
  }
  const ends = states.map((state, index) =>
    role === "measure"
      ? [...automaton.ends[state], leafValue[vertices[index]] as number]
      : automaton.ends[state],
  );
  return minimised({ layers, ends });
}

/** Drops the states that reach no end, and merges those with the same future. */
function minimised({ layers, ends }: Automaton): Automaton {
  const merged: Layer[] = [];
  let renamed = [...ends.keys()];
  for (let position = layers.length - 1; position >= 0; position--) {
    const layer = layers[position];
    const { values } = layer;
    const [next, cost, names]: number[][] = [[], [], []];
    const byHash = new Map<number, number>();
    for (let first = 0; first < layer.next.length; first += values) {
      const start = next.length;
      let hash = 0;
      let isAlive = false;
      for (let value = 0; value < values; value++) {
        const target = layer.next[first + value] === DEAD ? DEAD : renamed[layer.next[first + value]];
        next.push(target);
        cost.push(target === DEAD ? 0 : layer.cost[first + value]);
        isAlive ||= target !== DEAD;
        hash =
          (Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + target + 7919 * cost[start + value]) & 0x3fffffff;
      }
      // After a collision two equal states may stay apart, which only costs room.
      let twin = isAlive ? byHash.get(hash) : DEAD;
      for (let value = 0; isAlive && twin !== undefined && value < values; value++)
        if (
          next[twin * values + value] !== next[start + value] ||
          cost[twin * values + value] !== cost[start + value]
        )
          twin = undefined;
      names.push(twin ?? start / values);
      if (twin === undefined) byHash.set(hash, start / values);
      else
        for (let value = 0; value < values; value++) {
          next.pop();
          cost.pop();
        }
    }
    merged[position] = { values, next, cost };
    renamed = names;
  }
  return { layers: merged, ends };
}
