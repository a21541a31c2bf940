/** Finds the list, the item or the position that each numeric decision belongs to. */
import { type Graph, isNumeric, type Node, Op } from "../../../model/index.ts";
import { linearForm } from "../../core/linear-form.ts";
import { isCollectionDecision, type Problem } from "../../core/problem.ts";

export const ANY = -1;

/** A number that first meets the lists in an expression of this collection, item and position. */
export interface Tie {
  readonly number: Node;
  /** `ANY` for a number of an item, wherever that is. */
  readonly collection: Node;
  readonly item: number;
  readonly position: number;
}

const NONE = -3;
const SEVERAL = -2;
const joined = (a: number, b: number): number => (a === NONE || a === b ? b : b === NONE ? a : SEVERAL);

/** A sum of many numbers is a budget that they share, and ties none of them to what it is compared with. */
const MOST_NUMBERS_TIED_TOGETHER = 6;

export function tiesOf(problem: Problem): Tie[] {
  const { graph } = problem;
  const isLive = graph.reachableFrom([...problem.constraints, ...problem.objectives]);
  const collections = new Int32Array(graph.size).fill(NONE);
  const items = new Int32Array(graph.size).fill(NONE);
  const positions = new Int32Array(graph.size).fill(ANY);
  /** For a node that depends on no collection. */
  const numbersIn: (readonly Node[] | undefined)[] = Array(graph.size);
  const ties = new Map<string, Tie>();
  function tie(number: Node, collection: Node, item: number, position: number): void {
    const key = `${number} ${collection} ${item}`;
    if (collection !== SEVERAL && !ties.has(key)) ties.set(key, { number, collection, item, position });
  }
  for (let node = 0; node < graph.size; node++) {
    if (!isLive[node]) continue;
    if (graph.isDecision(node)) {
      if (isCollectionDecision(graph, node)) collections[node] = node;
      else numbersIn[node] = [node];
      continue;
    }
    const op = graph.op(node);
    const operands = graph.operands(node);
    for (const operand of operands) {
      collections[node] = joined(collections[node], collections[operand]);
      items[node] = joined(items[node], items[operand]);
      positions[node] = Math.max(positions[node], positions[operand]);
    }
    const key = operands.length === 2 && graph.isConstant(operands[1]) ? graph.payload(operands[1]) : ANY;
    if (key !== ANY && (op === Op.Contains || op === Op.IndexOf || op === Op.Find)) items[node] = key;
    if (key !== ANY && (op === Op.At || op === Op.AtOrMinusOne)) positions[node] = key;
    if (op === Op.Fold || op === Op.Generate) {
      positions[node] = ANY;
      for (const entry of entriesReadIn(graph, node))
        tie(entry.number, collections[node], entry.item, entry.position);
    }
    const numbers =
      op === Op.Array ? [] : [...new Set(operands.flatMap((operand) => numbersIn[operand] ?? []))];
    if (numbers.length === 0 || numbers.length > MOST_NUMBERS_TIED_TOGETHER) continue;
    if (collections[node] === NONE) numbersIn[node] = numbers;
    else {
      const item = Math.max(ANY, items[node]);
      const collection = collections[node] === SEVERAL && item !== ANY ? ANY : collections[node];
      // What joins at the first position, such as a departure, belongs to the whole list.
      const position =
        graph.scopes[node] === 0 && item === ANY && positions[node] > 0 ? positions[node] : ANY;
      for (const number of numbers) tie(number, collection, item, position);
    }
  }
  return merged([...ties.values()]);
}

/** The decisions that a loop over a list reads from an array, by the item or by the position of each step. */
function entriesReadIn(graph: Graph, loop: Node): Omit<Tie, "collection">[] {
  const [domain, lambda] = graph.operands(loop);
  const parameter = graph.operand(lambda, 1);
  return graph.bodyOf(lambda).flatMap((node) => {
    const array = graph.operand(node, 0);
    if (graph.op(node) !== Op.At || graph.op(array) !== Op.Array || !isNumeric(graph.typeOf(node))) return [];
    const indices = graph
      .operands(node)
      .slice(1)
      .map((index) => linearForm(graph, [[index, 1]]));
    const axis = indices.findLastIndex(({ terms }) => terms.size > 0);
    if (axis < 0) return [];
    const { offset, terms } = indices[axis];
    const isPosition = terms.has(parameter) && graph.op(domain) === Op.Range;
    function entries(row: Node, depth: number, key: number): Omit<Tie, "collection">[] {
      if (graph.op(row) !== Op.Array) {
        if (!graph.isDecision(row) || key < 0) return [];
        return [{ number: row, item: isPosition ? ANY : key, position: isPosition ? key : ANY }];
      }
      const { offset: only, terms: varying } = indices[depth];
      return graph
        .operands(row)
        .flatMap((element, index) =>
          varying.size > 0 || index === only
            ? entries(element, depth + 1, depth === axis ? index - offset : key)
            : [],
        );
    }
    return entries(array, 0, ANY);
  });
}

/** A number that meets one item in several lists belongs to the item. */
function merged(ties: readonly Tie[]): Tie[] {
  const byNumber = new Map<string, Tie>();
  for (const tie of ties) {
    const key = tie.item === ANY ? `${tie.number} in ${tie.collection}` : `${tie.number} of ${tie.item}`;
    byNumber.set(key, byNumber.has(key) ? { ...tie, collection: ANY } : tie);
  }
  return [...byNumber.values()];
}
