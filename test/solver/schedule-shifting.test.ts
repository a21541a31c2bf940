import { Model, Op } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { scheduleSubsolver } from "../../runtime/solver/subsolvers/scheduling/index.ts";
import { enumerate } from "./support/enumerate.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

/** By name: adds what makes the earliest schedule wrong, and returns the objective. */
const TWISTS = {
  earliness: ({ add, ends, random }) =>
    add(Op.Sum, ...ends.map((end) => add(Op.Dist, end, 3 + random.below(6)))),
  "a maximum lag": ({ model, add, starts, ends }) => {
    model.constrain(add(Op.Leq, starts[1], ends[0]));
    model.constrain(add(Op.Leq, ends[2], starts[1]));
    return add(Op.Sum, ...ends);
  },
  "starts on a grid": ({ model, add, starts, ends }) => {
    for (const start of starts.slice(1, 3)) model.constrain(add(Op.Eq, add(Op.Mod, start, 3), 2));
    return add(Op.Max, ...ends);
  },
  "another decision": ({ model, add, ends }) => {
    const promise = model.decision(Op.IntDecision, 5, 7);
    return add(
      Op.Sum,
      add(Op.Dist, ends[1], promise),
      add(Op.Dist, ends[2], promise),
      add(Op.Mod, promise, 3),
    );
  },
};

function randomProject(seed, twist) {
  const random = new Random(seed);
  const model = new Model();
  // Nodes are boxed, so that plain numbers can stand for constants.
  const nodeOf = (operand) => operand.node ?? model.graph.constant(operand);
  const add = (op, ...operands) => ({ node: model.add(op, operands.map(nodeOf)) });
  const boxed = {
    decision: (...args) => ({ node: model.decision(...args) }),
    constrain: ({ node }) => model.constrain(node),
  };
  const starts = [0, 1, 2, 3].map(() => boxed.decision(Op.IntDecision, 0, 6));
  const ends = starts.map((start) => add(Op.Sum, start, 1 + random.below(2)));
  boxed.constrain(add(Op.Leq, ends[0], starts[1]));
  const limit = model.fold(Op.And, add(Op.Range, 0, 1000).node, (node) => {
    const uses = starts.map((start, task) =>
      add(Op.Prod, 1 + random.below(3), add(Op.Contains, add(Op.Range, start, ends[task]), { node })),
    );
    return add(Op.Leq, add(Op.Sum, ...uses), 3).node;
  });
  model.constrain(limit);
  model.addObjective(TWISTS[twist]({ model: boxed, add, starts, ends, random }).node, false);
  return model;
}

test.each(Object.keys(TWISTS))("shifting reaches the optimum with %s", async (twist) => {
  for (let seed = 0; seed < 3; seed++) {
    const model = randomProject(seed, twist);
    const { objectives } = enumerate(model);
    let isReached = false;
    const until = (costs) => (isReached ||= reaches(model, objectives, costs));
    await runSubsolver(scheduleSubsolver, model, { iterations: 20_000, seed, until });
    expect([seed, isReached]).toEqual([seed, true]);
  }
});
