import { applySolverGlobals } from "../../runtime/program/solver-globals.ts";
import { Optimizer } from "../../runtime/stdlib/optimizer/optimizer.ts";
import { settingsOf } from "../../runtime/stdlib/optimizer/settings.ts";
import { Module, mapOf } from "../../runtime/values/index.ts";
import { runSource } from "../support/run.ts";
import { Scratch } from "../support/scratch.ts";

const scratch = new Scratch();
afterAll(() => scratch.remove());

const MODEL = "function model() { x <- int(0, 9); maximize x; }";
const QUICK = ["lsIterationLimit=0", "lsVerbosity=0"];

describe("classic mode", () => {
  test("calls the entry points in order, and publishes the solution once the model is closed", () => {
    const { stdout } = runSource(
      `function output() { print(" output ", x.value, " ", hxStatistics.nbIterations); }
       function param() { x.value = 9; print(" param ", lsSolution.status); }
       function model() { print(" model ", lsSolution, " ", lsStatistics); x <- int(0, 9); maximize x; }
       function input() { print("input ", n); }`,
      ["n=3", ...QUICK],
    );
    expect(stdout).toBe("input 3 model nil nil param FEASIBLE output 9 0");
  });

  test("without a model, runs what there is", () => {
    expect(runSource("function input() { n = 2; } function output() { print(n); }").stdout).toBe("2");
    expect(runSource("function helper() {}").error.code).toBe("no-entry-point");
  });

  test("a missing objective is blamed on model()", () => {
    const { error } = runSource("function input() {}\n\nfunction model() { x <- bool(); }");
    expect(error).toMatchObject({ code: "no-objective", line: 3 });
  });

  test("both prefixes name one setting, and param() overrides the command line", () => {
    const source = `${MODEL} function param() { print(hxIterationLimit); hxIterationLimit = 0; }
                    function output() { print(" ", lsStatistics.nbIterations); }`;
    expect(runSource(source, ["lsIterationLimit=500"]).stdout).toBe("500 0");
  });

  test.each(["lsTimeLimit=-1", "hxVerbosity=3", "lsSeed=abc", "lsTimeLimit=1,2", "lsNbThreads=1.5"])(
    "%s is refused",
    (argument) => {
      expect(runSource(MODEL, [argument]).error.code).toBe("invalid-parameter");
    },
  );

  test("settings without effect are accepted", () => {
    const args = ["lsAnnealingLevel=5", "hxWarningLevel=2", ...QUICK];
    expect(runSource(MODEL, args)).toEqual({ stdout: "", stderr: "", status: 0 });
  });

  test("output() runs when there is no solution", () => {
    const source = `function model() { x <- int(0, 9); constraint x > 9; maximize x; }
                    function output() { print(lsSolution.status); }`;
    expect(runSource(source, ["lsIterationLimit=100"])).toMatchObject({ stdout: "INCONSISTENT", status: 0 });
  });

  test("the log goes to standard error, unless silenced", () => {
    expect(runSource(MODEL, ["lsIterationLimit=10"])).toMatchObject({
      stdout: "",
      stderr: expect.stringMatching(/\w/),
    });
    expect(runSource(MODEL, QUICK).stderr).toBe("");
  });
});

describe("settings", () => {
  function settingsFor(globals, options = {}) {
    const optimizer = new Optimizer();
    const { model } = optimizer.workspace;
    for (const constant of [1, 2]) model.addObjective(model.graph.constant(constant), false);
    optimizer.close();
    const main = new Module("test");
    for (const [name, value] of Object.entries(globals)) main.set(name, value);
    applySolverGlobals(main, optimizer, new Map());
    return settingsOf(optimizer, options);
  }

  test("each global reaches the solver", () => {
    const settings = settingsFor({
      lsTimeLimit: 2,
      hxIterationLimit: 3,
      lsSeed: 4,
      lsNbThreads: 5,
      lsVerbosity: 2,
      lsTimeBetweenDisplays: 6,
      lsTimeBetweenTicks: 7,
      lsIterationBetweenTicks: 8,
      lsObjectiveThreshold: 9,
      hxGapLimit: 0.5,
      hxNbDisplayedObjectives: 10,
      hxNbDisplayedViolatedConstraints: 11,
    });
    expect(settings).toMatchObject({
      timeLimit: 2,
      iterationLimit: 3,
      seed: 4,
      threads: 5,
      verbosity: 2,
      timeBetweenDisplays: 6,
      timeBetweenTicks: 7,
      iterationsBetweenTicks: 8,
      objectiveThresholds: [undefined, 9],
      gapLimit: 0.5,
      displayedObjectives: 10,
      displayedViolatedConstraints: 11,
      phases: [],
    });
  });

  test("lists give each objective a phase, and options override", () => {
    const globals = {
      lsTimeLimit: mapOf([30, 10]),
      lsObjectiveThreshold: mapOf([1, 2]),
      lsSeed: 1,
      lsNbThreads: 8,
    };
    expect(settingsFor(globals, { timeLimit: 4, seed: 7, threads: 1 })).toMatchObject({
      timeLimit: 4,
      seed: 7,
      threads: 1,
      objectiveThresholds: [1, 2],
      phases: [
        { objective: 0, timeLimit: 3, iterationLimit: Infinity },
        { objective: 1, timeLimit: 1, iterationLimit: Infinity },
      ],
    });
  });
});

describe("arguments", () => {
  test.each([
    ["v=-40", "v is int && v == -40"],
    ["v=2.0", "v is double && v == 2"],
    ["v=true", "v is bool && v"],
    ["v=two words", 'v == "two words"'],
    ['v="1,2"', "v.length() == 3"],
    ["v=", 'v == ""'],
    ["v=a=b", 'v == "a=b"'],
    ["v=inf", "!(v is double)"],
    ["v=5,20", "v.count() == 2 && v[1] is int && v[1] == 20"],
    ["v=red,4:up,size:9", 'v[0] == "red" && v[4] == "up" && v.size == 9'],
    ["v=D:\\in.txt", 'v == "D:\\\\in.txt"'],
  ])("%s", (argument, condition) => {
    expect(runSource(`function main() { print(${condition}); }`, [argument]).stdout).toBe("1");
  });

  test("main's parameter gets the raw words, less our options", () => {
    const words = ["-w", "1", "--seed", "3", "n=2", "--mine", "--", "--seed"];
    const { stdout } = runSource(`function main(args) { print[a in args](a, "|"); print(n); }`, words);
    expect(stdout).toBe("-w|1|n=2|--mine|--seed|nil");
  });

  test.each(["stray", "--tme-limit", "model=1"])("%s is a wrong call", (argument) => {
    expect(runSource(MODEL, [argument]).status).toBe(2);
  });
});

test("--json holds the last search and the global model expressions", () => {
  runSource(
    `function model() {
       data = {1, 2}; data[2] = data;
       x[i in 0..1] <- int(i, i); y[3]["a"] <- float(0.5, 0.5); l <- list(2); t <- interval(0, 5); u <- 1 / x[0];
       minimize x[1];
     }
     function param() { l.value = {1, 0}; t.value = 1...3; }`,
    [...QUICK, "--json", scratch.path("result.json")],
  );
  const { values, ...summary } = JSON.parse(scratch.read("result.json"));
  expect(values).toEqual({ x: [0, 1], y: { 3: { a: 0.5 } }, l: [1, 0], t: { start: 1, end: 3 }, u: null });
  expect(Object.keys(summary)).toEqual(["status", "objectives", "iterations", "seconds"]);
  expect(summary).toMatchObject({
    status: expect.stringMatching(/^(FEASIBLE|OPTIMAL)$/),
    objectives: [{ value: 1 }],
    iterations: 0,
  });
});
