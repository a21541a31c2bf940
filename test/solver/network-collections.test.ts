import { Kind, Model, Op, Solution } from "../../runtime/model/index.ts";
import { Random } from "../../runtime/solver/core/random.ts";
import { checkNetwork, Network } from "../../runtime/solver/evaluation/index.ts";
import { presolve } from "../../runtime/solver/presolve/index.ts";
import { randomValue, upTo } from "./support/assignments.ts";
import { describeModel } from "./support/describe.ts";

const SEEDS = Number(process.env.SEEDS ?? 120);
const SIZE = 6;

/** Objectives that read a family of lists or sets through choices, rows and set operations. */
function familyModel(random) {
  const model = new Model();
  const add = (op, ...operands) => model.add(op, operands);
  const constant = (value) => model.graph.constant(value);
  const any = (...makers) => random.pick(makers)();
  const areLists = random.chance(0.7);
  const members = upTo(3).map(() => model.collection(areLists ? Op.ListDecision : Op.SetDecision, SIZE));
  const ints = upTo(3).map(() => model.decision(Op.IntDecision, -1, 3));
  const family = add(Op.Array, ...members);
  let parameters = [];
  const lambda = (make) => (parameter) => {
    parameters = [...parameters, parameter];
    const result = make();
    parameters = parameters.slice(0, -1);
    return result;
  };
  const table = (...shape) => {
    const entry = () => (random.chance(0.01) ? Number.NaN : random.below(SIZE + 2) - 1);
    return model.graph.table(
      { shape, values: Float64Array.from(upTo(shape.reduce((a, b) => a * b)), entry) },
      Kind.Int,
    );
  };
  const listed = (...values) =>
    model.graph.table({ shape: [values.length], values: Float64Array.from(values) }, Kind.Int);
  const item = () => constant(random.below(SIZE));
  const key = () =>
    parameters.length > 0 && random.chance(0.6)
      ? random.pick(parameters)
      : any(item, () => random.pick(ints));
  const index = () =>
    any(
      key,
      () => add(Op.Find, family, key()),
      () => add(Op.Mod, add(Op.Abs, key()), constant(3)),
    );
  const vector = () =>
    model.recurrence(random.pick(members), (each, before) => add(Op.Sum, each, before), random.pick(ints));
  const cells = () => add(Op.Array, ...upTo(random.below(4)).map(key), random.pick(ints));
  const constants = () => table(1 + random.below(14));
  const rowsOf = (...makers) => add(Op.Array, ...upTo(3).map(() => any(...makers)));
  const matrix = () =>
    any(
      () => table(3, 4),
      () => add(Op.At, table(3, 3, 4), index()),
      () => rowsOf(vector),
      () => rowsOf(constants),
      () => rowsOf(constants, cells),
      () => rowsOf(constants, vector),
      () => rowsOf(cells, vector),
      () => rowsOf(() => add(Op.Array, key(), random.pick(ints))),
      () => add(Op.Array, constants(), add(Op.Array), constants()),
      () =>
        add(
          Op.At,
          rowsOf(
            () => table(3, 2),
            () => rowsOf(constants, random.pick([cells, constants])),
          ),
          index(),
        ),
    );
  const array = () =>
    any(constants, cells, vector, ...upTo(3).map(() => () => add(Op.At, matrix(), index())));
  const member = () =>
    any(
      () => random.pick(members),
      () => add(Op.At, family, index()),
      () => add(Op.At, family, index()),
      () => add(Op.At, add(Op.Array, family, add(Op.Array, members[2], members[0])), index(), index()),
    );
  const group = () => any(member, array);
  const set = () =>
    any(
      () => add(Op.Intersection, group(), group()),
      () => add(Op.Intersection, group(), group()),
      () => add(Op.Union, ...upTo(1 + random.below(3)).map(group)),
      () => add(Op.Distinct, group()),
      () => (parameters.length < 2 ? model.map(Op.Distinct, group(), lambda(int)) : set()),
    );
  const position = (sought) => {
    const holder = add(Op.At, family, add(Op.Find, family, sought));
    return add(areLists ? Op.IndexOf : Op.Contains, holder, random.chance(0.7) ? sought : key());
  };
  const int = () =>
    any(
      () => position(item()),
      () => add(Op.Count, any(set, set, group, matrix)),
      () => add(Op.Count, set()),
      () => add(Op.Contains, any(group, group, set), key()),
      () =>
        add(
          Op.At,
          array(),
          any(key, () => position(item())),
        ),
      () =>
        add(
          Op.At,
          rowsOf(() => add(Op.Count, random.pick(members))),
          index(),
        ),
      () => (areLists ? add(random.pick([Op.At, Op.AtOrMinusOne, Op.IndexOf]), member(), key()) : int()),
      () =>
        add(
          Op.Find,
          any(
            () => family,
            () => add(Op.At, add(Op.Array, family, family), index()),
          ),
          key(),
        ),
      () => add(Op.Scalar, array(), array()),
      () => add(Op.At, add(Op.StepArray, listed(1, 3), listed(4, 2)), key()),
      () =>
        add(
          Op.Round,
          add(
            Op.Prod,
            constant(9),
            add(Op.Piecewise, listed(1, 2, 2, 3), listed(5, 0, 7, 1), add(Op.Div, key(), constant(0.75))),
          ),
        ),
      () => (parameters.length < 2 ? model.fold(Op.Sum, any(group, set), lambda(int)) : int()),
    );
  for (const _ of upTo(10)) model.addObjective(int(), false);
  const terms = upTo(10).map(() => any(int, () => position(item()), key, key, key));
  model.addObjective(add(random.pick([Op.Sum, Op.Max]), ...terms), false);
  return model;
}

function edit(network, random) {
  const { graph, decisions } = network.problem;
  const decision = random.pick(decisions);
  if (typeof network.valueOf(decision) === "number" || random.chance(0.2))
    return network.assign(decision, randomValue(graph, decision, random));
  const collection = network.collectionOf(decision);
  const item = random.below(SIZE);
  if (collection.has(item)) collection.remove(item);
  else collection.add(item, random.below(collection.count + 1));
}

test("reads of chosen members, rows and sets equal the reference through edits and rollbacks", () => {
  for (let seed = 0; seed < SEEDS; seed++) {
    const random = new Random(seed);
    const { problem } = presolve(new Solution(familyModel(random)));
    try {
      const network = new Network(problem, problem.objectives);
      for (let step = 0; step < 40; step++) {
        do {
          edit(network, random);
          if (random.chance(0.5)) network.propagate();
        } while (random.chance(0.6));
        if (random.chance(0.85)) {
          network.propagate();
          checkNetwork(network, "a move");
          if (random.chance(0.6)) network.commit();
        }
        network.rollback();
        checkNetwork(network, "a rollback");
      }
    } catch (error) {
      throw new Error(`Seed ${seed}: ${error.stack}\n${describeModel(problem)}`);
    }
  }
});

test("an edit wakes only the readers of the edited member", () => {
  const model = new Model();
  const { graph } = model;
  const bins = upTo(3).map(() => model.collection(Op.SetDecision, SIZE));
  const family = model.add(Op.Array, bins);
  const woken = [];
  const call = ([item]) => woken.push(item) && 0;
  const record = graph.external({ resultType: Kind.Int, lowerBound: -1, upperBound: 1, call });
  for (const item of upTo(SIZE).map((value) => graph.constant(value))) {
    const holder = model.add(Op.At, [family, model.add(Op.Find, [family, item])]);
    model.addObjective(model.add(Op.Call, [record, item, holder]), false);
  }
  const { problem } = presolve(new Solution(model));
  const network = new Network(problem, problem.objectives);
  network.load([[0, 1], [2, 3], [4]]);
  woken.length = 0;
  network.collectionOf(problem.decisions[1]).add(5);
  network.propagate();
  expect(woken.sort()).toEqual([2, 3, 5]);
});

test("distinct items are counted past the first size of the hash table", () => {
  const model = new Model();
  const list = model.collection(Op.ListDecision, 600);
  const half = (item) => model.add(Op.Floor, [model.add(Op.Div, [item, model.graph.constant(2)])]);
  model.addObjective(model.add(Op.Count, [model.map(Op.Distinct, list, half)]), false);
  const { problem } = presolve(new Solution(model));
  const network = new Network(problem, problem.objectives);
  network.load([new Random(0).shuffle(upTo(600))]);
  expect(network.valueOf(problem.objectives[0])).toBe(300);
});
