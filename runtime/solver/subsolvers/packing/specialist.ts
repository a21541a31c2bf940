import type { Node } from "../../../model/index.ts";
import type { Session } from "../../core/subsolver.ts";

/** A search that yields the iterations that it has spent, wherever it can pause. */
export type Steps = Generator<number, void>;

/** Where a specialist sends its groupings. */
export interface Referee {
  /** Returns whether the constraints that the specialist does not know hold too. */
  submit(groupOf: Int32Array, cost: number): boolean;
  /** A grouping from elsewhere that is known to cost less. */
  betterThan(cost: number): Int32Array | undefined;
}

/** A dedicated search for the main part of an objective. */
export interface Specialist {
  readonly description: string;
  readonly rank: number;
  /** Whether its cost is all of that objective. */
  readonly holdsObjective: boolean;
  /** Those that all its groupings satisfy. */
  readonly constraints: readonly Node[];
  search(session: Session, referee: Referee): Steps;
}
