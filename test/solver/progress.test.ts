import { Model, Op, Solution } from "../../runtime/model/index.ts";
import { defaultSettings, solve } from "../../runtime/solver/index.ts";
import { History } from "../../runtime/solver/portfolio/history.ts";
import { upTo } from "./support/assignments.ts";
import { silentHooks } from "./support/solving.ts";

/** Too large to enumerate, and with a bound that it never meets. */
function waves() {
  const model = new Model();
  const ints = upTo(20).map(() => model.decision(Op.IntDecision, 0, 10_000));
  const terms = ints.map((int, index) => model.add(Op.Sin, [model.add(Op.Prod, [int, ints.at(index - 1)])]));
  model.addObjective(model.add(Op.Sum, terms), true);
  return model;
}

function run(model, settings, hooks = {}) {
  const solution = new Solution(model);
  const quiet = { ...defaultSettings, threads: 1, verbosity: 0, ...settings };
  return { solution, record: solve(solution, quiet, { ...silentHooks, ...hooks }) };
}

test("the record accounts for every iteration, and its history climbs to the result", () => {
  const { solution, record } = run(waves(), { iterationLimit: 5000 });
  const total = (key) => record.subsolvers.reduce((sum, subsolver) => sum + subsolver[key], 0);
  const values = record.history
    .filter(({ violation }) => violation === 0)
    .map(({ objectives }) => objectives[0].value);
  expect(record).toMatchObject({ iterations: total("iterations"), ending: "limit", threads: 1 });
  expect(total("improvements")).toBeGreaterThan(0);
  for (const [index, value] of values.slice(1).entries()) expect(value).toBeGreaterThan(values[index] - 1e-9);
  expect(record.history.at(-1)).toMatchObject({
    status: "FEASIBLE",
    subsolver: "local-search",
    objectives: [{ value: solution.objectiveValues()[0], bound: 20 }],
  });
});

test("an observer hears of a silent search until its end, and does not change it", () => {
  const heard = [];
  const hooks = { onProgress: (progress) => heard.push(progress), shouldStop: () => heard.length >= 3 };
  const { record } = run(waves(), { iterationLimit: 1e9 }, hooks);
  expect(record.ending).toBe("request");
  expect(heard.at(-1)).toEqual(record.history.at(-1));

  const valuesWith = (observer) => {
    const { solution } = run(waves(), { iterationLimit: 20_000, seed: 3 }, observer);
    return solution.model.decisions.map((decision) => solution.valueOf(decision));
  };
  expect(valuesWith({ onProgress() {} })).toEqual(valuesWith({}));
});

test("a threshold and a proof are told apart, and a conflict is found on request", () => {
  expect(run(waves(), { objectiveThresholds: [1] }).record.ending).toBe("threshold");
  const model = new Model();
  const flag = model.decision(Op.BoolDecision);
  for (const node of [flag, model.add(Op.Not, [flag])]) model.constrain(node);
  model.addObjective(flag, true);
  expect(run(model, {}).record).toMatchObject({ ending: "proof", conflict: undefined });
  expect(run(model, {}, { wantsExplanation: true }).record.conflict.causes).toHaveLength(2);
});

const entry = (seconds, value) => ({ seconds, status: "FEASIBLE", violation: 0, objectives: [{ value }] });

test("an hour of improvements is thinned, and keeps its ends", () => {
  const history = new History();
  for (let step = 0; step <= 360_000; step++) history.add(entry(step / 100, -step));
  expect(history.points.length).toBeLessThan(1000);
  expect(history.points.length).toBeGreaterThan(200);
  expect([history.points[0].seconds, history.points.at(-1).seconds]).toEqual([0, 3600]);
});

test("refused solutions leave the history", () => {
  const history = new History();
  for (const value of [1, 2, 3, 4]) history.add(entry(value, value));
  history.retractTo(entry(5, 2), [{ maximize: true }]);
  expect(history.points).toEqual([entry(1, 1), entry(2, 2)]);
});
