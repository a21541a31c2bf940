import { expect, test } from "@jest/globals";
import { Evaluator, Solution } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { ListCompiler } from "../../runtime/solver/evaluation/list-function.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { listsSubsolver } from "../../runtime/solver/subsolvers/routing/lists/index.ts";
import { upTo } from "./support/assignments.ts";
import { fleetModel, optimumOfFleet } from "./support/fleets.ts";
import { listModel, ROUTE_TERMS, randomListModel } from "./support/list-models.ts";
import { randomModel } from "./support/random-models.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

const SEEDS = Number(process.env.SEEDS ?? 40);

test.each(ROUTE_TERMS.filter((term) => !term.includes("contains(r, k)")))(
  "a list's function resumes rightly in %s",
  (cost) => {
    const items = 9;
    const { problem } = presolve(new Solution(listModel({ items, lists: 1, cost, sharing: "" })));
    const { graph, decisions, objectives } = problem;
    const numbers = Float64Array.from(decisions, (_, index) => index % 4);
    const list = decisions.find((_, index) => Array.isArray(problem.start[index]));
    const compiler = new ListCompiler(problem, (node) => decisions.indexOf(node), numbers);
    const { evaluate } = compiler.compile(list, [[[objectives[0], 1]]]);
    const reference = new Evaluator(graph);
    for (const [index, decision] of decisions.entries()) reference.assign(decision, numbers[index]);
    const random = new Random(1);
    const values = new Float64Array(1);
    let route = [];
    for (const _ of upTo(300)) {
      const kept = random.below(route.length + 1);
      const others = random.shuffle(upTo(items).filter((item) => !route.slice(0, kept).includes(item)));
      route = [...route.slice(0, kept), ...others.slice(0, random.below(others.length + 1))];
      reference.assign(list, route);
      const expected = reference.valueOf(objectives[0]);
      const limit = random.chance(0.3) ? random.below(20) : Number.POSITIVE_INFINITY;
      if (evaluate(Int32Array.from([...route, -1]), route.length, kept, values, Float64Array.of(limit)))
        expect(values[0]).toBeCloseTo(expected, 9);
      else expect(expected).toBeGreaterThan(limit);
    }
  },
);

// In checked mode each accepted step is compared with the reference evaluator.
test("keeps true costs on random models of lists", async () => {
  let feasibleCount = 0;
  for (const seed of upTo(SEEDS)) {
    const { solution } = await runSubsolver(listsSubsolver, randomListModel(seed), { iterations: 40, seed });
    feasibleCount += Number(solution.isFeasible());
  }
  expect(feasibleCount).toBeGreaterThan(0.7 * SEEDS);
});

test("keeps true costs on random models of every operator", async () => {
  let searchedCount = 0;
  for (const seed of upTo(3 * SEEDS)) {
    const model = randomModel(seed, { size: 6, floats: seed % 2 === 0 });
    const { structure } = await runSubsolver(listsSubsolver, model, { iterations: 10, seed });
    searchedCount += Number(structure !== undefined);
  }
  expect(searchedCount).toBeGreaterThan(SEEDS / 2);
});

test.each([
  "capacity, windows",
  "windows, fewest",
  "prizes, capacity, mixed",
  "pairs, windows",
  "pairs, prizes",
  "chain, capacity",
  "odd term, capacity",
  "odd constraint, prizes",
  "number, capacity",
])("finds the optimum with %s", async (names) => {
  for (const seed of upTo(2)) {
    const fleet = fleetModel(seed, names.split(", "));
    const optimum = optimumOfFleet(fleet);
    const until = (costs) => optimum !== undefined && reaches(fleet.model, optimum, costs);
    const { solution } = await runSubsolver(listsSubsolver, fleet.model, {
      iterations: optimum ? 3000 : 100,
      seed,
      until,
    });
    expect(solution.isFeasible() ? solution.objectiveValues() : undefined).toEqual(optimum);
  }
});
