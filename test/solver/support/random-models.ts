import { Kind, Model, type Node, Op, Solution } from "../../../runtime/model/index.ts";
import { Random } from "../../../runtime/solver/core/random.ts";
import { domainOf, randomValue, upTo } from "./assignments.ts";
import { RandomExpressions } from "./random-expressions.ts";

export interface ModelOptions {
  /** Allows float decisions, which enumeration can only sample. */
  floats?: boolean;
  externals?: boolean;
  /** The size of collections, tables and long sums, and the number of decisions. Too large to enumerate. */
  size?: number;
  /** How deep expressions nest. */
  depth?: number;
}

const TINY_SIZE = 3;
const MOST_ASSIGNMENTS = 300;

function addDecisions(model: Model, random: Random, { floats, size }: ModelOptions): void {
  const ops = [
    Op.BoolDecision,
    Op.IntDecision,
    Op.IntDecision,
    Op.IntervalDecision,
    Op.OptionalIntervalDecision,
  ];
  ops.push(
    Op.ListDecision,
    Op.ListDecision,
    Op.SetDecision,
    ...(floats ? [Op.FloatDecision, Op.FloatDecision] : []),
  );
  const add = (target: Model, op: Op, lower: number, width: number): Node => {
    if (op === Op.ListDecision || op === Op.SetDecision) return target.collection(op, size ?? TINY_SIZE);
    return op === Op.BoolDecision ? target.decision(op) : target.decision(op, lower, lower + width);
  };
  let assignments = 1;
  let op = random.pick(ops);
  for (const _ of upTo(size ?? 5)) {
    const [lower, width] = [random.below(4) - 2, 1 + random.below(size ?? TINY_SIZE)];
    const trial = new Model();
    const choices = size ? 1 : domainOf(trial.graph, add(trial, op, lower, width)).length;
    if (assignments * choices <= MOST_ASSIGNMENTS) {
      assignments *= choices;
      add(model, op, lower, width);
    }
    if (random.chance(0.7)) op = random.pick(ops);
  }
}

/** The constraints that presolve looks for, which chance alone would rarely spell. */
function structuredConstraint(make: RandomExpressions, random: Random, size: number): Node {
  const [number, other] = make.decisionsOf(Kind.Bool, Kind.Int, Kind.Float);
  const collections = make.decisionsOf(random.pick([Kind.List, Kind.List, Kind.Set]));
  const [task] = make.decisionsOf(Kind.Interval);
  const relate = (a: Node, b: Node) =>
    make.add(random.pick([Op.Eq, Op.Eq, Op.Leq, Op.Geq]), ...random.shuffle([a, b]));
  const small = () => make.constant(random.below(3));
  const excess = () => make.add(Op.Max, make.constant(0), make.int(1));
  const forms = [() => relate(make.add(Op.Sum, excess(), excess()), make.constant(0))];
  if (number !== undefined) forms.push(() => relate(number, random.pick([make.number, make.bool, small])(1)));
  if (other !== undefined)
    forms.push(() => relate(make.add(Op.Sum, number, other), random.pick([make.int, small])(1)));
  if (task !== undefined) {
    const limit = () => relate(make.add(random.pick([Op.Length, Op.Count, Op.Start, Op.End]), task), small());
    forms.push(limit, () => make.add(Op.Or, make.add(Op.Not, make.add(Op.Presence, task)), limit()));
  }
  if (collections.length > 0) {
    forms.push(
      () => make.add(random.pick([Op.Partition, Op.Partition, Op.Disjoint, Op.Cover]), ...collections),
      () => relate(make.add(Op.Count, collections[0]), make.constant(size)),
    );
  }
  return random.pick(forms)();
}

/** A model that depends on the seed and options alone. Without `size`, it is small enough to enumerate. */
export function randomModel(seed: number, options: ModelOptions = {}): Model {
  const { size = TINY_SIZE, depth = 3 } = options;
  const random = new Random(seed);
  const model = new Model();
  addDecisions(model, random, options);
  const make = new RandomExpressions(model, random, size, options.externals ?? false);

  // Most constraints and objectives are drawn until they suit one hidden solution, so most models are feasible.
  const witness = new Solution(model);
  for (const decision of model.decisions)
    witness.assign(decision, randomValue(model.graph, decision, random));
  const draw = (create: () => Node, suits: (value: number) => boolean): Node => {
    let node = create();
    while (!suits(witness.valueOf(node) as number) && random.chance(0.9)) node = create();
    return node;
  };
  const holds = (value: number) => value === 1;
  for (const _ of upTo(random.below(3))) model.constrain(draw(() => make.bool(depth), holds));
  for (const _ of upTo(random.below(3))) {
    const constraint = structuredConstraint(make, random, size);
    if (holds(witness.valueOf(constraint) as number) || random.chance(0.6)) model.constrain(constraint);
  }
  if (random.chance(0.15)) addEpigraph(model, make, random, options);
  for (const _ of upTo(random.pick([1, 1, 2, 3])))
    model.addObjective(
      draw(() => make.number(depth), Number.isFinite),
      random.chance(0.5),
    );
  return model;
}

/** A decision that only stands for the largest or the least of some expressions. */
function addEpigraph(model: Model, make: RandomExpressions, random: Random, { floats }: ModelOptions): void {
  const limits = upTo(1 + random.below(2)).map(() => (floats ? make.number(1) : make.int(1)));
  const maximize = random.chance(0.5);
  const decision = model.decision(floats ? Op.FloatDecision : Op.IntDecision, 0, 1 + random.below(3));
  for (const limit of limits) model.constrain(make.add(maximize ? Op.Leq : Op.Geq, decision, limit));
  model.addObjective(decision, maximize);
}
