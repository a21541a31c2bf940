import type { Node } from "../../../../../model/index.ts";
import { IndexSet } from "../../../../core/index-set.ts";
import type { Network } from "../../../../evaluation/index.ts";

/** What any violation costs, however slight, in typical changes. */
const FIXED_PENALTY = 0.1;
/** The part of its weight that a constraint keeps at each `relax`. */
const MEMORY = 0.9;

/**
 * Weighs how far some nodes are above their limits. Each counts in units of its typical change, so that
 * tonnes and booleans compare, times a weight that grows while it stays violated.
 */
export class Penalties {
  /** The constraints' violations, then the nodes that have a limit only at times. */
  readonly nodes: readonly Node[];
  /** Indices into `nodes`, as of the last commit. */
  readonly violated: IndexSet;
  /** How many of those are constraints. */
  brokenCount = 0;
  /** An index whose violation the latest `change` found to have grown, or -1. */
  worsened = -1;
  readonly limits: Float64Array;
  private readonly constraintCount: number;
  private readonly cells: Int32Array;
  private readonly indexOfCell: Int32Array;
  private readonly weights: Float64Array;
  private readonly perUnit: Float64Array;
  private readonly sampledLogs: Float64Array;
  private readonly sampleCounts: Float64Array;

  constructor(
    private readonly network: Network,
    violations: readonly Node[],
    limitable: readonly Node[],
  ) {
    this.nodes = [...new Set([...violations, ...limitable])];
    const count = this.nodes.length;
    this.constraintCount = violations.length;
    this.cells = Int32Array.from(this.nodes, (node) => network.cellOf[node]);
    this.indexOfCell = new Int32Array(network.values.length).fill(-1);
    for (let index = 0; index < count; index++) this.indexOfCell[this.cells[index]] = index;
    this.limits = new Float64Array(count).fill(Number.POSITIVE_INFINITY, violations.length);
    this.weights = new Float64Array(count).fill(1);
    this.perUnit = new Float64Array(count).fill(1);
    this.sampledLogs = new Float64Array(count);
    this.sampleCounts = new Float64Array(count);
    this.violated = new IndexSet(count);
    this.recount();
  }

  /** Sets the limit of a limitable node. Call between moves. */
  limit(node: Node, limit: number): void {
    const index = this.indexOfCell[this.network.cellOf[node]];
    if (index < this.constraintCount) return;
    this.limits[index] = limit;
    this.classify(index);
  }

  recount(): void {
    for (let index = 0; index < this.cells.length; index++) this.classify(index);
  }

  /** The unweighted violation of the constraints. O(violated). */
  total(): number {
    const { violated, cells } = this;
    let total = 0;
    for (let place = 0; place < violated.size; place++) {
      const index = violated.members[place];
      if (index < this.constraintCount) total += this.network.values[cells[index]];
    }
    return Math.min(total, Number.MAX_VALUE);
  }

  /** By how much the weighted violation differs from the last commit's. */
  change(): number {
    const { values, changedCells, committedValues, changedCount } = this.network;
    let change = 0;
    this.worsened = -1;
    if (this.cells.length === 0) return 0;
    for (let entry = 0; entry < changedCount; entry++) {
      const index = this.indexOfCell[changedCells[entry]];
      if (index < 0) continue;
      const growth =
        this.costOf(index, values[changedCells[entry]]) - this.costOf(index, committedValues[entry]);
      change += this.weights[index] * growth;
      if (growth > 0) this.worsened = index;
    }
    return change;
  }

  /** Call just before the network commits. */
  commit(): void {
    if (this.cells.length === 0) return;
    const { changedCells, changedCount } = this.network;
    for (let entry = 0; entry < changedCount; entry++) {
      const index = this.indexOfCell[changedCells[entry]];
      if (index >= 0) this.classify(index);
    }
  }

  /** Learns typical changes from the move under trial. */
  sample(): void {
    const { values, changedCells, committedValues, changedCount } = this.network;
    for (let entry = 0; entry < changedCount; entry++) {
      const index = this.indexOfCell[changedCells[entry]];
      if (index < 0) continue;
      const log = Math.log(Math.abs(values[changedCells[entry]] - committedValues[entry]));
      if (!Number.isFinite(log)) continue;
      this.sampledLogs[index] += log;
      this.sampleCounts[index]++;
    }
  }

  /** Makes the violated constraints count more than the others, which leads out of a stubborn conflict. */
  increaseWeights(amount: number): void {
    const { violated, weights } = this;
    for (let place = 0; place < violated.size; place++) weights[violated.members[place]] += amount;
  }

  /** Takes up the sampled units, and forgets some weight. O(nodes). */
  relax(): void {
    const { weights, sampledLogs, sampleCounts } = this;
    for (let index = 0; index < weights.length; index++) {
      weights[index] = 1 + MEMORY * (weights[index] - 1);
      if (sampleCounts[index] === 0) continue;
      this.perUnit[index] = Math.exp(-sampledLogs[index] / sampleCounts[index]);
      if (sampleCounts[index] < 32) continue;
      sampledLogs[index] /= 2;
      sampleCounts[index] /= 2;
    }
  }

  private costOf(index: number, value: number): number {
    const excess = value - this.limits[index];
    return excess > 0 ? FIXED_PENALTY + excess * this.perUnit[index] : 0;
  }

  private classify(index: number): void {
    const isViolated = this.network.values[this.cells[index]] > this.limits[index];
    if (isViolated === this.violated.has(index)) return;
    if (isViolated) this.violated.add(index);
    else this.violated.delete(index);
    if (index < this.constraintCount) this.brokenCount += isViolated ? 1 : -1;
  }
}
