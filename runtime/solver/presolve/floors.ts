import type { Model } from "../../model/index.ts";
import type { Settings } from "../core/settings.ts";

export const NO_FLOOR = Number.NEGATIVE_INFINITY;

/** By objective: the value that is good enough, as a cost to minimise. */
export function thresholdsOf({ objectives }: Model, { objectiveThresholds }: Settings): number[] {
  return objectives.map(({ maximize }, rank) => {
    const threshold = objectiveThresholds[rank];
    if (threshold === undefined) return NO_FLOOR;
    return maximize ? 0 - threshold : threshold;
  });
}

/** An objective at its threshold leaves the choice to the later ones. The last just ends the search. */
export const floorsOf = (model: Model, settings: Settings): number[] => [
  ...thresholdsOf(model, settings).slice(0, -1),
  NO_FLOOR,
];
