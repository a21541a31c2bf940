import { Model, Op, Solution } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { Worker } from "../../runtime/solver/portfolio/worker.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { isNetwork, shapesOf } from "../../runtime/solver/structure/linear/blocks.ts";
import { linearise } from "../../runtime/solver/structure/linear/index.ts";
import { dutyOf } from "../../runtime/solver/subsolvers/mip/duties.ts";
import { loadHighs } from "../../runtime/solver/subsolvers/mip/highs.ts";
import { linearSubsolver } from "../../runtime/solver/subsolvers/mip/index.ts";
import { Repair } from "../../runtime/solver/subsolvers/mip/repair.ts";
import { scaleSlopes } from "../../runtime/solver/subsolvers/mip/slope-scaling.ts";
import { suitabilityOf } from "../../runtime/solver/subsolvers/mip/suitability.ts";
import { upTo } from "./support/assignments.ts";
import { runSubsolver } from "./support/solving.ts";

function builder() {
  const model = new Model();
  const number = (value) => model.graph.constant(value);
  const total = (terms) =>
    model.add(
      Op.Sum,
      terms.map(([factor, node]) => model.add(Op.Prod, [number(factor), node])),
    );
  const require = (terms, op, limit) => model.constrain(model.add(op, [total(terms), number(limit)]));
  return { model, total, require };
}

const problemOf = (model) => presolve(new Solution(model)).problem;

/** Each item needs 10 a period. Making everything just in time would take 15 an item with its set-up. */
function lots(items, periods, capacityOf = () => 18 * items) {
  const { model, total, require } = builder();
  const made = upTo(items).map(() =>
    upTo(periods).map(() => model.decision(Op.FloatDecision, 0, 10 * periods)),
  );
  const isSetUp = made.map((row) => row.map(() => model.decision(Op.BoolDecision)));
  const costs = [];
  for (const i of upTo(items)) {
    for (const t of upTo(periods)) {
      require([
        [1, made[i][t]],
        [-10 * periods, isSetUp[i][t]],
      ], Op.Leq, 0);
      require(made[i].slice(0, t + 1).map((amount) => [1, amount]), Op.Geq, 10 * (t + 1));
      costs.push([periods - t, made[i][t]], [7 + i, isSetUp[i][t]]);
    }
  }
  for (const t of upTo(periods))
    require(upTo(items).flatMap((i) => [
      [1, made[i][t]],
      [5, isSetUp[i][t]],
    ]), Op.Leq, capacityOf(t));
  model.addObjective(total(costs), false);
  return model;
}

async function relaxed(model) {
  const whole = linearise(problemOf(model));
  const solver = await loadHighs("short solves");
  const [objective] = whole.objectives;
  const solve = (request) =>
    solver.solve({ objective, seconds: Infinity, gap: 0, onProgress: () => true, ...request });
  return { whole, objective, solve, point: solve({ program: whole.program, isRelaxed: true }).values };
}

function holds({ rowStarts, entryColumns, entryValues, rowLower, rowUpper, isInteger }, values) {
  const rowHolds = (lower, row) => {
    let activity = 0;
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
      activity += entryValues[entry] * values[entryColumns[entry]];
    return activity >= lower - 1e-5 && activity <= rowUpper[row] + 1e-5;
  };
  return (
    rowLower.every(rowHolds) && isInteger.every((isInt, column) => !isInt || Number.isInteger(values[column]))
  );
}

test("the blocks of a production plan are its items and its periods", () => {
  const { program } = linearise(problemOf(lots(5, 7)));
  const shapes = shapesOf(
    program,
    program.isInteger.map(() => true),
  );
  expect(shapes.map((shape) => shape.map((block) => block.length))).toEqual([
    Array(7).fill(10),
    Array(5).fill(7),
  ]);
  expect(isNetwork(program)).toBe(false);
});

test("slope scaling ends on whole switches that keep the capacities", async () => {
  const { whole, solve, point } = await relaxed(lots(4, 6));
  expect(holds(whole.program, point)).toBe(false);
  const points = [...scaleSlopes(whole.program, point, (request) => solve({ ...request, isRelaxed: true }))];
  expect(holds(whole.program, points.at(-1))).toBe(true);
});

test("a rounded point that breaks the capacities is repaired", async () => {
  const { whole, objective, solve, point } = await relaxed(lots(4, 6, (t) => (t === 0 ? 80 : 54)));
  const roundedUp = point.map((value, column) =>
    whole.program.isInteger[column] ? Math.ceil(value - 1e-6) : value,
  );
  expect(holds(whole.program, roundedUp)).toBe(false);
  const repair = new Repair(whole, objective, point, new Random(1));
  let values = repair.step(solve);
  for (let step = 0; step < 100 && !values; step++) values = repair.step(solve);
  expect(holds(whole.program, values)).toBe(true);
}, 60_000);

test("an assignment is solved by its relaxation", async () => {
  const { model, total, require } = builder();
  const takes = upTo(30).map(() => upTo(30).map(() => model.decision(Op.BoolDecision)));
  for (const k of upTo(30)) {
    require(takes[k].map((cell) => [1, cell]), Op.Eq, 1);
    require(takes.map((row) => [1, row[k]]), Op.Eq, 1);
  }
  model.addObjective(
    total(takes.flatMap((row, i) => row.map((cell, j) => [(i + 1) * (j + 1), cell]))),
    false,
  );
  expect(isNetwork(linearise(problemOf(model)).program)).toBe(true);
  const { solution, bounds } = await runSubsolver(linearSubsolver, model, { iterations: 100_000 });
  // The largest factors meet the smallest: 30 × 31 × 32 / 6.
  expect([...solution.objectiveValues(), ...bounds]).toEqual([4960, 4960]);
}, 60_000);

test("equalities over ints in the millions get a solution", async () => {
  const { model, total, require } = builder();
  const x = upTo(4).map(() => model.decision(Op.IntDecision, 0, 10_000_000));
  const weighted = (factors) => factors.map((factor, index) => [factor, x[index]]);
  require(weighted([7, 41, 23, 16]), Op.Eq, 444_462_253);
  require(weighted([40, 33, 11, 35]), Op.Eq, 418_316_396);
  model.addObjective(total(weighted([-3, -11, 7, 3])), false);
  const { solution } = await runSubsolver(linearSubsolver, model, {
    iterations: 5000,
    until: ([violation]) => violation === 0,
  });
  expect(solution.isFeasible()).toBe(true);
}, 60_000);

test("a linear model's tree has a worker to itself, unless a specialist applies", () => {
  const suitability = suitabilityOf(problemOf(lots(3, 4)));
  const treesOf = (others) => upTo(2).map((index) => dutyOf(suitability, others, { index, count: 2 })?.trees);
  expect(treesOf([])).toEqual(["none", "only"]);
  expect(treesOf([{ name: "scheduling", plan: { share: () => 30 } }])).toEqual([undefined, "tries"]);
});

test("others take their turns inside a search that cannot return", () => {
  const turns = [];
  const planOf = (name, afterTurn) => {
    const start = (session) => ({
      run() {
        do {
          turns.push(name);
          while (session.proceed(1));
        } while (afterTurn(session));
      },
    });
    return { name, plan: { share: () => 1, start } };
  };
  const staying = planOf("staying", (session) => {
    session.awaitTurn();
    return !session.isOver;
  });
  const limits = { startTime: 0, deadline: Infinity, iterationLimit: 5000 };
  const settings = { worker: { index: 0, count: 1 }, seed: 0, checked: false, ...limits };
  const link = { send: () => {}, poll: () => Infinity };
  new Worker(problemOf(lots(1, 2)), [staying, planOf("returning", () => false)], settings, link).run();
  expect(turns).toEqual(["staying", "returning", "staying", "returning", "staying"]);
});
