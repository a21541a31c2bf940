import { Model, Op, Solution } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { linearise } from "../../runtime/solver/structure/linear/index.ts";
import { LinearSolver } from "../../runtime/solver/subsolvers/mip/highs.ts";
import { knapsackSubsolver, linearSubsolver } from "../../runtime/solver/subsolvers/mip/index.ts";
import { solveSmall } from "../../runtime/solver/subsolvers/mip/small-tree.ts";
import { suitabilityOf } from "../../runtime/solver/subsolvers/mip/suitability.ts";
import { upTo } from "./support/assignments.ts";
import { describeModel } from "./support/describe.ts";
import { enumerate } from "./support/enumerate.ts";
import { randomLinearModel } from "./support/random-linear-models.ts";
import { randomModel } from "./support/random-models.ts";
import { runSubsolver } from "./support/solving.ts";

const SEEDS = Number(process.env.SEEDS ?? 30);
const isNear = (a, b) => a === b || Math.abs(a - b) <= 2e-6 * Math.max(1, Math.abs(a));

/** Runs a subsolver on many models, and counts its verdicts. Those that enumeration contradicts are faults. */
async function audit(subsolver, modelOf, seeds) {
  const tally = { planned: 0, proved: 0, bounded: 0, faults: [] };
  for (let seed = 0; seed < seeds; seed++) {
    const model = modelOf(seed);
    const { structure, solution, bounds, provedInfeasible } = await runSubsolver(subsolver, model, {
      iterations: 3000,
    });
    if (!structure) continue;
    const signed = (values) =>
      values?.map((value, rank) => (model.objectives[rank].maximize ? -value : value));
    const optimum = signed(enumerate(model)?.objectives);
    const found = solution.isFeasible() ? signed(solution.objectiveValues()) : undefined;
    const isTooHigh = optimum?.some((cost, rank) => bounds[rank] > cost && !isNear(bounds[rank], cost));
    if (optimum && (provedInfeasible || isTooHigh))
      tally.faults.push(
        `seed ${seed}: ${provedInfeasible || bounds} for ${optimum}\n${describeModel(model)}`,
      );
    tally.planned++;
    const { problem } = presolve(new Solution(model));
    if (optimum && bounds[0] > problem.bounds.lower[problem.objectives[0]]) tally.bounded++;
    if (provedInfeasible || found?.every((cost, rank) => isNear(cost, bounds[rank]))) tally.proved++;
  }
  return tally;
}

/** Skips the many random models for which the subsolver would write no whole program. */
function takenModels(modelOf, isWanted = (_) => true) {
  let seed = 0;
  return () => {
    for (;;) {
      const model = modelOf(seed++);
      const { problem, isInconsistent } = presolve(new Solution(model));
      if (!isInconsistent && isWanted(problem) && suitabilityOf(problem)?.firstSeconds > 0) return model;
    }
  };
}

test("no proof contradicts enumeration on random models", async () => {
  const { planned, proved, faults } = await audit(linearSubsolver, takenModels(randomModel), SEEDS);
  expect(faults).toEqual([]);
  expect(planned).toBe(SEEDS);
  expect(proved).toBeGreaterThan(SEEDS / 2);
}, 600_000);

test("no bound on floats excludes a sampled solution", async () => {
  const withFloats = (seed) => {
    const model = randomModel(seed, { floats: true, depth: 2 });
    // A sample says nothing about later objectives.
    model.objectives.length = 1;
    return model;
  };
  const readsFloat = ({ graph, decisions }) => decisions.some((node) => graph.op(node) === Op.FloatDecision);
  const { planned, bounded, faults } = await audit(
    linearSubsolver,
    takenModels(withFloats, readsFloat),
    SEEDS / 2,
  );
  expect(faults).toEqual([]);
  expect(planned).toBe(Math.ceil(SEEDS / 2));
  expect(bounded).toBeGreaterThan(0);
}, 600_000);

test("models of linearisable operators are proved, and rightly", async () => {
  const { planned, proved, faults } = await audit(linearSubsolver, randomLinearModel, SEEDS);
  expect(faults).toEqual([]);
  expect(planned).toBeGreaterThan(SEEDS / 2);
  expect(proved).toBeGreaterThan(0.85 * planned);
}, 600_000);

function weightedSum(model, decisions, weightOf) {
  const term = (decision, index) => model.add(Op.Prod, [decision, model.graph.constant(weightOf(index))]);
  return model.add(Op.Sum, decisions.map(term));
}

test("dynamic programming proves knapsacks with weights and profits of any sign", async () => {
  const knapsack = (seed) => {
    const random = new Random(seed);
    const model = new Model();
    const taken = upTo(7).map(() => model.decision(Op.BoolDecision));
    const load = weightedSum(model, taken, () => random.below(14) - 3);
    model.constrain(
      model.add(random.pick([Op.Leq, Op.Geq, Op.Lt]), [load, model.graph.constant(random.below(25))]),
    );
    const unit = random.pick([1, 0.3]);
    model.addObjective(
      weightedSum(model, taken, () => unit * (random.below(14) - 3)),
      random.chance(0.7),
    );
    return model;
  };
  const { planned, proved, faults } = await audit(knapsackSubsolver, knapsack, SEEDS);
  expect(faults).toEqual([]);
  expect(planned).toBeGreaterThan(SEEDS / 2);
  expect(proved).toBe(planned);
}, 600_000);

function packing(seed, size, rows) {
  const random = new Random(seed);
  const model = new Model();
  const amounts = upTo(size).map((index) => model.decision(Op.IntDecision, 0, index === 0 ? 3 : 1));
  for (const _ of upTo(rows)) {
    const load = weightedSum(model, amounts, () => random.below(30) - 4);
    model.constrain(model.add(Op.Leq, [load, model.graph.constant(5 * size)]));
  }
  model.addObjective(
    weightedSum(model, amounts, () => random.below(30) - 4),
    true,
  );
  return model;
}

test("the small branch and bound finds the optimum", () => {
  for (let seed = 0; seed < SEEDS / 3; seed++) {
    const model = packing(seed, 7, 3);
    const { program, objectives } = linearise(presolve(new Solution(model)).problem);
    const [objective] = objectives;
    const { values } = solveSmall({
      program,
      objective,
      seconds: Infinity,
      gap: 0.99,
      onProgress: () => true,
    });
    const cost = [...objective.terms].reduce(
      (total, [column, coefficient]) => total + coefficient * values[column],
      objective.offset,
    );
    expect(-cost).toBeCloseTo(enumerate(model).objectives[0], 6);
  }
});

test("a program with many ints goes through its relaxation and neighbourhoods to a proof", async () => {
  const { solution, bounds } = await runSubsolver(linearSubsolver, packing(1, 60, 2), {
    iterations: 100_000,
  });
  expect(solution.isFeasible()).toBe(true);
  expect(solution.objectiveValues()).toEqual([-bounds[0]]);
}, 60_000);

/** Two plants with fixed and unit costs meet a demand of 12.5. */
function plants(largest) {
  const model = new Model();
  const number = (value) => model.graph.constant(value);
  const made = upTo(2).map(() => model.decision(Op.FloatDecision, 0, largest));
  const isOpen = made.map((amount) => model.add(Op.Gt, [amount, number(0)]));
  model.constrain(model.add(Op.Geq, [model.add(Op.Sum, made), number(12.5)]));
  model.addObjective(
    weightedSum(model, [...made, ...isOpen], (index) => [2, 3, 20, 5][index]),
    false,
  );
  return model;
}

test("fixed charges on floats are solved and proved", async () => {
  const { solution, bounds } = await runSubsolver(linearSubsolver, plants(100), { iterations: 1000 });
  expect(solution.objectiveValues()[0]).toBeCloseTo(42.5, 7);
  expect(bounds[0]).toBeCloseTo(42.5, 7);
});

test("a huge big-M proves nothing", async () => {
  const { bounds } = await runSubsolver(linearSubsolver, plants(1e10), { iterations: 200 });
  expect(bounds).toEqual([0]);
});

test("floats are solved for beside a list", async () => {
  const model = new Model();
  const order = model.collection(Op.ListDecision, 3);
  const [x, y] = upTo(2).map(() => model.decision(Op.FloatDecision, 0, 10));
  const rate = model.add(Op.Sum, [model.add(Op.Count, [order]), model.graph.constant(3)]);
  model.constrain(
    model.add(Op.Leq, [model.add(Op.Sum, [model.add(Op.Prod, [rate, x]), y]), model.graph.constant(11)]),
  );
  model.addObjective(model.add(Op.Sum, [x, y]), true);
  const { solution } = await runSubsolver(linearSubsolver, model, { iterations: 100 });
  expect(solution.objectiveValues()[0]).toBeCloseTo(10 + 1 / 3, 8);
});

test("a large model of products is left to the other subsolvers", async () => {
  const random = new Random(1);
  const model = new Model();
  const sides = upTo(500).map(() => model.decision(Op.BoolDecision));
  const cut = upTo(5000).map(() => model.add(Op.Neq, [random.pick(sides), random.pick(sides)]));
  model.addObjective(model.add(Op.Sum, cut), true);
  expect((await runSubsolver(linearSubsolver, model, { iterations: 1 })).structure).toBeUndefined();
});

test("a trap inside HiGHS ends its use, and throws nothing", () => {
  const solver = new LinearSolver({
    errors: { HighsError: class extends Error {} },
    withModel() {
      throw new WebAssembly.RuntimeError("memory access out of bounds");
    },
  });
  const { program, objectives } = linearise(presolve(new Solution(plants(100))).problem);
  expect(solver.solve({ program, objective: objectives[0] }).status).toBe("failed");
  expect(solver.isBroken).toBe(true);
});
