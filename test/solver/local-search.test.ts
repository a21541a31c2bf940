import { Solution } from "../../runtime/model/index.ts";
import { generalSubsolver } from "../../runtime/solver/subsolvers/local-search/general/index.ts";
import { describeModel } from "./support/describe.ts";
import { enumerate, isClose } from "./support/enumerate.ts";
import { randomModel } from "./support/random-models.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

const SEEDS = Number(process.env.SEEDS ?? 100);

const isOptimal = (solution, optimum) =>
  solution.isFeasible() && solution.objectiveValues().every((value, rank) => isClose(value, optimum[rank]));

test("the general search alone reaches the optimum of tiny random models", async () => {
  const misses = [];
  let searched = 0;
  for (let seed = 0; seed < SEEDS; seed++) {
    const model = randomModel(seed);
    const optimum = enumerate(model)?.objectives;
    if (!optimum) continue;
    // Where the start is the optimum, a search that does nothing would pass.
    if (isOptimal(new Solution(model), optimum)) continue;
    searched++;
    const until = (costs) => reaches(model, optimum, costs);
    const { solution } = await runSubsolver(generalSubsolver, model, {
      iterations: 50_000,
      checked: false,
      until,
    });
    if (!isOptimal(solution, optimum))
      misses.push(`seed ${seed} gives ${solution.objectiveValues()} for ${optimum}\n${describeModel(model)}`);
  }
  expect(misses).toEqual([]);
  expect(searched).toBeGreaterThan(SEEDS / 4);
});

test("every move and its undoing agree with the reference evaluator", async () => {
  let searched = 0;
  for (let seed = 0; seed < SEEDS / 2; seed++) {
    const model = randomModel(seed, { size: 12, floats: true, externals: true });
    const { structure } = await runSubsolver(generalSubsolver, model, { iterations: 100, seed });
    if (structure) searched++;
  }
  expect(searched).toBeGreaterThan(SEEDS / 4);
});
