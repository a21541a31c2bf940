import { Model, Op, Solution } from "../../runtime/model/index.ts";
import { checkpoint } from "../../runtime/solver/core/interruption.ts";
import { Pool } from "../../runtime/solver/portfolio/pool.ts";
import { Worker } from "../../runtime/solver/portfolio/worker.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";

const model = new Model();
model.addObjective(model.add(Op.Sin, [model.decision(Op.IntDecision, 0, 1e6)]), false);
const { problem } = presolve(new Solution(model));
const settings = {
  worker: { index: 0, count: 1 },
  seed: 0,
  checked: false,
  startTime: 0,
  deadline: Number.POSITIVE_INFINITY,
  iterationLimit: 100_000,
};

const subsolver = (name, share, run) => ({
  name,
  plan: { structure: "", share: () => share, start: (session) => ({ run: () => run(session) }) },
});

function idle(session) {
  while (session.proceed(1));
}

function runWorker(plans, onPoll = () => {}) {
  const sent = [];
  const poll = (worker) => onPoll(worker) ?? Number.POSITIVE_INFINITY;
  new Worker(problem, plans, settings, { send: (message) => sent.push(message), poll }).run();
  const effortOf = (name) =>
    sent
      .filter((message) => message.kind === "effort" && message.subsolver === name)
      .reduce((sum, message) => sum + message.iterations, 0);
  return { sent, effortOf };
}

test("subsolvers get turns by their shares", () => {
  const { effortOf } = runWorker([
    subsolver("large", 3, idle),
    subsolver("small", 1, idle),
    subsolver("absent", 0, idle),
  ]);
  expect(["large", "small", "absent"].map(effortOf)).toEqual([75_000, 25_000, 0]);
});

test("time moves to the subsolver that improves", () => {
  let cost = 1;
  const improve = (session) => {
    cost *= 0.99;
    session.offer([0, cost], () => [0]);
    idle(session);
  };
  expect(
    runWorker([subsolver("stuck", 1, idle), subsolver("improving", 1, improve)]).effortOf("improving"),
  ).toBeGreaterThan(80_000);
});

test("a subsolver that throws keeps its solution, and leaves its time to the others", () => {
  const crash = (session) => {
    session.offer([0, 0.5], () => [7]);
    throw new Error("out of order");
  };
  const { sent, effortOf } = runWorker([subsolver("faulty", 9, crash), subsolver("sound", 1, idle)]);
  expect(sent.filter(({ kind }) => kind !== "effort")).toMatchObject([
    { kind: "failure", subsolver: "faulty" },
    { kind: "solution", candidate: { assignment: [7] } },
  ]);
  expect(effortOf("sound")).toBe(100_000);
});

test("a set-up that cannot pause ends with the search", () => {
  let steps = 0;
  const setUp = () => {
    for (; steps < 1000; steps++) checkpoint();
  };
  runWorker([subsolver("slow", 1, setUp)], (worker) => {
    if (steps === 10) worker.receive({ kind: "stop" });
  });
  expect(steps).toBe(10);
});

test("a thread that dies is reported, and the pool goes on without it", () => {
  const failures = [];
  const pool = new Pool(
    { ...problem, bounds: undefined },
    [settings],
    () => {},
    (message) => failures.push(message),
  );
  while (pool.isWorking) pool.listen(50);
  expect(failures).toHaveLength(1);
});
