import { Kind, Model, Op, Solution } from "../../../runtime/model/index.ts";
import { Random } from "../../../runtime/solver/core/random.ts";
import { upTo } from "./assignments.ts";

/** Tools to state a model with decimals. In `op(Op.Sum, x, [3])`, brackets make a constant. */
function toolsFor(seed) {
  const model = new Model();
  const random = new Random(seed);
  const nodeOf = (operand) => (Array.isArray(operand) ? model.graph.constant(operand[0]) : operand);
  const op = (operator, ...operands) => model.add(operator, operands.map(nodeOf));
  const pick = (options) => options[random.below(options.length)];
  const decimal = () => (pick([1, 1, 1, -1]) * (1 + random.below(12))) / 10;
  const table = (shape) => {
    const values = Float64Array.from({ length: shape.reduce((a, b) => a * b) }, () => Math.abs(decimal()));
    return model.graph.table({ shape, values }, Kind.Float);
  };

  /** Compares an expression with its value on paper at some point, in one of the ways that a last digit can turn. */
  const tie = (side, point) => {
    const solution = new Solution(model);
    for (const [index, decision] of model.decisions.entries()) solution.assign(decision, point[index]);
    const limit = [Number((solution.valueOf(side) as number).toFixed(3))];
    const strict = () => op(pick([Op.Lt, Op.Gt, Op.Neq]), side, limit);
    const tolerant = () => op(pick([Op.Leq, Op.Geq, Op.Eq]), side, limit);
    return pick([
      strict,
      strict,
      tolerant,
      () => op(Op.Not, strict()),
      () => op(Op.Not, tolerant()),
      () => op(Op.Eq, tolerant(), [1]),
      () => op(Op.Or, strict(), tolerant()),
      () => op(Op.Geq, op(Op.Sum, strict(), tolerant()), [1]),
      () => op(Op.Eq, op(pick([Op.Floor, Op.Ceil]), op(Op.Prod, side, [10])), [Math.round(10 * limit[0])]),
    ])();
  };

  /** Makes each condition a constraint or a penalty. */
  const finish = (cost, conditions) => {
    const penalties = conditions.flatMap((condition) => {
      if (random.below(4) === 0) return [op(Op.If, condition, [0], [7])];
      model.constrain(condition);
      return [];
    });
    model.addObjective(op(Op.Sum, cost, ...penalties), random.below(2) === 0);
    return model;
  };
  return { model, random, op, pick, decimal, table, tie, finish };
}

/** A few small ints under sums of decimals, in many spellings. */
export function decimalModel(seed) {
  const { model, random, op, pick, decimal, table, tie, finish } = toolsFor(seed);
  const xs = upTo(2 + random.below(3)).map(() => model.decision(Op.IntDecision, 0, 3));
  const point = xs.map(() => random.below(4));
  const term = () =>
    pick([
      () => op(Op.Prod, [decimal()], pick(xs)),
      () => op(Op.Prod, [decimal()], pick(xs)),
      () => op(Op.Div, op(Op.Prod, [1 + random.below(9)], pick(xs)), [10]),
      () => op(Op.Prod, [decimal()], op(Op.Prod, [3], pick(xs))),
      () => op(Op.Prod, pick(xs), [decimal()], pick(xs)),
      () => op(Op.Dist, op(Op.Prod, [decimal()], pick(xs)), [decimal()]),
      () => op(Op.At, table([4]), pick(xs)),
      () => [decimal()],
    ])();
  const terms = (most) => upTo(2 + random.below(most)).map(term);
  const array = () => op(Op.Array, ...xs);
  const side = () =>
    pick([
      () => op(Op.Sum, ...terms(3)),
      () => op(Op.Sum, ...terms(40)),
      () => terms(4).reduce((total, next) => op(pick([Op.Sum, Op.Sub]), total, next)),
      () => terms(4).reduce((total, next) => op(pick([Op.Sum, Op.Sub]), next, total)),
      () => op(Op.Prod, [decimal()], op(Op.Sum, ...terms(3))),
      () => op(Op.Scalar, table([xs.length]), array()),
      () => op(Op.Sub, op(Op.Sum, [1e12], ...terms(2)), [1e12]),
      () => op(Op.Sum, [1.7e9], ...terms(3)),
      () => {
        const [weights, values] = [table([xs.length]), array()];
        const product = (index) => op(Op.Prod, op(Op.At, weights, index), op(Op.At, values, index));
        return model.fold(Op.Sum, op(Op.Range, [0], [xs.length]), product);
      },
    ])();
  const conditions = upTo(1 + random.below(3)).map(() => tie(side(), point));
  // With ints alone a tie is rarely where the optimum is, so the objective draws towards it.
  const distance = op(Op.Sum, ...xs.map((x, index) => op(Op.Dist, x, [point[index]])));
  const linear = op(Op.Sum, ...xs.map((x) => op(Op.Prod, [1 + random.below(9)], x)));
  return finish(pick([distance, linear]), conditions);
}

/** Two routes or two bins over four items, with decimal loads that meet their limits exactly. */
export function decimalFleet(seed) {
  const { model, random, op, pick, table, tie, finish } = toolsFor(seed);
  const kind = pick([Op.ListDecision, Op.SetDecision]);
  const routes = upTo(2).map(() => model.collection(kind, 4));
  model.constrain(op(Op.Partition, ...routes));
  const homes = upTo(4).map(() => random.below(2));
  const point = upTo(2).map((route) => upTo(4).filter((item) => homes[item] === route));
  const [demands, distances] = [table([4]), table([4, 4])];
  const loads = routes.map((route) => model.fold(Op.Sum, route, (item) => op(Op.At, demands, item)));
  const costOf = (route) =>
    kind === Op.SetDecision
      ? op(Op.Gt, op(Op.Count, route), [0])
      : model.fold(Op.Sum, op(Op.Range, [1], op(Op.Count, route)), (position) =>
          op(Op.At, distances, op(Op.At, route, op(Op.Sub, position, [1])), op(Op.At, route, position)),
        );
  const conditions = loads.map((load) => tie(load, point));
  return finish(op(Op.Sum, ...routes.map(costOf)), conditions);
}

/** Decimal gains on pairs of booleans, under a budget that some choice meets exactly. */
export function decimalGains(seed) {
  const { model, random, op, pick, decimal, tie, finish } = toolsFor(seed);
  const xs = upTo(6).map(() => model.decision(Op.BoolDecision));
  const point = xs.map(() => random.below(2));
  const pairOp = pick([Op.Prod, Op.Neq, Op.Or]);
  const gains = xs.flatMap((a, index) =>
    xs.slice(index + 1).map((b) => op(Op.Prod, [decimal()], op(pairOp, a, b))),
  );
  const spent = op(Op.Sum, ...xs.map((x) => op(Op.Prod, [Math.abs(decimal())], x)));
  return finish(op(Op.Sum, ...gains), [tie(spent, point)]);
}
