import { Random } from "../../runtime/solver/core/random.ts";
import { decoderSubsolver } from "../../runtime/solver/subsolvers/scheduling/decoder/index.ts";
import { Optimizer } from "../../runtime/stdlib/optimizer/optimizer.ts";
import { runSource } from "../support/run.ts";
import { plantedTasks } from "./support/planted-tasks.ts";
import { runSubsolver } from "./support/solving.ts";

function modelOf(source) {
  const { solve } = Optimizer.prototype;
  const models = [];
  Optimizer.prototype.solve = function () {
    models.push(this.solution.model);
  };
  try {
    const { error } = runSource(source);
    if (models.length === 0) throw new Error(error?.message);
    return models[0];
  } finally {
    Optimizer.prototype.solve = solve;
  }
}

/** Every solution that it offers is checked by the reference evaluator. */
const search = (source, iterations) => runSubsolver(decoderSubsolver, modelOf(source), { iterations });

test("finds a plan for random models that have a planted one", async () => {
  const missed = [];
  for (let seed = 0; seed < 36; seed++) {
    const { source, kinds } = plantedTasks(new Random(seed), 6 + 2 * (seed % 4));
    const { solution } = await search(source, 150);
    if (!solution.isFeasible()) missed.push(`${seed}: ${kinds}`);
  }
  expect(missed).toEqual([]);
}, 120_000);

/** By name: the body of a model, and its optimum. */
const OPTIMA = {
  "work that runs at a varying rate": [
    `rate[u in 0...40] = u < 4 ? 1 : u < 6 ? 0 : 2;
    t[i in 0...3] <- interval(0, 40);
    for [i in 0...3] constraint sum(t[i], u => rate[u]) >= 3 + i;
    for [a in 0...3][b in 0...a] constraint t[a] < t[b] || t[b] < t[a];
    minimize max[i in 0...3](end(t[i]));`,
    10,
  ],
  "a task in pieces around a stop": [
    `p[k in 0...2] <- interval(0, 30);
    constraint length(p[0]) + length(p[1]) == 7;
    constraint p[0] < p[1];
    for [k in 0...2] constraint end(p[k]) <= 4 || start(p[k]) >= 9;
    minimize end(p[1]);`,
    12,
  ],
  "floats that must come early as a block": [
    `q <- list(3); constraint count(q) == 3;
    t[i in 0...3] <- float(0, 100);
    constraint and(1...3, p => t[q[p]] >= t[q[p - 1]] + 2.5);
    minimize sum[i in 0...3]((i + 1) * abs(t[i] - 50));`,
    7.5,
  ],
  "times by position": [
    `q <- list(3); constraint count(q) == 3;
    due = {20, 22, 21}; gap = {3, 4, 5};
    t[p in 0...3] <- int(0, 100);
    for [p in 1...3] constraint t[p] >= t[p - 1] + gap[q[p - 1]];
    minimize sum[p in 0...3](abs(t[p] - due[q[p]]));`,
    6,
  ],
  batches: [
    `d = {4, 4, 6, 6}; batch[b in 0...3] <- set(4); constraint partition(batch);
    run[b in 0...3] <- interval(0, 50);
    for [b in 0...3] constraint count(batch[b]) <= 2;
    for [b in 1...3] constraint run[b - 1] < run[b];
    for [i in 0...4] constraint length(run[find(batch, i)]) >= d[i];
    minimize sum[i in 0...4](end(run[find(batch, i)]));`,
    28,
  ],
};

test.each(Object.entries(OPTIMA))("reaches the optimum of %s", async (_, [body, optimum]) => {
  const { solution } = await search(`function model() { ${body} }`, 4000);
  expect(solution.isFeasible()).toBe(true);
  expect(solution.objectiveValues()[0]).toBeCloseTo(optimum, 6);
});
