import { Model, Op } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { scheduleSubsolver } from "../../runtime/solver/subsolvers/scheduling/index.ts";
import { enumerate } from "./support/enumerate.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

/** By name: adds side constraints, and returns the objectives. */
const KINDS = {
  "a deadline": ({ model, add, int, ends }) => {
    model.constrain(add(Op.Leq, ends[3], int(4)));
    return [add(Op.Max, ...ends)];
  },
  "tardiness after the makespan": ({ add, int, ends, random }) => [
    add(Op.Max, ...ends),
    add(Op.Sum, ...ends.map((end) => add(Op.Max, int(0), add(Op.Sub, end, int(random.below(4)))))),
  ],
  "a job that may not wait": ({ model, add, starts, ends }) => {
    model.constrain(add(Op.Leq, starts[1], ends[0]));
    return [add(Op.Max, ...ends)];
  },
  "an unrecognised rule and cost": ({ model, add, int, starts, ends }) => {
    model.constrain(add(Op.Neq, starts[0], starts[2]));
    return [add(Op.Sum, add(Op.Max, ...ends), add(Op.Dist, ends[1], int(5)))];
  },
};

/** Two jobs that cross two machines. */
function randomShop(seed, kind) {
  const random = new Random(seed);
  const model = new Model();
  const add = (op, ...operands) => model.add(op, operands);
  const int = (value) => model.graph.constant(value);
  const starts = [0, 1, 2, 3].map(() => model.decision(Op.IntDecision, 0, 6));
  const ends = starts.map((start) => add(Op.Sum, start, int(1 + random.below(2))));
  const precedes = (one, other) => add(Op.Leq, ends[one], starts[other]);
  for (const first of [0, 2]) model.constrain(precedes(first, first + 1));
  for (const one of [0, 1]) {
    const other = seed % 2 ? 3 - one : 2 + one;
    model.constrain(add(Op.Or, precedes(one, other), precedes(other, one)));
  }
  for (const objective of KINDS[kind]({ model, add, int, starts, ends, random }))
    model.addObjective(objective, false);
  return model;
}

test.each(Object.keys(KINDS))("a shop with %s reaches the optimum, above its bound", async (kind) => {
  for (let seed = 0; seed < 4; seed++) {
    const model = randomShop(seed, kind);
    const { objectives } = enumerate(model);
    let isReached = false;
    const until = (costs) => (isReached ||= reaches(model, objectives, costs));
    const { bounds } = await runSubsolver(scheduleSubsolver, model, { iterations: 20_000, seed, until });
    expect([seed, isReached]).toEqual([seed, true]);
    expect(bounds[0]).toBeLessThanOrEqual(objectives[0]);
  }
});
