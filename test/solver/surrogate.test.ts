import { runSource } from "../support/run.ts";

/** Runs a model of `f`, whose body reads `a`. Gives the log, the points of all calls, and the status and `cost`. */
function run({ body, model, limit, kind = "double", seed = 1, args = [] }) {
  const source = `
    function sq(v) { return v * v; }
    function body(a) { print("call ", a[0]); for [i in 1...a.count()] print(",", a[i]); println(); ${body} }
    function know(args, result) {
      local point = surrogate.createEvaluationPoint();
      for [value in args] point.addArgument(value);
      point.returnValue = result;
    }
    function model() {
      f <- ${kind}ExternalFunction(body);
      surrogate = f.context.enableSurrogateModeling();
      ${limit ? `surrogate.evaluationLimit = ${limit};` : ""}
      ${model}
    }
    function param() { hxSeed = ${seed}; }
    function output() { println("end ", hxSolution.status, " ", cost.value); }`;
  const { stdout, error } = runSource(source, args, "test.hxm");
  expect(error).toBeUndefined();
  const calls = [...stdout.matchAll(/^call (.*)$/gm)].map(([, point]) => point);
  expect(new Set(calls).size).toBe(calls.length);
  expect(calls.length).toBeLessThanOrEqual(limit ?? Infinity);
  const [, status, cost] = stdout.match(/^end (\w+) (.*)$/m);
  return { calls: calls.map((point) => point.split(",").map(Number)), status, cost: Number(cost) };
}

const BOWL = "return sq(a[0] - 1) + 2 * sq(a[1] - 2) + 3 * sq(a[2] - 3);";
const THREE_FLOATS = "x[0...3] <- float(-5, 5); cost <- f(x[0], x[1], x[2]); minimize cost;";

test.each([1, 2, 3])("finds the deepest of the six-hump camel's valleys with seed %i", (seed) => {
  const body = `local u = sq(a[0]); local v = sq(a[1]);
    return (4 - 2.1 * u + u * u / 3) * u + a[0] * a[1] + (4 * v - 4) * v;`;
  const model = "cost <- f(float(-3, 3), float(-2, 2)); minimize cost;";
  expect(run({ body, model, limit: 50, seed }).cost).toBeCloseTo(-1.0316, 2);
});

test("maximises an int result over ints", () => {
  const body = "return 500 - sum[i in 0...4](sq(a[i] - 37 - i));";
  const model = "x[0...4] <- int(0, 200); cost <- f(array(x)); maximize cost;";
  expect(run({ body, model, kind: "int", limit: 50 }).cost).toBeGreaterThanOrEqual(499);
});

test("ends on constraints that bind the results", () => {
  const body = "return {a[0] + a[1], a[0] * a[1], a[0] - a[1]};";
  const model = `r <- f(float(0, 10), float(0, 10));
    constraint r[1] >= 4; constraint r[2] >= 3; cost <- r[0]; minimize cost;`;
  const { status, cost } = run({ body, model, kind: "doubleArray", limit: 30 });
  expect(status).toBe("FEASIBLE");
  expect(cost).toBeCloseTo(5, 1);
});

test("fits a curve through many results", () => {
  const body = "return map[t in 0...12](a[0] * exp(-a[1] * t));";
  const model = `r <- f(float(0, 10), float(0, 1));
    cost <- sum[t in 0...12](pow(r[t] - 3 * exp(-0.2 * t), 2)); minimize cost;`;
  expect(run({ body, model, kind: "doubleArray", limit: 30 }).cost).toBeLessThan(0.01);
});

test.each([
  ["x[0] + x[1] + x[2] <= 3", ([x, y, z]) => x + y + z - 3, 54 / 11],
  ["x[0] + x[1] + x[2] == 3", ([x, y, z]) => Math.abs(x + y + z - 3), 54 / 11],
  ["x[0] * x[0] + x[1] * x[1] == 1", ([x, y]) => Math.abs(x * x + y * y - 1), 2.678],
])("spends no call outside %s", (constraint, excess, optimum) => {
  const { calls, cost } = run({ body: BOWL, model: `${THREE_FLOATS} constraint ${constraint};`, limit: 35 });
  expect(Math.max(...calls.map(excess))).toBeLessThan(1e-5);
  expect(cost).toBeLessThan(optimum + 0.1);
});

test("optimises terms and decisions beside the function", () => {
  const model = `x[0...3] <- float(-5, 5); take[0...12] <- bool();
    constraint sum(take) <= 3;
    cost <- f(x[0], x[1], x[2]) + 2 * x[0] - sum[i in 0...12](i * take[i]); minimize cost;`;
  expect(run({ body: BOWL, model, limit: 35 }).cost).toBeCloseTo(-29, 1);
});

test("learns one function from two calls with computed arguments", () => {
  const model = `x <- float(-5, 5); y <- float(-5, 5);
    cost <- f(0.1 * (x + 0.7 * y) + 0.3, y, 3) + f(1, 2, 0.3 * (x + y)); minimize cost;`;
  expect(run({ body: BOWL, model, limit: 60 }).cost).toBeCloseTo(2.142, 2);
});

test("keeps away from undefined results", () => {
  const body = `if (a[0] < 0.5) return nan; ${BOWL}`;
  expect(run({ body, model: THREE_FLOATS, limit: 45 }).cost).toBeLessThan(0.05);
});

test.each(["x[0], x[1], x[2]", "array(x)"])("takes evaluation points as data for f(%s)", (operands) => {
  const model = `x[0...3] <- float(-5, 5); cost <- f(${operands}); minimize cost;
    for [u in {-4, 0, 4}][v in {-4, 0, 4}][w in {-4, 0, 4}] know({u, v, w}, sq(u - 1) + 2 * sq(v - 2) + 3 * sq(w - 3));`;
  const { calls, cost } = run({ body: BOWL, model, limit: 8 });
  expect(cost).toBeLessThan(0.5);
  expect(calls.filter((point) => point.every((value) => value % 4 === 0))).toHaveLength(1);
});

test("makes the same calls with and without the other subsolvers", () => {
  const options = { body: BOWL, model: THREE_FLOATS, limit: 40 };
  const { calls } = run(options);
  expect(calls).toHaveLength(40);
  expect(run({ ...options, args: ["--solver", "surrogate"] }).calls).toEqual(calls);
});

test("leaves the proof on a tiny domain to enumeration", () => {
  const model = "cost <- f(int(0, 2), int(0, 2), bool()); minimize cost;";
  expect(run({ body: BOWL, model, limit: 50 })).toMatchObject({ status: "OPTIMAL", cost: 12 });
});

test("hands a quick function without a limit to the other subsolvers", () => {
  const model = THREE_FLOATS.replace("float(-5, 5)", "int(-50, 50)");
  const callsWith = (...args) => run({ body: BOWL, model, args: ["hxIterationLimit=200", ...args] }).calls;
  expect(callsWith("--solver", "surrogate")).toHaveLength(51);
  expect(callsWith().length).toBeGreaterThan(60);
});

test("takes a constant function", () => {
  expect(run({ body: "return 7;", model: THREE_FLOATS, limit: 20 }).cost).toBe(7);
});
