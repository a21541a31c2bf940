import { expect } from "@jest/globals";
import { Kind, Model, Op } from "../../../runtime/model/index.ts";
import { Random } from "../../../runtime/solver/core/random.ts";
import { groupsSubsolver } from "../../../runtime/solver/subsolvers/packing/index.ts";
import { upTo } from "./assignments.ts";
import { isClose, scoreModel } from "./enumerate.ts";
import { reaches, runSubsolver } from "./solving.ts";

/** Tools to state a model with. In `op(Op.Sum, x, [3])`, brackets make a constant. */
export function toolsFor(seed, { items = 6, groupCount = 3, kind = Op.SetDecision } = {}) {
  const model = new Model();
  const random = new Random(seed);
  const op = (operator, ...operands) =>
    model.add(
      operator,
      operands.map((operand) => (Array.isArray(operand) ? model.graph.constant(operand[0]) : operand)),
    );
  const draw = (count) => upTo(count).map(() => 1 + random.below(9));
  const table = (values = draw(items), shape = [items]) =>
    model.graph.table({ shape, values: Float64Array.from(values) }, Kind.Int);
  const groups = upTo(groupCount).map(() => model.collection(kind, items));
  return {
    model,
    op,
    draw,
    table,
    groups,
    items,
    must: (...parts) => model.constrain(op(...parts)),
    has: (group, item) => op(Op.Contains, group, [item]),
    load: (group, weights) => model.fold(Op.Sum, group, (item) => op(Op.At, weights, item)),
    used: (group) => op(Op.Gt, op(Op.Count, group), [0]),
    total: (term) => op(Op.Sum, ...groups.map(term)),
  };
}

/** The optimum over all partitions. */
function optimumOf({ model, groups, items }) {
  let best: number[] | undefined;
  for (let code = 0; code < groups.length ** items; code++) {
    const groupOf = (item) => Math.floor(code / groups.length ** item) % groups.length;
    const costs = scoreModel(
      model,
      groups.map((_, group) => upTo(items).filter((item) => groupOf(item) === group)),
    );
    const rank = costs && best ? costs.findIndex((cost, index) => !isClose(cost, best[index])) : -1;
    if (costs && (!best || costs[rank] < best[rank])) best = costs;
  }
  return best;
}

export async function expectOptimum(tools, structure) {
  const { model } = tools;
  const optimum = optimumOf(tools);
  const until = (costs) => reaches(model, optimum, costs);
  const run = await runSubsolver(groupsSubsolver, model, { iterations: 30000, until });
  expect(run.structure).toMatch(structure);
  expect(run.solution.isFeasible()).toBe(true);
  for (const [rank, cost] of run.solution.objectiveValues().entries()) {
    expect(cost).toBeCloseTo(optimum[rank], 8);
    expect(run.bounds[rank]).toBeLessThanOrEqual(optimum[rank]);
  }
}
