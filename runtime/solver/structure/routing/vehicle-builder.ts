/** A vehicle while its parts are being collected. */
import type { Node } from "../../../model/index.ts";
import type { Condition } from "./conditions.ts";
import type { Reader } from "./reader.ts";
import { type Bounds, readBounded } from "./recurrences.ts";
import type { Limit, PathSum, Timing } from "./routing.ts";

export class VehicleBuilder {
  readonly costs: (PathSum | undefined)[] = [];
  readonly barred = new Set<number>();
  private readonly plainLimits: Limit[] = [];
  private readonly bounded = new Map<number, { readonly bounds: Bounds; readonly rule: Limit | Timing }>();

  constructor(
    private readonly reader: Reader,
    readonly list: Node,
  ) {}

  get limits(): Limit[] {
    return [...this.plainLimits, ...this.rules.filter((rule) => "sum" in rule)];
  }

  get timing(): Timing | undefined {
    return this.rules.find((rule): rule is Timing => !("sum" in rule));
  }

  /** False, and without effect, if the vehicle has no room for the condition: it has one timing at most. */
  add({ limit, bounds, barred }: Condition): boolean {
    if (bounds && !this.tighten(bounds)) return false;
    if (limit) this.plainLimits.push(limit);
    for (const item of barred) this.barred.add(item);
    return true;
  }

  private get rules(): (Limit | Timing)[] {
    return [...this.bounded.values()].map(({ rule }) => rule);
  }

  private tighten(more: Bounds): boolean {
    const { recurrence } = more;
    const known = this.bounded.get(recurrence);
    const both = (side: "lower" | "upper" | "final"): Bounds[typeof side] => [
      ...(known?.bounds[side] ?? []),
      ...more[side],
    ];
    const bounds = { recurrence, lower: both("lower"), upper: both("upper"), final: both("final") };
    const rule = readBounded(this.reader, bounds);
    if (!rule || (!("sum" in rule) && this.timing && this.timing !== known?.rule)) return false;
    this.bounded.set(recurrence, { bounds, rule });
    return true;
  }
}
