import { basename } from "node:path";
import { loadProgram } from "../../runtime/host/program.ts";
import type { Solution } from "../../runtime/model/index.ts";
import { LifeCycle } from "../../runtime/program/life-cycle.ts";
import * as runtime from "../../runtime/public/intrinsics.ts";
import { stderr, stdout } from "../../runtime/public/run.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { linearise, valueAt } from "../../runtime/solver/structure/linear/index.ts";
import { loadHighs } from "../../runtime/solver/subsolvers/mip/highs.ts";
import { parseCommandLine } from "../../runtime/stdlib/session/options.ts";
import { beginSession } from "../../runtime/stdlib/session/session.ts";
import type { Module } from "../../runtime/values/index.ts";
import { compileFile } from "../../src/compile.ts";
import { programOf } from "../../src/program-function.ts";
import { formatGap, type Gap, gapOf, meanGaps } from "./gap.ts";
import { type Filters, findInstances, findModels } from "./instances.ts";
import { startTable } from "./table.ts";

interface Options extends Filters {
  readonly time: number;
  readonly seeds: readonly number[];
}

/** The baseline for the linear subsolver. Costs are the program's, so only exact programs are solved. */
export async function benchmarkHighs(folder: string, options: Options): Promise<void> {
  const printRow = startTable({
    model: -20,
    instance: -21,
    seed: 4,
    cost: 10,
    best: 10,
    gap: 7,
    status: -10,
  });
  const gaps: Gap[] = [];
  for (const instance of findInstances(folder, options)) {
    for (const model of findModels(instance.family, options)) {
      for (const seed of options.seeds) {
        const { status, cost: total } = await solveAlone(
          model,
          [`inFileName=${instance.path}`],
          seed,
          options.time,
        );
        if (total === undefined) throw new Error(`HiGHS found no solution of ${instance.file}.`);
        const cost = Number((instance.maximizes ? -total : total).toFixed(4));
        const gap = gapOf(cost, instance);
        gaps.push(gap);
        printRow([basename(model, ".lsp"), instance.file, seed, cost, instance.best, formatGap(gap), status]);
      }
    }
  }
  console.log(`\nMean gap: ${meanGaps(gaps).map(formatGap).join(", ") || "-"}`);
}

/** HiGHS with its default settings, on this thread. Writing the program does not count against its time. */
export async function solveAlone(
  model: string,
  globals: readonly string[],
  seed: number,
  seconds: number,
): Promise<{ status: string; cost?: number; maximizes: boolean }> {
  const solution = solutionOf(model, globals);
  const { program, objectives, isExact } = linearise(presolve(solution).problem);
  if (!isExact) throw new Error(`${model} has no exact linear form.`);
  const objective = objectives[objectives.length - 1];
  const request = { program, objective, seconds, gap: 1e-6, options: { random_seed: seed } };
  const { status, values } = (await loadHighs("trees")).solve({ ...request, onProgress: () => true });
  return {
    status,
    cost: values && valueAt(objective, values),
    maximizes: solution.model.objectives[objectives.length - 1].maximize,
  };
}

/** Runs a program with a search of one iteration, for the model that it builds. */
function solutionOf(model: string, globals: readonly string[]): Solution {
  const compilation = compileFile(model);
  if (!compilation.ok) throw new Error(`${model} does not compile.`);
  const { options, args } = parseCommandLine([...globals, "lsIterationLimit=1", "--threads", "1"]);
  const solutions: Solution[] = [];
  const main = (loadProgram(programOf(compilation)) as (entry: typeof runtime) => Module)(runtime);
  beginSession({ options, onSolved: (solution) => solutions.push(solution) });
  for (const output of [stdout, stderr]) output.redirect(() => {});
  try {
    new LifeCycle(main).run(args);
  } finally {
    for (const output of [stdout, stderr]) output.redirect(undefined);
  }
  return solutions[0];
}
