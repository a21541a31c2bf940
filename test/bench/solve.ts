import { readFileSync } from "node:fs";
import { join } from "node:path";
import { LSPC, measure } from "./process.ts";

export interface Budget {
  readonly time: number;
  readonly threads: number;
  /** The subsolvers that may search, separated by commas. All by default. */
  readonly solver?: string;
}

export interface Measurement {
  readonly status: string;
  readonly iterationsPerSecond: number;
  readonly peakMegabytes: number;
  /** From start to exit, with reading the data and building the model. */
  readonly wallSeconds: number;
  readonly solutionFile: string;
}

const GRACE_SECONDS = 180;

/** Runs the built command once, leaving its files in `folder`. Throws when it fails. */
export function solve(
  model: string,
  data: string,
  seed: number,
  budget: Budget,
  folder: string,
  globals: readonly string[] = [],
): Measurement {
  const [resultFile, solutionFile] = [join(folder, "result"), join(folder, "solution")];
  const options = { "time-limit": budget.time, threads: budget.threads, seed, json: resultFile };
  const args = [
    ...[LSPC, model, `inFileName=${data}`, `solFileName=${solutionFile}`, ...globals],
    ...(budget.solver === undefined ? [] : ["--solver", budget.solver]),
    ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, String(value)]),
  ];
  const { seconds: wallSeconds, peakMegabytes } = measure(args, budget.time + GRACE_SECONDS);
  const result: { status: string; iterations: number; seconds: number } = JSON.parse(
    readFileSync(resultFile, "utf8"),
  );
  return {
    status: result.status,
    iterationsPerSecond: result.seconds > 0 ? result.iterations / result.seconds : 0,
    peakMegabytes,
    wallSeconds,
    solutionFile,
  };
}
