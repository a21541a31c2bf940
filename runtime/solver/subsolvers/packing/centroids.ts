import type { Random } from "../../core/random.ts";
import type { GroupingSink } from "../../search/bin-packing/sink.ts";
import type { Steps } from "../../search/time-slicer.ts";
import type { Points } from "../../structure/packing/clustering.ts";
import { UNPLACED } from "../../structure/packing/partition.ts";

/** A gain must be more than rounding, or a descent might cycle. */
const SURE_GAIN = 1 - 1e-11;
const POINTS_PER_STEP = 64;
const MOST_PASSES = 300;
/** The search starts afresh after so many failed perturbations for each pair of groups. */
const PATIENCE = 8;

/** Minimises squared distances to centroids: Hartigan's moves, perturbed by relocating a whole group. */
export class Centroids {
  private readonly groupOf: Int32Array;
  private readonly sizes: Int32Array;
  private readonly centres: Float64Array;
  /** A point is compared with a group only if that, or its own, changed since its last visit. */
  private readonly changedAt: Float64Array;
  private readonly visitedAt: Float64Array;
  private clock = 0;

  constructor(
    private readonly points: Points,
    private readonly groupCount: number,
  ) {
    this.groupOf = new Int32Array(points.count);
    this.sizes = new Int32Array(groupCount);
    this.centres = new Float64Array(groupCount * points.dimensions);
    this.changedAt = new Float64Array(groupCount);
    this.visitedAt = new Float64Array(points.count);
  }

  load(groupOf: Int32Array): void {
    this.groupOf.set(groupOf);
    this.sizes.fill(0);
    this.centres.fill(0);
    for (let point = 0; point < groupOf.length; point++)
      if (groupOf[point] !== UNPLACED) this.shift(point, groupOf[point], 1);
  }

  cost(): number {
    const { groupOf } = this;
    let total = 0;
    for (let point = 0; point < groupOf.length; point++)
      if (groupOf[point] !== UNPLACED) total += this.distance(point, groupOf[point]);
    return total + this.points.offset;
  }

  *search(random: Random, sink: GroupingSink): Steps {
    const { groupOf, groupCount } = this;
    const kept = new Int32Array(groupOf.length);
    let record = Number.POSITIVE_INFINITY;
    for (;;) {
      const incumbent = sink.betterThan(record);
      this.load(incumbent ?? kept.fill(0));
      for (let group = 1; group < groupCount && !incumbent; group++) {
        this.found(group, random);
        yield 1;
      }
      let keptCost = Number.POSITIVE_INFINITY;
      for (let failures = 0; failures < PATIENCE * groupCount ** 2; failures++) {
        yield* this.descend();
        const cost = this.cost();
        if (cost < keptCost) {
          if (cost < keptCost * SURE_GAIN) failures = 0;
          keptCost = cost;
          kept.set(groupOf);
        }
        if (cost < record && sink.submit(groupOf, cost)) record = cost;
        this.load(kept);
        this.visitedAt.fill(this.clock);
        const group = random.below(groupCount);
        this.dissolve(group);
        this.found(group, random);
      }
    }
  }

  private *descend(): Steps {
    const { count } = this.points;
    for (let pass = 0, before = -1; this.clock !== before && pass < MOST_PASSES; pass++) {
      before = this.clock;
      for (let first = 0; first < count; first += POINTS_PER_STEP) {
        const end = Math.min(count, first + POINTS_PER_STEP);
        this.improve(first, end);
        yield end - first;
      }
    }
  }

  /** Moves each of these points where it costs least, counting the shift of both centroids. */
  private improve(first: number, end: number): void {
    const { groupOf, sizes, changedAt, visitedAt, groupCount } = this;
    for (let point = first; point < end; point++) {
      const home = groupOf[point];
      const since = changedAt[home] > visitedAt[point] ? -1 : visitedAt[point];
      visitedAt[point] = this.clock;
      if (sizes[home] === 1) continue;
      let least = (SURE_GAIN * this.distance(point, home) * sizes[home]) / (sizes[home] - 1);
      let best = home;
      for (let group = 0; group < groupCount; group++) {
        if (group === home || changedAt[group] <= since) continue;
        const delta = (this.distance(point, group) * sizes[group]) / (sizes[group] + 1);
        if (delta >= least) continue;
        least = delta;
        best = group;
      }
      if (best !== home) this.move(point, best);
    }
  }

  private dissolve(group: number): void {
    for (let point = 0; point < this.points.count; point++) {
      if (this.groupOf[point] !== group) continue;
      let nearest = group;
      let least = Number.POSITIVE_INFINITY;
      for (let other = 0; other < this.groupCount; other++) {
        const distance = other === group ? least : this.distance(point, other);
        if (distance >= least) continue;
        least = distance;
        nearest = other;
      }
      this.move(point, nearest);
    }
  }

  /** Starts an empty group at a point drawn by its squared distance, with the points that are nearer to it. */
  private found(group: number, random: Random): void {
    const { groupOf } = this;
    const distances = Float64Array.from(groupOf, (home, point) => this.distance(point, home));
    let rest = random.next() * distances.reduce((total, distance) => total + distance);
    let seed = 0;
    for (; seed < groupOf.length - 1 && rest >= distances[seed]; seed++) rest -= distances[seed];
    this.move(seed, group);
    const drawn: number[] = [];
    for (let point = 0; point < groupOf.length; point++)
      if (point !== seed && this.distance(point, group) < distances[point]) drawn.push(point);
    for (const point of drawn) this.move(point, group);
  }

  private move(point: number, group: number): void {
    this.shift(point, this.groupOf[point], -1);
    this.shift(point, group, 1);
    this.groupOf[point] = group;
  }

  private shift(point: number, group: number, sign: number): void {
    const { centres, sizes } = this;
    const { coordinates, dimensions } = this.points;
    sizes[group] += sign;
    this.changedAt[group] = ++this.clock;
    const step = sizes[group] === 0 ? 0 : sign / sizes[group];
    for (let axis = 0, at = group * dimensions; axis < dimensions; axis++, at++)
      centres[at] += step * (coordinates[point * dimensions + axis] - centres[at]);
  }

  /** Squared. */
  private distance(point: number, group: number): number {
    const { centres } = this;
    const { coordinates, dimensions } = this.points;
    let total = 0;
    for (let axis = 0; axis < dimensions; axis++) {
      const gap = coordinates[point * dimensions + axis] - centres[group * dimensions + axis];
      total += gap * gap;
    }
    return total;
  }
}
