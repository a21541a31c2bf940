import { Evaluator, isNumeric, Op } from "../../model/index.ts";
import type { Network } from "./network.ts";

const ROUNDING = 1e-9;

export function areClose(a: number, b: number): boolean {
  if (!Number.isFinite(a - b)) return Object.is(a, b);
  return Math.abs(a - b) <= ROUNDING * Math.max(1, Math.abs(a), Math.abs(b));
}

/** Throws unless every number in a propagated network is what the reference evaluator computes. */
export function checkNetwork(network: Network, occasion: string): void {
  const { graph, decisions } = network.problem;
  const reference = new Evaluator(graph);
  for (const node of [...decisions, ...network.given]) reference.assign(node, network.valueOf(node));
  network.cellOf.forEach((cell, node) => {
    if (cell === 0 || !isNumeric(graph.typeOf(node))) return;
    const expected = reference.valueOf(node) as number;
    const actual = network.values[cell];
    if (!areClose(expected, actual)) {
      throw new Error(
        `After ${occasion}, node ${node} (${Op[graph.op(node)]}) is ${actual} and should be ${expected}.`,
      );
    }
    // A comparison above would turn a difference in rounding into a different value.
    if (expected !== actual && !Number.isNaN(actual)) reference.assign(node, actual);
  });
}
