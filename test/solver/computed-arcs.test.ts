import { afterEach, jest } from "@jest/globals";
import { Kind, Model, Op } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { arcOf } from "../../runtime/solver/structure/routing/routing.ts";
import { Tables } from "../../runtime/solver/structure/routing/tables.ts";
import { routesSubsolver } from "../../runtime/solver/subsolvers/routing/index.ts";
import { circuitOf, cycleLength } from "../../runtime/solver/subsolvers/routing/tours/circuit.ts";
import { toursSubsolver } from "../../runtime/solver/subsolvers/routing/tours/index.ts";
import { reorderSegments } from "../../runtime/solver/subsolvers/routing/tours/segments.ts";
import { upTo } from "./support/assignments.ts";
import { enumerate } from "./support/enumerate.ts";
import { fleetModel } from "./support/fleets.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

afterEach(() => {
  jest.restoreAllMocks();
});

/** Hands the searches a function even where a table is small. */
function forceFunctions() {
  const { arcs } = Tables.prototype;
  const functions = new Map();
  return jest.spyOn(Tables.prototype, "arcs").mockImplementation(function (pattern, sign) {
    const table = arcs.call(this, pattern, sign);
    if (!functions.has(table)) functions.set(table, (from, to) => arcOf(table, from, to));
    return functions.get(table);
  });
}

const SIDE = 1000;

const FORMULAS = {
  Euclidean: (op, dx, dy) => op(Op.Sqrt, op(Op.Sum, op(Op.Pow, dx, [2]), op(Op.Pow, dy, [2]))),
  Manhattan: (op, dx, dy) => op(Op.Sum, op(Op.Abs, dx), op(Op.Abs, dy)),
  asymmetric: (op, dx, dy) => op(Op.Sum, op(Op.Abs, dx), op(Op.Max, dy, op(Op.Prod, dy, [-2]))),
};

const SHAPES = {
  cycle: ({ op, size, over, leg }) =>
    op(
      Op.Sum,
      over(1, size, (p) => leg(op(Op.Sub, p, [1]), p)),
      leg([size - 1], [0]),
    ),
  "cycle by remainders": ({ op, size, over, leg }) =>
    over(0, size, (p) => leg(p, op(Op.Mod, op(Op.Sum, p, [1]), [size]))),
  "path with a toll on each leg": ({ op, size, over, leg }) =>
    over(0, size - 1, (p) => op(Op.Sum, leg(p, op(Op.Sum, p, [1])), [5])),
  "longest cycle": (tools) => tools.op(Op.Sub, [0], SHAPES.cycle(tools)),
};

/** A tour through random points of a square. In `op(Op.Sum, x, [3])`, brackets make a constant. */
function tourModel(size, formula, shape) {
  const model = new Model();
  const random = new Random(size);
  const op = (operator, ...operands) =>
    model.add(
      operator,
      operands.map((operand) => (Array.isArray(operand) ? model.graph.constant(operand[0]) : operand)),
    );
  const list = model.collection(Op.ListDecision, size);
  model.constrain(op(Op.Eq, op(Op.Count, list), [size]));
  const axes = upTo(2).map(() =>
    model.graph.table(
      { shape: [size], values: new Float64Array(size).map(() => SIDE * random.next()) },
      Kind.Float,
    ),
  );
  const at = (axis, position) => op(Op.At, axis, op(Op.At, list, position));
  const leg = (from, to) => formula(op, ...axes.map((axis) => op(Op.Sub, at(axis, to), at(axis, from))));
  const over = (first, end, body) => model.fold(Op.Sum, op(Op.Range, [first], [end]), body);
  model.addObjective(shape({ op, size, over, leg }), false);
  return model;
}

// Each run throws unless the reference evaluator confirms every solution and its costs.
async function lengthAfter(model, iterations, until?) {
  const { solution } = await runSubsolver(toursSubsolver, model, { iterations, until });
  return solution.objectiveValues()[0];
}

describe.each(Object.entries(SHAPES))("a %s", (_, shape) => {
  test.each(Object.keys(FORMULAS))("reaches the optimum from a function of %s distances", async (name) => {
    const spy = forceFunctions();
    const model = tourModel(6, FORMULAS[name], shape);
    const { objectives } = enumerate(model);
    expect(await lengthAfter(model, 500, (costs) => reaches(model, objectives, costs))).toBeCloseTo(
      objectives[0],
    );
    expect(spy).toHaveBeenCalled();
  });

  test.each(["Euclidean", "asymmetric"])(
    "is as good from a function of %s distances as from a table",
    async (name) => {
      const model = tourModel(210, FORMULAS[name], shape);
      const fromTable = await lengthAfter(model, 300);
      forceFunctions();
      expect(await lengthAfter(model, 300)).toBeLessThan(fromTable + 0.03 * Math.abs(fromTable));
    },
  );
});

test("a tour too long for a table comes near the length that random points need", async () => {
  const size = 7000;
  const length = await lengthAfter(tourModel(size, FORMULAS.Euclidean, SHAPES.cycle), 1000);
  // The constant of Beardwood, Halton and Hammersley.
  expect(length).toBeLessThan(1.04 * 0.7124 * Math.sqrt(size) * SIDE);
});

test.each(Object.keys(SHAPES))("a %s of 40,000 items is read without writing it out", async (name) => {
  const spy = jest.spyOn(toursSubsolver, "plan").mockImplementation((problem) => {
    spy.mockRestore();
    expect(toursSubsolver.plan(problem)?.structure).toContain("through 40000 items");
    return undefined;
  });
  await runSubsolver(toursSubsolver, tourModel(40_000, FORMULAS.Manhattan, SHAPES[name]), { iterations: 1 });
  expect.assertions(1);
});

test("a cost at one position of a long tour is not lost on short lists", async () => {
  const shape = (tools) => {
    const { op, over, leg, size } = tools;
    const rare = (p) => op(Op.Lt, leg(op(Op.Sub, p, [1]), p), [1]);
    return op(
      Op.Sum,
      SHAPES.cycle(tools),
      over(1, size, (p) => op(Op.If, op(Op.Eq, p, [100]), rare(p), [0])),
    );
  };
  const { structure } = await runSubsolver(toursSubsolver, tourModel(210, FORMULAS.Manhattan, shape), {
    iterations: 1,
  });
  expect(structure).toBeUndefined();
});

test.each(["capacity", "length", "capacity, windows", "prizes, capacity, mixed", "pairs, windows"])(
  "a fleet with %s is searched alike from a function and from a table",
  async (names) => {
    const { model } = fleetModel(7, names.split(", "), 24, 4);
    const costs = async () =>
      (await runSubsolver(routesSubsolver, model, { iterations: 150 })).solution.objectiveValues();
    const fromTable = await costs();
    const spy = forceFunctions();
    expect(await costs()).toEqual(fromTable);
    expect(spy).toHaveBeenCalled();
  },
);

test.each([true, false])("clusters on a circle are put in order (symmetric: %s)", (isSymmetric) => {
  const [clusters, members] = [12, 50];
  const size = clusters * members;
  const random = new Random(1);
  const angles = random
    .shuffle(upTo(clusters))
    .flatMap((place) => upTo(members).map((member) => place + 1e-6 * member));
  const around = (from, to) => (angles[to] - angles[from] + clusters) % clusters;
  const distance = (from, to) => Math.min(around(from, to), (isSymmetric ? 1 : 3) * around(to, from));
  const circuit = circuitOf({ arcScale: 1 }, distance, size, true);
  expect(circuit.isSymmetric).toBe(isSymmetric);
  const items = reorderSegments(circuit, Int32Array.from(upTo(size)), random);
  expect([...items].sort((a, b) => a - b)).toEqual(upTo(size));
  expect(cycleLength(circuit, items)).toBeCloseTo(clusters, 1);
});
