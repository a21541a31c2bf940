import { Kind, type Node } from "../../model/index.ts";
import type { Random } from "../core/random.ts";
import type { Network } from "./network.ts";

/** A nudge spans the whole domain, or down to 2 to the minus so many of it. */
const OCTAVES = 16;

/** Moves a numeric decision at random: for subsolvers that have no better idea of it. */
export function nudge(network: Network, decision: Node, random: Random): void {
  const { graph } = network.problem;
  const [lower, upper] = graph.boundsOf(decision);
  const value = network.valueOf(decision) as number;
  const reach = (upper - lower) * 2 ** (-OCTAVES * random.next());
  const step = graph.typeOf(decision) === Kind.Float ? reach : Math.ceil(reach);
  network.assign(
    decision,
    Math.max(lower, Math.min(upper, random.chance(0.5) ? value + step : value - step)),
  );
}
