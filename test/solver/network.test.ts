import { isNumeric, Op, Solution } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { checkNetwork, Network } from "../../runtime/solver/evaluation/index.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { randomValue } from "./support/assignments.ts";
import { describeModel } from "./support/describe.ts";
import { randomModel } from "./support/random-models.ts";

const SEEDS = Number(process.env.SEEDS ?? 150);

/** Every number of the presolved graph is a root in turn, so that cells are tested inlined and alone. */
function rootsOf(problem, random) {
  const { graph, violations, objectives, constraints } = problem;
  const reached = graph.reachableFrom([...constraints, ...objectives]);
  const extra = [...reached.keys()].filter(
    (node) =>
      reached[node] &&
      graph.scopes[node] === 0 &&
      graph.arity(node) > 0 &&
      isScalar(graph, node) &&
      random.chance(0.1),
  );
  return [...violations, ...objectives, ...constraints, ...extra];
}

const isScalar = (graph, node) => isNumeric(graph.typeOf(node)) && graph.op(node) !== Op.Lambda;

function wander(problem, random) {
  const network = new Network(problem, rootsOf(problem, random));
  checkNetwork(network, "the start");
  for (let step = 0; step < 25 && problem.decisions.length > 0; step++) {
    const before = network.assignment();
    do {
      const decision = random.pick(problem.decisions);
      network.assign(decision, randomValue(problem.graph, decision, random));
      if (random.chance(0.5)) network.propagate();
    } while (random.chance(0.5));
    if (random.chance(0.8)) {
      network.propagate();
      checkNetwork(network, "a move");
      if (random.chance(0.5)) {
        network.commit();
        continue;
      }
    }
    network.rollback();
    checkNetwork(network, "a rollback");
    expect(network.assignment()).toEqual(before);
  }
}

test.each([
  ["tiny", {}],
  ["wide", { size: 12, floats: true, externals: true }],
])("incremental evaluation equals the reference on %s random models", (_, options) => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const { problem } = presolve(new Solution(randomModel(seed, options)));
    try {
      wander(problem, new Random(seed));
    } catch (error) {
      throw new Error(`Seed ${seed}: ${error.stack}\n${describeModel(problem)}`);
    }
  }
});
