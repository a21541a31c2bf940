import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { solveAlone } from "../highs-alone.ts";
import { LSPC, node, time, withScratchFolder } from "../process.ts";
import { startTable } from "../table.ts";

interface Options {
  readonly time: number;
  readonly threads: number;
  readonly seeds: readonly number[];
  readonly model?: readonly string[];
}

interface Outcome {
  readonly status: string;
  readonly objectives: readonly { readonly value: number }[];
}

const FOLDER = join("test", "bench", "linear", "models");
/** Costs this close are equal but for the tolerances of floats. */
const SAME = 1e-6;

export function linearModels(): string[] {
  return readdirSync(FOLDER)
    .map((file) => basename(file, ".lsp"))
    .filter((name) => name !== "draws");
}

/** The portfolio beside HiGHS alone. A seed chooses both the instance and the search's random numbers. */
export async function benchmarkLinear(options: Options): Promise<void> {
  const names = options.model ?? linearModels();
  const unknown = names.find((name) => !linearModels().includes(name));
  if (unknown) throw new Error(`There is no model '${unknown}'. Choose from ${linearModels().join(", ")}.`);
  const printRow = startTable({
    model: -15,
    seed: 4,
    portfolio: 12,
    "HiGHS alone": 12,
    lead: 8,
    status: -10,
  });
  let behind = 0;
  for (const name of names) {
    for (const seed of options.seeds) {
      const model = join(FOLDER, `${name}.lsp`);
      const { status, objectives } = solveTogether(model, seed, options);
      const { cost: alone, maximizes } = await solveAlone(model, [`seed=${seed}`], seed, options.time);
      const sign = maximizes ? -1 : 1;
      const cost = status === "FEASIBLE" || status === "OPTIMAL" ? sign * objectives[0].value : undefined;
      const lead = cost === undefined || alone === undefined ? undefined : (alone - cost) / Math.abs(alone);
      if (lead === undefined ? alone !== undefined : lead < -SAME) behind++;
      const shown = (value?: number): string => (value === undefined ? "none" : (sign * value).toFixed(1));
      const percent = lead === undefined ? "-" : `${(Math.abs(lead) < SAME ? 0 : 100 * lead).toFixed(3)}%`;
      printRow([name, seed, shown(cost), shown(alone), percent, status]);
    }
  }
  console.log(`\nThe portfolio is behind in ${behind} of ${names.length * options.seeds.length} runs.`);
}

function solveTogether(model: string, seed: number, { time: seconds, threads }: Options): Outcome {
  return withScratchFolder((folder) => {
    const json = join(folder, "result");
    const flags = Object.entries({ "time-limit": seconds, threads, seed, json }).flatMap(([name, value]) => [
      `--${name}`,
      String(value),
    ]);
    time(node(LSPC, model, `seed=${seed}`, ...flags), seconds + 180);
    return JSON.parse(readFileSync(json, "utf8"));
  });
}
