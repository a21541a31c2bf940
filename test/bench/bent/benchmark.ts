/** Compares each example with its bent forms: models with one more rule, which leaves the best solutions alone. */
import { accessSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { checkedCost } from "../checker.ts";
import { formatGap, type Gap, gapOf, mean } from "../gap.ts";
import { findInstances, type Instance } from "../instances.ts";
import { withScratchFolder } from "../process.ts";
import { type Budget, solve } from "../solve.ts";
import { formatCount, startTable } from "../table.ts";
import { assemble, bendsOf, FAMILIES, PLAIN } from "./families.ts";

interface Options extends Budget {
  readonly checker: string;
  readonly seeds: readonly number[];
  readonly family?: readonly string[];
  readonly bend?: readonly string[];
  readonly instance?: readonly string[];
}

interface Subject extends Omit<Instance, "best" | "isProven"> {
  readonly model: string;
  /** Generated data has none, and no checker: the plain run's cost takes its place. */
  readonly best?: number;
}

/** Means over the seeds, or the first fault. */
type Outcome = { readonly cost: number; readonly iterationsPerSecond: number } | { readonly fault: string };

/** Kept afterwards, so that a single run can be repeated by hand. */
const PROGRAMS = "dist/bent";

const COLUMNS = { family: -10, instance: -14, bend: -10, cost: 11, gap: 8, "to plain": 8, "iter/s": 11 };

/** Runs one solve at a time. Exits with 1 if any run has a fault. */
export function benchmarkBent(folder: string, options: Options): void {
  accessSync(options.checker);
  const families = options.family ?? Object.keys(FAMILIES);
  refuseUnknown("family", families, Object.keys(FAMILIES));
  refuseUnknown("bend", options.bend ?? [], [...new Set([PLAIN, ...families.flatMap(bendsOf)])]);
  const chosenBends = (family: string): string[] =>
    [PLAIN, ...bendsOf(family)].filter((bend) => options.bend?.includes(bend) ?? true);
  const subjects = families
    .filter((family) => chosenBends(family).length > 0)
    .flatMap((family) => subjectsOf(family, folder, options));
  if (subjects.length === 0) throw new Error("No instance passes the filters.");

  const printRow = startTable(COLUMNS);
  for (const subject of subjects) {
    let plainCost: number | undefined;
    for (const bend of new Set([PLAIN, ...chosenBends(subject.family)])) {
      const outcome = attempt(subject, bend, options);
      const labels = [subject.family, subject.file, bend];
      if ("fault" in outcome) {
        printRow([...labels, "-", "-", "-", "-"], outcome.fault);
        process.exitCode = 1;
        continue;
      }
      const gaps = gapCells(subject, outcome.cost, plainCost, bend === PLAIN);
      printRow([
        ...labels,
        Number(outcome.cost.toFixed(1)),
        ...gaps,
        formatCount(outcome.iterationsPerSecond),
      ]);
      if (bend === PLAIN) plainCost = outcome.cost;
    }
  }
}

function refuseUnknown(kind: string, names: readonly string[], known: readonly string[]): void {
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`No ${kind} '${unknown}'. There are ${known.join(", ")}.`);
}

function subjectsOf(family: string, folder: string, { instance }: Options): Subject[] {
  const source = FAMILIES[family];
  const model = assemble(family, join(PROGRAMS, family));
  if ("file" in source) {
    const instances = findInstances(folder, { family: [family], instance: instance ?? [source.file] });
    if (instances.length === 0 && instance === undefined)
      throw new Error(`${folder} lists no ${source.file}.`);
    return instances.map((each) => ({ ...each, model }));
  }
  const file = "generated.txt";
  if (instance?.every((text) => !file.includes(text))) return [];
  const path = join(PROGRAMS, family, file);
  writeFileSync(path, source.generate());
  return [{ family, file, path, model, maximizes: source.maximizes ?? false }];
}

function attempt(subject: Subject, bend: string, options: Options): Outcome {
  try {
    const runs = options.seeds.map((seed) =>
      withScratchFolder((scratch) => {
        const run = solve(subject.model, subject.path, seed, options, scratch, [`bend=${bend}`]);
        if (!["FEASIBLE", "OPTIMAL"].includes(run.status)) throw new Error(`no solution with seed ${seed}`);
        const cost =
          subject.best === undefined
            ? Number.parseFloat(readFileSync(run.solutionFile, "utf8"))
            : checkedCost(options.checker, subject, run.solutionFile);
        return { ...run, cost };
      }),
    );
    return {
      cost: mean(runs.map((run) => run.cost)),
      iterationsPerSecond: mean(runs.map((run) => run.iterationsPerSecond)),
    };
  } catch (error) {
    return { fault: error instanceof Error ? error.message : String(error) };
  }
}

/** The gap, and by how many points it exceeds the plain one. */
function gapCells(subject: Subject, cost: number, plainCost: number | undefined, isPlain: boolean): string[] {
  const best = subject.best ?? (isPlain ? cost : plainCost);
  if (best === undefined) return ["-", "-"];
  const gapAt = (value: number): Gap => gapOf(value, { ...subject, best });
  const gap = gapAt(cost);
  if (plainCost === undefined) return [formatGap(gap), isPlain ? "" : "-"];
  const points = gap.amount - gapAt(plainCost).amount;
  return [formatGap(gap), formatGap({ amount: points, isPercentage: false })];
}
