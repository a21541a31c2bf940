import { expect, test } from "@jest/globals";
import { Random } from "../../runtime/solver/core/random.ts";
import { nearestNeighbours } from "../../runtime/solver/subsolvers/routing/core/neighbours.ts";
import { routesSubsolver } from "../../runtime/solver/subsolvers/routing/index.ts";
import { upTo } from "./support/assignments.ts";
import { fleetModel, optimumOfFleet } from "./support/fleets.ts";
import { reaches, runSubsolver, solveModel } from "./support/solving.ts";

const SEEDS = 2;
const featuresOf = (names: string) => names.split(", ");
const VARIANTS = [
  "capacity",
  "length",
  "capacity, windows",
  "windows, fewest",
  "capacity, mixed",
  "prizes, capacity, mixed",
  "pairs",
  "pairs, windows",
  "pairs, length",
  "pairs, prizes",
  "chain, capacity",
  "chain, prizes",
  "odd term, capacity",
  "odd constraint, prizes",
  "odd constraint",
];

async function expectOptimum(fleet, seed) {
  const optimum = optimumOfFleet(fleet);
  const until = (costs) => optimum !== undefined && reaches(fleet.model, optimum, costs);
  const { structure, solution } = await runSubsolver(routesSubsolver, fleet.model, {
    iterations: optimum ? 4000 : 200,
    seed,
    until,
  });
  expect(structure).toBeDefined();
  expect(solution.isFeasible() ? solution.objectiveValues() : undefined).toEqual(optimum);
}

test.each(VARIANTS)("finds the optimum with %s", async (names) => {
  for (const seed of upTo(SEEDS)) await expectOptimum(fleetModel(seed, featuresOf(names)), seed);
});

test.each(["cycle, odd term", "prizes, length", "windows", "windows, odd term", "pairs, odd constraint"])(
  "finds the best single route with %s",
  async (names) => {
    for (const seed of upTo(SEEDS)) await expectOptimum(fleetModel(seed, featuresOf(names), 5, 1), seed);
  },
);

// The run throws unless the reference evaluator confirms each solution and its costs.
test.each(VARIANTS)("offers true costs on a larger instance with %s", async (names) => {
  const { model } = fleetModel(7, featuresOf(names), 24, 4);
  const { solution } = await runSubsolver(routesSubsolver, model, { iterations: 150 });
  expect(solution.isFeasible()).toBe(true);
});

test("improves on its first solution where it only tries routes near an item", async () => {
  const { model } = fleetModel(1, ["capacity"], 280, 20);
  const costAfter = async (iterations) =>
    (
      await runSubsolver(routesSubsolver, model, { iterations, checked: false })
    ).solution.objectiveValues()[0];
  const cost = await costAfter(1500);
  expect(cost).toBeLessThan(await costAfter(2));
  expect(await costAfter(1500)).toBe(cost);
});

test("offers a late solution when the windows cannot be kept, for the general search to improve", async () => {
  const fleet = fleetModel(0, ["lateness"], 7, 1);
  const optimum = optimumOfFleet(fleet);
  expect(optimum[0]).toBeGreaterThan(0);
  const { solution } = await runSubsolver(routesSubsolver, fleet.model, { iterations: 200 });
  expect(solution.isFeasible()).toBe(true);
  expect(solveModel(fleet.model, { iterationLimit: 20000, checked: false }).objectiveValues()).toEqual(
    optimum,
  );
});

test("loads a fleet that has no room to spare", async () => {
  const { model } = fleetModel(1, ["full"], 75, 25);
  const until = ([violation]) => violation === 0;
  const { solution } = await runSubsolver(routesSubsolver, model, {
    iterations: 12_000,
    checked: false,
    until,
  });
  expect(solution.isFeasible()).toBe(true);
});

test("leaves a plain tour to the tours subsolver", () => {
  const lines = [];
  const { model } = fleetModel(0, ["cycle"], 8, 1);
  solveModel(model, { iterationLimit: 1, verbosity: 1 }, { log: (line) => lines.push(line) });
  expect(lines.join("\n")).toContain("Subsolver: tours");
  expect(lines.join("\n")).not.toContain("Subsolver: routing");
});

test("neighbours are the nearest other items, in order", () => {
  const [itemCount, count, stride, offset] = [30, 7, 31, 32];
  const values = Float64Array.from(new Random(3).shuffle(upTo(stride * stride)));
  const expected = upTo(itemCount).flatMap((item) =>
    upTo(itemCount)
      .filter((other) => other !== item)
      .sort((a, b) => values[offset + stride * item + a] - values[offset + stride * item + b])
      .slice(0, count),
  );
  expect([...nearestNeighbours({ values, offset, stride }, itemCount, count)]).toEqual(expected);
});
