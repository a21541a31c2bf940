/** Keeps proofs that may rest on rounded ints from being reported, and says where the rounding is. */
import type { Model, Node, Solution } from "../../model/index.ts";
import { placeOf, type Requirement, requirementsOf } from "../core/requirements.ts";
import { Exactness } from "../presolve/exactness.ts";

export class RoundedInts {
  /** The first one whose value may be wrong whatever it is. */
  private readonly culprit: Requirement | undefined;
  /** By objective: the magnitude up to which it is exact. */
  private readonly limits: number[];

  constructor(private readonly model: Model) {
    const exactness = new Exactness(model);
    const isWrong = (node: Node): boolean => exactness.limitOf(node) === 0;
    this.limits = model.objectives.map(({ node }) => exactness.limitOf(node));
    for (const requirement of requirementsOf(model))
      if (isWrong(requirement.node)) this.culprit ??= requirement;
  }

  /** Takes from a solution the proof and the bounds that rounding may have falsified. */
  withdrawFrom(solution: Solution): void {
    const { culprit, limits } = this;
    if (culprit || (solution.proof === "OPTIMAL" && this.roundedObjective(solution)))
      solution.proof = undefined;
    // Each bound presumes the objectives before it.
    const firstRounded = solution.bounds.findIndex((bound, rank) => Math.abs(bound) > limits[rank] - 1);
    if (culprit || firstRounded >= 0) solution.bounds = solution.bounds.slice(0, culprit ? 0 : firstRounded);
  }

  warningOn(solution: Solution): string | undefined {
    const requirement = this.culprit ?? this.roundedObjective(solution);
    if (!requirement) return undefined;
    const { objectiveRank } = requirement;
    const origin = objectiveRank === undefined ? undefined : this.model.objectives[objectiveRank].origin;
    const place = origin?.describe() ?? placeOf(this.model, requirement);
    return (
      `warning: ${place}: ints here ${this.culprit ? "can pass" : "reach"} 2^53, beyond which a model rounds them. ` +
      "Values may be off, and nothing is proved. Narrow the bounds of the decisions, or scale the data down."
    );
  }

  private roundedObjective(solution: Solution): Requirement | undefined {
    const mayRound = this.limits.some(Number.isFinite);
    if (!mayRound || solution.isUnchecked || !solution.isFeasible()) return undefined;
    const objectiveRank = solution
      .objectiveValues()
      .findIndex((value, rank) => Math.abs(value) > this.limits[rank] - 1);
    return objectiveRank < 0 ? undefined : { node: this.model.objectives[objectiveRank].node, objectiveRank };
  }
}
