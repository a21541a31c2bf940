import { Op } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { leastCost } from "../../runtime/solver/subsolvers/packing/bins/bounds.ts";
import { groupsSubsolver } from "../../runtime/solver/subsolvers/packing/index.ts";
import { upTo } from "./support/assignments.ts";
import { expectOptimum, toolsFor } from "./support/packing.ts";
import { runSubsolver } from "./support/solving.ts";

function packing(
  tools,
  { partition, load = tools.load, used = tools.used, capacity = () => 20, extra } = {},
) {
  const { model, must, groups, table, total } = tools;
  const weights = table();
  if (partition) partition(tools);
  else must(Op.Partition, ...groups);
  for (const [index, group] of groups.entries()) must(Op.Leq, load(group, weights), [capacity(index)]);
  model.addObjective(total(used), false);
  extra?.(tools);
  return tools;
}

const PACKINGS = {
  plain: () => ({}),
  "disjoint and cover": ({ must, groups }) => ({
    partition: () => [Op.Disjoint, Op.Cover].map((rule) => must(rule, ...groups)),
  }),
  "sums of contains": ({ must, total, has, items }) => ({
    partition: () =>
      upTo(items).map((item) =>
        must(
          Op.Eq,
          [1],
          total((group) => has(group, item)),
        ),
      ),
  }),
  "weight times contains": ({ op, has, draw, items }) => {
    const weights = draw(items);
    return { load: (group) => op(Op.Sum, ...weights.map((w, item) => op(Op.Prod, [w], has(group, item)))) };
  },
  "use as a choice": ({ op }) => ({ used: (bin) => op(Op.If, op(Op.Eq, op(Op.Count, bin), [0]), [0], [1]) }),
  "use as a minimum": ({ op }) => ({ used: (bin) => op(Op.Min, [1], op(Op.Count, bin)) }),
  "unlike bins": ({ op, used }) => ({
    capacity: (index) => 14 + 9 * index,
    used: (bin, index) => op(Op.Prod, [3 + index ** 2], used(bin)),
  }),
  "a second dimension and a count": ({ must, op, groups, table, load }) => ({
    extra() {
      const volumes = table();
      for (const bin of groups) must(Op.Leq, load(bin, volumes), [18]);
      for (const bin of groups) must(Op.Lt, op(Op.Count, bin), [4]);
    },
  }),
  "conflicts and forbidden bins": ({ must, op, groups, has }) => ({
    extra() {
      const array = op(Op.Array, ...groups);
      must(Op.Not, has(groups[0], 3));
      must(Op.Neq, op(Op.Find, array, [1]), op(Op.Find, array, [2]));
      for (const bin of groups) must(Op.Leq, op(Op.Sum, has(bin, 0), has(bin, 1)), [1]);
      for (const bin of groups) must(Op.Not, op(Op.And, has(bin, 0), has(bin, 2)));
    },
  }),
  precedences: ({ must, op, groups }) => ({
    extra() {
      const station = (task) => op(Op.Find, op(Op.Array, ...groups), [task]);
      for (const task of [0, 1, 3]) must(Op.Leq, station(task), station(task + 1));
    },
  }),
  "a second objective": ({ model, groups, load, table }) => ({
    extra: () => model.addObjective(load(groups[1], table()), false),
  }),
};

describe.each([1, 2])("packing, seed %i", (seed) => {
  test.each(Object.keys(PACKINGS))("%s", async (name) => {
    const tools = toolsFor(seed, { kind: seed === 1 ? Op.SetDecision : Op.ListDecision });
    await expectOptimum(packing(tools, PACKINGS[name](tools)), /packed/);
  });
});

test("packs triplets without any slack, and proves it", async () => {
  const tools = toolsFor(3, { items: 45, groupCount: 25 });
  const random = new Random(3);
  const weights = upTo(15).flatMap(() => {
    const first = 380 + random.below(110);
    const second = 251 + random.below((1000 - first) / 2 - 251);
    return [first, second, 1000 - first - second];
  });
  packing({ ...tools, table: () => tools.table(weights) }, { capacity: () => 1000 });
  const { solution, bounds } = await runSubsolver(groupsSubsolver, tools.model, { iterations: 200000 });
  expect([solution.objectiveValues(), bounds]).toEqual([[15], [15]]);
});

test("builds a line whose stations are numbered from its end", async () => {
  const tools = toolsFor(4, { items: 40, groupCount: 30 });
  const { model, must, op, total, has } = packing({ ...tools, table: () => tools.table(Array(40).fill(5)) });
  const station = (task) => total((bin, index) => op(Op.Prod, [30 - index], has(bin, task)));
  for (const task of upTo(39)) must(Op.Leq, station(task), station(task + 1));
  const { solution } = await runSubsolver(groupsSubsolver, model, { iterations: 100, checked: false });
  expect([solution.isFeasible(), solution.objectiveValues()]).toEqual([true, [10]]);
});

test.each([
  ["the total weight", [4, 4, 4, 4, 4, 1], [1, 1, 1, 1], 3],
  ["large items that leave useless room", [7, 7, 7, 4, 4], [1, 1, 1, 1, 1], 4],
  ["the cheapest bins", [6, 6], [9, 2, 5], 7],
  ["too few bins", [6, 6, 6], [1, 1], Number.POSITIVE_INFINITY],
])("the bound counts %s", (_, weights, binCosts, bound) => {
  const dimension = { weights: Float64Array.from(weights), capacities: Float64Array.from(binCosts).fill(10) };
  expect(leastCost([dimension], Float64Array.from(binCosts))).toBe(bound);
});

function clustering(tools, { centre, cost = (spread) => spread } = {}) {
  const { model, op, must, groups, table, load, used, total } = tools;
  const axes = [table(), table()];
  const mean = (group, axis) =>
    op(Op.If, used(group), op(Op.Div, load(group, axis), op(Op.Count, group)), [0]);
  const spread = (group) => {
    const centres = axes.map((axis) => (centre ?? mean)(group, axis));
    const square = (item, axis) => op(Op.Pow, op(Op.Sub, centres[axis], op(Op.At, axes[axis], item)), [2]);
    return model.fold(Op.Sum, group, (item) =>
      op(Op.Sum, square(item, 0), op(Op.Prod, [3], square(item, 1))),
    );
  };
  must(Op.Partition, ...groups);
  model.addObjective(
    total((group) => cost(spread(group), group)),
    false,
  );
  return tools;
}

describe("clustering", () => {
  const dividedBy = ({ op, load }, divisor) => ({
    centre: (group, axis) => op(Op.Div, load(group, axis), op(divisor, [1], op(Op.Count, group))),
  });

  test.each([1, 2, 3])("finds the least spread, seed %i", (seed) =>
    expectOptimum(clustering(toolsFor(seed)), /centroids/),
  );

  test("sees through other guards against empty groups", async () => {
    const tools = toolsFor(4);
    const cost = (spread, group) => tools.op(Op.If, tools.used(group), spread, [0]);
    await expectOptimum(clustering(tools, { ...dividedBy(tools, Op.Max), cost }), /centroids/);
  });

  test("does not take another centre for the mean", async () => {
    const tools = toolsFor(5);
    await expectOptimum(clustering(tools, dividedBy(tools, Op.Sum)), /in 3 groups/);
  });

  test("keeps side constraints", async () => {
    const tools = clustering(toolsFor(6));
    for (const group of tools.groups) tools.must(Op.Eq, tools.op(Op.Count, group), [2]);
    tools.must(Op.Eq, tools.has(tools.groups[0], 0), tools.has(tools.groups[0], 5));
    await expectOptimum(tools, /centroids/);
  });
});

describe("other costs of groups", () => {
  const COSTS = {
    "the greatest load": ({ op, groups, load }, weights) =>
      op(Op.Max, ...groups.map((g) => load(g, weights))),
    "squared loads": ({ op, total, load }, weights) => total((g) => op(Op.Pow, load(g, weights), [2])),
    "pairs within groups": ({ model, op, total, table, draw, items }) => {
      const far = table(draw(items ** 2), [items, items]);
      return total((g) => model.fold(Op.Sum, g, (a) => model.fold(Op.Sum, g, (b) => op(Op.At, far, a, b))));
    },
  };

  test.each(Object.keys(COSTS))("%s", async (name) => {
    const tools = toolsFor(7);
    tools.must(Op.Partition, ...tools.groups);
    tools.model.addObjective(COSTS[name](tools, tools.table()), false);
    await expectOptimum(tools, /in 3 groups/);
  });

  test("moves a number beside the groups", async () => {
    const { model, op, must, groups, table, load } = toolsFor(8);
    const weights = table([5, 4, 3, 3, 2, 1]);
    const size = model.decision(Op.IntDecision, 0, 40);
    must(Op.Partition, ...groups);
    for (const group of groups) must(Op.Leq, load(group, weights), op(Op.Prod, size, size));
    model.addObjective(size, false);
    const { solution } = await runSubsolver(groupsSubsolver, model, { iterations: 2000 });
    expect([solution.isFeasible(), solution.objectiveValues()]).toEqual([true, [3]]);
  });
});

test.each([
  [
    "lists whose order is read",
    ({ must, op, groups }) => ({ extra: () => must(Op.Neq, op(Op.IndexOf, groups[0], [2]), [1]) }),
  ],
  ["items that may stay out", ({ must, groups }) => ({ partition: () => must(Op.Disjoint, ...groups) })],
])("declines %s", async (_, options) => {
  const tools = toolsFor(9, { kind: Op.ListDecision });
  const { model } = packing(tools, options(tools));
  expect((await runSubsolver(groupsSubsolver, model, { iterations: 1 })).structure).toBeUndefined();
});
