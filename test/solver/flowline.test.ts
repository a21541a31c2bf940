import { Kind, Model, Op, Solution } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { flowLineSubsolver } from "../../runtime/solver/subsolvers/scheduling/flow-line/index.ts";
import { findChain, measureLine } from "../../runtime/solver/subsolvers/scheduling/flow-line/recognise.ts";
import { upTo } from "./support/assignments.ts";
import { enumerate } from "./support/enumerate.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

const JOBS = 5;
const STAGES = 3;

/** Tools to state a line with. In `op(Op.Sum, x, [3])`, brackets make a constant. */
function toolsFor(seed, scale = 1) {
  const model = new Model();
  const random = new Random(seed);
  const op = (operator, ...operands) =>
    model.add(
      operator,
      operands.map((operand) => (Array.isArray(operand) ? model.graph.constant(operand[0]) : operand)),
    );
  const order = model.collection(Op.ListDecision, JOBS);
  model.constrain(op(Op.Eq, op(Op.Count, order), [JOBS]));
  const values = Float64Array.from(upTo(JOBS * STAGES), () => scale * (1 + random.below(30)));
  const table = model.graph.table({ shape: [JOBS, STAGES], values }, scale === 1 ? Kind.Int : Kind.Float);
  const positions = op(Op.Range, [0], [JOBS]);
  const work = (stage, position) => op(Op.At, table, op(Op.At, order, position), [stage]);
  const chain = (body) =>
    upTo(STAGES).reduce(
      (upstream, stage) =>
        model.recurrence(positions, (p, previous) =>
          body(stage, p, previous, upstream && op(Op.At, upstream, p)),
        ),
      undefined,
    );
  const ends = (release = undefined) =>
    chain((stage, p, previous, arrival = release?.(p)) =>
      op(Op.Sum, arrival ? op(Op.Max, previous, arrival) : previous, work(stage, p)),
    );
  const last = (array) => op(Op.At, array, [JOBS - 1]);
  return { model, op, order, values, positions, work, chain, ends, last };
}

const MAKESPANS = {
  "the last end": ({ ends, last }) => last(ends()),
  "a first stage with max": ({ ends, last }) => last(ends(() => [0])),
  "the greatest end": ({ model, ends }) => model.fold(Op.Max, ends()),
  "the greatest end by position": ({ model, op, ends, positions }) => {
    const leave = ends();
    return model.fold(Op.Max, positions, (p) => op(Op.At, leave, p));
  },
  "a scaled end": ({ op, ends, last }) => op(Op.Sum, op(Op.Prod, [3], last(ends())), [-500]),
  "arrays of starts": ({ op, chain, work, last }) => {
    const starts = chain((stage, p, previous, upstream) => {
      const free = op(Op.If, op(Op.Eq, p, [0]), [0], op(Op.Sum, previous, work(stage, op(Op.Sub, p, [1]))));
      return upstream ? op(Op.Max, free, op(Op.Sum, upstream, work(stage - 1, p))) : free;
    });
    return op(Op.Sum, last(starts), work(STAGES - 1, [JOBS - 1]));
  },
};

const OTHERS = {
  "total completion": ({ model, ends }) => model.fold(Op.Sum, ends()),
  tardiness: ({ model, op, ends, positions, work }) => {
    const leave = ends();
    const due = (p) => op(Op.Prod, [4], work(0, p));
    return model.fold(Op.Sum, positions, (p) => op(Op.Max, [0], op(Op.Sub, op(Op.At, leave, p), due(p))));
  },
  "release dates": ({ op, ends, last, work }) => last(ends((p) => op(Op.Prod, [3], work(1, p)))),
  "the longest makespan": ({ op, ends, last }) => op(Op.Prod, [-1], last(ends())),
};

function build(cost, seed, scale = 1) {
  const tools = toolsFor(seed, scale);
  tools.model.addObjective(cost(tools), false);
  return tools;
}

function lineOf(model) {
  const { problem } = presolve(new Solution(model));
  return measureLine(problem, findChain(problem));
}

async function expectOptimum(model) {
  const { objectives } = enumerate(model);
  const run = await runSubsolver(flowLineSubsolver, model, {
    iterations: 5000,
    until: (costs) => reaches(model, objectives, costs),
  });
  expect(run.solution.isFeasible()).toBe(true);
  for (const [rank, value] of run.solution.objectiveValues().entries())
    expect(value).toBeCloseTo(objectives[rank]);
  expect(run.bounds[0]).toBeLessThanOrEqual(objectives[0]);
  return run;
}

test.each(Object.entries(MAKESPANS))("measures and solves %s", async (_, cost) => {
  const { model, values } = build(cost, 1);
  expect(lineOf(model)).toMatchObject({ isMakespanFirst: true, durations: Int32Array.from(values) });
  await expectOptimum(model);
});

test("takes fractional durations", async () => {
  const { model } = build(MAKESPANS["the last end"], 2, 0.37);
  expect(lineOf(model).isMakespanFirst).toBe(true);
  await expectOptimum(model);
});

test.each(Object.entries(OTHERS))("leaves %s to the network", async (_, cost) => {
  const { model } = build(cost, 3);
  expect(lineOf(model).isMakespanFirst).toBe(false);
  await expectOptimum(model);
});

test.each([1, 2, 3])("honours a side constraint and a second objective, seed %i", async (seed) => {
  const { model, op, order, ends } = build(MAKESPANS["the last end"], seed);
  model.constrain(op(Op.Eq, op(Op.IndexOf, order, [0]), op(Op.Sum, op(Op.IndexOf, order, [1]), [2])));
  model.addObjective(model.fold(Op.Sum, ends()), false);
  await expectOptimum(model);
});

test.each(Object.entries(MAKESPANS).slice(0, 4))("bounds %s by the busiest stage", async (_, cost) => {
  const { model, values } = build(cost, 4);
  values.set([1, 10, 4, 2, 10, 3, 3, 10, 2, 4, 10, 5, 5, 10, 6]);
  expect((await expectOptimum(model)).bounds).toEqual([1 + 50 + 2]);
});

test("refuses a single recurrence", async () => {
  const { model } = build(({ model, op, positions, work }) => {
    return model.fold(
      Op.Sum,
      model.recurrence(positions, (p, previous) => op(Op.Sum, previous, work(0, p))),
    );
  }, 1);
  expect((await runSubsolver(flowLineSubsolver, model, { iterations: 1 })).structure).toBeUndefined();
});
