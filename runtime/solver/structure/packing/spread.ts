/** Recognises sums of squared distances to a group's own centroid. */
import { type Node, Op } from "../../../model/index.ts";
import { linearForm } from "../../core/linear-form.ts";
import type { GroupReader } from "./reader.ts";

export interface Axis {
  readonly coordinates: Float64Array;
  readonly weight: number;
}

/** Over a group's items and the axes: weight × (coordinate − the group's mean coordinate)². */
export interface Spread {
  readonly group: number;
  readonly axes: readonly Axis[];
}

export function readSpread(reader: GroupReader, node: Node): Spread | undefined {
  const { graph } = reader;
  const sum = reader.sumOverGroup(node);
  if (!sum) return undefined;
  const squares = linearForm(graph, [[sum.body, 1]]);
  if (squares.offset !== 0 || squares.terms.size === 0) return undefined;
  const axes: Axis[] = [];
  const points: Node[] = [];
  for (const [square, weight] of squares.terms) {
    const [gap, twin] = graph.operands(square);
    if (graph.op(square) !== Op.Prod || graph.arity(square) !== 2 || gap !== twin) return undefined;
    const { offset, terms } = linearForm(graph, [
      [graph.op(gap) === Op.Abs ? graph.operand(gap, 0) : gap, 1],
    ]);
    const point = [...terms.keys()].find((term) => reader.isData(term));
    const centre = [...terms.keys()].find((term) => !reader.isData(term));
    if (offset !== 0 || terms.size !== 2 || point === undefined || centre === undefined) return undefined;
    const scale = terms.get(point) as number;
    const coordinates = averagedBy(reader, centre, sum.group);
    if (!coordinates || terms.get(centre) !== -scale) return undefined;
    axes.push({ coordinates, weight: weight * scale * scale });
    points.push(point);
  }
  const columns = reader.tabulate(sum.lambda, points);
  const isCentred = columns?.every((column, axis) => column === axes[axis].coordinates);
  return isCentred ? { group: sum.group, axes } : undefined;
}

/** A value that counts only when a group has items, and is else the number `ifEmpty`. */
export function readGuard(
  reader: GroupReader,
  node: Node,
): { group: number; ifEmpty: number; ifUsed: Node } | undefined {
  const { graph } = reader;
  const operands = graph.operands(node);
  if (graph.op(node) === Op.Prod && operands.length === 2) {
    for (const [side, factor] of operands.entries()) {
      const test = reader.useTest(factor);
      if (test?.ifEmpty === 0 && test.ifUsed === 1) return { ...test, ifUsed: operands[1 - side] };
    }
  }
  const test = graph.op(node) === Op.If ? reader.useTest(operands[0]) : undefined;
  if (!test) return undefined;
  const [ifEmpty, ifUsed] = [test.ifEmpty, test.ifUsed].map((outcome) => operands[outcome ? 1 : 2]);
  return graph.isConstant(ifEmpty)
    ? { group: test.group, ifEmpty: graph.payload(ifEmpty), ifUsed }
    : undefined;
}

/** The values of which a node is the mean, whenever the group has items. */
function averagedBy(reader: GroupReader, node: Node, group: number): Float64Array | undefined {
  const { graph } = reader;
  const mean = whenUsed(reader, node, group);
  if (graph.op(mean) !== Op.Div) return undefined;
  const [total, size] = graph.operands(mean).map((part) => reader.itemSum(whenUsed(reader, part, group)));
  const isMean = total?.group === group && size?.group === group && size.weights === reader.ones;
  return isMean ? total.weights : undefined;
}

/** A node without its guard against an empty group. */
function whenUsed(reader: GroupReader, node: Node, group: number): Node {
  const { graph } = reader;
  const guarded = readGuard(reader, node);
  if (guarded?.group === group) return guarded.ifUsed;
  if (graph.op(node) !== Op.Max || graph.arity(node) !== 2) return node;
  const [a, b] = graph.operands(node);
  const [floor, count] = graph.isConstant(a) ? [a, b] : [b, a];
  return graph.isConstant(floor) && graph.payload(floor) <= 1 && graph.op(count) === Op.Count ? count : node;
}
