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
