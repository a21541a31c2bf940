import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import type { Instance } from "./instances.ts";

/** Throws when the checker rejects the solution. */
export function checkedCost(
  checker: string,
  { family, path }: Pick<Instance, "family" | "path">,
  solutionFile: string,
): number {
  const [command, ...args] = [
    ...(/\.[cm]?js$/.test(checker) ? [process.execPath] : []),
    ...[resolve(checker), family, path, solutionFile],
  ];
  const { status, stdout, stderr, error } = spawnSync(command, args, { encoding: "utf8" });
  if (error !== undefined) throw error;
  const cost = Number.parseFloat(stdout);
  if (status !== 0 || Number.isNaN(cost)) throw new Error(`rejected: ${(stderr || stdout).trim()}`);
  return cost;
}
