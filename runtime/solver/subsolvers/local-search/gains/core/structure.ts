/** All that the search knows of a structure. */
import type { Value } from "../../../../../model/index.ts";
import type { Assignment } from "../../../../core/problem.ts";
import type { Network } from "../../../../evaluation/index.ts";

/** A state of some decisions, with tables that tell what each move would gain. */
export interface Tables {
  readonly state: Int32Array;
  /** About how many moves there are from a state. */
  readonly moveCount: number;
  /** About how many steps `accept` takes. */
  readonly moveWork: number;
  /** How much of the descent from disorder to a local optimum is not worth annealing slowly. */
  readonly easyDescent: number;
  /** The value of the recognised terms. */
  readonly cost: number;
  /** Moves to an assignment, or near it if it breaks a constraint that the moves keep. */
  load(assignment: Assignment): void;
  /** Picks the next move and returns its change in cost, or infinity if it is not allowed. */
  propose(): number;
  /** Makes the proposed move in a network instead. */
  mirror(network: Network): void;
  accept(): void;
  /** Writes a copy of `state` over its decisions' values. */
  write(state: Int32Array, assignment: Value[]): void;
}
