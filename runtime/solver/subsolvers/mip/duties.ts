import type { NamedPlan, WorkerPosition } from "../../core/subsolver.ts";
import type { Suitability } from "./suitability.ts";

/** What the subsolver does on one worker. Its share of the time is `fullShare` times the square of its priority. */
export interface Duty extends Omit<Suitability, "structure" | "standing"> {
  readonly fullShare: number;
  /** One tree and nothing else, one tree and neighbourhoods, tries of growing length and neighbourhoods, or no tree. */
  readonly trees: "only" | "lasting" | "tries" | "none";
}

/** These know their models better than a MIP solver does, if they claim more time than the local search. */
const SPECIALISTS = [
  "scheduling",
  "decoder",
  "flow-line",
  "gain-tables",
  "packing",
  "knapsack",
  "enumeration",
];
const SPECIALIST_SHARE = 2;
const TREE_WORKER = 1;

const TREE = { trees: "only", fullShare: 1000, priority: 1, leastPriority: 1 } as const;
/** Local search seldom keeps floats on their constraints, and often does well on booleans. */
const OF_AMOUNTS = { fullShare: 50, priority: 1, leastPriority: 0.2, patience: 3 };
const OF_CHOICES = { fullShare: 40, priority: 0.5, leastPriority: 0.1, patience: 0.5 };
const SOLE_LEADER = { trees: "lasting", priority: 1, leastPriority: 0.3, patience: 3 } as const;
const CONTENDER = { trees: "lasting", priority: 0.4, leastPriority: 0.12, patience: 1.5 } as const;

/** Undefined where the subsolver stays out. */
export function dutyOf(
  suitability: Suitability,
  others: readonly NamedPlan[],
  { index, count }: WorkerPosition,
): Duty | undefined {
  const isSpecialist = ({ name, plan }: NamedPlan): boolean =>
    SPECIALISTS.includes(name) && plan.share({ index: 0, count }) >= SPECIALIST_SHARE;
  const standing = others.some(isSpecialist) ? undefined : suitability.standing;
  // On the only thread, the subsolver leaves the others more room.
  const modest: Duty = { ...suitability, trees: "tries", fullShare: count === 1 ? 5 : 30 };
  if (standing === "leader") {
    if (count === 1) return { ...modest, ...SOLE_LEADER, fullShare: suitability.hasAmounts ? 20 : 5 };
    if (index === TREE_WORKER) return { ...modest, ...TREE };
    const pace = suitability.hasAmounts ? OF_AMOUNTS : OF_CHOICES;
    return index % 2 === 0 ? { ...modest, ...pace, trees: "none" } : undefined;
  }
  if (count > 1 && index !== TREE_WORKER) return undefined;
  return standing === "contender" && count > 1 ? { ...modest, ...CONTENDER } : modest;
}
