import { jest } from "@jest/globals";
import { Model, Op, Solution } from "../../runtime/model/index.ts";
import { defaultSettings, solve } from "../../runtime/solver/index.ts";
import { Coordinator } from "../../runtime/solver/portfolio/coordinator.ts";
import { describeModel } from "./support/describe.ts";
import { enumerate, isClose } from "./support/enumerate.ts";
import { randomModel } from "./support/random-models.ts";
import { silentHooks, solveModel } from "./support/solving.ts";

/** Too many assignments to enumerate, and nothing that a subsolver could prove. */
function ruggedModel() {
  const model = new Model();
  const { graph } = model;
  const xs = Array.from({ length: 12 }, () => model.decision(Op.IntDecision, 0, 500));
  const waves = xs.map((x, i) => model.add(Op.Sin, [model.add(Op.Prod, [x, xs[(i + 1) % xs.length]])]));
  model.constrain(model.add(Op.Leq, [model.add(Op.Sum, xs), graph.constant(3000)]));
  model.addObjective(model.add(Op.Sum, waves), false);
  return model;
}

const valuesOf = (solution) => solution.model.decisions.map((decision) => solution.valueOf(decision));

test("tiny random models end with the proof that enumeration gives", () => {
  for (let seed = 1000; seed < 1100; seed++) {
    const model = randomModel(seed);
    const optimum = enumerate(model)?.objectives;
    const solution = solveModel(model, { iterationLimit: 2e6, checked: false });
    const isRight = optimum
      ? solution.status === "OPTIMAL" &&
        solution.objectiveValues().every((value, rank) => isClose(value, optimum[rank]))
      : solution.status === "INCONSISTENT";
    expect(isRight ? "" : `Seed ${seed}: ${solution.status}\n${describeModel(model)}`).toBe("");
  }
});

test("one thread with a seed and an iteration limit repeats exactly", () => {
  const run = (seed) => valuesOf(solveModel(ruggedModel(), { seed, iterationLimit: 5000, checked: false }));
  expect(run(3)).toEqual(run(3));
  expect(run(3)).not.toEqual(run(4));
});

test("the iteration limit and the iteration ticks are exact", () => {
  const ticks = [];
  const settings = { ...defaultSettings, threads: 1, iterationLimit: 2500, iterationsBetweenTicks: 700 };
  const { iterations } = solve(new Solution(ruggedModel()), settings, {
    ...silentHooks,
    listensTo: (event) => event === "ITERATION_TICKED",
    onEvent: (_, statistics) => ticks.push(statistics.iterations),
  });
  expect([ticks, iterations]).toEqual([[700, 1400, 2100], 2500]);
});

test("a second search never ends worse than the first", () => {
  const solution = solveModel(ruggedModel(), { iterationLimit: 20_000, checked: false });
  const [first] = solution.objectiveValues();
  solve(solution, { ...defaultSettings, threads: 1, iterationLimit: 200, seed: 9 }, silentHooks);
  expect(solution.status).toBe("FEASIBLE");
  expect(solution.objectiveValues()[0]).toBeLessThanOrEqual(first);
});

test("a threshold ends the search without a claim of optimality", () => {
  const solution = solveModel(ruggedModel(), { objectiveThresholds: [-5], checked: false });
  expect(solution.status).toBe("FEASIBLE");
  expect(solution.objectiveValues()[0]).toBeLessThanOrEqual(-5);
});

test("an objective at its threshold gives way to the next", () => {
  const model = new Model();
  const x = model.decision(Op.IntDecision, 0, 20);
  model.addObjective(x, true);
  model.addObjective(x, false);
  const solution = solveModel(model, { objectiveThresholds: [7], iterationLimit: 1000 });
  expect([solution.status, solution.valueOf(x)]).toEqual(["FEASIBLE", 7]);
});

test("other threads search too, and a stop request ends them all", () => {
  const solution = new Solution(ruggedModel());
  const lines = [];
  const heard = jest.spyOn(Coordinator.prototype, "send");
  const searchers = new Set();
  const haveBothSearched = () => {
    for (const [message, thread] of heard.mock.calls.splice(0))
      if (thread && message.kind === "effort" && message.iterations > 0) searchers.add(thread);
    return searchers.size === 2;
  };
  const { threads, ending } = solve(
    solution,
    { ...defaultSettings, threads: 3, verbosity: 0, timeLimit: 50 },
    { ...silentHooks, log: (line) => lines.push(line), shouldStop: haveBothSearched },
  );
  heard.mockRestore();
  expect([solution.status, threads, ending, lines]).toEqual(["FEASIBLE", 3, "request", []]);
  expect([...searchers].map(({ running }) => running)).toEqual([false, false]);
});
