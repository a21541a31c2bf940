import type { Tangent } from "../../../evaluation/terms/tangent.ts";
import { Profile } from "./profile.ts";
import type { Instant, RuleIndex, Use } from "./rules/rules.ts";

const MOST_CHECKPOINTS = 24;
const LEAST_SPACING = 8;

/** The profiles of the resources under the placed events, with copies along the order to resume from. */
export class Resources {
  private readonly profiles: Profile[];
  private readonly checkpoints: Profile[][] = [];
  private readonly spacing: number;
  /** How many checkpoints hold for the current schedule. */
  private validCount = 0;
  private capacityVersion = -1;
  /** The profiles that are short before any task, until some task supplies them. */
  private short: Profile[] = [];

  constructor(
    private readonly count: number,
    private readonly index: RuleIndex,
    private readonly times: Float64Array,
    private readonly isPlaced: Uint8Array,
    private readonly tangent: Tangent,
  ) {
    this.profiles = this.newProfiles();
    this.spacing = Math.max(LEAST_SPACING, Math.ceil(index.origin / MOST_CHECKPOINTS));
  }

  /** Goes to the state after the first events of an order. */
  resume(order: Int32Array, ranks: Int32Array, position: number): void {
    const { profiles, spacing, index } = this;
    if (this.count === 0) return;
    if (this.capacityVersion !== index.capacityVersion) this.readCapacities();
    const checkpoint = Math.min(this.validCount - 1, Math.floor(position / spacing));
    for (let resource = 0; resource < this.count; resource++)
      profiles[resource].copy(this.checkpoints[checkpoint][resource]);
    for (let rank = checkpoint * spacing; rank < position; ) {
      for (const use of index.uses[order[rank]])
        if (ranks[use.from.event] <= rank && ranks[use.to.event] <= rank) this.take(use, 1);
      if (++rank === this.validCount * spacing) this.save();
    }
  }

  /** The schedule has changed from a position on. */
  forget(position: number): void {
    this.validCount = Math.min(this.validCount, Math.floor(position / this.spacing) + 1);
  }

  /** How much later a use must begin to find room, beside the other uses of its event. */
  wait(use: Use, siblings: readonly Use[]): number {
    const hasSibling = this.takeSiblings(use, siblings, 1);
    const wait = this.waitAlone(use);
    if (hasSibling) this.takeSiblings(use, siblings, -1);
    return wait;
  }

  isComplete({ from, to }: Use): boolean {
    return this.isPlaced[from.event] === 1 && this.isPlaced[to.event] === 1;
  }

  private takeSiblings(use: Use, siblings: readonly Use[], sign: number): boolean {
    let hasSibling = false;
    for (let each = 0; each < siblings.length; each++) {
      const other = siblings[each];
      if (other === use || other.resource !== use.resource || !this.isComplete(other)) continue;
      if (this.timeOf(other.from) >= this.timeOf(use.to) || this.timeOf(use.from) >= this.timeOf(other.to))
        continue;
      this.take(other, sign);
      hasSibling = true;
    }
    return hasSibling;
  }

  private waitAlone(use: Use): number {
    const start = this.timeOf(use.from);
    const end = this.timeOf(use.to);
    if (!(start < end)) return Number.isNaN(start + end) ? Number.POSITIVE_INFINITY : 0;
    const profile = this.profiles[use.resource];
    if (use.to.event !== this.index.origin)
      return profile.firstFit(start, end - start, use.amount, Number.POSITIVE_INFINITY) - start;
    const fit = profile.firstFit(start, end - start, use.amount, end);
    // A stock that is only there once nothing counts it any more is not there.
    const isBeyond = fit > start && end === Number.POSITIVE_INFINITY && profile.isUnlimitedAt(fit);
    return fit < end && !isBeyond ? fit - start : Number.POSITIVE_INFINITY;
  }

  take(use: Use, sign: number): void {
    this.profiles[use.resource].take(this.timeOf(use.from), this.timeOf(use.to), sign * use.amount);
  }

  /** What no task has supplied. */
  shortage(): number {
    let total = 0;
    for (const profile of this.index.supplyCount > 0 ? this.profiles : this.short)
      total += profile.shortage();
    return total;
  }

  timeOf({ event, lag, term }: Instant): number {
    return term ? this.tangent.measure(term) : this.times[event] + lag;
  }

  private readCapacities(): void {
    const { profiles, index } = this;
    for (const profile of profiles) profile.clear();
    for (const use of index.uses[index.origin]) this.take(use, 1);
    this.short = profiles.filter((profile) => profile.shortage() > 0);
    this.capacityVersion = index.capacityVersion;
    this.validCount = 0;
    this.save();
  }

  private save(): void {
    this.checkpoints[this.validCount] ??= this.newProfiles();
    this.checkpoints[this.validCount++].forEach((profile, resource) => {
      profile.copy(this.profiles[resource]);
    });
  }

  private newProfiles(): Profile[] {
    return Array.from({ length: this.count }, () => new Profile());
  }
}
