/** The kinds of vehicle, in the form that the search reads. */
import {
  type Arcs,
  arcOf,
  dependsOnOrder,
  type Limit,
  type PathSum,
  type Routing,
  type Timing,
  type Vehicle,
} from "../../../structure/routing/routing.ts";
import { tabulate } from "../core/tabulate.ts";
import { PathCost, seemsSymmetric } from "./path-cost.ts";
import { objectiveWeights } from "./weights.ts";

/** The weight of travel as a surrogate cost, where no objective has recognised arc costs. */
const SURROGATE_WEIGHT = 0.3;

export interface Bound {
  readonly pathCost: PathCost;
  readonly least: number;
  readonly most: number;
}

export interface VehicleKind {
  readonly index: number;
  /** The weighted objectives. */
  readonly cost: PathCost;
  readonly isSymmetric: boolean;
  readonly objectives: readonly (PathCost | undefined)[];
  /** Limits that depend only on which items are served. */
  readonly loads: readonly Bound[];
  /** Limits that depend on their order too. */
  readonly lengths: readonly Bound[];
  readonly runningLoads: readonly Bound[];
  readonly timing: Timing | undefined;
  /** The travel times of `timing`. */
  readonly travel: PathCost;
  readonly allowed: Uint8Array | undefined;
}

export interface Fleet {
  readonly kinds: readonly VehicleKind[];
  /** By vehicle. */
  readonly kindOf: readonly VehicleKind[];
  readonly weights: readonly number[];
  /** What tells near items from far ones. */
  readonly distances: Arcs;
}

type Weighted = readonly [sum: PathSum, weight: number];

/** Some arcs of the vehicle's that say how far apart items are. */
export function travelOf({ costs, timing, limits }: Vehicle): Arcs | undefined {
  return (
    costs.find((sum) => sum?.arcs)?.arcs ?? timing?.travel ?? limits.find(({ sum }) => sum.arcs)?.sum.arcs
  );
}

export function fleetOf(routing: Routing): Fleet {
  const { vehicles, itemCount, isCycle } = routing;
  const weights = objectiveWeights(routing);
  const zeros = new Float64Array(itemCount);
  const combiner = new SumCombiner(itemCount);
  const needsSurrogate = !vehicles.some(({ costs }) => costs.some((sum) => sum?.arcs));
  const kinds = new Map<number, VehicleKind>();
  let distances: Arcs | undefined;

  function kindFor(vehicle: Vehicle): VehicleKind {
    const { costs, limits, timing, allowed } = vehicle;
    const parts = costs.flatMap((sum, rank): Weighted[] => (sum ? [[sum, weights[rank]]] : []));
    if (needsSurrogate) parts.push([surrogateFor(vehicle), SURROGATE_WEIGHT]);
    const cost = combiner.combine(parts);
    distances ??= cost.arcs;
    const boundsWhere = (test: (limit: Limit) => boolean): Bound[] =>
      limits
        .filter(test)
        .map(({ sum, least, most }) => ({ pathCost: new PathCost(sum, zeros), least, most }));
    return {
      index: kinds.size,
      cost: new PathCost(cost, zeros, isCycle),
      isSymmetric: cost.arcs !== undefined && seemsSymmetric(cost.arcs, itemCount),
      objectives: costs.map((sum) => sum && new PathCost(sum, zeros, isCycle)),
      loads: boundsWhere((limit) => !limit.isRunning && !dependsOnOrder(limit)),
      lengths: boundsWhere((limit) => !limit.isRunning && dependsOnOrder(limit)),
      runningLoads: boundsWhere((limit) => limit.isRunning),
      timing,
      travel: new PathCost(
        { arcs: timing?.travel, arcScale: 1, first: timing?.fromDepot, last: timing?.toDepot },
        zeros,
      ),
      allowed,
    };
  }

  const kindOf = vehicles.map((vehicle) => {
    const kind = kinds.get(vehicle.kind) ?? kindFor(vehicle);
    kinds.set(vehicle.kind, kind);
    return kind;
  });
  distances ??= { values: zeros, offset: 0, stride: 0 };
  return { kinds: [...kinds.values()], kindOf, weights, distances };
}

function surrogateFor(vehicle: Vehicle): PathSum {
  const { timing, limits } = vehicle;
  if (timing?.travel)
    return { arcs: timing.travel, arcScale: 1, first: timing.fromDepot, last: timing.toDepot };
  return limits.find(({ sum }) => sum.arcs)?.sum ?? { arcScale: 0 };
}

/** Adds up weighted sums. A table is copied only to mix it with another or to turn its sign, and then once. */
class SumCombiner {
  private readonly tables: Arcs[] = [];
  private readonly mixtures = new Map<string, Arcs>();

  constructor(private readonly itemCount: number) {}

  combine(parts: readonly Weighted[]): PathSum {
    const scales = new Map<Arcs, number>();
    for (const [{ arcs, arcScale }, weight] of parts)
      if (arcs) scales.set(arcs, (scales.get(arcs) ?? 0) + weight * arcScale);
    const [arcs, arcScale] = [...scales][0] ?? [undefined, 0];
    return {
      ...(scales.size > 1 || arcScale < 0
        ? { arcs: this.mix([...scales]), arcScale: 1 }
        : { arcs, arcScale }),
      items: this.addUp(parts, "items"),
      first: this.addUp(parts, "first"),
      last: this.addUp(parts, "last"),
    };
  }

  private addUp(parts: readonly Weighted[], field: "items" | "first" | "last"): Float64Array {
    const total = new Float64Array(this.itemCount);
    for (const [{ [field]: values }, weight] of parts)
      for (let item = 0; values && item < total.length; item++) total[item] += weight * values[item];
    return total;
  }

  private mix(scaled: readonly [Arcs, number][]): Arcs {
    const { itemCount, tables, mixtures } = this;
    for (const [table] of scaled) if (!tables.includes(table)) tables.push(table);
    const key = scaled.map(([table, scale]) => `${tables.indexOf(table)}:${scale}`).join();
    const known = mixtures.get(key);
    if (known) return known;
    const sum = (from: number, to: number): number => {
      let total = 0;
      for (const part of scaled) total += part[1] * arcOf(part[0], from, to);
      return total;
    };
    const mixture = scaled.some(([arcs]) => typeof arcs === "function") ? sum : tabulate(sum, itemCount);
    mixtures.set(key, mixture);
    return mixture;
  }
}
