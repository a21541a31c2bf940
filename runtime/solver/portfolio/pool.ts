import { type SolverThread, startSolverThread } from "../../host/threads.ts";
import { type News, now } from "../core/message.ts";
import type { Problem } from "../core/problem.ts";
import type { ThreadStart } from "./thread.ts";
import type { WorkerSettings } from "./worker.ts";

/** How long a thread that was told to stop may take to send its last solution. */
const FAREWELL_MILLISECONDS = 60;

/** The solver threads of one phase. One that dies costs only its share of the search. */
export class Pool {
  private threads: SolverThread[];

  constructor(
    problem: Problem,
    workers: readonly WorkerSettings[],
    private readonly onNews: (news: News, sender: unknown) => void,
    private readonly onFailure: (message: string) => void,
  ) {
    const shared = workers.length > 0 ? { ...problem, graph: problem.graph.share() } : undefined;
    this.threads = workers.map((settings) =>
      startSolverThread(`solver ${settings.seat.index}`, { problem: shared, settings } as ThreadStart),
    );
  }

  get isWorking(): boolean {
    return this.threads.length > 0;
  }

  tell(news: News, except?: unknown): void {
    for (const thread of this.threads) if (thread !== except) thread.send(news);
  }

  /** Takes in what has arrived, after waiting for the first thread to say something. */
  listen(milliseconds = 0): void {
    for (const thread of this.threads) {
      const wasRunning = thread.running;
      let news = thread.receive(thread === this.threads[0] ? milliseconds : 0);
      for (; news !== undefined; news = thread.receive()) this.onNews(news as News, thread);
      if (wasRunning) continue;
      if (thread.failure !== undefined) this.onFailure(thread.failure);
      this.threads = this.threads.filter((other) => other !== thread);
    }
  }

  /** Collects the last solutions. */
  dismiss(): void {
    this.tell({ kind: "stop" });
    const deadline = now() + FAREWELL_MILLISECONDS;
    while (this.isWorking && now() < deadline) this.listen(2);
  }

  terminate(): void {
    for (const thread of this.threads) thread.terminate();
  }
}
