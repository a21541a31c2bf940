import { Kind, Model, Op, Solution } from "../../runtime/model/index.ts";
import { forEachTerm, offsetOf } from "../../runtime/solver/core/linear-form.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { upTo } from "./support/assignments.ts";
import { describeNode } from "./support/describe.ts";
import { enumerateProblem, scoreProblem } from "./support/enumerate.ts";

const WEIGHTS = [2, 3, 5, 7];

/** Presolves what `state` builds. In `op(Op.Sum, x, [3])`, brackets make a constant. */
function presolved(state) {
  const model = new Model();
  const node = (operand) => (Array.isArray(operand) ? model.graph.constant(operand[0]) : operand);
  const op = (operator, ...operands) => model.add(operator, operands.map(node));
  const int = (upper) => model.decision(Op.IntDecision, 0, upper);
  const x = [10, 11, 12, 13].map(int);
  const weights = model.graph.table({ shape: [4], values: Float64Array.from(WEIGHTS) }, Kind.Int);
  const terms = x.map((each, index) => op(Op.Prod, [WEIGHTS[index]], each));
  const require = (...constraints) => {
    for (const constraint of constraints) model.constrain(constraint);
  };
  const objective = state({ model, op, int, x, weights, terms, require, all: op(Op.Range, [0], [4]) });
  model.addObjective(node(objective ?? [0]), false);
  return presolve(new Solution(model));
}

/** An expression as text that does not depend on the numbering of nodes. */
function textOf(graph, node) {
  if (graph.op(node) === Op.IntDecision) return `x${graph.boundsOf(node)[1]}`;
  if (graph.op(node) !== Op.Linear) return describeNode(graph, node, textOf);
  const terms = [];
  forEachTerm(graph, node, (term, coefficient) => terms.push(`${coefficient}*${textOf(graph, term)}`));
  return `(${[offsetOf(graph, node), ...terms.sort()].join(" + ")})`;
}

function shapeOf(state) {
  const { graph, constraints, objectives } = presolved(state).problem;
  const texts = (nodes) => nodes.map((node) => textOf(graph, node));
  return [...texts(constraints).sort(), `minimize ${texts(objectives)}`].join("; ");
}

function spellings(structure, shape, states) {
  test.each(Object.entries(states))(`${structure}: %s`, (_, state) => expect(shapeOf(state)).toBe(shape));
}

spellings("a sum", "minimize (0 + 2*x10 + 3*x11 + 5*x12 + 7*x13)", {
  iterated: ({ op, terms }) => op(Op.Sum, ...terms),
  accumulated: ({ op, terms }) => terms.reduce((total, term) => op(Op.Sum, term, total), [0]),
  nested: ({ op, terms: [a, ...rest] }) => op(Op.Sum, op(Op.Sum, ...rest), a),
  scalar: ({ op, x, weights }) => op(Op.Scalar, weights, op(Op.Array, ...x)),
  factored: ({ op, x }) =>
    op(Op.Sum, op(Op.Prod, op(Op.Sum, ...x), [2]), x[1], op(Op.Prod, [3], x[2]), op(Op.Prod, x[3], [5])),
  lambda: ({ model, op, x, weights, all }) => {
    const array = op(Op.Array, ...x);
    return model.fold(Op.Sum, all, (i) => op(Op.Prod, op(Op.At, weights, i), op(Op.At, array, i)));
  },
});

spellings("a conditional term", "minimize Prod(x10, Leq(x11, x12))", {
  choice: ({ op, x }) => op(Op.If, op(Op.Leq, x[1], x[2]), x[0], [0]),
  product: ({ op, x }) => op(Op.Prod, op(Op.Geq, x[2], x[1]), x[0]),
  compared: ({ op, x }) => op(Op.If, op(Op.Eq, op(Op.Leq, x[1], x[2]), [1]), x[0], [0]),
});

const loads = ({ op, x }) => [op(Op.Prod, x[0], x[1]), op(Op.Prod, x[2], x[3])];
const excesses = (tools) => loads(tools).map((load) => tools.op(Op.Max, [0], tools.op(Op.Sub, load, [9])));

spellings("a hard constraint", "Leq(Prod(x10, x11), 9); Leq(Prod(x12, x13), 9); minimize 0", {
  separate: (t) => t.require(...loads(t).map((load) => t.op(Op.Leq, load, [9]))),
  strict: (t) => t.require(...loads(t).map((load) => t.op(Op.Gt, [10], load))),
  and: (t) => t.require(t.op(Op.And, ...loads(t).map((load) => t.op(Op.Geq, [9], load)))),
  largest: (t) => t.require(t.op(Op.Leq, t.op(Op.Max, ...loads(t)), [9])),
  lambda: (t) => {
    const array = t.op(Op.Array, ...loads(t));
    t.require(
      t.model.fold(Op.And, t.op(Op.Range, [0], [2]), (i) => t.op(Op.Leq, t.op(Op.At, array, i), [9])),
    );
  },
  "no excess": (t) => t.require(t.op(Op.Eq, t.op(Op.Sum, ...excesses(t)), [0])),
  "no violation": (t) =>
    t.require(t.op(Op.Eq, t.op(Op.Sum, ...loads(t).map((load) => t.op(Op.Gt, load, [9]))), [0])),
});

spellings("a derived value", "minimize Max(Prod(x10, x11), Prod(x12, x13))", {
  linked: (t) => t.op(Op.Max, ...loads(t)),
  equal: (t) => {
    const y = t.int(1e9);
    t.require(t.op(Op.Eq, y, t.op(Op.Max, ...loads(t))));
    return y;
  },
  "at least": (t) => {
    const y = t.int(1e9);
    t.require(...loads(t).map((load) => t.op(Op.Geq, y, load)));
    return y;
  },
});

spellings(
  "a permutation",
  "minimize At(Permutation(4), 0)",
  Object.fromEntries(
    Object.entries({
      partition: (op, list) => op(Op.Partition, list),
      count: (op, list) => op(Op.Eq, op(Op.Count, list), [4]),
    }).map(([name, isFull]) => [
      name,
      ({ model, op, require }) => {
        const list = model.collection(Op.ListDecision, 4);
        require(isFull(op, list));
        return op(Op.AtOrMinusOne, list, [0]);
      },
    ]),
  ),
);

test("leftover decisions are not searched, and wide bounds narrow", () => {
  expect(
    shapeOf(({ op, int, require }) => {
      const wide = int(1e9);
      require(op(Op.Lt, op(Op.Prod, [2], wide), [99]));
      return wide;
    }),
  ).toBe("minimize x49");
  const { problem, restore } = presolved(({ x }) => x[2]);
  expect(problem.decisions).toHaveLength(1);
  expect(restore([7])).toEqual([0, 0, 7, 0]);
});

test("an optional task of a given length is a presence and a start", () => {
  const { problem, restore } = presolved(({ model, op, require }) => {
    const task = model.decision(Op.OptionalIntervalDecision, 0, 20);
    require(op(Op.Or, op(Op.Not, op(Op.Presence, task)), op(Op.Eq, op(Op.Length, task), [5])));
    return op(Op.If, op(Op.Presence, task), op(Op.End, task), [30]);
  });
  expect([problem.decisions.length, problem.violations.length]).toEqual([2, 0]);
  expect(restore([1, 15]).at(-1)).toEqual({ start: 15, end: 20 });
});

test("a sum over a set is known to be defined and bounded", () => {
  const {
    bounds,
    objectives: [load],
  } = presolved(({ model, op, weights }) =>
    model.fold(Op.Sum, model.collection(Op.SetDecision, 4), (item) => op(Op.At, weights, item)),
  ).problem;
  expect([bounds.lower[load], bounds.upper[load], bounds.partial[load]]).toEqual([0, 28, 0]);
});

test("a huge penalty does not swallow the terms beside it", () => {
  const shape = shapeOf(({ model, op, x }) =>
    op(Op.Sum, x[0], op(Op.If, model.decision(Op.BoolDecision), [0], [1e20])),
  );
  expect(shape).toBe("minimize (0 + 1*x10 + 100000000000000000000*Not(BoolDecision(0, 1)))");
});

test("an undefined boolean times 0 is still a boolean, and still undefined", () => {
  const { problem, restore } = presolved(({ op, x, weights, require }) =>
    require(op(Op.Not, op(Op.Prod, [0], op(Op.Eq, op(Op.At, weights, x[0]), [3])))),
  );
  expect(restore(enumerateProblem(problem).assignment)[0]).toBe(0);
  expect(scoreProblem(problem, [4])).toBeUndefined();
});

test("constraints that share a long sum or maximum do not each copy it", () => {
  const { graph } = presolved(({ op, int, require }) => {
    const many = upTo(1000).map(() => int(9));
    const [total, largest] = [op(Op.Sum, ...many), op(Op.Max, ...many)];
    for (const _ of many) require(op(Op.Eq, int(99), total), op(Op.Leq, largest, int(5)));
  }).problem;
  expect(graph.firstOperand[graph.size]).toBeLessThan(50_000);
});

test("an accumulator 50,000 deep becomes one sum", () => {
  const { graph, objectives } = presolved(({ op, int }) =>
    upTo(50_000).reduce((total) => op(Op.Sum, total, int(3)), [0]),
  ).problem;
  expect(graph.arity(objectives[0])).toBe(100_001);
});
