import { Kind, Model, Op } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { toursSubsolver } from "../../runtime/solver/subsolvers/routing/tours/index.ts";
import { upTo } from "./support/assignments.ts";
import { enumerate } from "./support/enumerate.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

const DISTANCES = {
  symmetric: (random, size) => {
    const points = upTo(size).map(() => [random.below(100), random.below(100)]);
    return (a, b) => Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
  },
  asymmetric: (random) => () => random.below(100),
  "often equal": (random) => () => random.below(2),
  "all equal": () => () => 7,
};

/** Tools to state a tour with. In `op(Op.Sum, x, [3])`, brackets make a constant. */
function toolsFor(size, distances, seed = 1) {
  const model = new Model();
  const random = new Random(seed);
  const op = (operator, ...operands) =>
    model.add(
      operator,
      operands.map((operand) => (Array.isArray(operand) ? model.graph.constant(operand[0]) : operand)),
    );
  const table = (shape, values) =>
    model.graph.table({ shape, values: Float64Array.from(values) }, Kind.Float);
  const list = model.collection(Op.ListDecision, size);
  model.constrain(op(Op.Eq, op(Op.Count, list), [size]));
  const distance = distances(random, size);
  const arcs = table(
    [size, size],
    upTo(size).flatMap((a) => upTo(size).map((b) => distance(a, b))),
  );
  const at = (position) => op(Op.At, list, position);
  const leg = (from, to) => op(Op.At, arcs, at(from), at(to));
  const path = () => model.fold(Op.Sum, op(Op.Range, [1], [size]), (p) => leg(op(Op.Sub, p, [1]), p));
  const cycle = () => op(Op.Sum, path(), leg([size - 1], [0]));
  const fee = (position) =>
    op(
      Op.At,
      table(
        [size],
        upTo(size).map(() => random.below(80)),
      ),
      at([position]),
    );
  return { model, size, op, list, at, leg, path, cycle, fee };
}

const COSTS = {
  cycle: ({ cycle }) => cycle(),
  "cycle of single legs": ({ op, size, leg }) =>
    op(Op.Sum, ...upTo(size).map((p) => leg([p], [(p + 1) % size]))),
  "longest cycle": ({ op, cycle }) => op(Op.Sub, [1000], op(Op.Prod, [2], cycle())),
  "cycle with a fixed first item": ({ model, op, at, cycle }) => {
    model.constrain(op(Op.Eq, at([0]), [0]));
    return cycle();
  },
  "cycle with an item in a fixed place": ({ model, op, list, cycle }) => {
    model.constrain(op(Op.Eq, [2], op(Op.IndexOf, list, [4])));
    return cycle();
  },
  "open path": ({ path }) => path(),
  "path with first and last costs": ({ op, size, path, fee }) => op(Op.Sum, fee(0), path(), fee(size - 1)),
};

function build(cost, size, distances, seed = 1) {
  const tools = toolsFor(size, distances, seed);
  tools.model.addObjective(cost(tools), false);
  return tools.model;
}

describe.each(Object.entries(COSTS))("%s", (_, cost) => {
  test.each(["symmetric", "asymmetric"])("reaches the optimum with %s costs", async (kind) => {
    const model = build(cost, 6, DISTANCES[kind]);
    const { objectives } = enumerate(model);
    const until = (costs) => reaches(model, objectives, costs);
    const { solution, bounds } = await runSubsolver(toursSubsolver, model, { iterations: 500, until });
    expect(bounds[0]).toBeLessThanOrEqual(objectives[0] + 1e-9);
    expect(solution.isFeasible()).toBe(true);
    expect(solution.objectiveValues()[0]).toBeCloseTo(objectives[0]);
  });
});

test.each(Object.keys(DISTANCES))("keeps count of the length with %s costs", async (kind) => {
  for (const cost of [COSTS.cycle, COSTS["path with first and last costs"]]) {
    const { solution } = await runSubsolver(toursSubsolver, build(cost, 40, DISTANCES[kind]), {
      iterations: 300,
    });
    expect(solution.isFeasible()).toBe(true);
  }
});

test("proves a tour optimal when it is the cheapest assignment", async () => {
  const ring = (random, size) => (a, b) => (b === (a + 7) % size ? 10 + a : 11 + a + random.below(50));
  const model = build(COSTS.cycle, 20, ring);
  const { solution, bounds } = await runSubsolver(toursSubsolver, model, { iterations: 1 });
  expect([solution.objectiveValues(), bounds]).toEqual([[390], [390]]);
});

test("finds a tour of unit steps through a grid", async () => {
  const grid = () => (a, b) => Math.hypot((a % 12) - (b % 12), Math.floor(a / 12) - Math.floor(b / 12));
  const model = build(COSTS.cycle, 132, grid);
  const until = (costs) => reaches(model, [132], costs);
  const { solution } = await runSubsolver(toursSubsolver, model, { iterations: 2000, until });
  expect(solution.objectiveValues()).toEqual([132]);
});

test.each(
  Object.entries({
    "a precedence": ({ model, op, list, cycle }) => {
      model.constrain(op(Op.Lt, op(Op.IndexOf, list, [1]), op(Op.IndexOf, list, [2])));
      return cycle();
    },
    "a cost of one position": ({ op, cycle, fee }) => op(Op.Sum, cycle(), fee(3)),
    "a path with a fixed middle": ({ model, op, at, path }) => {
      model.constrain(op(Op.Eq, at([3]), [1]));
      return path();
    },
  }),
)("refuses %s", async (_, cost) => {
  const { structure } = await runSubsolver(toursSubsolver, build(cost, 8, DISTANCES.symmetric), {
    iterations: 1,
  });
  expect(structure).toBeUndefined();
});
