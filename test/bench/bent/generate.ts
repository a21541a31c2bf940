/** Data for the families that have no public instances. Each text is the same on every call. */
import { seededBelow } from "../random.ts";

type Row = readonly number[];
type Point = readonly [number, number];

/** Draws a whole number from `low` to `high`. */
type Draw = (low: number, high: number) => number;

function times<T>(count: number, make: (index: number) => T): T[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function generated(rowsOf: (draw: Draw) => Row[]): string {
  const below = seededBelow();
  return rowsOf((low, high) => low + below(high - low + 1))
    .map((row) => `${row.join(" ")}\n`)
    .join("");
}

/** Each parcel's windows lie around the times of a trip that carries it alone. */
export function pickupData(): string {
  const depot: Point = [50, 50];
  const [service, slack] = [10, 90];
  const travel = (from: Point, to: Point): number => Math.ceil(Math.hypot(from[0] - to[0], from[1] - to[1]));
  return generated((draw) => [
    [20, 60, 1],
    [0, ...depot, 0, 0, 1200, 0, 0, 0],
    ...times(50, (parcel) => {
      const [from, to] = times(2, (): Point => [draw(0, 100), draw(0, 100)]);
      const [pickup, delivery, amount] = [2 * parcel + 1, 2 * parcel + 2, draw(5, 25)];
      const collected = travel(depot, from) + draw(0, 700);
      const delivered = collected + service + travel(from, to);
      return [
        [pickup, ...from, amount, Math.max(0, collected - slack), collected + slack, service, 0, delivery],
        [delivery, ...to, -amount, delivered, delivered + 2 * slack, service, pickup, 0],
      ];
    }).flat(),
  ]);
}

/** The fleet carries about two thirds of the weight. */
export function prizesData(): string {
  const [trucks, sites] = [12, 150];
  return generated((draw) => [
    [trucks, sites],
    ...times(trucks, (truck) => 1 + (truck % 3)).map((size) => [60 * size, 40 * size, size, 120 + 50 * size]),
    [50, 50],
    ...times(sites, () => [draw(0, 100), draw(0, 100), draw(4, 25), draw(20, 150)]),
  ]);
}

/** Evenly scattered points have no obvious clusters, and so many local optima. */
export function clusteringData(): string {
  const points = 300;
  return generated((draw) => [[points, 2], ...times(points, () => [draw(0, 1000), draw(0, 1000)])]);
}

/** About half of the orders cannot be on time. No detour through a third colour saves cleaning. */
export function setupsData(): string {
  const [orders, machines, colours] = [100, 5, 8];
  return generated((draw) => [
    [orders, machines, colours],
    ...times(orders, () => [
      ...[draw(0, colours - 1), draw(20, 250), draw(1, 5)],
      ...times(machines, () => draw(10, 30)),
    ]),
    ...times(colours, (from) => times(colours, (to) => (from === to ? 0 : draw(5, 10)))),
  ]);
}

/** The site closes at weekends, and the crew changes from day to day. */
export function calendarData(): string {
  const [tasks, days] = [100, 420];
  return generated((draw) => [
    [tasks, days],
    times(days, (day) => (day % 7 < 5 ? draw(7, 10) : 0)),
    ...times(tasks, (task) => {
      const successors = [task + draw(1, 15), task + draw(16, 30)].filter((next) => next < tasks);
      return [draw(1, 4), draw(1, 6), successors.length, ...successors];
    }),
  ]);
}
