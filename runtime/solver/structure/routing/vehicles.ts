/** Finishes the vehicles: sets the list of unserved items aside, and makes alike vehicles share their parts. */

import type { PathSum, Vehicle } from "./routing.ts";
import type { VehicleBuilder } from "./vehicle-builder.ts";

/** Whether a list has no rule, and no cost but one for each item. */
export function onlyCollects({ costs, limits, timing }: VehicleBuilder): boolean {
  return limits.length === 0 && !timing && costs.every((cost) => !cost?.arcs && !cost?.first && !cost?.last);
}

/** Turns the penalties of unserved items into prizes on every vehicle, and returns their total. */
export function chargePenalties(
  builders: readonly VehicleBuilder[],
  rank: number,
  penalties: Float64Array | undefined,
): number {
  if (!penalties) return 0;
  const charged = new Map<PathSum | undefined, PathSum>();
  for (const { costs } of builders) {
    const cost = costs[rank];
    const itemsOf = (): Float64Array =>
      penalties.map((penalty, item) => (cost?.items?.[item] ?? 0) - penalty);
    const sum = charged.get(cost) ?? { arcScale: 1, ...cost, items: itemsOf() };
    charged.set(cost, sum);
    costs[rank] = sum;
  }
  return penalties.reduce((total, penalty) => total + penalty, 0);
}

export function vehiclesOf(builders: readonly VehicleBuilder[], itemCount: number): Vehicle[] {
  const ids = new Map<unknown, number>();
  const idOf = (part: unknown): number => {
    if (!ids.has(part)) ids.set(part, ids.size);
    return ids.get(part) as number;
  };
  const kinds = new Map<string, Omit<Vehicle, "list">>();
  return builders.map(({ list, costs, limits, timing, barred }) => {
    const rules = limits.map(
      ({ sum, least, most, isRunning }) => `${idOf(sum)} ${least} ${most} ${isRunning}`,
    );
    const key = [costs.map(idOf), rules.sort(), idOf(timing), [...barred].sort()].join("|");
    const allowed = (): Uint8Array | undefined =>
      barred.size === 0 ? undefined : new Uint8Array(itemCount).map((_, item) => Number(!barred.has(item)));
    const kind = kinds.get(key) ?? { kind: kinds.size, costs, limits, timing, allowed: allowed() };
    kinds.set(key, kind);
    return { list, ...kind };
  });
}
