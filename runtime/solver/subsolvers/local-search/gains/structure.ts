/** All that the search knows of a structure. */
import type { Node, Value } from "../../../../model/index.ts";
import type { Assignment, Problem } from "../../../core/problem.ts";
import type { Random } from "../../../core/random.ts";
import type { Network } from "../../../evaluation/index.ts";
import type { TermReader } from "./term-reader.ts";

/** A state of some decisions, with tables that tell what each move would gain. */
export interface Tables {
  readonly state: Int32Array;
  /** About how many moves there are from a state. */
  readonly moveCount: number;
  /** About how many steps `accept` takes. */
  readonly moveWork: number;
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

/** Work that yields often, so that it can be spread over turns. */
export type Slices<Result> = Generator<void, Result>;

export interface Structure {
  readonly description: string;
  /** The terms of the objective that the tables hold. */
  readonly terms: readonly Node[];
  /** The decisions that the moves change. */
  readonly decisions: readonly Node[];
  /** The constraints that the moves keep. */
  readonly constraints: readonly Node[];
  /** How much of the descent from disorder to a local optimum is not worth annealing slowly. */
  readonly easyDescent: number;
  /** Gives undefined when the data turn out not to suit. `isAlone` says that the tables hold the whole problem. */
  tabulate(random: Random, isAlone: boolean): Slices<Tables | undefined>;
}

export type Recogniser = (
  problem: Problem,
  weights: ReadonlyMap<Node, number>,
  reader: TermReader,
) => Structure | undefined;
