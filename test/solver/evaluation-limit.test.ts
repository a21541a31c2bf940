import { runSource } from "../support/run.ts";

const SQUARES = "sum[i in 0...6](pow(a[i] - 37 - i, 2))";
const callWith = (argument) => `call[i in 0..6](i == 0 ? g : ${argument})`;

const models = {
  ints: `x[0...6] <- int(0, 200); cost <- ${callWith("x[i - 1]")};`,
  floats: `x[0...6] <- float(0, 200); cost <- ${callWith("x[i - 1]")};`,
  "computed floats": `x[0...7] <- float(0, 200); cost <- ${callWith("0.1 * (x[i] + 0.7 * x[i - 1]) + 0.3")};`,
  "a list": "x <- list(6); constraint count(x) == 6; cost <- g(x);",
  "two calls": `x[0...7] <- int(0, 200); cost <- ${callWith("x[i]")} + ${callWith("x[i - 1]")};`,
  "calls in a lambda": `x[0...6] <- int(0, 200); cost <- sum(0...3, k => ${callWith("x[i - 1] + k")});`,
  "few distinct arguments": `x[0...60] <- bool(); cost <- ${callWith("sum(x) > 30")};`,
};

function run(model, limit, output) {
  const source = `
    function f(a) { calls += 1; return a.count() < 6 ? 1e9 : ${SQUARES}; }
    function model() {
      calls = 0;
      g <- doubleExternalFunction(f);
      surrogate = g.context.enableSurrogateModeling();
      ${model}
      minimize cost;
    }
    function param() { surrogate.evaluationLimit = ${limit}; }
    function output() { ${output} }`;
  const { stdout, error } = runSource(source, [], "test.hxm");
  expect(error).toBeUndefined();
  return stdout.trim().split(" ");
}

describe.each([20, 57])("a limit of %i calls", (limit) => {
  test.each(Object.keys(models))("holds, and leaves a solution, with %s", (name) => {
    const [status, cost, calls] = run(
      models[name],
      limit,
      'print(hxSolution.status, " ", cost.value, " ", calls);',
    );
    expect(["FEASIBLE", "OPTIMAL"]).toContain(status);
    expect(Number(cost)).toBeGreaterThanOrEqual(0);
    expect(Number(calls)).toBeLessThanOrEqual(limit);
  });
});

test.each([1, 2, 20])("all of %i calls go to the search, and reading the answer takes none", (limit) => {
  const output = `local a = map[i in 0...6](x[i].value); print(calls, " ", cost.value == ${SQUARES}, " ", calls);`;
  expect(run(models.ints, limit, output)).toEqual([`${limit}`, "1", `${limit}`]);
});

test("a call that only the output reads has one kept for it", () => {
  const model = `${models.ints} other <- ${callWith("1000 + i")};`;
  expect(run(model, 20, 'print(other.value == 6 * 964 * 964, " ", calls);')).toEqual(["1", "20"]);
});

test("new arguments past the limit give an undefined value", () => {
  const output = 'for [i in 0...6] x[i].value = 190 + i; print(cost.isUndefined(), " ", calls);';
  expect(run(models.ints, 20, output)).toEqual(["1", "20"]);
});
