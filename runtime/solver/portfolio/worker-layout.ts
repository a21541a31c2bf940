import { availableThreads } from "../../host/threads.ts";
import type { Problem } from "../core/problem.ts";
import type { Settings } from "../core/settings.ts";

const MOST_AUTOMATIC_THREADS = 8;

export interface WorkerLayout {
  readonly count: number;
  /** No thread is started, so subsolvers that must load code stay out. */
  readonly staysOnProgramThread: boolean;
}

/** External functions live on the program's thread, and an iteration limit on one thread promises a repeatable run. */
export function workerLayoutOf(
  { graph }: Problem,
  { threads }: Settings,
  iterationLimit: number,
): WorkerLayout {
  if (graph.externals.length > 0) return { count: 1, staysOnProgramThread: true };
  const count = threads || Math.min(availableThreads(), MOST_AUTOMATIC_THREADS);
  return { count, staysOnProgramThread: count === 1 && Number.isFinite(iterationLimit) };
}
