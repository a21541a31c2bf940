/** What the readers of one family share: terms, tables, and the lengths of route to try. */
import { Evaluator, type Graph, type Node, Op, type Table } from "../../../model/index.ts";
import { checkpoint } from "../../core/interruption.ts";
import { isCollectionDecision, isPermutation, type Problem } from "../../core/problem.ts";
import { Random } from "../../core/random.ts";
import { Expansion, type ExpansionContext, UNREADABLE } from "./expansion.ts";
import type { RouteFamily } from "./family.ts";
import { Tables } from "./tables.ts";
import { type Term, Terms } from "./terms.ts";

/** Enough to tell the empty route, both ends and the middle apart. */
const SHORT_LENGTHS = [0, 1, 2, 3, 4, 5, 7, 8];
const MOST_ITEMS_FOR_ALL_LENGTHS = 120;
/** Two lengths tell a constant for each item from one for the route. */
const SHORTENED_LENGTHS = [11, 12];
const FEWEST_ITEMS_SHORTENED = 200;
const MOST_ITEMS_TRIED_TWICE = 10_000;
const TRIAL_LENGTHS = [0, 1, 1, 2, 2, 3, 4, 6, 11, 30];

/** Something about a route of each length that was tried, the longest last. */
export type ByLength<T> = readonly { readonly length: number; readonly value: T }[];

export class Reader implements ExpansionContext {
  readonly graph: Graph;
  readonly itemCount: number;
  readonly terms = new Terms();
  readonly tables: Tables;
  readonly evaluator: Evaluator;
  /** A recursive array for each recurrence. */
  readonly arrays = new Map<number, Node>();
  /** Random routes, on which readings are checked against the evaluator. */
  readonly trials: readonly (readonly number[])[];
  readonly sampleLength: number;
  private readonly isFull: boolean;
  private readonly shapes: Int32Array;
  private readonly memory = new Map<string, unknown>();

  constructor({ graph, bounds }: Problem, { itemCount, lists, owners }: RouteFamily) {
    this.graph = graph;
    this.itemCount = itemCount;
    this.isFull = isPermutation(graph, lists[0]);
    this.sampleLength = this.isFull ? itemCount : Math.min(itemCount, Math.max(...SHORT_LENGTHS));
    this.evaluator = new Evaluator(graph);
    this.shapes = lists.length > 1 ? shapesOf(graph, owners) : owners.map((_, node) => node);
    const finite = new Set<Table>();
    for (let node = 0; node < graph.size; node++)
      if (graph.op(node) === Op.Table && !bounds.partial[node]) finite.add(graph.tableOf(node));
    this.tables = new Tables(itemCount, finite);
    const random = new Random(0);
    const items = Array.from({ length: itemCount }, (_, item) => item);
    const fullLengths = itemCount > MOST_ITEMS_TRIED_TWICE ? [itemCount] : [itemCount, itemCount];
    const lengths = this.isFull ? fullLengths : TRIAL_LENGTHS;
    this.trials = lengths.map((length) => random.shuffle(items).slice(0, length));
  }

  /** Equal for nodes that differ only in the list that they read. */
  shapeOf(node: Node): number {
    return this.shapes[node];
  }

  /** Whether a node is an array whose elements read the element before. */
  isRecursive(node: Node): boolean {
    const { graph } = this;
    if (graph.op(node) !== Op.Generate || graph.arity(node) < 3) return false;
    const lambda = graph.operand(node, 1);
    const [result, , before] = graph.operands(lambda);
    const readsBefore = (): boolean =>
      result === before || graph.bodyOf(lambda).some((step) => graph.operands(step).includes(before));
    return this.once(`recursive ${node}`, readsBefore) === true;
  }

  recurrenceOf(array: Node): number {
    this.arrays.set(this.shapes[array], array);
    return this.shapes[array];
  }

  /** Reads once for each key. Undefined if that fails. */
  once<T>(key: string, read: () => T): T | undefined {
    if (this.memory.has(key)) return this.memory.get(key) as T | undefined;
    checkpoint();
    let reading: T | undefined;
    try {
      reading = read();
    } catch (error) {
      if (error !== UNREADABLE) throw error;
    }
    this.memory.set(key, reading);
    return reading;
  }

  /** The pattern that `generalise` finds in routes of some lengths: of all, unless short ones show every case. */
  pattern<T, Pattern>(
    expand: (route: Expansion) => T,
    generalise: (samples: ByLength<T>) => Pattern,
  ): Pattern {
    const { itemCount } = this;
    let isIrregular = false;
    const sample = (length: number): ByLength<T>[number] => {
      const route = new Expansion(this, length);
      const value = expand(route);
      isIrregular ||= route.isIrregular;
      return { length, value };
    };
    if (this.isFull) return generalise([sample(itemCount)]);
    const pattern = generalise(SHORT_LENGTHS.filter((length) => length <= itemCount).map(sample));
    if (!isIrregular) return pattern;
    if (itemCount > MOST_ITEMS_FOR_ALL_LENGTHS) throw UNREADABLE;
    return generalise(Array.from({ length: itemCount + 1 }, (_, length) => sample(length)));
  }

  /** Samples of a long list of all items, taken from short ones. Only `validate` can tell whether they are true to it. */
  shortenedSamples<T>(expand: (route: Expansion) => T): ByLength<T> {
    if (!this.isFull || this.itemCount < FEWEST_ITEMS_SHORTENED) throw UNREADABLE;
    return SHORTENED_LENGTHS.map((length) => {
      const route = new Expansion(this, length, true);
      const value = expand(route);
      if (route.isIrregular) throw UNREADABLE;
      return { length, value };
    });
  }

  /** A node on a route of `sampleLength` items. */
  sampleOf(node: Node): Term | undefined {
    return this.once(`sample ${this.shapes[node]}`, () => new Expansion(this, this.sampleLength).of(node));
  }

  /** Refuses a reading unless it agrees with the evaluator on each trial route. */
  validate(list: Node, agrees: (route: readonly number[]) => boolean): void {
    for (const route of this.trials) {
      this.evaluator.assign(list, route);
      if (!agrees(route)) throw UNREADABLE;
    }
  }
}

function shapesOf(graph: Graph, owners: Int32Array): Int32Array {
  const shapes = new Int32Array(graph.size);
  const known = new Map<string, number>();
  const keyOf = (node: Node): string => {
    const op = graph.op(node);
    if (isCollectionDecision(graph, node)) return `${op}`;
    const operands = graph.operands(node).map((operand) => shapes[operand]);
    if (op === Op.Prod || op === Op.Max || op === Op.Min) operands.sort();
    if (op !== Op.Linear) return `${op} ${graph.payload(node)} ${operands}`;
    const addends = operands.flatMap((shape, index) =>
      index % 2 === 1 ? `${shape}*${operands[index + 1]}` : [],
    );
    return `${operands[0]}+${addends.sort()}`;
  };
  for (let node = 0; node < graph.size; node++) {
    const key = owners[node] >= 0 ? keyOf(node) : undefined;
    shapes[node] = key === undefined ? node : (known.get(key) ?? node);
    if (key !== undefined) known.set(key, shapes[node]);
  }
  return shapes;
}
