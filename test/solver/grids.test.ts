import { gridsSubsolver } from "../../runtime/solver/subsolvers/local-search/grids/index.ts";
import { drawnModel } from "./support/drawn-models.ts";
import { enumerate } from "./support/enumerate.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

const SIZES = "N = 0...2; D = 0...5;";
const BY_ROW = `${SIZES} x[n in N][d in D] <- bool();`;
const BY_DAY = `${SIZES} for [d in D][n in N] x[n][d] <- bool();`;
const RUNS = "for [n in N][d in 0...3] constraint x[n][d] + x[n][d + 1] + x[n][d + 2] <= 2;";
const COVER = "for [d in D] constraint x[0][d] + x[1][d] >= (d != 2);";
const WISHES = "sum[n in N][d in D]((draw(7) - 2) * x[n][d])";
const LOADS = "load[n in N] <- sum[d in D](x[n][d]);";

const SMALL = {
  "rows created one by one": `${BY_ROW} ${RUNS} ${COVER} minimize ${WISHES};`,
  "rows created day by day": `${BY_DAY} ${RUNS} ${COVER} minimize ${WISHES};`,
  "costs of changes": `${BY_ROW} ${RUNS} for [d in D] constraint x[0][d] || x[1][d];
    minimize ${WISHES} + 2.5 * sum[n in N][d in 1...5](x[n][d] != x[n][d - 1]);`,
  "soft cover": `${BY_ROW} ${RUNS} minimize ${WISHES} + 4 * sum[d in D](abs(x[0][d] + x[1][d] - 1));`,
  shortages: `${BY_ROW} ${RUNS} lack[d in 0...2] <- int(0, 2);
    for [d in 0...2] constraint x[0][d] + x[1][d] + lack[d] >= 2; minimize ${WISHES} + 3 * lack[0] + lack[1];`,
  fairness: `${BY_ROW} ${RUNS} ${COVER} ${LOADS} minimize ${WISHES} + 3 * (max(load[0], load[1]) - min(load[0], load[1]));`,
  "a rule on two rows": `${BY_ROW} ${RUNS} ${COVER} ${LOADS} constraint load[0] * load[1] >= 9; minimize ${WISHES};`,
  "two objectives": `${BY_ROW} ${RUNS} ${COVER} ${LOADS} minimize load[0] + load[1]; maximize ${WISHES};`,
  ints: `N = 0...2; D = 0...4; x[n in N][d in D] <- int(0, 2); for [n in N][d in 1...4] constraint x[n][d] != x[n][d - 1];
    for [d in D] constraint (x[0][d] == 1) + (x[1][d] == 1) == 1; minimize ${WISHES};`,
};

describe.each(Object.entries(SMALL))("%s", (_, body) => {
  test.each([1, 2])("reaches the optimum of enumeration with seed %i", async (seed) => {
    const { model } = drawnModel(body, seed);
    const { objectives } = enumerate(model);
    const until = (costs) => reaches(model, objectives, costs);
    const { structure, solution } = await runSubsolver(gridsSubsolver, model, {
      iterations: 5000,
      seed,
      until,
    });
    expect(structure).toMatch(/rows with/);
    expect([solution.isFeasible(), solution.objectiveValues()]).toEqual([true, objectives]);
  });
});

test("leaves a model without rows alone", async () => {
  const { model } = drawnModel(
    "x[i in 0...12] <- bool(); for [i in 1...12] constraint x[i] || x[i - 1]; minimize sum[i in 0...12](x[i]);",
  );
  expect((await runSubsolver(gridsSubsolver, model, { iterations: 10 })).structure).toBeUndefined();
});

test("ends when a row cannot be filled", async () => {
  const { model } = drawnModel(
    `${BY_ROW} ${RUNS} ${COVER} ${LOADS} constraint load[0] >= 5; minimize ${WISHES};`,
  );
  expect((await runSubsolver(gridsSubsolver, model, { iterations: 1000 })).solution.isFeasible()).toBe(false);
});

test.each([1, 2])("meets the exact cover and all wishes of a planted roster, with seed %i", async (seed) => {
  const { model } = drawnModel(
    `N = 0...16; D = 0...21; S = 0...3;
    for [n in N] {
      local start = draw(6); local shift = draw(3);
      for [d in D] { plan[n][d] = (d + start) % 6 < 4 ? shift : -1; if (plan[n][d] < 0) shift = draw(3); }
    }
    x[n in N][d in D][s in S] <- bool();
    for [n in N] {
      w[n][d in D] <- sum[s in S](x[n][d][s]);
      for [d in D] constraint w[n][d] <= 1;
      for [d in 1...21][s in S][t in 0...s] constraint x[n][d - 1][s] + x[n][d][t] <= 1;
      for [d in 0...17] constraint sum[e in d..d + 4](w[n][e]) <= 4;
      for [d in 1...20] constraint w[n][d - 1] + w[n][d + 1] - w[n][d] <= 1;
      constraint sum[d in D](w[n][d]) == sum[d in D](plan[n][d] >= 0);
    }
    for [d in D][s in S] constraint sum[n in N](x[n][d][s]) == sum[n in N](plan[n][d] == s);
    minimize sum[n in N][d in D : plan[n][d] >= 0 && draw(4) == 0](1 - x[n][d][plan[n][d]]);`,
    seed,
  );
  const until = (costs) => reaches(model, [0], costs);
  const { solution } = await runSubsolver(gridsSubsolver, model, { iterations: 20_000, seed, until });
  expect([solution.isFeasible(), solution.objectiveValues()]).toEqual([true, [0]]);
});
