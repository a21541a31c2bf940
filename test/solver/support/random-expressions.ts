import {
  arrayOf,
  type FoldOp,
  Kind,
  type Model,
  type Node,
  Op,
  type Type,
} from "../../../runtime/model/index.ts";
import type { Random } from "../../../runtime/solver/core/random.ts";
import { upTo } from "./assignments.ts";

type Make = (depth: number) => Node;

const COMPARISONS = [Op.Eq, Op.Neq, Op.Leq, Op.Geq, Op.Lt, Op.Gt];
const INT_ARRAY = arrayOf(Kind.Int);

/** Well-typed random expressions over a model's decisions. Each maker takes the depth that it may reach. */
export class RandomExpressions {
  /** What later expressions may reuse: decisions, earlier results, and the parameters in scope. */
  private pool: Node[];

  constructor(
    private readonly model: Model,
    private readonly random: Random,
    private readonly size: number,
    private readonly hasExternals: boolean,
  ) {
    this.pool = [...model.decisions];
  }

  number: Make = (depth) => this.random.pick([this.int, this.int, this.float])(depth);

  bool: Make = (depth) =>
    this.choose(Kind.Bool, depth, () => this.add(this.random.pick(COMPARISONS), this.int(0), this.small()), [
      (d) => this.add(this.random.pick(COMPARISONS), this.int(d), this.int(d)),
      (d) => this.add(this.random.pick(COMPARISONS), this.number(d), this.number(d)),
      (d) => this.add(this.random.pick(COMPARISONS), this.number(d), this.small()),
      (d) => this.add(Op.Not, this.bool(d)),
      (d) => this.add(this.random.pick([Op.Prod, Op.Min, Op.Max]), this.bool(d), this.bool(d)),
      () => this.constant(this.random.below(2)),
      (d) => this.add(this.random.pick([Op.And, Op.Or, Op.Xor]), ...this.several(this.bool, d, 0)),
      (d) => this.add(Op.If, this.bool(d), this.bool(d), this.bool(d)),
      (d) => this.fold([Op.And, Op.And, Op.Or, Op.Xor], this.bool, d),
      (d) => this.add(Op.Contains, this.random.pick([this.group, this.interval])(d), this.index(d)),
      (d) => this.add(this.random.pick([Op.Contains, Op.Lt, Op.Gt]), this.interval(d), this.interval(d)),
      (d) => this.withCollections((all) => this.add(Op.Contains, this.add(Op.Array, ...all), this.index(d))),
      (d) => this.add(Op.Presence, this.interval(d)),
      () =>
        this.withCollections((all) =>
          this.add(this.random.pick([Op.Partition, Op.Disjoint, Op.Cover]), ...all),
        ),
    ]);

  int: Make = (depth) =>
    this.choose(Kind.Int, depth, () => this.intLeaf(), [
      this.bool,
      (d) => this.add(Op.Sum, ...this.several(this.int, d, 0)),
      () => this.add(Op.Sum, ...upTo(this.size).map(() => this.add(Op.Prod, this.small(), this.int(0)))),
      (d) => this.add(this.random.pick([Op.Min, Op.Max]), ...this.several(this.int, d, 1)),
      (d) =>
        this.add(this.random.pick([Op.Sub, Op.Prod, Op.Prod, Op.Dist, Op.Mod]), this.int(d), this.int(d)),
      (d) => this.add(Op.Abs, this.int(d)),
      (d) => this.add(this.random.pick([Op.Ceil, Op.Floor, Op.Round]), this.number(d)),
      (d) =>
        this.add(Op.If, this.bool(d), this.int(d), this.random.chance(0.4) ? this.constant(0) : this.int(d)),
      (d) => this.add(Op.At, this.array(d), this.index(d)),
      (d) => this.add(Op.At, this.add(Op.At, this.matrix(d), this.index(d)), this.index(d)),
      (d) => this.add(Op.Scalar, this.array(d), this.array(d)),
      (d) => this.add(Op.Count, this.domain(d)),
      (d) => this.add(this.random.pick([Op.Start, Op.End, Op.Length]), this.interval(d)),
      (d) => this.fold([Op.Sum, Op.Sum, Op.Min, Op.Max], this.int, d),
      (d) => this.model.fold(this.random.pick([Op.Sum, Op.Min, Op.Max]), this.domain(d)),
      (d) => this.fold([Op.Prod], () => this.add(Op.Mod, this.int(0), this.constant(3)), d),
      (d) =>
        this.withList((list) =>
          this.add(this.random.pick([Op.At, Op.AtOrMinusOne, Op.IndexOf]), list, this.index(d)),
        ),
      (d) => this.withList((list) => this.alongList(list, d)),
      (d) => this.withCollections((all) => this.add(Op.Find, this.add(Op.Array, ...all), this.index(d))),
      (d) => this.overArray(d),
      (d) => (this.hasExternals ? this.call(d) : undefined),
    ]);

  float: Make = (depth) =>
    this.choose(Kind.Float, depth, () => this.constant(this.random.pick([0.5, -1.25, 2.5, 2]), true), [
      (d) =>
        this.add(
          this.random.pick([Op.Sum, Op.Min, Op.Max]),
          this.float(d),
          ...this.several(this.number, d, 0),
        ),
      (d) => this.add(this.random.pick([Op.Sub, Op.Prod, Op.Dist]), this.float(d), this.number(d)),
      (d) => this.add(Op.Div, this.number(d), this.random.chance(0.5) ? this.small() : this.number(d)),
      (d) => this.add(Op.Pow, this.number(d), this.random.chance(0.7) ? this.small() : this.float(0)),
      (d) => this.add(this.random.pick([Op.Sqrt, Op.Log, Op.Cos, Op.Sin, Op.Tan, Op.Abs]), this.number(d)),
      (d) => this.add(Op.Exp, this.add(Op.Min, this.number(d), this.constant(2))),
      (d) => this.add(Op.If, this.bool(d), this.float(d), this.number(d)),
      (d) =>
        this.add(
          Op.Piecewise,
          this.vector([-2, 0, 0, 2, this.size + 3]),
          this.table([5], Kind.Float),
          this.number(d),
        ),
      (d) => this.add(Op.At, this.table([this.size], Kind.Float), this.index(d)),
      (d) => this.add(Op.At, this.recurrence(this.float, d), this.index(d)),
      (d) => this.fold([Op.Sum, Op.Min, Op.Max], this.float, d),
    ]);

  interval: Make = (depth) =>
    this.choose(
      Kind.Interval,
      depth,
      () => this.add(Op.Range, this.constant(this.random.below(2)), this.bounded(0)),
      [
        (d) => this.add(Op.Range, this.bounded(d), this.bounded(d)),
        (d) => this.add(Op.Hull, ...this.several(this.interval, d, 1)),
        (d) => this.add(Op.Hull, this.add(Op.Array, this.interval(d), this.interval(d))),
        (d) => this.add(Op.Hull, this.model.map(Op.Generate, this.domain(d), this.body(this.interval, d))),
        (d) => this.add(Op.Intersection, ...this.several(this.interval, d, 1)),
        (d) =>
          this.add(Op.Intersection, this.model.map(Op.Generate, this.domain(d), this.body(this.interval, d))),
        (d) => this.add(Op.If, this.bool(d), this.interval(d), this.interval(d)),
        (d) =>
          this.add(Op.At, this.add(Op.Array, ...upTo(this.size).map(() => this.interval(0))), this.index(d)),
      ],
    );

  private array: Make = (depth) =>
    this.choose(INT_ARRAY, depth, () => this.table([this.size], Kind.Int), [
      (d) => this.add(Op.Array, this.int(d), ...upTo(this.size - 1).map(() => this.int(0))),
      (d) => this.model.map(Op.Generate, this.domain(d), this.body(this.int, d)),
      (d) => this.recurrence(this.int, d),
      (d) => this.add(Op.Sort, this.group(d)),
      (d) => this.model.map(Op.Sort, this.group(d), this.body(this.int, d)),
      (d) => this.add(Op.At, this.matrix(d), this.index(d)),
      () => this.add(Op.StepArray, this.vector([1, this.size + 1]), this.table([2], Kind.Int)),
    ]);

  private collection: Make = (depth) =>
    this.choose(
      this.random.pick([Kind.List, Kind.Set]),
      depth,
      () => this.decisionsOf(Kind.List, Kind.Set)[0] ?? this.add(Op.Distinct, this.array(0)),
      [
        (d) => this.add(Op.Distinct, this.group(d)),
        (d) => this.model.map(Op.Distinct, this.domain(d), this.body(this.int, d)),
        (d) => this.add(Op.Intersection, this.group(d), this.group(d)),
        (d) => this.add(Op.Union, ...this.several(this.group, d, 0)),
        (d) => this.withCollections((all) => this.add(Op.At, this.add(Op.Array, ...all), this.bool(d))),
        (d) => this.withCollections((all) => this.add(Op.If, this.bool(d), all[0], this.random.pick(all))),
      ],
    );

  private group: Make = (depth) => this.random.pick([this.collection, this.collection, this.array])(depth);
  private domain: Make = (depth) => this.random.pick([this.group, this.group, this.interval])(depth);

  add(op: Op, ...operands: Node[]): Node {
    return this.model.add(op, operands);
  }

  constant(value: number, isFloat?: boolean): Node {
    return this.model.graph.constant(value, isFloat);
  }

  decisionsOf(...kinds: Kind[]): Node[] {
    return this.random.shuffle(
      this.model.decisions.filter((node) => kinds.includes(this.model.graph.typeOf(node))),
    );
  }

  /** A form gives undefined when the model lacks the decisions for it. */
  private choose(
    type: Type,
    depth: number,
    leaf: () => Node,
    forms: ((depth: number) => Node | undefined)[],
  ): Node {
    const { random, model } = this;
    if (depth <= 0 || random.chance(0.15)) {
      const known = this.pool.filter((node) => model.graph.typeOf(node) === type);
      return known.length > 0 && random.chance(0.7) ? random.pick(known) : leaf();
    }
    let node: Node | undefined;
    while (node === undefined) node = random.pick(forms)(depth - 1);
    if (random.chance(0.2)) this.pool.push(node);
    return node;
  }

  private intLeaf(): Node {
    const [decision] = this.random.shuffle([...this.model.decisions]);
    const kind = this.model.graph.typeOf(decision);
    if (this.random.chance(0.3)) return this.small();
    if (kind === Kind.Interval) return this.add(this.random.pick([Op.Start, Op.End, Op.Count]), decision);
    if (kind === Kind.List)
      return this.add(this.random.pick([Op.AtOrMinusOne, Op.IndexOf]), decision, this.index(-1));
    if (kind === Kind.Set) return this.add(Op.Contains, decision, this.index(-1));
    return kind === Kind.Float ? this.add(Op.Floor, decision) : decision;
  }

  private small(): Node {
    return this.constant(this.random.below(6) - 2);
  }

  /** Mostly within the tables and collections. */
  private index(depth: number): Node {
    if (depth < 0 || this.random.chance(0.2)) return this.constant(this.random.below(this.size));
    const int = this.int(depth);
    return this.random.chance(0.5) ? int : this.add(Op.Mod, this.add(Op.Abs, int), this.constant(this.size));
  }

  /** Keeps ranges short enough to loop over. */
  private bounded(depth: number): Node {
    return this.add(Op.Mod, this.int(depth), this.constant(this.size + 2));
  }

  private several(make: Make, depth: number, least: number): Node[] {
    return upTo(this.random.chance(0.1) ? least : 2 + this.random.below(2)).map(() => make(depth));
  }

  private vector(values: number[]): Node {
    return this.model.graph.table({ shape: [values.length], values: Float64Array.from(values) }, Kind.Int);
  }

  private table(shape: number[], kind: Kind): Node {
    const entry = () => (this.random.below(8) - 2) / (kind === Kind.Float ? 4 : 1);
    const values = Float64Array.from(upTo(shape.reduce((a, b) => a * b)), entry);
    if (shape.length > 1 && this.random.chance(0.2)) values[0] = Number.NaN;
    return this.model.graph.table({ shape, values }, kind);
  }

  private matrix(depth: number): Node {
    if (this.random.chance(0.6)) return this.table([this.size, this.size], Kind.Int);
    return this.add(Op.Array, this.array(depth), this.array(0), this.array(0));
  }

  private body(make: Make, depth: number, ...derive: ((parameter: Node) => Node)[]) {
    return (...parameters: Node[]): Node => {
      const outer = this.pool;
      const own = derive.length > 0 ? derive.map((each) => each(parameters[0])) : parameters;
      this.pool = [...outer, ...own, ...own, ...own];
      const result = make(Math.max(1, depth));
      this.pool = outer;
      return result;
    };
  }

  private fold(ops: FoldOp[], term: Make, depth: number): Node {
    return this.model.fold(this.random.pick(ops), this.domain(depth), this.body(term, depth));
  }

  private recurrence(step: Make, depth: number): Node {
    const next = (element: Node, previous: Node) =>
      this.add(
        Op.Sum,
        this.add(this.random.pick([Op.Max, Op.Sub]), previous, this.small()),
        this.body(step, depth)(element),
      );
    return this.model.recurrence(this.domain(depth), next, this.random.chance(0.5) ? undefined : this.int(0));
  }

  /** The loops of routing models: over a list's positions, reading one item or two neighbours. */
  private alongList(list: Node, depth: number): Node {
    const read = this.random.pick([Op.At, Op.AtOrMinusOne]);
    const item = (position: Node) => this.add(read, list, position);
    const from = (first: number) => this.add(Op.Range, this.constant(first), this.add(Op.Count, list));
    const form = this.random.below(3);
    if (form === 0)
      return this.model.fold(this.random.pick([Op.Sum, Op.Max]), from(0), this.body(this.int, depth, item));
    const costs = this.table([this.size, this.size], Kind.Int);
    const arc = (p: Node) => this.add(Op.At, costs, item(this.add(Op.Sub, p, this.constant(1))), item(p));
    if (form === 1) return this.model.fold(Op.Sum, from(1), arc);
    const ends = this.model.recurrence(from(0), (p, before) =>
      this.add(Op.Sum, this.add(Op.Max, before, item(p)), this.body(this.int, depth, item)(p)),
    );
    return this.model.fold(Op.Sum, from(0), (p) => this.add(Op.At, ends, p));
  }

  /** A loop over the positions of an array of expressions. */
  private overArray(depth: number): Node {
    const array = this.add(Op.Array, ...upTo(this.size).map(() => this.int(0)));
    const positions = this.add(Op.Range, this.constant(0), this.constant(this.size));
    const term = (position: Node) =>
      this.add(Op.Sub, this.add(Op.At, array, position), this.body(this.int, depth)(position));
    return this.model.fold(this.random.pick([Op.Sum, Op.Max]), positions, term);
  }

  private withList(make: (list: Node) => Node): Node | undefined {
    const [list] = this.decisionsOf(Kind.List);
    return list === undefined ? undefined : make(list);
  }

  private withCollections(make: (collections: Node[]) => Node): Node | undefined {
    const collections = this.decisionsOf(this.random.pick([Kind.List, Kind.Set]));
    return collections.length === 0 ? undefined : make(collections);
  }

  private call(depth: number): Node {
    const call = ([a, b]) => (a === 3 ? Number.NaN : ((Number.isNaN(a) ? 1 : a) + 2 * [b].flat().length) % 4);
    const external = this.model.graph.external({ resultType: Kind.Int, lowerBound: -3, upperBound: 3, call });
    return this.add(Op.Call, external, this.int(depth), this.collection(0));
  }
}
