import { jest } from "@jest/globals";
import { Model, Op } from "../../runtime/model/index.ts";
import { LinearSolver } from "../../runtime/solver/subsolvers/mip/highs.ts";
import { linearSubsolver } from "../../runtime/solver/subsolvers/mip/index.ts";
import { upTo } from "./support/assignments.ts";
import { describeModel } from "./support/describe.ts";
import { scoreModel } from "./support/enumerate.ts";
import { plantedModel } from "./support/planted-models.ts";
import { runSubsolver, solveModel } from "./support/solving.ts";
import { wideIntModel } from "./support/wide-int-models.ts";

const SEEDS = Number(process.env.SEEDS ?? 30);

afterEach(() => jest.restoreAllMocks());

test("no proof excludes a planted solution, at any magnitude", async () => {
  const faults = [];
  let proved = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const { model, point, cost } = plantedModel(seed);
    expect(scoreModel(model, point)).toEqual([cost]);
    const hasFloats = model.decisions.some((decision) => model.graph.op(decision) === Op.FloatDecision);
    const run = await runSubsolver(linearSubsolver, model, { iterations: 100 }).catch((error) => {
      // Floats may be refused for their rounding, and the solver then drops every proof.
      if (!hasFloats || !error.message.includes("claimed costs")) throw error;
    });
    if (!run) continue;
    const { solution, bounds, provedInfeasible } = run;
    const noise = hasFloats ? 1e-6 * Math.max(1, Math.abs(cost)) : 0;
    const found = solution.isFeasible() ? solution.objectiveValues()[0] : Infinity;
    if (provedInfeasible || bounds[0] > Math.min(cost, found) + noise)
      faults.push(`seed ${seed}: ${provedInfeasible || bounds} for ${cost}\n${describeModel(model)}`);
    if (found <= bounds[0] + noise) proved++;
  }
  expect(faults.slice(0, 5)).toEqual([]);
  expect(proved).toBeGreaterThan(SEEDS / 5);
}, 3_600_000);

test("no proof contradicts exact arithmetic, and none is withheld in silence", () => {
  const faults = [];
  let proved = 0;
  for (let seed = 0; seed < 10 * SEEDS; seed++) {
    const { model, optimum } = wideIntModel(seed);
    const lines = [];
    const settings = { iterationLimit: 2000, checked: false, verbosity: 0 };
    const solution = solveModel(model, settings, { log: (line) => lines.push(line) });
    const { proof } = solution;
    const bound = solution.boundOf(0);
    const isRight = {
      OPTIMAL: () => solution.objectiveValues()[0] === Number(optimum),
      INCONSISTENT: () => optimum === undefined,
      undefined: () => lines.some((line) => line.includes("2^53")),
    }[proof]();
    if (!isRight || bound > Number(optimum))
      faults.push(`seed ${seed}: ${proof}, bound ${bound}, for ${optimum}\n${describeModel(model)}`);
    if (proof) proved++;
  }
  expect(faults.slice(0, 8)).toEqual([]);
  expect(proved).toBeGreaterThan(3 * SEEDS);
}, 3_600_000);

/** Minimises `5x + 4y` with `3x + 2y >= demand`, on ints of up to `most`. */
function covering(most, demand) {
  const model = new Model();
  const decisions = [0, 1].map(() => model.decision(Op.IntDecision, 0, most));
  const term = (weight, index) => model.add(Op.Prod, [model.graph.constant(weight), decisions[index]]);
  const sum = (...weights) => model.add(Op.Sum, weights.map(term));
  model.constrain(model.add(Op.Geq, [sum(3, 2), model.graph.constant(demand)]));
  model.addObjective(sum(5, 4), false);
  return model;
}

test.each([
  ["wide bounds that the best cost narrows", 1e9, 100, 168],
  ["large values and a tight relaxation", 1e10, 3e9, 5e9],
])("an optimum is proved with %s", async (_, most, demand, optimum) => {
  const { solution, bounds } = await runSubsolver(linearSubsolver, covering(most, demand), {
    iterations: 200,
  });
  expect([solution.objectiveValues(), bounds]).toEqual([[optimum], [optimum]]);
});

test("large values are proved infeasible by their relaxation", async () => {
  const model = covering(1e10, 3e9);
  model.constrain(model.add(Op.Leq, [model.objectives[0].node, model.graph.constant(4e9)]));
  const { structure, provedInfeasible } = await runSubsolver(linearSubsolver, model, { iterations: 200 });
  expect([structure, provedInfeasible]).toEqual(["a mixed-integer linear program", true]);
});

test("an infeasibility that HiGHS does not repeat without its presolve is no proof", async () => {
  const { solve } = LinearSolver.prototype;
  jest.spyOn(LinearSolver.prototype, "solve").mockImplementation(function (request) {
    const errs = request.options?.presolve === "choose";
    return errs ? { status: "infeasible", bound: -Infinity } : solve.call(this, request);
  });
  const { bounds, provedInfeasible } = await runSubsolver(linearSubsolver, covering(50, 100), {
    iterations: 200,
  });
  expect([provedInfeasible, bounds]).toEqual([false, [168]]);
});

/** Gives each of 6 workers one task. A cost is the distance of their numbers, or the largest int. */
function assignment(isForbidden) {
  const model = new Model();
  const { graph } = model;
  const takes = upTo(6).map(() => upTo(6).map(() => model.decision(Op.BoolDecision)));
  for (const line of [...takes, ...upTo(6).map((task) => takes.map((row) => row[task]))])
    model.constrain(model.add(Op.Eq, [model.add(Op.Sum, line), graph.constant(1)]));
  const cost = (worker, task) =>
    isForbidden(worker, task) ? graph.wideInts.add(2n ** 63n - 1n) : Math.abs(worker - task);
  const terms = takes.flatMap((row, worker) =>
    row.map((take, task) => model.add(Op.Prod, [take, graph.constant(cost(worker, task))])),
  );
  model.addObjective(model.add(Op.Sum, terms), false);
  return model;
}

test("the largest int as a cost leaves the optimum provable, and makes nothing infeasible", async () => {
  const avoidable = assignment((worker, task) => worker === task);
  const { solution, bounds } = await runSubsolver(linearSubsolver, avoidable, { iterations: 200 });
  expect([solution.objectiveValues(), bounds]).toEqual([[6], [6]]);
  const unavoidable = assignment((worker) => worker === 0);
  expect((await runSubsolver(linearSubsolver, unavoidable, { iterations: 200 })).provedInfeasible).toBe(
    false,
  );
});

test.each([
  ["<", Op.Lt, [5]],
  [">", Op.Gt, undefined],
  ["<=", Op.Leq, [0]],
])("two looked-up ints that tie beyond 2^53 are compared rightly by %s", (_, op, optimum) => {
  const model = new Model();
  const { graph } = model;
  const none = graph.wideInts.add(2n ** 63n - 1n);
  const index = model.decision(Op.IntDecision, 0, 5);
  const lookUp = (...data) =>
    model.add(Op.At, [
      model.add(
        Op.Array,
        data.map((datum) => graph.constant(datum)),
      ),
      index,
    ]);
  model.constrain(model.add(op, [lookUp(none, 1, none, 2, none, 3), lookUp(none, 1, none, 2, none, none)]));
  model.addObjective(index, false);
  const solution = solveModel(model, { iterationLimit: 2000 });
  expect(solution.proof).toBe(optimum ? "OPTIMAL" : "INCONSISTENT");
  if (optimum) expect(solution.objectiveValues()).toEqual(optimum);
});
