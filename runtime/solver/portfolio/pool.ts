import { type SolverThread, startSolverThread } from "../../host/threads.ts";
import { type Message, now } from "../core/message.ts";
import type { Problem } from "../core/problem.ts";
import type { ThreadStart } from "./thread.ts";
import type { WorkerSettings } from "./worker.ts";

/** How long a thread that was told to stop may take to send its last solution. */
const STOPPING_MILLISECONDS = 60;

/** The solver threads of one phase. One that dies costs only its share of the search. */
export class Pool {
  private threads: SolverThread[];

  constructor(
    problem: Problem,
    workers: readonly WorkerSettings[],
    private readonly onMessage: (message: Message, sender: unknown) => void,
    private readonly onFailure: (reason: string) => void,
  ) {
    const shared = workers.length > 0 ? { ...problem, graph: problem.graph.share() } : undefined;
    this.threads = workers.map((settings) =>
      startSolverThread(`solver ${settings.worker.index}`, { problem: shared, settings } as ThreadStart),
    );
  }

  get isWorking(): boolean {
    return this.threads.length > 0;
  }

  broadcast(message: Message, except?: unknown): void {
    for (const thread of this.threads) if (thread !== except) thread.send(message);
  }

  /** Takes in what has arrived, after waiting for the first thread to say something. */
  listen(milliseconds = 0): void {
    for (const thread of this.threads) {
      const wasRunning = thread.running;
      let message = thread.receive(thread === this.threads[0] ? milliseconds : 0);
      for (; message !== undefined; message = thread.receive()) this.onMessage(message as Message, thread);
      if (wasRunning) continue;
      if (thread.failure !== undefined) this.onFailure(thread.failure);
      this.threads = this.threads.filter((other) => other !== thread);
    }
  }

  /** Collects the last solutions. */
  stop(): void {
    this.broadcast({ kind: "stop" });
    const deadline = now() + STOPPING_MILLISECONDS;
    while (this.isWorking && now() < deadline) this.listen(2);
  }

  terminate(): void {
    for (const thread of this.threads) thread.terminate();
  }
}
