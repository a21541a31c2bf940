/** The plain meaning of the recognised parts, against which they are checked. */
import { type Arcs, arcOf, type Limit, type PathSum, type Timing } from "./routing.ts";

type Route = readonly number[];

const legOf = (arcs: Arcs | undefined, from: number, to: number): number =>
  arcs ? arcOf(arcs, from, to) : 0;

export function totalAlong(sum: PathSum, route: Route, isCycle = false): number {
  if (route.length === 0) return 0;
  const last = route[route.length - 1];
  let total = (sum.first?.[route[0]] ?? 0) + (sum.last?.[last] ?? 0);
  for (const [position, item] of route.entries()) {
    total += sum.items?.[item] ?? 0;
    if (position > 0 || isCycle) total += sum.arcScale * legOf(sum.arcs, route[position - 1] ?? last, item);
  }
  return total;
}

export function keepsLimit({ sum, least, most, isRunning }: Limit, route: Route, slack = 0): boolean {
  if (!isRunning) return totalAlong(sum, route) <= most + slack;
  let load = 0;
  return route.every((item) => {
    load += sum.items?.[item] ?? 0;
    return load >= least - slack && load <= most + slack;
  });
}

export function keepsTiming(timing: Timing, route: Route, slack = 0): boolean {
  let time = 0;
  return route.every((item, position) => {
    const from = route[position - 1];
    const arrival =
      position === 0 ? timing.fromDepot[item] : time + timing.stay[from] + legOf(timing.travel, from, item);
    time = Math.max(timing.earliest[item], arrival);
    const isHomeLate = time + timing.stay[item] + timing.toDepot[item] > timing.horizon + slack;
    return time <= timing.latest[item] + slack && !(position === route.length - 1 && isHomeLate);
  });
}
