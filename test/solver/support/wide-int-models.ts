import { allocateTable, Kind, Model, type Node, Op } from "../../../runtime/model/index.ts";
import { Random } from "../../../runtime/solver/core/random.ts";
import { upTo } from "./assignments.ts";

const NONE = 2n ** 63n - 1n;

/** A node, and its true value at a point. */
type Term = readonly [Node, (point: bigint[]) => bigint];

const least = (a: bigint, b: bigint): bigint => (a - b < 0n ? a : b);

const EXACT: Partial<Record<Op, (a: bigint, b: bigint) => bigint | boolean>> = {
  [Op.Sum]: (a, b) => a + b,
  [Op.Sub]: (a, b) => a - b,
  [Op.Prod]: (a, b) => a * b,
  [Op.Mod]: (a, b) => a % b,
  [Op.Min]: least,
  [Op.Max]: (a, b) => -least(-a, -b),
  [Op.Eq]: (a, b) => a === b,
  [Op.Neq]: (a, b) => a !== b,
  [Op.Leq]: (a, b) => a <= b,
  [Op.Geq]: (a, b) => a >= b,
  [Op.Lt]: (a, b) => a < b,
  [Op.Gt]: (a, b) => a > b,
};

/** A tiny model whose ints may pass 2^53, and its least cost in exact arithmetic, if it has a solution. */
export function wideIntModel(seed: number): { model: Model; optimum: bigint | undefined } {
  const random = new Random(seed);
  const model = new Model();
  const { graph } = model;
  const lowers = upTo(3).map((index) => (index === 0 ? 0 : random.pick([0, 0, 0, -2, 1e8, 2 ** 52])));
  const decisions = lowers.map(
    (lower, index): Term => [model.decision(Op.IntDecision, lower, lower + 3), (point) => point[index]],
  );
  const wides = random.pick([[NONE], [NONE], [NONE, -NONE], [NONE, NONE - 1n], [2n ** 53n + 1n, 10n ** 18n]]);
  const held = (value: bigint) => (wides.includes(value) ? model.graph.wideInts.add(value) : Number(value));
  const constant = (value: bigint): Term => [graph.constant(held(value)), () => value];
  const datum = () => random.pick([random.pick(wides), BigInt(random.below(9)), BigInt(random.below(9000))]);
  const apply = (op: Op, [a, first]: Term, [b, second]: Term): Term => [
    model.add(op, [a, b]),
    (point) => BigInt(EXACT[op](first(point), second(point))),
  ];

  function lookUp(): Term {
    const data = upTo(4).map(datum);
    const values = allocateTable(4);
    values.set(data.map(held));
    const table = graph.table({ shape: [4], values }, Kind.Int);
    return [model.add(Op.At, [table, decisions[0][0]]), (point) => data[Number(point[0])]];
  }

  function choice(depth: number): Term {
    const [test, yes, no] = [condition(depth - 1), int(depth - 1), int(depth - 1)];
    return [model.add(Op.If, [test[0], yes[0], no[0]]), (point) => (test[1](point) ? yes : no)[1](point)];
  }

  function int(depth: number): Term {
    if (depth <= 0) return random.pick([() => random.pick(decisions), () => constant(datum()), lookUp])();
    const ops = [Op.Sum, Op.Sum, Op.Sub, Op.Prod, Op.Min, Op.Max];
    return random.pick([
      () => apply(random.pick(ops), int(depth - 1), int(depth - 1)),
      () => apply(random.pick(ops), int(depth - 1), random.pick(decisions)),
      () => apply(Op.Mod, int(depth - 1), constant(random.pick([2n, 7n]))),
      () => choice(depth),
      () => choice(depth),
      () => int(depth - 1),
    ])();
  }

  function condition(depth: number): Term {
    const op = random.pick([Op.Eq, Op.Neq, Op.Leq, Op.Geq, Op.Lt, Op.Gt]);
    const [node, holds] = apply(op, int(depth), int(depth - 1));
    return random.chance(0.8) ? [node, holds] : [model.add(Op.Not, [node]), (point) => 1n - holds(point)];
  }

  const [constraint, holds] = condition(1 + random.below(2));
  const [objective, costAt] = int(1 + random.below(2));
  model.constrain(constraint);
  model.addObjective(objective, false);
  const points = upTo(64).map((code) =>
    lowers.map((lower, index) => BigInt(lower + ((code >> (2 * index)) & 3))),
  );
  const costs = points.filter((point) => holds(point) === 1n).map(costAt);
  return { model, optimum: costs.length > 0 ? costs.reduce(least) : undefined };
}
