import { Kind, Model, Op, Solution } from "../../runtime/model/index.ts";
import { partWithoutExternals } from "../../runtime/solver/portfolio/linear-part.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { linearise } from "../../runtime/solver/structure/linear/index.ts";

/** `state` gets `2x + 3y` and a call of an external function. */
function partOf(state) {
  const model = new Model();
  const number = (value) => model.graph.constant(value);
  const [x, y] = [0, 1].map(() => model.decision(Op.IntDecision, 0, 100));
  const external = model.graph.external({
    resultType: Kind.Int,
    lowerBound: 0,
    upperBound: 9,
    call: () => 1,
  });
  const call = model.add(Op.Call, [external, x]);
  const cost = model.add(Op.Sum, [model.add(Op.Prod, [number(2), x]), model.add(Op.Prod, [number(3), y])]);
  model.constrain(model.add(Op.Geq, [cost, number(37)]));
  model.constrain(model.add(Op.Leq, [call, number(5)]));
  state(model, cost, call);
  return partWithoutExternals(presolve(new Solution(model)).problem);
}

test("the part leaves out the constraints and terms that call, and its objective then proves nothing", () => {
  const { problem, exactRanks } = partOf((model, cost, call) =>
    model.addObjective(model.add(Op.Sum, [cost, call]), false),
  );
  const { program, objectives, isExact } = linearise(problem);
  expect([program.rowLower.length, isExact, exactRanks]).toEqual([1, true, 0]);
  expect([...objectives[0].terms.values()].sort()).toEqual([2, 3]);
});

test("objectives ranked before the first call stay exact", () => {
  const { exactRanks } = partOf((model, cost, call) => {
    for (const objective of [cost, call, cost]) model.addObjective(objective, false);
  });
  expect(exactRanks).toBe(1);
});
