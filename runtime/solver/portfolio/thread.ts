import type { Port } from "../../host/threads.ts";
import { Graph, type GraphData } from "../../model/index.ts";
import { type Message, now } from "../core/message.ts";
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
  const plans = planAll(problem, settings.subsolvers, port.send).filter(
    ({ plan }) => plan.share(settings.worker) > 0,
  );
  const loads = await Promise.allSettled(plans.map(({ plan }) => plan.load?.()));
  let polledAt = 0;
  const link: Link = {
    send: (message) => port.send(message),
    poll(worker) {
      if (now() - polledAt >= 1) {
        polledAt = now();
        for (let message = port.receive(); message !== undefined; message = port.receive())
          worker.receive(message as Message);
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
