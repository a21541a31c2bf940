import { counted } from "../../core/number-text.ts";
import type { Routing } from "./routing.ts";

/** One line for the log, such as "25 routes over 100 items, with 1 limit, time windows". */
export function describeRouting({
  itemCount,
  vehicles,
  isOptional,
  pairs,
  isCycle,
  residual,
}: Routing): string {
  const kinds = new Set(vehicles.map(({ kind }) => kind)).size;
  const limits = vehicles.reduce((most, vehicle) => Math.max(most, vehicle.limits.length), 0);
  const optional = isOptional.reduce((total, flag) => total + flag, 0);
  const others = residual.terms.reduce((total, terms) => total + terms.length, residual.violations.length);
  const features = [
    kinds > 1 && `${kinds} kinds of vehicle`,
    limits > 0 && counted(limits, "limit"),
    vehicles.some(({ timing }) => timing) && "time windows",
    pairs.length > 0 && counted(pairs.length, "pair"),
    optional > 0 && counted(optional, "optional item"),
    others > 0 && counted(others, "other expression"),
  ].filter((feature) => feature !== false);
  const routes = isCycle ? "a tour" : counted(vehicles.length, "route");
  return `${routes} over ${itemCount} items${features.length > 0 ? `, with ${features.join(", ")}` : ""}`;
}
