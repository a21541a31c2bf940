import { Model, Op } from "../../runtime/model/index.ts";
import { generalSubsolver } from "../../runtime/solver/subsolvers/local-search/general/index.ts";
import { runFile } from "../support/run.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

function sketch() {
  const model = new Model();
  const number = (value) => model.graph.constant(value);
  return {
    model,
    number,
    sum: (terms) => model.add(Op.Sum, terms),
    scaled: (factor, term) => model.add(Op.Prod, [number(factor), term]),
    require: (op, left, right) => model.constrain(model.add(op, [left, number(right)])),
  };
}

async function expectOptimum(model, optimum, iterations, checked = false) {
  const until = (costs) => reaches(model, optimum, costs);
  const { solution } = await runSubsolver(generalSubsolver, model, { iterations, checked, until });
  expect(solution.isFeasible()).toBe(true);
  expect(solution.objectiveValues()).toEqual(optimum);
}

/** Rows choose among three columns, and neighbours should differ. */
function colouredRows(rowCount, columnOp) {
  const { model, sum, require } = sketch();
  const rows = times(rowCount, () => times(3, () => model.decision(Op.BoolDecision)));
  for (let column = 0; column < 3; column++)
    require(columnOp, sum(rows.map((row) => row[column])), rowCount / 3);
  for (const row of rows) require(Op.Eq, sum(row), 1);
  const clashes = [1, 2].flatMap((gap) =>
    rows
      .slice(gap)
      .flatMap((row, at) => row.map((cell, column) => model.add(Op.And, [cell, rows[at][column]]))),
  );
  model.addObjective(sum(clashes), false);
  return model;
}

test.each([Op.Eq, Op.Leq])("one-hot rows are ordered, with columns bounded by operator %i", async (op) => {
  await expectOptimum(colouredRows(9, op), [0], 2000, true);
  await expectOptimum(colouredRows(45, op), [0], 50_000);
});

test("a matrix with fixed column counts is feasible before the first move", async () => {
  const { solution } = await runSubsolver(generalSubsolver, colouredRows(300, Op.Eq), {
    iterations: 1,
    checked: false,
  });
  expect(solution.isFeasible()).toBe(true);
});

test("wide ints jump to their best values", async () => {
  const { model, number, sum } = sketch();
  const misses = times(10, (index) =>
    model.add(Op.Dist, [model.decision(Op.IntDecision, 0, 1e9), number(87_654_321 * (index + 1))]),
  );
  model.addObjective(sum(misses), false);
  await expectOptimum(model, [0], 30_000);
});

/** A cycle of 21 booleans, of which one pair of neighbours at least must be equal. */
function oddCycle() {
  const parts = sketch();
  const bits = times(21, () => parts.model.decision(Op.BoolDecision));
  const equal = bits.map((bit, at) => parts.model.add(Op.Eq, [bit, bits[(at + 1) % bits.length]]));
  return { ...parts, clashes: parts.sum(equal), ones: parts.sum(bits) };
}

test("a later objective is served although the first cannot reach its bound", async () => {
  const { model, clashes, ones } = oddCycle();
  model.addObjective(clashes, false);
  model.addObjective(ones, false);
  await expectOptimum(model, [1, 10], 20_000);
});

test("a heavily weighted total is lowered first, although it cannot reach 0", async () => {
  const { model, sum, scaled, clashes, ones } = oddCycle();
  model.addObjective(sum([scaled(1e6, clashes), ones]), false);
  await expectOptimum(model, [1e6 + 10], 20_000);
});

test("the workshops example gives each group a day", () => {
  const { stdout } = runFile("examples/workshops/workshops.lsp", [
    "lsIterationLimit=3000",
    "lsTimeLimit=50",
    "lsNbThreads=1",
  ]);
  expect(stdout).toMatch(/^Status: (FEASIBLE|OPTIMAL)\nCost: [\d.]+\n([0-4] ){40}$/m);
});
