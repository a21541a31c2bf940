import { accessSync } from "node:fs";
import { basename } from "node:path";
import { checkedCost } from "./checker.ts";
import { formatGap, type Gap, gapOf, mean, meanGaps } from "./gap.ts";
import { type Filters, findInstances, findModels, type Instance } from "./instances.ts";
import { withScratchFolder } from "./process.ts";
import { type Budget, type Measurement, solve } from "./solve.ts";
import { formatCount, type RowPrinter, startTable } from "./table.ts";

interface Options extends Filters, Budget {
  readonly checker: string;
  readonly seeds: readonly number[];
}

interface Run {
  readonly model: string;
  readonly instance: Instance;
  readonly seed: number;
}

interface Outcome {
  readonly measurement?: Measurement;
  /** Both are present when the checker accepted the solution. */
  readonly cost?: number;
  readonly gap?: Gap;
  readonly fault?: string;
}

const USAGE_COLUMNS = { "iter/s": 11, "peak MB": 7 };
const RUN_COLUMNS = { model: -20, instance: -21, seed: 4, cost: 10, best: 10, gap: 7, status: -10 };

/** Runs one solve at a time, so that no run slows another. Exits with 1 if any run has a fault. */
export function benchmarkQuality(folder: string, options: Options): void {
  accessSync(options.checker);
  const runs = planRuns(findInstances(folder, options), options);
  if (runs.length === 0) throw new Error("No instance and model pass the filters.");

  const printRow = startTable({ ...RUN_COLUMNS, ...USAGE_COLUMNS, "wall s": 6 });
  const outcomesByModel = new Map<string, Outcome[]>();
  for (const run of runs) {
    const outcome = withScratchFolder((scratch) => attempt(run, options, scratch));
    printRun(printRow, run, outcome);
    outcomesByModel.set(run.model, [...(outcomesByModel.get(run.model) ?? []), outcome]);
    if (outcome.fault !== undefined) process.exitCode = 1;
  }
  console.log();
  printMeans(outcomesByModel);
}

function planRuns(instances: readonly Instance[], options: Options): Run[] {
  return instances.flatMap((instance) =>
    findModels(instance.family, options).flatMap((model) =>
      options.seeds.map((seed) => ({ model, instance, seed })),
    ),
  );
}

function attempt({ model, instance, seed }: Run, options: Options, scratch: string): Outcome {
  let measurement: Measurement | undefined;
  try {
    measurement = solve(model, instance.path, seed, options, scratch);
    if (!["FEASIBLE", "OPTIMAL"].includes(measurement.status)) return { measurement, fault: "no solution" };
    const cost = checkedCost(options.checker, instance, measurement.solutionFile);
    const gap = gapOf(cost, instance);
    const fault = gap.amount < 0 && instance.isProven ? "better than a proven optimum" : undefined;
    return { measurement, cost, gap, fault };
  } catch (error) {
    return { measurement, fault: error instanceof Error ? error.message : String(error) };
  }
}

function printRun(printRow: RowPrinter, { model, instance, seed }: Run, outcome: Outcome): void {
  const { measurement, cost, gap, fault } = outcome;
  const measured =
    measurement === undefined
      ? ["FAILED"]
      : [
          measurement.status,
          formatCount(measurement.iterationsPerSecond),
          formatCount(measurement.peakMegabytes),
          measurement.wallSeconds.toFixed(1),
        ];
  const quality = [cost ?? "-", instance.best, gap === undefined ? "-" : formatGap(gap)];
  printRow([basename(model, ".lsp"), instance.file, seed, ...quality, ...measured], fault);
}

function printMeans(outcomesByModel: ReadonlyMap<string, readonly Outcome[]>): void {
  const printRow = startTable({ model: -20, accepted: 8, optimal: 7, "mean gap": 8, ...USAGE_COLUMNS });
  for (const [model, outcomes] of outcomesByModel) {
    const gaps = outcomes.flatMap(({ gap }) => gap ?? []);
    const measurements = outcomes.flatMap(({ measurement }) => measurement ?? []);
    const meanOf = (figure: "iterationsPerSecond" | "peakMegabytes"): string =>
      measurements.length === 0 ? "-" : formatCount(mean(measurements.map((each) => each[figure])));
    printRow([
      basename(model, ".lsp"),
      `${gaps.length}/${outcomes.length}`,
      measurements.filter(({ status }) => status === "OPTIMAL").length,
      meanGaps(gaps).map(formatGap).join(", ") || "-",
      meanOf("iterationsPerSecond"),
      meanOf("peakMegabytes"),
    ]);
  }
}
