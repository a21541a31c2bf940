import type { Port } from "../../host/threads.ts";
import { Graph, type GraphData } from "../../model/index.ts";
import { type News, now } from "../core/message.ts";
import type { Problem } from "../core/problem.ts";
import { planAll } from "./subsolvers.ts";
import { type Link, Worker, type WorkerSettings } from "./worker.ts";

export interface ThreadStart {
  readonly problem: Omit<Problem, "graph"> & { readonly graph: GraphData };
  readonly settings: WorkerSettings;
}

/** The life of a solver thread. */
export async function runSolverThread({ problem: shared, settings }: ThreadStart, port: Port): Promise<void> {
  const problem: Problem = { ...shared, graph: Graph.from(shared.graph) };
  const plans = planAll(problem, port.send).filter(({ plan }) => plan.share(settings.seat) > 0);
  const loads = await Promise.allSettled(plans.map(({ plan }) => plan.load?.()));
  let polledAt = 0;
  const link: Link = {
    send: (news) => port.send(news),
    poll(worker) {
      if (now() - polledAt >= 1) {
        polledAt = now();
        for (let news = port.receive(); news !== undefined; news = port.receive()) worker.hear(news as News);
      }
      return Number.POSITIVE_INFINITY;
    },
  };
  const loaded = plans.filter(({ name }, index) => {
    const load = loads[index];
    if (load.status === "rejected") port.send({ kind: "failure", subsolver: name, error: load.reason });
    return load.status === "fulfilled";
  });
  new Worker(problem, loaded, settings, link).run();
}
