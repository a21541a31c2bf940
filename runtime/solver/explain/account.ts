/** Tells what the solver makes of a model, without a search. */
import type { Model, Solution } from "../../model/index.ts";
import type { AbsentSubsolver, Account, ActiveSubsolver, SlowLines } from "../core/account.ts";
import { counted } from "../core/number-text.ts";
import type { Settings } from "../core/settings.ts";
import type { NamedPlan, Plan, Refusal, Subsolver } from "../core/subsolver.ts";
import { sizeText } from "../portfolio/log-lines.ts";
import { planAll, SUBSOLVERS } from "../portfolio/subsolvers.ts";
import { type WorkerLayout, workerLayoutOf } from "../portfolio/worker-layout.ts";
import { floorsOf } from "../presolve/floors.ts";
import { type Presolved, presolve } from "../presolve/index.ts";
import { Findings, type Locate } from "./findings.ts";

/** What a subsolver with less of the time does slowly hardly matters. */
const LEAST_TELLING_SHARE = 0.1;

export function accountOf(solution: Solution, settings: Settings, locate?: Locate): Account {
  const { model } = solution;
  const presolved = presolve(solution, floorsOf(model, settings));
  const { problem, isInconsistent } = presolved;
  const sizes = {
    modelSize: sizeText(model),
    presolvedSize: `${counted(problem.decisions.length, "decision")}, ${counted(problem.constraints.length, "constraint")}`,
  };
  if (isInconsistent) return { ...sizes, isInconsistent, active: [], absent: [] };

  const plans = planAll(problem, settings.subsolvers, (message) => {
    if (message.kind === "failure") throw message.error;
  });
  const findings = new Findings(model, presolved, locate);
  const layout = workerLayoutOf(problem, settings, iterationLimitOf(settings));
  const shares = timeSharesOf(plans, layout);
  const active = plans
    .map(({ name, plan }, index): ActiveSubsolver => {
      const residual = shares[index] >= LEAST_TELLING_SHARE ? plan.residual?.() : undefined;
      const slow = residual ? findings.of(residual) : [];
      return { name, structure: plan.structure, timeShare: shares[index], slow };
    })
    .filter(({ timeShare }) => timeShare > 0)
    .sort((a, b) => b.timeShare - a.timeShare);

  const isPlanned = (name: string | undefined): boolean => plans.some((planned) => planned.name === name);
  const refusalOf = (subsolver: Subsolver): Refusal => {
    if (!settings.subsolvers.includes(subsolver.name)) return { reason: "--solver leaves it out" };
    if (isPlanned(subsolver.yieldsTo)) return { reason: `${subsolver.yieldsTo} suits the model better` };
    if (isPlanned(subsolver.name)) return { reason: NEEDS_THREAD };
    return subsolver.refusal?.(problem) ?? { reason: "it does not suit the model" };
  };
  const absent = SUBSOLVERS.filter(({ name }) => !active.some((other) => other.name === name)).map(
    (subsolver): AbsentSubsolver => {
      const { reason, culprits } = refusalOf(subsolver);
      return { name: subsolver.name, reason, culprits: culprits ? findings.of(culprits) : [] };
    },
  );
  return { ...sizes, isInconsistent, active, absent };
}

const NEEDS_THREAD = "it needs a thread of its own, which an iteration limit on one thread rules out";

const iterationLimitOf = ({ iterationLimit, phases }: Settings): number =>
  Math.min(iterationLimit, phases.at(-1)?.iterationLimit ?? iterationLimit);

/** For the log and the report: what the subsolver with most of the first worker's time evaluates slowly. */
export function slowLinesOf(
  model: Model,
  presolved: Presolved,
  plans: readonly NamedPlan[],
  workerCount: number,
): SlowLines | undefined {
  const shareOf = ({ plan }: NamedPlan): number => plan.share({ index: 0, count: workerCount });
  const [leader] = plans.toSorted((a, b) => shareOf(b) - shareOf(a));
  const residual = leader?.plan.residual?.();
  return residual && { subsolver: leader.name, findings: new Findings(model, presolved).of(residual) };
}

function timeSharesOf(plans: readonly NamedPlan[], { count, staysOnProgramThread }: WorkerLayout): number[] {
  const totals = plans.map(() => 0);
  for (let index = 0; index < count; index++) {
    const shareOf = (plan: Plan): number =>
      plan.load && staysOnProgramThread ? 0 : plan.share({ index, count });
    const shares = plans.map(({ plan }) => shareOf(plan));
    const sum = shares.reduce((a, b) => a + b, Number.MIN_VALUE);
    shares.forEach((share, position) => {
      totals[position] += share / sum;
    });
  }
  const total = totals.reduce((a, b) => a + b, Number.MIN_VALUE);
  return totals.map((share) => share / total);
}
