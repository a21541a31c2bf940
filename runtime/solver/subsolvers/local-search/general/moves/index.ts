import { objectiveSlopes } from "../core/terms.ts";
import { Cardinalities } from "./cardinalities.ts";
import { Chains } from "./chains.ts";
import { Choices } from "./choices.ts";
import { Collections } from "./collections.ts";
import { fillCardinalities } from "./construction.ts";
import type { Move, MoveContext } from "./move.ts";
import { Numbers } from "./numbers.ts";
import { Repair } from "./repair.ts";

export interface MoveSet {
  readonly all: readonly Move[];
  /** How many things can be chosen: numbers, one-hot rows, and items of collections. */
  readonly freedom: number;
  /** Satisfies at once what has an evident solution. */
  construct(): void;
  /** Call just before the network commits. */
  commit(): void;
  /** Call after the network loads an assignment. */
  reload(): void;
}

export function movesFor(context: MoveContext): MoveSet {
  const { network } = context;
  const table = new Cardinalities(network);
  const slopes = new Float64Array(network.values.length);
  const slopeOfNode = objectiveSlopes(network.problem);
  for (const decision of network.problem.decisions) slopes[network.cellOf[decision]] = slopeOfNode[decision];
  const choices = new Choices(context, table, slopes);
  const chains = new Chains(context, table);
  const numbers = new Numbers(context, (cell) => choices.rowOf[cell] < 0);
  const collections = new Collections(context);
  const blind = [
    ...numbers.moves(),
    ...choices.moves(),
    ...collections.moves(),
    ...(choices.coversAll ? [] : chains.moves()),
  ];
  return {
    all: [...blind, ...new Repair(context, { numbers, choices, chains, collections }).moves(blind)],
    freedom: numbers.free.length + choices.count + collections.itemCount,
    construct() {
      collections.distribute();
      fillCardinalities(context, table);
    },
    commit() {
      table.commit();
      numbers.commit();
    },
    reload: () => table.reload(),
  };
}
