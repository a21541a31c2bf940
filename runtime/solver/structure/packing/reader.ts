import {
  type Callable,
  Evaluator,
  evaluateOperator,
  type Graph,
  type Node,
  Op,
} from "../../../model/index.ts";
import { checkpoint } from "../../core/interruption.ts";
import type { LinearForm } from "../../core/linear-form.ts";
import { dataTest } from "../expressions/dependencies.ts";
import type { Partition } from "./partition.ts";

/** The sum of its items' weights over a group. Equal weights are one array. */
export interface ItemSum {
  readonly group: number;
  readonly weights: Float64Array;
}

/** The sum over the ordered pairs of a group's items, an item with itself included. */
export interface PairSum {
  readonly group: number;
  readonly matrix: Float64Array;
}

/** A value that tells only whether a group is empty. */
export interface UseTest {
  readonly group: number;
  readonly ifEmpty: number;
  readonly ifUsed: number;
}

const MOST_PAIRED_ITEMS = 2000;
const STEP_OPS = new Set([Op.Leq, Op.Lt, Op.Eq, Op.Neq, Op.Min]);

/** Reads what nodes say about single groups, and tabulates their data. */
export class GroupReader {
  readonly ones: Float64Array;
  readonly isData: (node: Node) => boolean;
  private readonly indices: Map<Node, number>;
  private readonly evaluator: Evaluator;
  private readonly columns = new Map<Node, Float64Array | undefined>();
  private readonly matrices = new Map<Node, Float64Array | undefined>();
  private readonly interned = new Map<string, Float64Array>();

  constructor(
    readonly graph: Graph,
    readonly partition: Partition,
  ) {
    this.indices = new Map(partition.groups.map((node, group) => [node, group]));
    this.evaluator = new Evaluator(graph);
    this.ones = this.intern(new Float64Array(partition.itemCount).fill(1));
    this.isData = dataTest(graph);
  }

  intern(weights: Float64Array): Float64Array {
    const key = weights.join();
    if (!this.interned.has(key)) this.interned.set(key, weights);
    return this.interned.get(key) as Float64Array;
  }

  /** The group and the item of a `contains`. */
  membership(node: Node): { group: number; item: number } | undefined {
    const { graph } = this;
    if (graph.op(node) !== Op.Contains) return undefined;
    const group = this.indices.get(graph.operand(node, 0));
    const item = this.itemOf(graph.operand(node, 1));
    return group === undefined || item === undefined ? undefined : { group, item };
  }

  itemOf(node: Node): number | undefined {
    const item = this.graph.payload(node);
    return this.graph.isConstant(node) && item >= 0 && item < this.partition.itemCount ? item : undefined;
  }

  /** The group that a sum runs over, its lambda and that lambda's result. */
  sumOverGroup(node: Node): { group: number; lambda: Node; body: Node } | undefined {
    const { graph } = this;
    if (graph.op(node) !== Op.Fold || graph.payload(node) !== Op.Sum) return undefined;
    const [domain, lambda] = graph.operands(node);
    const group = this.indices.get(domain);
    return group === undefined ? undefined : { group, lambda, body: graph.operand(lambda, 0) };
  }

  itemSum(node: Node): ItemSum | undefined {
    if (this.graph.op(node) === Op.Count) {
      const group = this.indices.get(this.graph.operand(node, 0));
      return group === undefined ? undefined : { group, weights: this.ones };
    }
    const sum = this.sumOverGroup(node);
    const weights = sum && this.isData(sum.lambda) && this.tabulate(sum.lambda, [sum.body])?.[0];
    return weights ? { group: sum.group, weights } : undefined;
  }

  /** The terms of a form as one sum, when all are item sums or `contains` of one group. */
  combinedSum({ terms }: LinearForm): ItemSum | undefined {
    let group: number | undefined;
    let weights: Float64Array | undefined;
    for (const [term, factor] of terms) {
      const part = this.membership(term) ?? this.itemSum(term);
      group ??= part?.group;
      if (!part || part.group !== group) return undefined;
      if (terms.size === 1 && factor === 1 && "weights" in part) return part;
      weights ??= new Float64Array(this.partition.itemCount);
      if ("item" in part) weights[part.item] += factor;
      else for (let item = 0; item < weights.length; item++) weights[item] += factor * part.weights[item];
    }
    return weights && group !== undefined ? { group, weights: this.intern(weights) } : undefined;
  }

  pairSum(node: Node): PairSum | undefined {
    const outer = this.sumOverGroup(node);
    const inner = outer && this.sumOverGroup(outer.body);
    const { itemCount } = this.partition;
    if (!inner || inner.group !== outer.group || !this.isData(inner.lambda) || itemCount > MOST_PAIRED_ITEMS)
      return undefined;
    if (!this.matrices.has(inner.lambda)) {
      const enterRow = this.evaluator.valueOf(outer.lambda) as Callable;
      const matrix = new Float64Array(itemCount * itemCount);
      for (let row = 0; row < itemCount; row++) {
        checkpoint();
        enterRow(row);
        const entry = this.evaluator.latest(inner.lambda) as Callable;
        for (let item = 0; item < itemCount; item++) matrix[row * itemCount + item] = entry(item) as number;
      }
      this.matrices.set(inner.lambda, matrix.every(Number.isFinite) ? matrix : undefined);
    }
    const matrix = this.matrices.get(inner.lambda);
    return matrix && { group: outer.group, matrix };
  }

  /** A count or a positive load, set against a constant that any one item reaches. */
  useTest(node: Node): UseTest | undefined {
    const { graph } = this;
    if (!STEP_OPS.has(graph.op(node)) || graph.arity(node) !== 2) return undefined;
    const operands = graph.operands(node);
    const side = operands.findIndex((operand) => graph.isConstant(operand));
    const sum = side < 0 ? undefined : this.itemSum(operands[1 - side]);
    if (!sum) return undefined;
    const threshold = graph.payload(operands[side]);
    const lightest = sum.weights.reduce((least, weight) => Math.min(least, weight));
    const at = (load: number): number =>
      evaluateOperator(graph.op(node), side === 0 ? [threshold, load] : [load, threshold], 0) as number;
    if (lightest <= 0 || threshold > lightest || at(lightest) !== at(2 * lightest)) return undefined;
    return { group: sum.group, ifEmpty: at(0), ifUsed: at(lightest) };
  }

  /** The values by item of data nodes within a lambda; undefined unless all are finite. */
  tabulate(lambda: Node, nodes: readonly Node[]): Float64Array[] | undefined {
    const { evaluator, columns, partition } = this;
    const missing = nodes.filter((node) => !columns.has(node));
    if (missing.length > 0) {
      checkpoint();
      const call = evaluator.valueOf(lambda) as Callable;
      const fresh = missing.map(() => new Float64Array(partition.itemCount));
      for (let item = 0; item < partition.itemCount; item++) {
        call(item);
        for (let k = 0; k < missing.length; k++) fresh[k][item] = evaluator.latest(missing[k]) as number;
      }
      for (const [k, column] of fresh.entries())
        columns.set(missing[k], column.every(Number.isFinite) ? this.intern(column) : undefined);
    }
    const found = nodes.map((node) => columns.get(node));
    return found.every((column) => column !== undefined) ? found : undefined;
  }
}
