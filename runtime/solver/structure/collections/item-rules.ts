/**
 * Learns what the constraints on one or two items ask, by evaluating them on lists that hold only those items.
 * The result steers a search. The constraints themselves still decide what is feasible.
 */
import { type Graph, type Node, Op } from "../../../model/index.ts";
import { checkpoint } from "../../core/interruption.ts";
import { isPermutation, type Problem } from "../../core/problem.ts";
import { Network } from "../../evaluation/index.ts";
import type { Family } from "../families.ts";

export interface ItemRules {
  /** By collection, then item: 1 where the item may not go. */
  readonly barred: (Uint8Array | undefined)[];
  /** By item: 1 if it must be in some collection of the family. */
  readonly isRequired: Uint8Array;
  // By item: the other items.
  /** Those that must be in its collection. */
  readonly partners: number[][];
  /** Those that must not be. */
  readonly conflicts: number[][];
  /** Those that must come earlier, or later, when they are. */
  readonly predecessors: number[][];
  readonly successors: number[][];
  /** Those that stand in for it: exactly one is served. */
  readonly alternatives: number[][];
}

const MOST_PAIRS = 100_000;
const MOST_PLACES = 2_000_000;
/** A rule on an item's position is tried with up to so many other items before it. */
const MOST_LEADERS = 2;
const MANY: readonly number[] = [-1, -2, -3];

/** `violations` are the ones to read. */
export function itemRulesOf(
  problem: Problem,
  families: readonly Family[],
  violations: readonly Node[],
): ItemRules[] {
  const subjects = subjectsOf(problem.graph, families, violations);
  const width = families.reduce((most, { itemCount }) => Math.max(most, itemCount), 0);
  const groups = families.map(() => new Map<string, { items: number[]; nodes: Node[] }>());
  const read: Node[] = [];
  for (const node of violations) {
    const keys = subjects[node] ?? MANY;
    const family = Math.floor(keys[0] / width);
    if (keys === MANY || keys.some((key) => Math.floor(key / width) !== family)) continue;
    const items = keys.map((key) => key % width).sort((a, b) => a - b);
    const group = groups[family].get(`${items}`) ?? { items, nodes: [] };
    group.nodes.push(node);
    groups[family].set(`${items}`, group);
    read.push(node);
  }
  const start = problem.start.map((value) => (typeof value === "number" ? value : []));
  const network = new Network({ ...problem, start }, read);
  return families.map((family, index) => {
    const reader = new RuleReader(network, family);
    const all = [...groups[index].values()];
    const singles = all.filter(({ items }) => items.length === 1);
    if (
      singles.length * family.collections.length <= MOST_PLACES &&
      !isPermutation(problem.graph, family.collections[0])
    )
      for (const { items, nodes } of singles) reader.readSingle(items[0], nodes);
    for (const { items, nodes } of all.filter((group) => group.items.length === 2).slice(0, MOST_PAIRS))
      reader.readPair(items[0], items[1], nodes);
    return reader.rules;
  });
}

/** By node: the one or two items on whose places alone it depends, as `family * width + item`, or `MANY`. */
function subjectsOf(
  graph: Graph,
  families: readonly Family[],
  roots: readonly Node[],
): (readonly number[] | undefined)[] {
  const width = families.reduce((most, { itemCount }) => Math.max(most, itemCount), 0);
  const subjects: (readonly number[] | undefined)[] = Array(graph.size);
  /** For a collection, an array of them or a choice among them. */
  const familyOf = new Int32Array(graph.size).fill(-1);
  for (const [index, { collections }] of families.entries())
    for (const each of collections) familyOf[each] = index;
  graph.reachableFrom(roots).forEach((isLive, node) => {
    if (!isLive) return;
    const op = graph.op(node);
    const [container, ...keys] = graph.operands(node);
    const of = (operands: readonly Node[]): number[] =>
      operands.flatMap((operand) => subjects[operand] ?? []);
    let found = of(graph.operands(node));
    if (graph.isDecision(node) || op === Op.External) found = [...MANY];
    else if (op === Op.Array && keys.every((key) => familyOf[key] === familyOf[container]))
      familyOf[node] = familyOf[container];
    else if (op === Op.At && graph.op(container) === Op.Array && familyOf[container] >= 0) {
      familyOf[node] = familyOf[container];
      found = [...MANY];
    } else if ((op === Op.Contains || op === Op.IndexOf || op === Op.Find) && familyOf[container] >= 0) {
      const item = graph.isConstant(keys[0]) ? graph.payload(keys[0]) : -1;
      const choice = graph.op(container) === Op.At ? of(graph.operands(container).slice(1)) : [];
      if (item >= 0 && item < families[familyOf[container]].itemCount)
        found = [familyOf[container] * width + item, ...choice];
    }
    const distinct = new Set(found);
    if (distinct.size > 0) subjects[node] = distinct.size > 2 ? MANY : [...distinct];
  });
  return subjects;
}

type Placement = readonly [collection: number, items: readonly number[]];

class RuleReader {
  readonly rules: ItemRules;

  constructor(
    private readonly network: Network,
    private readonly family: Family,
  ) {
    const none = (): number[][] => Array.from({ length: family.itemCount }, () => []);
    this.rules = {
      barred: family.collections.map(() => undefined),
      isRequired: family.isRequired.slice(),
      partners: none(),
      conflicts: none(),
      predecessors: none(),
      successors: none(),
      alternatives: none(),
    };
  }

  readSingle(item: number, nodes: readonly Node[]): void {
    const { barred, isRequired } = this.rules;
    const { itemCount } = this.family;
    checkpoint();
    if (!this.holds(nodes)) isRequired[item] = 1;
    const lists = Array.from({ length: Math.min(MOST_LEADERS + 1, itemCount) }, (_, leaders) =>
      Array.from({ length: leaders + 1 }, (_, position) => (item + leaders - position) % itemCount),
    );
    const isBarred = barred.map(
      (_, collection) => !lists.some((items) => this.holds(nodes, [collection, items])),
    );
    if (isRequired[item] && isBarred.every(Boolean)) return;
    isBarred.forEach((flag, collection) => {
      if (!flag) return;
      barred[collection] ??= new Uint8Array(itemCount);
      barred[collection][item] = 1;
    });
  }

  readPair(a: number, b: number, nodes: readonly Node[]): void {
    const { rules } = this;
    const count = this.family.collections.length;
    const link = (table: number[][], reverse: number[][] = table, [from, to]: number[] = [a, b]): void => {
      table[from].push(to);
      reverse[to].push(from);
    };
    checkpoint();
    // The first collection and the last, since a rule may bind only some, or order them.
    const ends = [...new Set([0, count - 1])];
    const forwards = ends.some((each) => this.holds(nodes, [each, [a, b]]));
    const backwards = ends.some((each) => this.holds(nodes, [each, [b, a]]));
    const apart = count > 1 && ends.some((each) => this.holds(nodes, [each, [a]], [count - 1 - each, [b]]));
    const alone = [a, b].every((item) => this.holds(nodes, [0, [item]]));
    if (forwards !== backwards) link(rules.successors, rules.predecessors, forwards ? [a, b] : [b, a]);
    const isFull = isPermutation(this.network.problem.graph, this.family.collections[0]);
    if (forwards || backwards) {
      if (!apart && !isFull && (count > 1 || !alone)) link(rules.partners);
    } else if (apart) link(rules.conflicts);
    else if (alone) link(this.holds(nodes) ? rules.conflicts : rules.alternatives);
  }

  private holds(nodes: readonly Node[], ...placements: Placement[]): boolean {
    const { network } = this;
    for (const [index, items] of placements) {
      const collection = network.collectionOf(this.family.collections[index]);
      for (const item of items) collection.add(item);
    }
    network.propagate();
    const holds = nodes.every((node) => network.valueOf(node) === 0);
    network.rollback();
    return holds;
  }
}
