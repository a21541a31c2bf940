import { allocateTable, Kind, Model, type Node, Op } from "../../../runtime/model/index.ts";
import { Random } from "../../../runtime/solver/core/random.ts";
import { upTo } from "./assignments.ts";

/** A model small enough to enumerate, of the operators that have linear forms. Some values are undefined. */
export function randomLinearModel(seed: number): Model {
  const random = new Random(seed);
  const model = new Model();
  const { graph } = model;
  const add = (op: Op, ...operands: Node[]) => model.add(op, operands);
  const small = () => graph.constant(random.below(9) - 3);
  const divisor = () => graph.constant(random.pick([2, 3, 5, -3]));
  const table = (shape: number[], values: number[]) => {
    const room = allocateTable(values.length);
    room.set(values);
    return graph.table({ shape, values: room }, Kind.Int);
  };
  const data = (count: number) => upTo(count).map(() => random.below(12) - 4);
  const bools = upTo(2).map(() => model.decision(Op.BoolDecision));
  const ints = random
    .pick([
      [3, 3, 2],
      [18, 2],
      [5, 6],
    ])
    .map((width) => {
      const lower = random.below(4) - 2;
      return model.decision(Op.IntDecision, lower, lower + width);
    });

  function bool(depth: number): Node {
    if (depth <= 0) return random.pick(bools);
    const logic = () =>
      add(random.pick([Op.And, Op.Or, Op.Xor]), ...upTo(2 + random.below(2)).map(() => bool(depth - 1)));
    const compare = () =>
      add(random.pick([Op.Leq, Op.Lt, Op.Geq, Op.Eq, Op.Neq]), number(depth - 1), int(depth - 1));
    return random.pick([logic, compare, compare, () => add(Op.Not, bool(depth - 1))])();
  }

  function int(depth: number): Node {
    if (depth <= 0) return random.pick([...ints, ...ints, ...bools, small()]);
    const next = () => int(depth - 1 - random.below(2));
    const index = () => add(Op.Abs, int(depth - 2));
    const square = (base: Node) => add(Op.Prod, base, base);
    return random.pick([
      () => add(Op.Sum, add(Op.Prod, small(), next()), next(), next()),
      () => add(random.pick([Op.Sub, Op.Dist, Op.Min, Op.Max, Op.Prod]), next(), next()),
      () => add(random.pick([Op.Min, Op.Max]), next(), next(), next()),
      () => add(Op.If, bool(depth - 1), next(), next()),
      () => add(Op.Prod, bool(depth - 1), next()),
      () => square(next()),
      () => add(Op.Mod, next(), random.chance(0.8) ? divisor() : int(0)),
      () => add(random.pick([Op.Floor, Op.Ceil, Op.Round]), add(Op.Div, next(), divisor())),
      () => add(Op.At, table([4, 4], data(16)), index(), index()),
      () => add(Op.At, add(Op.Array, next(), next(), next(), next()), index()),
      () => bool(depth),
    ])();
  }

  function number(depth: number): Node {
    if (random.chance(0.8)) return int(depth);
    return random.pick([
      () => add(Op.Piecewise, table([4], [-6, 0, 4, 20]), table([4], data(4)), int(depth - 1)),
      () => add(Op.Sqrt, int(depth - 1)),
      () => add(Op.Prod, graph.constant(random.pick([0.1, 0.5, -1.25])), int(depth)),
    ])();
  }

  for (const _ of upTo(1 + random.below(2))) model.constrain(bool(2 + random.below(2)));
  for (const _ of upTo(1 + random.below(2)))
    model.addObjective(add(Op.Sum, number(3), number(2)), random.chance(0.5));
  return model;
}
