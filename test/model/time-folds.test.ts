import {
  Evaluator,
  evaluateOperator,
  isSatisfied,
  Kind,
  Model,
  Op,
  Solution,
  watchesOf,
} from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { checkNetwork, Network } from "../../runtime/solver/evaluation/index.ts";
import { Reasons } from "../../runtime/solver/explain/reasons.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { randomValue } from "../solver/support/assignments.ts";

const COMPARISONS = [Op.Eq, Op.Neq, Op.Leq, Op.Geq, Op.Lt, Op.Gt];

function table(model, values) {
  return model.graph.table({ shape: [values.length], values: Float64Array.from(values) }, Kind.Int);
}

/** Folds whose bodies mostly test their instants, and now and then read them in some other way. */
function randomFolds(seed) {
  const random = new Random(seed);
  const model = new Model();
  const add = (op, ...operands) => model.add(op, operands);
  const constant = (value) => model.graph.constant(value);
  const ints = [0, 1, 2].map(() => model.decision(Op.IntDecision, -4, 20));
  const intervals = [Op.IntervalDecision, Op.OptionalIntervalDecision].map((op) => model.decision(op, 0, 20));
  const steps = add(Op.StepArray, table(model, [3, 4, 11, 18]), table(model, [2, 0, 5, 1]));
  const fixed = () => (random.chance(0.7) ? random.pick(ints) : constant(random.below(20)));
  const moving = (instants) =>
    random.pick([
      (t) => t,
      (t) => t,
      (t) => add(Op.Sum, t, fixed()),
      (t) => add(Op.Sub, fixed(), t),
      (t) => add(Op.Prod, constant(random.pick([-3, 2, 3])), t),
    ])(random.pick(instants));
  const condition = (instants, depth) =>
    random.pick([
      () => add(random.pick(COMPARISONS), ...random.shuffle([moving(instants), fixed()])),
      () => add(random.pick(COMPARISONS), moving(instants), moving(instants)),
      () => add(Op.Contains, random.pick(intervals), moving(instants)),
      ...(depth === 0
        ? []
        : [
            () => add(random.pick(COMPARISONS), moving(instants), number(instants, depth - 1)),
            () =>
              add(
                random.pick([Op.And, Op.Or]),
                condition(instants, depth - 1),
                condition(instants, depth - 1),
              ),
            () => fold(random.pick([Op.And, Op.Or]), instants, depth - 1),
          ]),
    ])();
  const number = (instants, depth) =>
    random.pick([
      () => add(Op.If, condition(instants, depth), fixed(), fixed()),
      () => add(Op.Sum, condition(instants, depth), condition(instants, depth)),
      () => add(Op.At, steps, moving(instants)),
      () => model.fold(Op.Sum, add(Op.Array, ...ints), () => moving(instants)),
      () => add(Op.Sum, add(Op.If, condition(instants, depth), fixed(), fixed()), fixed(), fixed()),
      () => {
        const shift = add(Op.If, condition(instants, 0), fixed(), fixed());
        const time = add(Op.Sum, moving(instants), shift);
        return model.fold(random.pick([Op.Sum, Op.Max]), add(Op.Array, ...intervals), (task) =>
          add(Op.Prod, shift, add(Op.Contains, task, time)),
        );
      },
      () => (depth > 0 ? fold(Op.Sum, instants, depth - 1) : add(Op.Mod, moving(instants), constant(3))),
    ])();
  const fold = (op, outer, depth) => {
    const domain = random.chance(0.3)
      ? random.pick(intervals)
      : add(Op.Range, constant(random.below(3) - 1), fixed());
    return model.fold(op, domain, (t) =>
      (op === Op.And || op === Op.Or ? condition : number)([...outer, t], depth),
    );
  };
  const folds = [Op.And, Op.Or, Op.Min, Op.Max, Op.Sum, Op.Sum].map((op) => fold(op, [], random.below(3)));
  for (const node of folds) model.addObjective(node, false);
  model.constrain(folds[0]);
  return { model, folds, random };
}

/** A node's value with every fold taken instant by instant. */
function byInstants(graph, node, values) {
  if (values.has(node)) return values.get(node);
  const operands = graph.operands(node);
  if (graph.op(node) === Op.Constant || graph.op(node) === Op.Table)
    return new Evaluator(graph).valueOf(node);
  if (graph.op(node) === Op.Lambda) {
    return (instant) => byInstants(graph, operands[0], new Map(values).set(operands[1], instant));
  }
  const inputs = operands.map((operand) => byInstants(graph, operand, values));
  return evaluateOperator(graph.op(node), inputs, graph.payload(node));
}

test("folds by pieces equal folds by instants", () => {
  let byPieces = 0;
  for (let seed = 0; seed < 150; seed++) {
    const { model, folds, random } = randomFolds(seed);
    const { graph } = model;
    const evaluator = new Evaluator(graph);
    byPieces += folds.filter((fold) => watchesOf(graph, fold)).length;
    for (let round = 0; round < 3; round++) {
      const values = new Map(model.decisions.map((node) => [node, randomValue(graph, node, random)]));
      for (const [node, value] of values) evaluator.assign(node, value);
      const expected = folds.map((fold) => byInstants(graph, fold, values) + 0);
      expect([seed, ...folds.map((fold) => evaluator.valueOf(fold) + 0)]).toEqual([seed, ...expected]);
      expect(isSatisfied(evaluator, folds[0])).toBe(expected[0] === 1);
    }
  }
  expect(byPieces).toBeGreaterThan(500);
});

test("the network's kernels agree with the reference evaluator", () => {
  for (let seed = 0; seed < 60; seed++) {
    const { model, random } = randomFolds(seed);
    const { problem } = presolve(new Solution(model));
    const network = new Network(problem, [...problem.violations, ...problem.objectives]);
    for (let round = 0; round < 5; round++) {
      network.load(problem.decisions.map((node) => randomValue(problem.graph, node, random)));
      expect(() => checkNetwork(network, `seed ${seed}`)).not.toThrow();
    }
  }
});

describe("a horizon far too long to visit", () => {
  const UNIT = 1e11;
  const spellings = {
    sum: (model, tasks, t) => {
      const use = model.add(
        Op.Sum,
        tasks.map((task) => model.add(Op.Contains, [task, t])),
      );
      return model.add(Op.Leq, [use, model.graph.constant(1)]);
    },
    "inner fold": (model, tasks, t) => {
      const use = model.fold(Op.Sum, model.add(Op.Array, tasks), (task) => model.add(Op.Contains, [task, t]));
      return model.add(Op.Leq, [use, model.graph.constant(1)]);
    },
    logic: (model, tasks, t) =>
      model.add(
        Op.Or,
        tasks.map((task) => model.add(Op.Not, [model.add(Op.Contains, [task, t])])),
      ),
  };

  test.each(Object.keys(spellings))("is checked, explained and measured: %s", (spelling) => {
    const model = new Model();
    const constant = (value) => model.graph.constant(value);
    const starts = [0, 1].map(() => model.decision(Op.IntDecision, 0, 9 * UNIT));
    const tasks = starts.map((start) =>
      model.add(Op.Range, [start, model.add(Op.Sum, [start, constant(3 * UNIT)])]),
    );
    const horizon = model.add(Op.Range, [constant(0), constant(12 * UNIT)]);
    const limit = model.fold(Op.And, horizon, (t) => spellings[spelling](model, tasks, t));
    model.constrain(limit);
    model.addObjective(model.add(Op.Dist, starts), false);

    const evaluator = new Evaluator(model.graph);
    evaluator.assign(starts[1], 3 * UNIT);
    expect(isSatisfied(evaluator, limit)).toBe(true);
    evaluator.assign(starts[1], 2 * UNIT);
    expect(isSatisfied(evaluator, limit)).toBe(false);
    expect(new Reasons(evaluator).of(limit)).toMatch(/^at 200000000000, /);

    const { problem } = presolve(new Solution(model));
    const network = new Network(problem, problem.violations);
    network.load([0, 2 * UNIT]);
    expect(network.valueOf(problem.violations[0])).toBe(UNIT);
  });
});
