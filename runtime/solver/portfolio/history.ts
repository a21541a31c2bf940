import type { Objective } from "../../model/index.ts";
import type { Finding } from "../core/account.ts";
import type { Progress, Statistics, SubsolverRecord } from "../core/progress.ts";
import { type Costs, isBetter } from "../core/score.ts";
import type { NamedPlan } from "../core/subsolver.ts";

/** Entries grow apart by this factor of the time, so a day of search leaves under a thousand. */
const SPACING = 1.02;
const LEAST_SECONDS_APART = 0.002;

type Tally = { -readonly [Key in keyof SubsolverRecord]: SubsolverRecord[Key] };

/** Remembers how a search went: its changes over time, and each subsolver's part in them. */
export class History {
  readonly points: Progress[] = [];
  private readonly tallies = new Map<string, Tally>();

  get subsolvers(): SubsolverRecord[] {
    return [...this.tallies.values()];
  }

  register(plans: readonly NamedPlan[]): void {
    for (const { name, plan } of plans) {
      if (this.tallies.has(name)) continue;
      const nothing = { seconds: 0, iterations: 0, improvements: 0, bounds: 0 };
      this.tallies.set(name, { name, structure: plan.structure, slow: [], ...nothing });
    }
  }

  noteSlowLines(subsolver: string, findings: readonly Finding[]): void {
    const tally = this.tallies.get(subsolver);
    if (tally) tally.slow = findings;
  }

  addEffort(subsolver: string, { seconds, iterations }: Statistics): void {
    const tally = this.tallies.get(subsolver);
    if (!tally) return;
    tally.seconds += seconds;
    tally.iterations += iterations;
  }

  credit(subsolver: string, gain: "improvements" | "bounds"): void {
    const tally = this.tallies.get(subsolver);
    if (tally) tally[gain]++;
  }

  /** The latest entry gives way if it came close after the one before, unless it changed the status. */
  add(progress: Progress): void {
    const [earlier, latest] = this.points.slice(-2);
    const isCrowded =
      latest !== undefined &&
      latest.status === earlier.status &&
      latest.seconds < SPACING * earlier.seconds + LEAST_SECONDS_APART;
    if (isCrowded) this.points.pop();
    this.points.push(progress);
  }

  /** Drops the latest entries, as far as they claim more than the solution that holds. */
  retractTo(holding: Progress, objectives: readonly Objective[]): void {
    const costsOf = (progress: Progress): Costs => [
      progress.violation,
      ...progress.objectives.map(({ value }, rank) => (objectives[rank].maximize ? -value : value)),
    ];
    const held = costsOf(holding);
    this.points.length = this.points.findLastIndex((entry) => !isBetter(costsOf(entry), held)) + 1;
  }
}
