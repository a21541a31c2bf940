import { Kind } from "../../runtime/model/index.ts";
import { continuousSubsolver } from "../../runtime/solver/subsolvers/continuous/index.ts";
import { runFile } from "../support/run.ts";
import { floatModel } from "./support/float-models.ts";
import { randomModel } from "./support/random-models.ts";
import { runSubsolver, solveModel } from "./support/solving.ts";

const rosenbrock = (count, bound) => (m) => {
  const x = m.floats(count, -bound, bound);
  const term = (next, i) =>
    m.sum(m.prod(100, m.square(m.sub(next, m.square(x[i])))), m.square(m.sub(1, x[i])));
  m.minimize(m.sum(...x.slice(1).map(term)));
};

function hs71(m) {
  const [a, b, c, d] = m.floats(4, 1, 5);
  m.constrain(m.geq(m.prod(a, b, c, d), 25), m.eq(m.sum(...[a, b, c, d].map(m.square)), 40));
  m.minimize(m.sum(m.prod(a, d, m.sum(a, b, c)), c));
}

/** HS is the collection of Hock and Schittkowski. Each entry: name, optimum, iterations allowed, model. */
const PROBLEMS = [
  ["Rosenbrock", 0, 20_000, rosenbrock(10, 5)],
  ["Rosenbrock within very wide bounds", 0, 20_000, rosenbrock(4, 1e9)],
  [
    "Rastrigin, shifted",
    0,
    200_000,
    (m) => {
      const x = m.floats(5, -5.12, 5.12).map((each, i) => m.sub(each, 1.3 + i / 2));
      m.minimize(
        m.sum(50, ...x.map((each) => m.sub(m.square(each), m.prod(10, m.cos(m.prod(2 * Math.PI, each)))))),
      );
    },
  ],
  [
    "HS 7",
    -Math.sqrt(3),
    10_000,
    (m) => {
      const [a, b] = m.floats(2, -1e9, 1e9);
      m.constrain(m.eq(m.sum(m.square(m.sum(1, m.square(a))), m.square(b)), 4));
      m.minimize(m.sub(m.log(m.sum(1, m.square(a))), b));
    },
  ],
  [
    "HS 40",
    -0.25,
    30_000,
    (m) => {
      const [a, b, c, d] = m.floats(4, -10, 10);
      m.constrain(m.eq(m.sum(m.pow(a, 3), m.square(b)), 1), m.eq(m.prod(a, a, d), c), m.eq(m.square(d), b));
      m.minimize(m.prod(-1, a, b, c, d));
    },
  ],
  ["HS 71", 17.0140173, 20_000, hs71],
  [
    "HS 78",
    -2.91970041,
    50_000,
    (m) => {
      const x = m.floats(5, -10, 10);
      const [a, b, c, d, e] = x;
      m.constrain(m.eq(m.sum(...x.map(m.square)), 10), m.eq(m.prod(b, c), m.prod(5, d, e)));
      m.constrain(m.eq(m.sum(m.pow(a, 3), m.pow(b, 3)), -1));
      m.minimize(m.prod(...x));
    },
  ],
  [
    "HS 106, which is badly scaled",
    7049.24802,
    100_000,
    (m) => {
      const [a, b, c] = [...m.floats(1, 100, 10_000), ...m.floats(2, 1000, 10_000)];
      const [d, e, f, g, h] = m.floats(5, 10, 1000);
      m.constrain(m.leq(m.sum(d, f), 400), m.leq(m.sub(m.sum(e, g), d), 400), m.leq(m.sub(h, e), 100));
      m.constrain(m.geq(m.sum(m.prod(a, f), 83333.333), m.sum(m.prod(833.33252, d), m.prod(100, a))));
      m.constrain(m.geq(m.prod(b, m.sub(g, d)), m.prod(1250, m.sub(e, d))));
      m.constrain(m.geq(m.sum(m.prod(c, m.sub(h, e)), m.prod(2500, e)), 1_250_000));
      m.minimize(m.sum(a, b, c));
    },
  ],
  [
    "an optimum far from the start",
    3,
    5000,
    (m) => {
      const [a, b] = m.floats(2, -1e9, 1e9);
      m.minimize(m.sum(3, m.square(m.sub(a, 4e7)), m.square(m.sub(m.prod(1000, b), 0.5))));
    },
  ],
  [
    "a start where the objective is undefined",
    2,
    5000,
    (m) => {
      const [a, b] = m.floats(2, -100, 100);
      m.minimize(m.sub(m.sum(a, b), m.sum(m.log(a), m.log(b))));
    },
  ],
  [
    "the largest of 30 distances",
    1,
    100_000,
    (m) => {
      const x = m.floats(30, -100, 100);
      m.constrain(m.eq(m.sum(...x), 465));
      m.minimize(m.max(...x.map((each, i) => m.dist(each, i))));
    },
  ],
  [
    "a chain of absolute values",
    0,
    100_000,
    (m) => {
      const x = m.floats(20, -100, 100);
      m.minimize(m.sum(...x.map((each, i) => m.dist(each, i === 0 ? 1 : m.sum(x[i - 1], 1)))));
    },
  ],
  [
    "1,000 floats on a sphere",
    -Math.sqrt(333_833_500),
    600_000,
    (m) => {
      const x = m.floats(1000, -10, 10);
      m.constrain(m.leq(m.sum(...x.map(m.square)), 1));
      m.minimize(m.sum(...x.map((each, i) => m.prod(i + 1, each))));
    },
  ],
  [
    "a disjunction",
    2,
    10_000,
    (m) => {
      const [a, b] = m.floats(2, -10, 10);
      m.constrain(m.or(m.geq(m.sum(a, b), 2), m.leq(m.sub(a, b), -3)));
      m.minimize(m.sum(m.square(a), m.square(b)));
    },
  ],
  [
    "an int that the floats must follow",
    0.16 - Math.sqrt(6) / 10,
    50_000,
    (m) => {
      const [a, b] = m.floats(2, -10, 10);
      const n = m.int(1, 6);
      m.constrain(m.eq(m.sum(m.square(a), m.square(b)), n));
      m.minimize(m.sub(m.square(m.sub(n, 3.4)), m.div(m.sum(a, b), 10)));
    },
  ],
];

const tolerance = (optimum) => 1e-6 * Math.max(Math.abs(optimum), 1e-2);
const reaching =
  (optimum) =>
  ([violation, cost]) =>
    violation === 0 && cost <= optimum + tolerance(optimum);

function expectOptimum(solution, optimum) {
  expect(solution.isFeasible()).toBe(true);
  // An equality's own tolerance can be worth a little more than that.
  expect(solution.objectiveValues()[0]).toBeGreaterThan(optimum - 10 * tolerance(optimum));
  expect(solution.objectiveValues()[0]).toBeLessThanOrEqual(optimum + tolerance(optimum));
}

test.each(PROBLEMS)("%s is solved to six digits", async (_, optimum, iterations, state) => {
  const options = { iterations, checked: false, until: reaching(optimum) };
  expectOptimum((await runSubsolver(continuousSubsolver, floatModel(state), options)).solution, optimum);
});

test("the portfolio reaches six digits too", () => {
  expectOptimum(solveModel(floatModel(hs71), { iterationLimit: 10_000, checked: false }), 17.0140173);
});

test("a later objective is improved among the optima of the first", async () => {
  const model = floatModel((m) => {
    const [a, b] = m.floats(2, -10, 10);
    m.minimize(m.max(0, m.sub(m.sum(m.square(a), m.square(b)), 2)));
    m.maximize(m.sum(a, b));
  });
  const { solution } = await runSubsolver(continuousSubsolver, model, { iterations: 10_000, checked: false });
  expect(solution.objectiveValues()).toEqual([0, expect.closeTo(2, 5)]);
});

test("a black box is minimised in few calls", async () => {
  let calls = 0;
  const model = floatModel((m) => {
    const call = ([a, b]) => {
      calls++;
      return 1 + (a - 2) ** 2 + Math.cosh(a + b - 5);
    };
    const node = m.model.graph.external({
      resultType: Kind.Float,
      call,
      lowerBound: -Infinity,
      upperBound: Infinity,
    });
    m.minimize(m.call({ node }, ...m.floats(2, 0, 6)));
  });
  const options = { iterations: 1000, checked: false, until: reaching(2) };
  expectOptimum((await runSubsolver(continuousSubsolver, model, options)).solution, 2);
  expect(calls).toBeLessThan(120);
});

test("on random models, the reference evaluator confirms all that is offered", async () => {
  let applied = 0;
  for (let seed = 0; seed < 60; seed++) {
    const { structure } = await runSubsolver(continuousSubsolver, randomModel(seed, { floats: true }), {
      iterations: 400,
    });
    if (structure) applied++;
  }
  expect(applied).toBeGreaterThan(5);
});

test("a model without floats is left to others", async () => {
  const model = floatModel((m) => m.minimize(m.sin(m.int(0, 9))));
  expect((await runSubsolver(continuousSubsolver, model, { iterations: 10 })).structure).toBeUndefined();
});

test("the tank example is as long as it may be", () => {
  const { stdout } = runFile("examples/tank/tank.lsp", [
    "lsIterationLimit=5000",
    "lsTimeLimit=50",
    "lsNbThreads=1",
  ]);
  const [radius, wallLength] = stdout.match(/[\d.]+(?= m)/g).map(Number);
  expect(wallLength + 2 * radius).toBeCloseTo(6, 4);
  expect(Math.PI * radius ** 2 * (wallLength + (4 * radius) / 3)).toBeCloseTo(20, 3);
});
