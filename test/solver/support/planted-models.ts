import { Model, type Node, Op } from "../../../runtime/model/index.ts";
import { Random } from "../../../runtime/solver/core/random.ts";
import { upTo } from "./assignments.ts";

/** A linear model on large numbers, built around a point that satisfies it, and that point's cost. */
export function plantedModel(seed: number): { model: Model; point: number[]; cost: number } {
  const random = new Random(seed);
  const model = new Model();
  const number = (value: number) => model.graph.constant(value);
  const upToAbout = (most: number) => Math.floor((random.below(2 ** 30) / 2 ** 30) * most);
  const width = random.pick([1, 30, 1e3, 1e4, 1e5, 1e6, 1e6, 1e7, 1e8, 1e9, 1e11]);
  const heaviest = Math.min(random.pick([10, 50, 50, 1e3, 1e5, 1e8]), 1e14 / width);
  const floatShare = random.pick([0, 0, 0, 0.4, 1]);
  const lower = random.pick([0, 0, -width, width]);
  const point = upTo(3 + random.below(width === 1 ? 12 : 4)).map(() => lower + upToAbout(width + 1));
  const decisions = point.map(() =>
    model.decision(random.chance(floatShare) ? Op.FloatDecision : Op.IntDecision, lower, lower + width),
  );
  function weightedSum(most: number, isSigned: boolean): [Node, number] {
    const weights = point.map(() => (1 + upToAbout(most)) * (isSigned && random.chance(0.5) ? -1 : 1));
    const terms = decisions.map((decision, index) => model.add(Op.Prod, [number(weights[index]), decision]));
    return [model.add(Op.Sum, terms), weights.reduce((sum, weight, index) => sum + weight * point[index], 0)];
  }
  for (const _ of upTo(1 + random.below(3))) {
    const [sum, value] = weightedSum(heaviest, random.chance(0.3));
    const [op, room] = random.pick([
      [Op.Eq, 0],
      [Op.Eq, 0],
      [Op.Leq, random.below(3)],
      [Op.Geq, -random.below(3)],
    ]);
    model.constrain(model.add(op, [sum, number(value + room)]));
  }
  const [objective, cost] = weightedSum(random.pick([12, heaviest]), true);
  // Half of the models must beat the point, so that it lies close to the optimum or is the only solution.
  if (random.chance(0.5)) model.constrain(model.add(Op.Leq, [objective, number(cost)]));
  model.addObjective(objective, false);
  return { model, point, cost };
}
