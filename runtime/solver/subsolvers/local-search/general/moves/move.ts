import type { Random } from "../../../../core/random.ts";
import type { Network } from "../../../../evaluation/index.ts";
import type { Neighbourhood } from "../../../../search/local-search.ts";
import type { MoveEvaluator } from "../core/move-evaluator.ts";
import type { Penalties } from "../core/penalties.ts";

export interface Move extends Neighbourhood {
  readonly name: string;
  /** Edits the network at random, and may propagate. False when it found nothing to do. */
  propose(): boolean;
}

export interface MoveContext {
  readonly network: Network;
  readonly penalties: Penalties;
  readonly evaluator: MoveEvaluator;
  readonly random: Random;
  /** The number of the move under trial, from 1. */
  trial: number;
  /** A move adds what it spends on scans and trials, counted in changed cells. */
  work: number;
}

/** The ways to change the place of an item in a collection, or of a row in a matrix. */
export enum Style {
  Reassignment,
  Swap,
  NearSwap,
  Shift,
  Reversal,
}

export const STYLES: readonly Style[] = [
  Style.Reassignment,
  Style.Swap,
  Style.NearSwap,
  Style.Shift,
  Style.Reversal,
];

/** An int from 1 to `limit`, each order of magnitude being equally likely. */
export function anyScale(random: Random, limit: number): number {
  return Math.floor(Math.exp(Math.log(limit + 1) * random.next()));
}

/** Another of `count` places, which must be at least 2: any for a swap, and mostly a near one otherwise. */
export function otherPlace(random: Random, place: number, count: number, style: Style): number {
  if (style === Style.Swap) return (place + 1 + random.below(count - 1)) % count;
  const after = count - 1 - place;
  const goesUp = place === 0 || (after > 0 && random.chance(0.5));
  return goesUp ? place + anyScale(random, after) : place - anyScale(random, place);
}

/** By how many places a shift turns a segment: it moves a few items from one end to the other. */
export function anyRotation(random: Random, length: number, movesFirst: boolean): number {
  const moved = random.chance(0.5) ? 1 : anyScale(random, length - 1);
  return movesFirst ? moved : length - moved;
}

/** Propagates in the middle of a move. */
export function probe(context: MoveContext): void {
  context.network.propagate();
  context.work += 4 + context.network.changedCount;
}
