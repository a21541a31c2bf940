import { runSource } from "../support/run.ts";

/** Runs statements in `model()`, where `x` is an int decision and `route` a list. */
function errorIn(statements) {
  const source = `function model() {\n  x <- int(0, 3); route <- list(3);\n  ${statements}\n  throw "no error";\n}`;
  return runSource(source).error;
}

test.each([
  ["local v = 2 * {};", "operand-type", /an int and a map/],
  ["local v = {} == {};", "operand-type", /a map and a map/],
  ['local v = nil < "a";', "operand-type", /nil and a string/],
  ['local v <- x + "a";', "operand-type", /the string "a"/],
  ["local v <- sum(x, missing);", "operand-type", /'sum'.*nil/],
  ["local v <- array(1, nil);", "operand-type", /'array'.*nil/],
  ["local v <- sum(route, j => missing);", "operand-type", /nil/],
  ["local v = 1 % 0;", "division-by-zero", /zero/],
  ["if (x > 1) print(1);", "condition-type", /model expression/],
  ["for [j in route] print(j);", "not-iterable", /model expression/],
  ["for [j in 0...x] print(j);", "not-iterable", /model expression/],
  ["for [j in 0...2.5] print(j);", "range-bound", /2\.5/],
  ["m[x] = 1;", "expression-key", /assigned/],
  ["print(missing[0]);", "not-indexable", /nil/],
  ["x(1);", "not-callable", /a model expression/],
  ['print("abc".length);', "missing-member", /'length' in a string/],
  ["print(x.value);", "model-state", /closed/],
  ["x.nbOperands = 1;", "read-only", /nbOperands/],
  ["print(x.context);", "argument-type", /external function/],
  ["int(0);", "argument-count", /'int' takes 2 arguments, but got 1/],
  ['"a".split(1, 2);', "argument-count", /0 to 1 arguments/],
  ["min();", "argument-count", /at least 1 argument/],
  ["call(intExternalFunction((a, b) => a), x);", "argument-count", /2 arguments, but got 1/],
  ["int(0, x);", "argument-type", /constant/],
  ["int(0, 2.5);", "argument-type", /2\.5/],
  ['sum(1, "2");', "argument-type", /a number/],
  ["constArray(1, x);", "argument-type", /constants/],
  ["max({});", "argument-value", /no values/],
  ['"a".indexOf("a", -1);', "argument-value", /negative/],
  ['"1e999".toDouble();', "number-format", /1e999/],
  ["setObjectiveBound(0, 1);", "index-out-of-range", /objectives/],
  ["int(3, 2);", "invalid-model", /bound/],
  ["constraint x;", "invalid-model", /boolean/],
  ["constraint 2;", "invalid-model", /boolean/],
  ["minimize route;", "invalid-model", /number/],
  ["m = {a: 1}; local v <- m[x];", "invalid-model", /the string "a"/],
  ["m = {-1: 1}; local v <- m[x];", "invalid-model", /the int -1/],
  ["local v <- sum(route, j => bool());", "invalid-model", /inside a lambda/],
])("%s is %s", (statements, code, message) => {
  expect(errorIn(statements)).toMatchObject({ code, line: 3, message: expect.stringMatching(message) });
});

test("modelling needs an optimizer", () => {
  expect(runSource("function main() { x <- bool(); }").error.code).toBe("no-model");
});

test("an expression belongs to one optimizer", () => {
  const { error } = runSource(`use hexaly;
    function main() {
      with (first = hexaly.create()) x <- bool();
      with (second = hexaly.create()) constraint x;
    }`);
  expect(error).toMatchObject({ code: "invalid-model", line: 4 });
});

test("a program can catch the model's errors", () => {
  const { stdout } = runSource('function model() { try int(3, 2); catch (e) print(e); throw "done"; }');
  expect(stdout).toMatch(/^'int' has a lower bound/);
});
