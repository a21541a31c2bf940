import { Evaluator, isNumeric, Op } from "../../model/index.ts";
import { areClose } from "../core/score.ts";
import type { Network } from "./network.ts";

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
