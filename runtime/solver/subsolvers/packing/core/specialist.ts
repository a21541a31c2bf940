import type { Node } from "../../../../model/index.ts";
import type { Session } from "../../../core/subsolver.ts";
import type { GroupingSink } from "../../../search/bin-packing/sink.ts";
import type { Steps } from "../../../search/time-slicer.ts";

/** A dedicated search for the main part of an objective. */
export interface Specialist {
  readonly description: string;
  readonly rank: number;
  /** Whether its cost is all of that objective. */
  readonly holdsObjective: boolean;
  /** Those that all its groupings satisfy. */
  readonly constraints: readonly Node[];
  search(session: Session, sink: GroupingSink): Steps;
}
