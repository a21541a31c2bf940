import type { Model, Node } from "../../model/index.ts";

/** What a solution must satisfy: a constraint, or that an objective has a value. */
export interface Requirement {
  readonly node: Node;
  /** Undefined for a constraint. */
  readonly objectiveRank?: number;
}

/** Requirements that are proved not to hold together. */
export interface Conflict {
  readonly causes: readonly Requirement[];
  /** Whether a solution was found without each one of them. */
  readonly isMinimal: boolean;
}

/** The constraints in the order stated, then the objectives. */
export function* requirementsOf({ constraints, objectives }: Model): Generator<Requirement> {
  for (const node of constraints.keys()) yield { node };
  for (const [objectiveRank, { node }] of objectives.entries()) yield { node, objectiveRank };
}

export function placeOf(model: Model, { node, objectiveRank }: Requirement): string {
  if (objectiveRank !== undefined) return `objective ${objectiveRank}`;
  return model.constraints.get(node)?.describe() ?? `expression ${node}`;
}
