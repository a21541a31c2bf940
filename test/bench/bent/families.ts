import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { calendarData, clusteringData, pickupData, prizesData, setupsData } from "./generate.ts";

/** The default instance: a file of the benchmark folder, or else generated data. */
type Source = { readonly file: string } | { readonly generate: () => string; readonly maximizes?: boolean };

export const FAMILIES: Readonly<Record<string, Source>> = {
  tsp: { file: "kroA200.tsp" },
  cvrp: { file: "X-n200-k36.vrp" },
  vrptw: { file: "RC2_4_1.txt" },
  pickup: { generate: pickupData },
  prizes: { generate: prizesData, maximizes: true },
  binpacking: { file: "u250_00.txt" },
  clustering: { generate: clusteringData },
  flowshop: { file: "Ta051.txt" },
  qap: { file: "tai50a.dat" },
  carseq: { file: "pb_200_01.in" },
  jobshop: { file: "ta41js.txt" },
  fjsp: { file: "mk10.txt" },
  rcpsp: { file: "j12011_1.sm" },
  setups: { generate: setupsData },
  calendar: { generate: calendarData },
};

export const PLAIN = "none";

const MODELS = "test/bench/bent/models";

function sourceOf(module: string): string {
  return readFileSync(join(MODELS, `${module}.lsp`), "utf8");
}

/** The names that the family's program asks about, itself or through the shared functions that it calls. */
export function bendsOf(family: string): string[] {
  const program = sourceOf(family);
  const called = sourceOf("rules")
    .split(/^function /m)
    .filter((definition) => program.includes(`rules.${definition.split("(")[0]}(`));
  const questions = [...called, program].join("").matchAll(/\bbent\("(\w+)"\)/g);
  return [...new Set([...questions].map(([, name]) => name))];
}

/** Modules load from the program's own folder, so it is copied next to its example's reader. Returns its path. */
export function assemble(family: string, folder: string): string {
  cpSync(MODELS, folder, { recursive: true });
  cpSync(join("examples", family, "data.lsp"), join(folder, "data.lsp"));
  return join(folder, `${family}.lsp`);
}
