/** Tabulates nodes that depend only on which list holds one item. */

import { type Graph, type Node, Op } from "../../../model/index.ts";
import { leavesUnder, MIXED, NONE } from "../expressions/dependencies.ts";
import { compileFormula } from "../expressions/formula.ts";
import type { RouteFamily } from "./family.ts";
import type { Reader } from "./reader.ts";

export interface Placement {
  readonly item: number;
  /** The value while the item is on a list that the node mentions, by the list's index. */
  readonly on: ReadonlyMap<number, number>;
  /** The value while it is on another list, or on none. */
  readonly elsewhere: number;
}

const isLookUp = (graph: Graph, node: Node): boolean =>
  graph.op(node) === Op.Contains || graph.op(node) === Op.Find;

export function placementOf(
  { graph, evaluator }: Reader,
  { owners, subjects }: RouteFamily,
  root: Node,
): Placement | undefined {
  const item = subjects[root];
  if (item < 0) return undefined;
  const isTest = (node: Node): boolean => isLookUp(graph, node) && subjects[graph.operand(node, 0)] === MIXED;
  const isLeaf = (node: Node): boolean => subjects[node] === NONE || isTest(node);
  const leaves = leavesUnder(graph, [root], isLeaf, Number.POSITIVE_INFINITY) as Node[];
  const formula = compileFormula(graph, root, leaves, Number.POSITIVE_INFINITY);
  if (!formula) return undefined;
  /** For each `contains` and `find`: its value by the index of the list. */
  const answers = new Map<Node, Map<number, number>>();
  for (const test of leaves.filter(isTest)) {
    const place = graph.operand(test, 0);
    const slots: [number, number][] =
      graph.op(test) === Op.Contains
        ? [[owners[place], 1]]
        : graph.operands(place).map((list, slot) => [owners[list], slot]);
    answers.set(test, new Map(slots.reverse()));
  }
  const valueOn = (index: number): number =>
    formula(
      leaves.map((leaf) => {
        const answer = answers.get(leaf);
        return answer
          ? (answer.get(index) ?? (graph.op(leaf) === Op.Find ? -1 : 0))
          : evaluator.valueOf(leaf);
      }),
    );
  const mentioned = new Set([...answers.values()].flatMap((answer) => [...answer.keys()]));
  return {
    item,
    on: new Map([...mentioned].map((index) => [index, valueOn(index)])),
    elsewhere: valueOn(NONE),
  };
}

export const valueOn = ({ on, elsewhere }: Placement, index: number): number => on.get(index) ?? elsewhere;
