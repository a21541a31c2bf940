import { join } from "node:path";
import { LSPC, measure } from "../process.ts";
import type { Budget } from "../solve.ts";
import { formatCount, startTable } from "../table.ts";
import { RICH_MODELS, type RichModel } from "./table.ts";

interface Options extends Budget {
  readonly only?: readonly string[];
  readonly seeds: readonly number[];
}

const GRACE_SECONDS = 60;

/** Each model checks its own solution with script code, and prints `objective VALUE` or `infeasible` last. */
export function benchmarkRich(folder: string, options: Options): void {
  const { only, seeds } = options;
  const models = RICH_MODELS.filter(
    ({ group, name }) => !only || only.includes(group) || only.includes(name),
  );
  if (models.length === 0) throw new Error(`No model or group is called ${only}.`);
  const printRow = startTable({ model: -10, best: 12, mean: 12, gap: 9, MB: 6 });
  for (const model of models) {
    const runs = seeds.map((seed) => solveOnce(model, folder, seed, options));
    const mean = runs.reduce((total, { value }) => total + value, 0) / runs.length;
    const gap = Number.isNaN(mean) ? "no plan" : `${((100 * (mean - model.best)) / model.best).toFixed(2)}%`;
    const memory = formatCount(Math.max(...runs.map(({ peakMegabytes }) => peakMegabytes)));
    printRow(
      [model.name, model.best, mean.toFixed(1), gap, memory],
      runs.map(({ value }) => value).join(" "),
    );
  }
}

function solveOnce(
  { name, instance }: RichModel,
  folder: string,
  seed: number,
  { time, threads, solver }: Budget,
): { value: number; peakMegabytes: number } {
  const args = [
    ...[
      LSPC,
      `test/bench/rich/models/${name}.hxm`,
      instance ? `inFileName=${join(folder, instance)}` : "seed=1",
    ],
    ...["--time-limit", `${time}`, "--threads", `${threads}`, "--seed", `${seed}`],
    ...(solver === undefined ? [] : ["--solver", solver]),
  ];
  const { output, peakMegabytes } = measure(args, time + GRACE_SECONDS);
  return { value: Number(/^objective (\S+)$/m.exec(output)?.[1]), peakMegabytes };
}
