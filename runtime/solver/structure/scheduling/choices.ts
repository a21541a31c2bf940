/** The small decisions that can select a task's mode: a place in a partition, a presence, an index. */

import { type Graph, type Node, Op } from "../../../model/index.ts";
import { difference, shallowForm } from "../../core/linear-form.ts";
import { isCollectionDecision, isPermutation, type Problem } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import { type Family, familiesOf, itemCoveredBy } from "../families.ts";

export const MOST_MODES = 256;

/** A number decision takes `value`, or a collection holds it. The choice's other numbers are 0. */
export interface Option {
  readonly decision: Node;
  readonly value: number;
}

export interface Choice {
  readonly options: readonly Option[];
  /** The constraints that allow only one of the options. */
  readonly constraints: readonly Node[];
}

export const NOTHING: Option = { decision: NONE, value: 0 };

/** The value of a node that `Choices.of` knows. */
export function atomValue(graph: Graph, atom: Node, { decision, value }: Option): number {
  if (graph.isDecision(atom)) return atom === decision ? value : 0;
  const container = graph.operand(atom, 0);
  if (graph.op(atom) === Op.Find) return graph.operands(container).indexOf(decision);
  return Number(container === decision && graph.payload(graph.operand(atom, 1)) === value);
}

export class Choices {
  readonly all: Choice[] = [];
  private readonly byNumber = new Map<Node, Choice>();
  private readonly byFind = new Map<Node, Choice>();
  private readonly byItem = new Map<Node, Choice[]>();
  private readonly graph: Graph;

  constructor(problem: Problem) {
    const { graph } = problem;
    this.graph = graph;
    for (const family of familiesOf(problem)) this.addFamily(family);
    const unions = new Set<string>();
    for (let node = 0; node < graph.size; node++) {
      const isUnion = graph.op(node) === Op.Or && this.optionOf(graph.operand(node, 0));
      if (isUnion) unions.add(graph.operands(node).join());
    }
    for (const constraint of problem.constraints) this.addAlternatives(constraint, unions);
    const indices = findIndices(problem);
    for (const decision of problem.decisions) this.addSingles(decision, indices);
  }

  /** The choice that settles a decision, a `contains` or a `find`. */
  of(node: Node): Choice | undefined {
    const { graph } = this;
    const op = graph.op(node);
    if (op === Op.BoolDecision || op === Op.IntDecision) return this.byNumber.get(node);
    if ((op !== Op.Contains && op !== Op.Find) || !graph.isConstant(graph.operand(node, 1))) return undefined;
    const container = graph.operand(node, 0);
    const item = graph.payload(graph.operand(node, 1));
    if (op === Op.Contains) return this.ofItem(container, item);
    if (graph.op(container) !== Op.Array) return undefined;
    const known = this.byFind.get(node);
    if (known) return known;
    const [first, ...others] = graph.operands(container).map((each) => this.ofItem(each, item));
    if (!first || others.some((other) => other !== first)) return undefined;
    this.byFind.set(node, first);
    return first;
  }

  ofItem(collection: Node, item: number): Choice | undefined {
    return this.byItem.get(collection)?.[item];
  }

  private add(options: readonly Option[], constraints: readonly Node[] = []): void {
    const choice = { options, constraints };
    this.all.push(choice);
    for (const { decision, value } of options) {
      if (decision === NONE) continue;
      if (!isCollectionDecision(this.graph, decision)) this.byNumber.set(decision, choice);
      else {
        if (!this.byItem.has(decision))
          this.byItem.set(decision, new Array(this.graph.domainSizeOf(decision)));
        (this.byItem.get(decision) as Choice[])[value] = choice;
      }
    }
  }

  private isOpen(node: Node): boolean {
    return isCollectionDecision(this.graph, node) && !isPermutation(this.graph, node);
  }

  /** Each item of a family chooses its collection. */
  private addFamily({ collections, itemCount, isRequired, constraints }: Family): void {
    if (!this.isOpen(collections[0]) || (collections.length === 1 && isRequired.includes(0))) return;
    const onEveryItem: Node[] = [];
    const byItem = Array.from({ length: itemCount }, (): Node[] => []);
    for (const constraint of constraints)
      (byItem[itemCoveredBy(this.graph, constraint) ?? NONE] ?? onEveryItem).push(constraint);
    for (const [value, own] of byItem.entries()) {
      const options = collections.map((decision) => ({ decision, value }));
      this.add(isRequired[value] ? options : [...options, NOTHING], [...onEveryItem, ...own]);
    }
  }

  private optionOf(literal: Node): Option | undefined {
    const { graph } = this;
    if (graph.op(literal) === Op.BoolDecision) return { decision: literal, value: 1 };
    if (graph.op(literal) !== Op.Contains) return undefined;
    const [decision, item] = graph.operands(literal);
    if (!this.isOpen(decision) || !graph.isConstant(item)) return undefined;
    const value = graph.payload(item);
    return value >= 0 && value < graph.domainSizeOf(decision) ? { decision, value } : undefined;
  }

  /** Exactly one of some literals; or at most one, if the model also asks whether any holds, as a hull does. */
  private addAlternatives(constraint: Node, unions: ReadonlySet<string>): void {
    const { graph } = this;
    const op = graph.op(constraint);
    if ((op !== Op.Eq && op !== Op.Leq) || !graph.isConstant(graph.operand(constraint, 1))) return;
    const { offset, terms } = shallowForm(graph, difference(graph, constraint));
    if (offset !== -1 || (op === Op.Leq && !unions.has([...terms.keys()].join()))) return;
    const options: Option[] = [];
    for (const [literal, weight] of terms) {
      const option = this.optionOf(literal);
      if (!option || weight !== 1 || this.of(literal)) return;
      options.push(option);
    }
    this.add(op === Op.Leq ? [...options, NOTHING] : options, [constraint]);
  }

  private addSingles(decision: Node, indices: ReadonlySet<Node>): void {
    const { graph } = this;
    if (this.isOpen(decision)) {
      for (let value = 0; value < graph.domainSizeOf(decision); value++)
        if (!this.ofItem(decision, value)) this.add([{ decision, value }, NOTHING]);
    } else if (graph.op(decision) === Op.BoolDecision) {
      if (!this.of(decision)) this.add([{ decision, value: 1 }, NOTHING]);
    } else if (indices.has(decision)) {
      const [lower, upper] = graph.boundsOf(decision);
      const options = Array.from({ length: upper - lower + 1 }, (_, k) => ({ decision, value: lower + k }));
      this.add(options);
    }
  }
}

/** The small ints that index a table or are tested for equality, and are never ordered as times are. */
function findIndices({ graph, decisions }: Problem): Set<Node> {
  const isSmall = (decision: Node): boolean =>
    graph.op(decision) === Op.IntDecision &&
    graph.boundsOf(decision)[1] - graph.boundsOf(decision)[0] < MOST_MODES;
  const small = new Set(decisions.filter(isSmall));
  const indices = new Set<Node>();
  const termsOf = (node: Node): Node[] => (graph.op(node) === Op.Linear ? graph.operands(node) : [node]);
  for (let node = 0; node < graph.size && small.size > 0; node++) {
    const op = graph.op(node);
    if (op === Op.At || op === Op.Eq || op === Op.Neq) {
      for (const term of graph.operands(node).flatMap(termsOf)) indices.add(term);
    } else if (op === Op.Range || op === Op.Array || op === Op.Leq || op === Op.Max) {
      const operands = graph.operands(node);
      if (op === Op.Leq && operands.some((operand) => graph.isConstant(operand))) continue;
      for (const term of operands.flatMap(termsOf)) small.delete(term);
    }
  }
  return new Set([...small].filter((decision) => indices.has(decision)));
}
