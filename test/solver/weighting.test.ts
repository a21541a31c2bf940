import { Random } from "../../runtime/solver/core/random.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { readSystem } from "../../runtime/solver/structure/discrete/system.ts";
import { weightingSubsolver } from "../../runtime/solver/subsolvers/local-search/weighting/index.ts";
import { Scores } from "../../runtime/solver/subsolvers/local-search/weighting/scores.ts";
import { drawnModel } from "./support/drawn-models.ts";
import { enumerate } from "./support/enumerate.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

const INTS = "I = 0...5; K = 0...4; c[i in I] <- int(0, 3);";
const ONE_HOT =
  "I = 0...4; K = 0...3; x[i in I][k in K] <- bool(); for [i in I] constraint sum[k in K](x[i][k]) == 1;";
const EDGES = "for [i in I][j in I : i < j && draw(2) == 0]";
const BOOLS = "I = 0...9; b[i in I] <- bool();";

const SMALL = {
  "a maximum": `${INTS} ${EDGES} constraint c[i] != c[j]; minimize 2 * max[i in I](c[i]) + 1;`,
  "a minimum": `${INTS} ${EDGES} constraint c[i] + draw(2) != c[j]; maximize min[i in I](c[i] + draw(2));`,
  distances: `${INTS} ${EDGES} constraint dist(c[i], c[j]) >= 1 + (i == 0); minimize max[i in I](c[i]);`,
  "distinct values": `${INTS} ${EDGES} constraint c[i] != c[j]; minimize count(distinct(array(c)));`,
  "all different": `I = 0...4; c[i in I] <- int(0, 4); constraint count(distinct(array(c))) == 4;
    minimize sum[i in I]((1 + draw(9)) * c[i]);`,
  "used columns": `${ONE_HOT} ${EDGES} for [k in K] constraint x[i][k] + x[j][k] <= 1;
    minimize sum[k in K](or[i in I](x[i][k]));`,
  "flags for used columns": `${ONE_HOT} used[k in K] <- bool();
    for [i in I][k in K] constraint x[i][k] + x[(i + 1) % 4][k] <= used[k]; minimize 3 * sum[k in K](used[k]);`,
  "the largest load": `${ONE_HOT} minimize max[k in K](sum[i in I]((1 + draw(9)) * x[i][k]));`,
  covering: `${BOOLS} for [r in 0...3] constraint sum[i in I : i % 3 == r || draw(3) == 0](b[i]) >= 1 + r % 2;
    minimize sum[i in I]((1.5 + draw(9)) * b[i]);`,
  clauses: `${BOOLS} ${EDGES} constraint !(b[i] && b[j]); constraint b[0] || !b[1] || b[2];
    maximize sum[i in I]((1 + draw(9)) * b[i]);`,
};

describe.each(Object.entries(SMALL))("%s", (_, body) => {
  test.each([1, 2, 3])("reaches the optimum of enumeration with seed %i", async (seed) => {
    const { model } = drawnModel(body, seed);
    const optimum = enumerate(model)?.objectives;
    const until = (costs) => optimum !== undefined && reaches(model, optimum, costs);
    const { structure, solution } = await runSubsolver(weightingSubsolver, model, {
      iterations: 2000,
      seed,
      until,
    });
    expect(structure).toBeDefined();
    expect(solution.isFeasible() ? solution.objectiveValues() : undefined).toEqual(optimum);
  });
});

test("scores predict the change in violation of every move", () => {
  const { problem } = presolve(
    drawnModel(`${INTS} ${EDGES} constraint dist(c[i], c[j]) != 1; constraint c[0] != c[4];
      constraint sum[i in I](c[i] == 2) == 2; constraint sum[i in I]((i % 2 ? 1 : -1) * (c[i] > 1)) <= 0; minimize c[0];`),
  );
  const { variables, limits, pairs, isBarred } = readSystem(problem);
  const scores = new Scores(variables, limits, pairs, isBarred);
  const violation = () => {
    const c = variables.assignmentOf(scores.chosen);
    const clashes = pairs.filter(({ first, second, relation }) =>
      relation.forward[c[first]].includes(c[second]),
    );
    const balance = c.reduce((total, value, i) => total + (value > 1 ? (i % 2 ? 1 : -1) : 0), 0);
    return clashes.length + Math.abs(c.filter((value) => value === 2).length - 2) + Math.max(0, balance);
  };
  for (const literal of variables.firstLiteral.subarray(0, -1)) scores.choose(literal);
  const random = new Random(1);
  for (let move = 0; move < 300; move++) {
    const literal = random.below(variables.owner.length);
    const predicted =
      violation() + scores.penalty[literal] - scores.penalty[scores.chosen[variables.owner[literal]]];
    scores.choose(literal);
    expect([violation(), scores.violated.size > 0]).toEqual([predicted, predicted > 0]);
  }
});

describe("quality", () => {
  const solved = async (body, iterations) =>
    (await runSubsolver(weightingSubsolver, drawnModel(body).model, { iterations })).solution;

  test("places 60 queens", async () => {
    const queens = `I = 0...60; q[i in I] <- int(0, 59); minimize 0;
      for [i in I][j in I : i < j] constraint q[i] != q[j] && q[i] + i != q[j] + j && q[i] - i != q[j] - j;`;
    expect((await solved(queens, 300)).isFeasible()).toBe(true);
  });

  test("finds a planted colouring", async () => {
    const colouring = `I = 0...120; c[i in I] <- int(0, 60); minimize max[i in I](c[i]) + 1;
      for [i in I][j in I : i < j && i % 10 != j % 10 && draw(2) == 0] constraint c[i] != c[j];`;
    expect((await solved(colouring, 5000)).objectiveValues()).toEqual([10]);
  });

  test("finds a planted cover", async () => {
    // Every column costs at least its rows, and the first 20 cover each row once at that price.
    const cover = `J = 0...600; b[j in J] <- bool(); rows[j in J] = {};
      for [r in 0...100] rows[r % 20].add(r);
      for [j in 20...600][k in 0...6] rows[j].add(draw(100));
      for [r in 0...100] constraint or[j in J][s in rows[j] : s == r](b[j]);
      minimize sum[j in J]((j < 20 ? 50 : 61 + draw(5)) * b[j]);`;
    expect((await solved(cover, 5000)).objectiveValues()).toEqual([1000]);
  });
});
