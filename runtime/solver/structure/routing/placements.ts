/** Tabulates nodes that depend only on which list holds one item. */
import { evaluateOperator, type Graph, type Node, Op, type Value } from "../../../model/index.ts";
import { type Family, NONE } from "./family.ts";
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
  { owners, subjects }: Family,
  root: Node,
): Placement | undefined {
  const item = subjects[root];
  if (item < 0) return undefined;
  const reached = new Set([root]);
  /** For each `contains` and `find`: its value by the index of the list. */
  const answers = new Map<Node, Map<number, number>>();
  for (const node of reached) {
    const operands = graph.operands(node);
    if (!isLookUp(graph, node) || subjects[operands[0]] >= 0) {
      for (const operand of operands) if (subjects[operand] !== NONE) reached.add(operand);
    } else if (graph.op(node) === Op.Contains) {
      answers.set(node, new Map([[owners[operands[0]], 1]]));
    } else {
      const slots = graph.operands(operands[0]).map((list, slot): [number, number] => [owners[list], slot]);
      answers.set(node, new Map(slots.reverse()));
    }
  }
  const steps = [...reached].sort((a, b) => a - b);
  const values = new Map<Node, Value>();
  const valueOn = (index: number): number => {
    for (const node of steps) {
      const answer = answers.get(node);
      const operands = (): Value[] =>
        graph.operands(node).map((operand) => values.get(operand) ?? evaluator.valueOf(operand));
      const absent = graph.op(node) === Op.Find ? -1 : 0;
      values.set(
        node,
        answer
          ? (answer.get(index) ?? absent)
          : evaluateOperator(graph.op(node), operands(), graph.payload(node)),
      );
    }
    return values.get(root) as number;
  };
  const mentioned = new Set([...answers.values()].flatMap((answer) => [...answer.keys()]));
  return {
    item,
    on: new Map([...mentioned].map((index) => [index, valueOn(index)])),
    elsewhere: valueOn(NONE),
  };
}

export const valueOn = ({ on, elsewhere }: Placement, index: number): number => on.get(index) ?? elsewhere;
