/** Rules that are stated over the items of a collection, such as `and(order, t => end(task[t]) <= stop)`. */

import { type Node, Op } from "../../../model/index.ts";
import { isCollectionDecision, isPermutation } from "../../core/problem.ts";
import { leavesUnder } from "../expressions/dependencies.ts";
import type { Activity, ActivityMode } from "./activities.ts";
import { selectorOf } from "./machine-lists.ts";
import type { Reader } from "./reader.ts";

const MOST_NODES = 300;

/** `body` must hold, with `item` standing for `value`, in the modes of an activity that put it in the collection. */
export interface ItemRule {
  readonly activity: Activity;
  readonly body: Node;
  readonly item: Node;
  readonly value: number;
  appliesTo(mode: ActivityMode): boolean;
}

/** One rule for each item. Undefined unless each is on one activity. */
export function findItemRules(reader: Reader, constraint: Node): ItemRule[] | undefined {
  const { graph, choices, activities } = reader;
  const fold = foldOverItems(reader, constraint);
  if (!fold) return undefined;
  const { collection, body, item } = fold;
  const isSelection = (node: Node): boolean =>
    graph.op(node) === Op.At && graph.op(graph.operand(node, 0)) === Op.Array;
  const isLeaf = (node: Node): boolean => node === item || graph.scopes[node] === 0 || isSelection(node);
  const leaves = leavesUnder(graph, [body], isLeaf, MOST_NODES)?.filter((leaf) => leaf !== item);
  const selectors = leaves
    ?.filter((leaf) => !reader.isData(leaf))
    .map((leaf) => selectorOf(graph, leaf, item));
  if (!selectors?.every((selector) => selector !== undefined)) return undefined;
  const rules: ItemRule[] = [];
  for (let value = 0; value < graph.domainSizeOf(collection); value++) {
    const choice = choices.ofItem(collection, value);
    if (!choice && !isPermutation(graph, collection)) return undefined;
    const nodes = selectors.map((select) => select(value));
    if (!nodes.every((node) => node !== undefined)) return undefined;
    const owners = nodes.filter((node) => !reader.isData(node)).map((node) => reader.ownerOf(node));
    if (choice) owners.push(activities.byChoice.get(choice));
    const [activity] = owners;
    if (!activity?.starts.length || owners.some((owner) => owner !== activity)) return undefined;
    const place = choice ? activity.choices.indexOf(choice) : 0;
    const appliesTo = ({ options }: ActivityMode): boolean =>
      !choice || (options[place].decision === collection && options[place].value === value);
    rules.push({ activity, body, item, value, appliesTo });
  }
  return rules;
}

/** A fold over a collection, or over all positions of a list that reads only the item there. */
function foldOverItems(
  { graph }: Reader,
  fold: Node,
): { collection: Node; body: Node; item: Node } | undefined {
  if (graph.op(fold) !== Op.Fold || graph.payload(fold) !== Op.And) return undefined;
  const [domain, lambda] = graph.operands(fold);
  const [body, parameter] = graph.operands(lambda);
  if (isCollectionDecision(graph, domain)) return { collection: domain, body, item: parameter };
  if (graph.op(domain) !== Op.Range) return undefined;
  const isRead = (node: Node): boolean =>
    (graph.op(node) === Op.At || graph.op(node) === Op.AtOrMinusOne) &&
    graph.op(graph.operand(node, 0)) === Op.ListDecision &&
    graph.operand(node, 1) === parameter;
  const isLeaf = (node: Node): boolean => isRead(node) || node === parameter || graph.scopes[node] === 0;
  const reads = leavesUnder(graph, [body], isLeaf, MOST_NODES)?.filter((leaf) => graph.scopes[leaf] !== 0);
  if (reads?.length !== 1 || !isRead(reads[0])) return undefined;
  const collection = graph.operand(reads[0], 0);
  const [from, to] = graph.operands(domain);
  const isCount = graph.isConstant(to)
    ? isPermutation(graph, collection) && graph.payload(to) === graph.domainSizeOf(collection)
    : graph.op(to) === Op.Count && graph.operand(to, 0) === collection;
  const isWhole = isCount && graph.isConstant(from) && graph.payload(from) === 0;
  return isWhole ? { collection, body, item: reads[0] } : undefined;
}
