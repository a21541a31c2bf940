import { Evaluator, Kind, Model, Op, unlessInterrupted } from "../../runtime/model/index.ts";

/** Counts the operators that the evaluator computes. */
function counting(graph) {
  const evaluator = new Evaluator(graph);
  const { compute } = evaluator;
  const work = { computed: 0 };
  evaluator.compute = (node) => {
    work.computed++;
    return compute.call(evaluator, node);
  };
  return { evaluator, work };
}

const TASKS = 2000;
const uses = {
  "a sum of contains": (model, tasks, weights, t) =>
    model.add(
      Op.Sum,
      tasks.map((task, i) => model.add(Op.Prod, [weights[i], model.add(Op.Contains, [task, t])])),
    ),
  "a sum with a term that changes at every instant": (model, tasks, weights, t) => {
    const parity = model.add(Op.Mod, [t, model.graph.constant(2)]);
    return model.add(Op.Sub, [uses["a sum of contains"](model, tasks, weights, t), parity]);
  },
  "a sum of comparisons": (model, tasks, weights, t) =>
    model.add(
      Op.Sum,
      tasks.map((task, i) => {
        const hasBegun = model.add(Op.Leq, [model.add(Op.Start, [task]), t]);
        const goesOn = model.add(Op.Lt, [t, model.add(Op.End, [task])]);
        return model.add(Op.Prod, [weights[i], model.add(Op.And, [hasBegun, goesOn])]);
      }),
    ),
  "an inner fold": (model, tasks, weights, t) => {
    const [taskAt, weightAt] = [tasks, weights].map((nodes) => model.add(Op.Array, nodes));
    const all = model.add(Op.Range, [model.graph.constant(0), model.graph.constant(TASKS)]);
    return model.fold(Op.Sum, all, (i) =>
      model.add(Op.Prod, [
        model.add(Op.At, [weightAt, i]),
        model.add(Op.Contains, [model.add(Op.At, [taskAt, i]), t]),
      ]),
    );
  },
};

test.each(Object.keys(uses))("the peak use of a resource takes linear work as %s", (spelling) => {
  const model = new Model();
  const { graph } = model;
  const tasks = Array.from({ length: TASKS }, () => model.decision(Op.IntervalDecision, 0, 10 * TASKS));
  const weights = tasks.map((_, i) => graph.constant(i + 2));
  const horizon = model.add(Op.Range, [graph.constant(0), graph.constant(10 * TASKS)]);
  const peak = model.fold(Op.Max, horizon, (t) => uses[spelling](model, tasks, weights, t));
  const { evaluator, work } = counting(graph);
  // Each task overlaps its neighbours, so the last two make the peak.
  for (const [i, task] of tasks.entries()) evaluator.assign(task, { start: 5 * i, end: 5 * i + 7 });
  expect(evaluator.valueOf(peak)).toBe(2 * TASKS + 1);
  expect(work.computed).toBeLessThan(50 * TASKS);
});

test("floats are added in their order at each piece, without drift", () => {
  const model = new Model();
  const { graph } = model;
  const weights = [1e16, 0.1, 0.2, 0.3];
  const range = (start, end) => model.add(Op.Range, [graph.constant(start), graph.constant(end)]);
  const least = model.fold(Op.Min, range(0, 5), (t) =>
    model.add(
      Op.Sum,
      weights.map((weight, i) =>
        model.add(Op.Prod, [graph.constant(weight, true), model.add(Op.Contains, [range(0, i ? 5 : 2), t])]),
      ),
    ),
  );
  expect(graph.typeOf(least)).toBe(Kind.Float);
  expect(new Evaluator(graph).valueOf(least)).toBe(0.1 + 0.2 + 0.3);
});

test("an interrupted evaluation gives the right value when it is asked for again", () => {
  const model = new Model();
  const count = 100_000;
  const range = model.add(Op.Range, [model.graph.constant(0), model.graph.constant(count)]);
  const sum = model.fold(Op.Sum, range, (i) => model.add(Op.Mod, [i, model.graph.constant(2)]));
  const evaluator = new Evaluator(model.graph);
  const isOver = () => true;
  expect(unlessInterrupted(isOver, () => evaluator.valueOf(sum))).toBeUndefined();
  expect(evaluator.valueOf(sum)).toBe(count / 2);
});
