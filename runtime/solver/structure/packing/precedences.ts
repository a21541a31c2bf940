/** Recognises bins that stand in a line, with items that may not come before others. */
import { type Node, Op } from "../../../model/index.ts";
import { linearForm } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import type { GroupReader } from "./reader.ts";

/** It only steers constructions: the constraints themselves stay with the network. */
export interface Line {
  readonly bins: readonly number[];
  readonly arcs: readonly (readonly [earlier: number, later: number])[];
}

/** A number that tells which bin holds an item. */
interface Station {
  readonly item: number;
  readonly numberOfBin: Float64Array;
}

export function readLine({ graph, constraints }: Problem, reader: GroupReader): Line | undefined {
  const arcs: [number, number][] = [];
  let numbers: Float64Array | undefined;
  for (const constraint of constraints) {
    if (graph.op(constraint) !== Op.Leq) continue;
    const earlier = stationOf(reader, graph.operand(constraint, 0));
    const later = earlier && stationOf(reader, graph.operand(constraint, 1));
    if (!later || earlier.item === later.item) continue;
    numbers ??= earlier.numberOfBin;
    arcs.push([earlier.item, later.item]);
  }
  const order = numbers;
  return order && { bins: [...order.keys()].sort((a, b) => order[a] - order[b]), arcs };
}

/** `find(bins, item)`, or a sum of a number times `contains` over the bins. */
function stationOf(reader: GroupReader, node: Node): Station | undefined {
  const { graph } = reader;
  const { groups } = reader.partition;
  if (graph.op(node) === Op.Find && graph.op(graph.operand(node, 0)) === Op.Array) {
    const places = new Map(graph.operands(graph.operand(node, 0)).map((bin, place) => [bin, place]));
    const item = reader.itemOf(graph.operand(node, 1));
    if (item === undefined) return undefined;
    return { item, numberOfBin: Float64Array.from(groups, (bin) => places.get(bin) ?? -1) };
  }
  if (graph.op(node) !== Op.Linear) return undefined;
  const numberOfBin = new Float64Array(groups.length);
  let item: number | undefined;
  for (const [term, number] of linearForm(graph, [[node, 1]]).terms) {
    const test = reader.membership(term);
    item ??= test?.item;
    if (!test || test.item !== item) return undefined;
    numberOfBin[test.group] = number;
  }
  return item === undefined ? undefined : { item, numberOfBin };
}
