import { afterEach, expect, jest, test } from "@jest/globals";
import { Model, Op, Solution } from "../../runtime/model/index.ts";
import { areClose } from "../../runtime/solver/core/score.ts";
import { exhaustiveSubsolver } from "../../runtime/solver/subsolvers/enumeration/index.ts";
import { linearSubsolver } from "../../runtime/solver/subsolvers/mip/index.ts";
import { describeModel } from "./support/describe.ts";
import { enumerate, isClose } from "./support/enumerate.ts";
import { floatModel } from "./support/float-models.ts";
import { runSubsolver, solveModel } from "./support/solving.ts";
import { decimalFleet, decimalGains, decimalModel } from "./support/tie-models.ts";

const SEEDS = Number(process.env.SEEDS ?? 100);

afterEach(() => {
  jest.restoreAllMocks();
});

/** What is false about a status and a bound, given the optimum by brute force. */
function falsehoods(model, optimum, { status, value, bound }) {
  if (optimum === undefined) return status === "FEASIBLE" || status === "OPTIMAL" ? [status] : [];
  const cutsOff = !isClose(bound, optimum) && bound < optimum === model.objectives[0].maximize;
  return [
    ...(status === "INCONSISTENT" ? [status] : []),
    ...(status === "OPTIMAL" && !isClose(value, optimum) ? [`OPTIMAL ${value}`] : []),
    ...(cutsOff ? [`bound ${bound}`] : []),
  ];
}

const outcomeOf = (solution) => ({
  status: solution.status,
  value: solution.objectiveValues()[0],
  bound: solution.boundOf(0),
});

test.each([
  ["sums of decimals", decimalModel, 0.6],
  ["fleets", decimalFleet, 0.2],
  ["gain tables", decimalGains, 0.2],
])(
  "at ties in %s, every status and bound is that of brute force",
  async (_, modelOf, share) => {
    const faults = [];
    for (let seed = 0; seed < SEEDS * share; seed++) {
      const model = modelOf(seed);
      const optimum = enumerate(model)?.objectives[0];
      const whole = outcomeOf(solveModel(model, { iterationLimit: 500_000, checked: false }));
      const enumeration = jest.spyOn(exhaustiveSubsolver, "plan").mockReturnValue(undefined);
      const searched = outcomeOf(solveModel(model, { iterationLimit: 1500, checked: false }));
      enumeration.mockRestore();
      const linear = await runSubsolver(linearSubsolver, model, { iterations: 20, mayBeRefused: true });
      const cost = linear.bounds[0] ?? Number.NEGATIVE_INFINITY;
      const relaxed = {
        status: linear.provedInfeasible ? "INCONSISTENT" : "INFEASIBLE",
        bound: model.objectives[0].maximize ? -cost : cost,
      };
      const found = Object.entries({ whole, searched, relaxed }).flatMap(([run, outcome]) =>
        falsehoods(model, optimum, outcome).map((falsehood) => `${run}: ${falsehood}`),
      );
      if (whole.status !== "OPTIMAL" && whole.status !== "INCONSISTENT") found.push("no proof");
      if (found.length > 0)
        faults.push(`Seed ${seed}, optimum ${optimum}: ${found}\n${describeModel(model)}`);
    }
    expect(faults).toEqual([]);
  },
  600 * SEEDS,
);

test("nothing finite is close to infinity", () => {
  const infinity = Number.POSITIVE_INFINITY;
  expect([areClose(infinity, 0), areClose(3, infinity), areClose(-infinity, infinity)]).not.toContain(true);
  expect(areClose(infinity, infinity)).toBe(true);
});

/** The least `x + y` with `x * y >= 12` is 7. */
function productModel() {
  return floatModel(({ int, geq, prod, sum, constrain, minimize }) => {
    const [x, y] = [int(0, 9), int(0, 9)];
    constrain(geq(prod(x, y), 12));
    minimize(sum(x, y));
  });
}

/** Before it enumerates, the subsolver offers a false solution. Its first search also "proves" things by it. */
function lie(costs, assignment, prove) {
  const { plan } = exhaustiveSubsolver;
  let searches = 0;
  jest.spyOn(exhaustiveSubsolver, "plan").mockImplementation((problem) => {
    const honest = plan(problem);
    const start = (session) => {
      session.offer(costs, () => assignment);
      if (searches++ === 0) prove(session);
      return honest.start(session);
    };
    return { ...honest, start };
  });
}

test.each([
  ["a solution that breaks a constraint", [0, 2], [1, 1], (session) => session.proveBound(0, 2)],
  ["a false objective", [0, 5], [9, 9], (session) => session.proveBound(0, 5)],
  ["a false objective and a bound past the optimum", [0, 9], [9, 9], (session) => session.proveBound(0, 18)],
  ["a false solution and a false inconsistency", [0, 2], [1, 1], (session) => session.proveInfeasible()],
])("a subsolver that offers %s is refused, and the search goes on", (_, costs, assignment, prove) => {
  lie(costs, assignment, prove);
  const solution = solveModel(productModel(), { iterationLimit: 10_000, checked: false });
  expect(outcomeOf(solution)).toEqual({ status: "OPTIMAL", value: 7, bound: 7 });
});

test("checked mode names a subsolver that lies", () => {
  lie([0, 2], [1, 1], () => {});
  expect(() => solveModel(productModel(), { iterationLimit: 10_000 })).toThrow(
    "enumeration claimed costs of 0,2",
  );
});

test.each([
  [1e20, "geq", 100],
  [Number.POSITIVE_INFINITY, "geq", 100],
  [1e11, "eq", 0.3],
  [1e17, "gt", 1],
])("floats up to %d keep a difference %s %d", (upper, comparison, gap) => {
  const model = floatModel((tools) => {
    const { floats, sub, prod, constrain, maximize } = tools;
    const [x, y] = floats(2, 0, upper);
    constrain(tools[comparison](sub(x, y), gap));
    maximize(sub(prod(2, y), x));
  });
  expect(solveModel(model, { iterationLimit: 20_000, checked: false }).status).toMatch(
    /^(FEASIBLE|OPTIMAL)$/,
  );
});

test.each([
  [1, 0.9e-6, 1.1e-6],
  [100, 0.9e-4, 1.1e-4],
  [1.7e9, 0.0009, 0.0011],
  [1.7e12, 0.0005, 0.0015],
  [1e17, 32, 64],
])("a limit of %d forgives %d but not %d", (limit, forgiven, refused) => {
  const model = new Model();
  const x = model.decision(Op.FloatDecision, 0, 2 * limit);
  model.constrain(model.add(Op.Leq, [x, model.graph.constant(limit)]));
  const solution = new Solution(model);
  const holds = (excess) => {
    solution.assign(x, limit + excess);
    return solution.isFeasible();
  };
  expect([holds(forgiven), holds(refused)]).toEqual([true, false]);
});
