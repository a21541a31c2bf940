/** Edits the decisions that are no times, and mends the constraints among them. */
import { type Node, Op } from "../../../../model/index.ts";
import { isCollectionDecision } from "../../../core/problem.ts";
import type { Random } from "../../../core/random.ts";
import { type Collection, NONE } from "../../../evaluation/index.ts";
import { nodesUnder } from "../../../structure/expressions/dependencies.ts";
import { type Family, familiesOf } from "../../../structure/families.ts";
import type { TimedModel } from "./rules/timed-model.ts";

/** A number, or which collection of a family holds an item. `NONE` is any item. */
export type Choice = { readonly number: Node } | { readonly group: Group; readonly item: number };

export interface Group {
  readonly family: Family;
  readonly collections: readonly Collection[];
  /** By item and collection, found out by trying. */
  readonly isForbidden: Uint8Array;
}

/** Puts an item into a collection that does not hold it. */
export type Insertion = (decision: Node, item: number, previous: Node | undefined) => void;

const MOST_REPAIRS = 24;
const LARGEST_CONSTRAINT = 100_000;
const SMALL_DOMAIN = 16;
const TRIES_PER_VIOLATION = 40;

export class Modes {
  readonly groups: readonly Group[];
  readonly numbers: readonly Node[];
  /** Those that have more than one option. */
  readonly choices: readonly Choice[];
  insert: Insertion = (decision, item) => this.model.network.collectionOf(decision).add(item);
  private readonly groupOf = new Map<Node, Group>();
  private readonly known = new Map<Node, readonly Choice[]>();
  private readonly violationOfCell: Int32Array;

  constructor(
    private readonly model: TimedModel,
    private readonly random: Random,
  ) {
    const { problem, network, events, modeViolations } = model;
    this.groups = familiesOf(problem).map((family) => ({
      family,
      collections: family.collections.map((node) => network.collectionOf(node)),
      isForbidden: new Uint8Array(family.itemCount * family.collections.length),
    }));
    for (const group of this.groups)
      for (const node of group.family.collections) this.groupOf.set(node, group);
    this.numbers = problem.decisions.filter(
      (node) => events.timeline.eventOf[node] === NONE && !this.groupOf.has(node),
    );
    this.choices = [
      ...this.numbers.map((number) => ({ number })),
      ...this.groups.flatMap((group) =>
        [...group.family.isRequired.keys()]
          .filter((item) => isOpen(group, item))
          .map((item) => ({ group, item })),
      ),
    ];
    this.violationOfCell = new Int32Array(network.values.length).fill(NONE);
    for (const node of modeViolations) this.violationOfCell[network.cellOf[node]] = node;
  }

  /** Shares out the required items evenly, where they break least, and then mends what it can. */
  construct(): void {
    const { residual, modeViolations, network } = this.model;
    for (const { collections } of this.groups) for (const collection of collections) collection.assign([]);
    this.settle();
    for (const group of this.groups) {
      group.family.isRequired.forEach((isRequired, item) => {
        if (group.collections.length === 1 && isRequired) group.collections[0].add(item);
        else if (isRequired) this.seat(group, item);
      });
      this.settle();
    }
    for (let sweep = 0; sweep < TRIES_PER_VIOLATION && residual.isNonzero(0); sweep++) {
      for (const node of modeViolations) {
        const before = residual.violation(0);
        if (network.valueOf(node) === 0 || !this.changeUnder(node)) continue;
        this.repair(before);
        if (residual.violation(0) <= before) residual.commit();
        else residual.rollback();
      }
    }
  }

  /** What decides the value of a node. */
  choicesUnder(root: Node): readonly Choice[] {
    const { graph } = this.model.problem;
    let choices = this.known.get(root);
    if (choices) return choices;
    const found = new Map<string, Choice>();
    const addItem = (decision: Node, item: number): void => {
      const group = this.groupOf.get(decision) as Group;
      if (item < group.family.itemCount) found.set(`${group.family.collections[0]} ${item}`, { group, item });
    };
    const operandsOf = (node: Node): Node[] => {
      const operands = graph.operands(node);
      if ((graph.op(node) === Op.Find || graph.op(node) === Op.Contains) && graph.isConstant(operands[1])) {
        const holders = graph.op(operands[0]) === Op.Array ? graph.operands(operands[0]) : [operands[0]];
        if (holders.every((holder) => this.groupOf.has(holder))) {
          for (const holder of holders) addItem(holder, graph.payload(operands[1]));
          return [];
        }
      }
      if (isCollectionDecision(graph, node)) addItem(node, NONE);
      else if (graph.isDecision(node)) found.set(`${node}`, { number: node });
      return operands;
    };
    nodesUnder([root], operandsOf, LARGEST_CONSTRAINT);
    choices = [...found.values()];
    this.known.set(root, choices);
    return choices;
  }

  itemChoice(decision: Node, item: number): Choice {
    return { group: this.groupOf.get(decision) as Group, item };
  }

  /** Takes another option at random. Returns how to undo that, or undefined if it found none. */
  change(choice: Choice): (() => void) | undefined {
    const { network } = this.model;
    if ("number" in choice) {
      const before = network.valueOf(choice.number) as number;
      network.assign(choice.number, this.otherValue(choice.number, before));
      return () => network.assign(choice.number, before);
    }
    const { group } = choice;
    const { collections, family, isForbidden } = group;
    const item = choice.item === NONE ? this.random.below(family.itemCount) : choice.item;
    const holder = holderOf(group, item);
    const count = collections.length + 1 - family.isRequired[item];
    for (let tries = 0; tries < 3 * count; tries++) {
      const drawn = this.random.below(count);
      const target = drawn === collections.length ? NONE : drawn;
      if (target === holder || (target !== NONE && isForbidden[item * collections.length + target])) continue;
      if (this.moveItem(group, item, target)) return () => this.moveItem(group, item, holder);
      this.moveItem(group, item, holder);
    }
    return undefined;
  }

  /** Returns false if a constraint on this item alone is then violated. */
  moveItem(group: Group, item: number, target: number): boolean {
    const { family, collections } = group;
    const holder = holderOf(group, item);
    if (holder !== NONE) collections[holder].remove(item);
    if (target === NONE) return true;
    this.insert(family.collections[target], item, family.collections[holder]);
    this.model.residual.evaluate();
    const isForbidden = this.violated().some((node) => {
      const choices = this.choicesUnder(node);
      return (
        choices.length === 1 && "item" in choices[0] && choices[0].group === group && choices[0].item === item
      );
    });
    if (isForbidden) group.isForbidden[item * collections.length + target] = 1;
    return !isForbidden;
  }

  /** Changes a choice under one of the committed violations. */
  mend(): boolean {
    const { modeViolations, network } = this.model;
    const violated = modeViolations.filter((node) => network.valueOf(node) !== 0);
    return violated.length > 0 && this.changeUnder(this.random.pick(violated));
  }

  /** Follows up an edit with others, until the violation is no more than `allowed`. */
  repair(allowed: number, kept?: Choice): void {
    const { residual } = this.model;
    residual.evaluate();
    for (let tries = 0; tries < MOST_REPAIRS && residual.violation(0) > allowed; tries++) {
      const before = residual.violation(0);
      const violated = this.violated();
      const choice = violated.length > 0 && this.random.pick(this.choicesUnder(this.random.pick(violated)));
      if (!choice) return;
      const undo = isSame(choice, kept) ? undefined : this.change(choice);
      residual.evaluate();
      if (residual.violation(0) <= before) continue;
      undo?.();
      residual.evaluate();
    }
  }

  private changeUnder(violation: Node): boolean {
    const choices = this.choicesUnder(violation);
    return choices.length > 0 && this.change(this.random.pick(choices)) !== undefined;
  }

  /** The violations that have changed since the last commit, and are not 0. */
  private violated(): Node[] {
    const { changedCells, changedCount, values } = this.model.network;
    const nodes: Node[] = [];
    for (let entry = 0; entry < changedCount; entry++) {
      const cell = changedCells[entry];
      if (this.violationOfCell[cell] !== NONE && values[cell] !== 0) nodes.push(this.violationOfCell[cell]);
    }
    return nodes;
  }

  private seat(group: Group, item: number): void {
    const { residual } = this.model;
    const { collections } = group;
    const before = residual.violation(0);
    let [best, least] = [0, Number.POSITIVE_INFINITY];
    for (const target of [...collections.keys()].sort(
      (a, b) => collections[a].count - collections[b].count,
    )) {
      const isAllowed = this.moveItem(group, item, target);
      const violation = residual.violation(0);
      residual.rollback();
      if (violation < least) [best, least] = [target, violation];
      if (isAllowed && violation <= before) {
        best = target;
        break;
      }
    }
    this.moveItem(group, item, best);
    residual.commit();
  }

  private settle(): void {
    this.model.residual.evaluate();
    this.model.residual.commit();
  }

  private otherValue(decision: Node, value: number): number {
    const { random } = this;
    const { graph } = this.model.problem;
    const [lower, upper] = graph.boundsOf(decision);
    const width = upper - lower;
    if (graph.op(decision) === Op.FloatDecision) {
      const step = width * 10 ** (-3 * random.next()) * (random.chance(0.5) ? 1 : -1);
      return Math.max(lower, Math.min(upper, value + step));
    }
    if (width <= SMALL_DOMAIN) return lower + ((value - lower + 1 + random.below(width)) % (width + 1));
    const step =
      Math.round(width ** random.next()) *
      (value === lower || (value < upper && random.chance(0.5)) ? 1 : -1);
    return Math.max(lower, Math.min(upper, value + step));
  }
}

const isOpen = ({ collections, family }: Group, item: number): boolean =>
  collections.length > 1 || !family.isRequired[item];

export const holderOf = ({ collections }: Group, item: number): number =>
  collections.findIndex((collection) => collection.has(item));

function isSame(a: Choice, b: Choice | undefined): boolean {
  if (b === undefined) return false;
  if ("number" in a) return "number" in b && a.number === b.number;
  return "group" in b && a.group === b.group && a.item === b.item && a.item !== NONE;
}
