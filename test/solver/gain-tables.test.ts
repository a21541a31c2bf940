import { Kind, Model, Op } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { gainsSubsolver } from "../../runtime/solver/subsolvers/local-search/gains/index.ts";
import { upTo } from "./support/assignments.ts";
import { enumerate } from "./support/enumerate.ts";
import { reaches, runSubsolver } from "./support/solving.ts";

const SIZE = 5;
const ALL = upTo(SIZE);
const PAIRS = ALL.flatMap((a) => ALL.filter((b) => b !== a).map((b) => [a, b]));

/** Tools to state a model with. In `op(Op.Sum, x, [3])`, brackets make a constant. */
function toolsFor(seed) {
  const model = new Model();
  const random = new Random(seed);
  const op = (operator, ...operands) =>
    model.add(
      operator,
      operands.map((operand) => (Array.isArray(operand) ? model.graph.constant(operand[0]) : operand)),
    );
  const draw = () => [1 + random.below(30)];
  const table = (entry = () => draw()[0]) => {
    const values = Float64Array.from(upTo(SIZE * SIZE), (place) =>
      entry(Math.floor(place / SIZE), place % SIZE),
    );
    return model.graph.table({ shape: [SIZE, SIZE], values }, Kind.Int);
  };
  const sum = (items, term) => op(Op.Sum, ...items.map(term));
  const loop = (term) => model.fold(Op.Sum, op(Op.Range, [0], [SIZE]), term);
  const bools = () => ALL.map(() => model.decision(Op.BoolDecision));
  const permutation = () => {
    const list = model.collection(Op.ListDecision, SIZE);
    model.constrain(op(Op.Eq, op(Op.Count, list), [SIZE]));
    return list;
  };
  return { model, op, draw, table, sum, loop, bools, permutation };
}

const onBooleans =
  (term, quota = undefined) =>
  ({ model, op, sum, draw, bools }) => {
    const x = bools();
    if (quota) model.constrain(op(quota, op(Op.Sum, ...x), [2]));
    return { cost: sum(PAIRS, ([a, b]) => op(Op.Prod, [draw()[0] - 18], term(op, x[a], x[b]))), probes: x };
  };

const onPermutation =
  (read, distance = undefined) =>
  ({ op, sum, draw, table, permutation }) => {
    const list = permutation();
    const [far, own] = [table(distance), table()];
    const x = ALL.map((index) => op(read, list, [index]));
    const pairs = sum(PAIRS, ([a, b]) => op(Op.Prod, draw(), op(Op.At, far, x[a], x[b])));
    return {
      cost: op(
        Op.Sum,
        pairs,
        sum(ALL, (a) => op(Op.At, own, [a], op(Op.At, list, [a]))),
      ),
      probes: x,
    };
  };

const onOpenFlags =
  (offer, quota = undefined) =>
  ({ model, op, sum, draw, bools }) => {
    const x = bools();
    if (quota) model.constrain(op(quota, op(Op.Sum, ...x), [2]));
    const service = sum(ALL, () =>
      op(Op.Prod, draw(), op(Op.Min, ...x.map((open) => offer(op, open, draw())))),
    );
    return {
      cost: op(
        Op.Sum,
        service,
        sum(x, (open) => op(Op.Prod, [5], draw(), open)),
      ),
      probes: x,
    };
  };

const ifOpen = (op, open, cost) => op(Op.If, open, cost, [100]);

const SPELLINGS = {
  "terms on pairs": {
    differences: onBooleans((op, a, b) => op(Op.Neq, a, b)),
    "products with a fixed count": onBooleans((op, a, b) => op(Op.Prod, a, b), Op.Eq),
    "choices with a bounded count": onBooleans((op, a, b) => op(Op.If, a, op(Op.Not, b), [3]), Op.Leq),
    "small ints": ({ model, op, sum, draw }) => {
      const x = ALL.map((index) => model.decision(Op.IntDecision, index % 2, 2));
      return {
        cost: sum(PAIRS, ([a, b]) => op(Op.Prod, [draw()[0] - 15], op(Op.Dist, x[a], x[b]))),
        probes: x,
      };
    },
  },
  "pairs of a permutation": {
    at: onPermutation(Op.At),
    indexOf: onPermutation(Op.IndexOf),
    "symmetric distances": onPermutation(Op.At, (a, b) => Math.abs(a - b)),
    "nested lambdas": ({ op, loop, table, permutation }) => {
      const [list, flow, far] = [permutation(), table((a, b) => a * b + 1), table()];
      const site = (unit) => op(Op.At, list, unit);
      const cost = loop((a) =>
        loop((b) => op(Op.Prod, op(Op.At, flow, a, b), op(Op.At, far, site(a), site(b)))),
      );
      return { cost, probes: ALL.map((unit) => site([unit])) };
    },
  },
  "sums of minima": {
    "a free count": onOpenFlags(ifOpen),
    "a fixed count": onOpenFlags(ifOpen, Op.Eq),
    "a surcharge when closed": onOpenFlags(
      (op, open, cost) => op(Op.Sum, cost, op(Op.Prod, [99], op(Op.Not, open))),
      Op.Leq,
    ),
    "flags for closed": onOpenFlags((op, closed, cost) => op(Op.If, closed, [100], cost), Op.Geq),
    coverage: ({ model, op, sum, draw, bools }) => {
      const x = bools();
      model.constrain(op(Op.Leq, op(Op.Sum, ...x), [2]));
      const isCovered = (a) => op(Op.Or, x[a], x[(a + 1) % SIZE], x[(a + 2) % SIZE]);
      return { cost: sum(ALL, (a) => op(Op.Prod, [-1], draw(), isCovered(a))), probes: x };
    },
    "ints as indices": ({ model, op, sum, table }) => {
      const far = table();
      const x = upTo(3).map(() => model.decision(Op.IntDecision, 1, SIZE));
      const least = (a) => op(Op.Min, ...x.map((site) => op(Op.At, far, [a], op(Op.Sub, site, [1]))));
      return { cost: sum(ALL, least), probes: x };
    },
    "a set in lambdas": ({ model, op, loop, table }) => {
      const [open, far] = [model.collection(Op.SetDecision, SIZE), table()];
      model.constrain(op(Op.Leq, op(Op.Count, open), [3]));
      const service = loop((a) => model.fold(Op.Min, open, (site) => op(Op.At, far, a, site)));
      const fees = model.fold(Op.Sum, open, (site) => op(Op.At, far, [0], site));
      return { cost: op(Op.Sum, service, fees), probes: ALL.map((site) => op(Op.Contains, open, [site])) };
    },
  },
};

const SURROUNDINGS = {
  alone: ({ model }, { cost }) => model.addObjective(cost, false),
  "with a constraint, a term and a decision more": ({ model, op }, { cost, probes: [a, b] }) => {
    const extra = model.decision(Op.IntDecision, 0, 2);
    model.constrain(op(Op.Lt, a, b));
    model.addObjective(op(Op.Sum, cost, op(Op.Prod, [9], op(Op.Dist, op(Op.Sum, a, b), extra))), false);
  },
  "between other objectives": ({ model, op }, { cost, probes: [a, b, c] }) => {
    model.addObjective(op(Op.Leq, op(Op.Sum, a, c), b), false);
    model.addObjective(cost, false);
    model.addObjective(c, true);
  },
};

for (const [structure, spellings] of Object.entries(SPELLINGS)) {
  test.each(Object.entries(spellings))(`${structure}: %s`, async (_, state) => {
    for (const [seed, [surrounding, surround]] of Object.entries(SURROUNDINGS).entries()) {
      const tools = toolsFor(seed);
      const { model } = tools;
      surround(tools, state(tools));
      const optimum = enumerate(model).objectives;
      const checked = await runSubsolver(gainsSubsolver, model, { iterations: 40 });
      expect(checked.structure).toContain(structure);
      const until = (costs) => reaches(model, optimum, costs);
      const { solution } = await runSubsolver(gainsSubsolver, model, {
        iterations: 50_000,
        checked: false,
        until,
      });
      expect([surrounding, solution.isFeasible(), solution.objectiveValues()]).toEqual([
        surrounding,
        true,
        optimum,
      ]);
    }
  });
}

test("costs stay exact through whole cycles, when swaps are evaluated from the table", async () => {
  const tools = toolsFor(1);
  tools.model.addObjective(onPermutation(Op.IndexOf)(tools).cost, false);
  const { solution } = await runSubsolver(gainsSubsolver, tools.model, { iterations: 1500 });
  expect(solution.objectiveValues()).toEqual(enumerate(tools.model).objectives);
});

test.each(
  Object.entries({
    "a tour": ({ op, sum, table, permutation }) => {
      const [list, far] = [permutation(), table()];
      return sum(ALL, (a) => op(Op.At, far, op(Op.At, list, [a]), op(Op.At, list, [(a + 1) % SIZE])));
    },
    "a linear objective": ({ op, sum, draw, bools }) => sum(bools(), (x) => op(Op.Prod, draw(), x)),
    "a minimum that is maximised": (tools) => tools.op(Op.Prod, [-1], onOpenFlags(ifOpen)(tools).cost),
  }),
)("declines %s", async (_, state) => {
  const tools = toolsFor(0);
  tools.model.addObjective(state(tools), false);
  expect((await runSubsolver(gainsSubsolver, tools.model, { iterations: 1 })).structure).toBeUndefined();
});
