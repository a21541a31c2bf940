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
const search = (source, iterations, until?) =>
  runSubsolver(decoderSubsolver, modelOf(source), { iterations, until });

test("finds a plan for random models that have a planted one", async () => {
  const missed = [];
  for (let seed = 0; seed < 36; seed++) {
    const { source, kinds } = plantedTasks(new Random(seed), 6 + 2 * (seed % 4));
    const { solution } = await search(source, 150);
    if (!solution.isFeasible()) missed.push(`${seed}: ${kinds}`);
  }
  expect(missed).toEqual([]);
}, 120_000);
