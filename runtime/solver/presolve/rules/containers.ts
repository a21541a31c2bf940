import { allocateTable, arrayOf, isCollection, Kind, kindOf, type Node, Op } from "../../../model/index.ts";
import { isCollectionDecision, isPermutation } from "../../core/problem.ts";
import type { Builder } from "./builder.ts";
import { rangeContains, rangeCount } from "./intervals.ts";
import type { Rule, Rules } from "./rule.ts";
import { termsOf, unroll } from "./unroll.ts";

/** The elements of a one-dimensional array whose size is written in the model. */
export function elementNodes(builder: Builder, array: Node): Node[] | undefined {
  const { graph } = builder;
  if (graph.op(array) === Op.Array) return graph.operands(array);
  if (graph.op(array) !== Op.Table || graph.tableOf(array).shape.length > 1) return undefined;
  return Array.from(graph.tableOf(array).values, (value) => builder.constant(value));
}

/** Constants, or tables of one shape, make one table. */
function array(builder: Builder, elements: readonly Node[]): Node | undefined {
  const { graph } = builder;
  const shapeOf = (node: Node): readonly number[] =>
    graph.isConstant(node) ? [] : graph.tableOf(node).shape;
  const isData = (node: Node): boolean => graph.isConstant(node) || graph.op(node) === Op.Table;
  if (elements.length === 0 || !elements.every(isData)) return undefined;
  const shape = shapeOf(elements[0]);
  if (!elements.every((element) => shapeOf(element).every((size, axis) => size === shape[axis])))
    return undefined;
  const stride = shape.reduce((a, b) => a * b, 1);
  const values = allocateTable(elements.length * stride);
  let kind = Kind.Bool;
  elements.forEach((element, row) => {
    kind = Math.max(kind, kindOf(graph.typeOf(element)));
    if (graph.isConstant(element)) values[row] = graph.payload(element);
    else values.set(graph.tableOf(element).values, row * stride);
  });
  return builder.table({ shape: [elements.length, ...shape], values }, kind);
}

/** `array(0...n, k => routes[k])[2]` is `routes[2]`, which the subsolvers know as a decision. */
function generatedCollection(builder: Builder, array: Node, index: number): Node | undefined {
  const { graph } = builder;
  if (
    graph.op(array) !== Op.Generate ||
    graph.arity(array) !== 2 ||
    !isCollection(arrayOf(graph.typeOf(array), -1))
  )
    return undefined;
  const [domain, lambda] = graph.operands(array);
  return builder.memoized(`elements ${array}`, () => termsOf(builder, domain, lambda, () => true))?.[index];
}

function read(builder: Builder, [container, ...written]: readonly Node[]): Node {
  const { graph } = builder;
  // As an index, the older list read's -1 is out of range too.
  const indices = written.map((index) =>
    graph.op(index) === Op.AtOrMinusOne ? builder.keep(Op.At, graph.operands(index)) : index,
  );
  const first = builder.constantOf(indices[0]);
  if (
    graph.op(container) === Op.Array &&
    first !== undefined &&
    first >= 0 &&
    first < graph.arity(container)
  ) {
    const element = graph.operand(container, first);
    return indices.length === 1 ? element : builder.make(Op.At, [element, ...indices.slice(1)]);
  }
  const generated = first === undefined ? undefined : generatedCollection(builder, container, first);
  if (generated !== undefined && indices.length === 1) return generated;
  if (graph.op(container) === Op.Table && indices.every((index) => graph.isConstant(index))) {
    const { shape, values } = graph.tableOf(container);
    const position = indices.reduce((row, index, axis) => {
      const value = graph.payload(index);
      return value >= 0 && value < shape[axis] ? row * shape[axis] + value : Number.NaN;
    }, 0);
    const value = values[position] ?? Number.NaN;
    if (indices.length === shape.length && Math.abs(value) !== Number.POSITIVE_INFINITY)
      return builder.constant(value);
  }
  return builder.keep(Op.At, [container, ...indices]);
}

function isInDomain(builder: Builder, collection: Node, item: Node): boolean {
  return (
    builder.bounds.lower[item] >= 0 && builder.bounds.upper[item] < builder.graph.domainSizeOf(collection)
  );
}

/** Whether a range is exactly the positions of a list. */
function coversPositions(builder: Builder, range: Node, list: Node): boolean {
  const { graph } = builder;
  return (
    graph.op(range) === Op.Range &&
    graph.op(list) === Op.ListDecision &&
    builder.constantOf(graph.operand(range, 0)) === 0 &&
    graph.operand(range, 1) === builder.make(Op.Count, [list])
  );
}

/** `op(0...count(r), p => f(r[p]))` is `op(r, x => f(x))`. */
const overItems =
  (op: Op) =>
  (builder: Builder, [domain, lambda, ...rest]: readonly Node[], payload: number): Node | undefined => {
    const { graph } = builder;
    const [body, position, ...others] = graph.operands(lambda);
    if (graph.op(domain) !== Op.Range || body === position) return undefined;
    const depth = graph.payload(lambda);
    const inside = new Set([body]);
    const reads: Node[] = [];
    for (const node of inside) {
      if (graph.depthOf(node) < depth) continue;
      const operands = graph.operands(node);
      if (operands.includes(position)) reads.push(node);
      else for (const operand of operands) inside.add(operand);
    }
    const isRead = (node: Node): boolean => graph.op(node) === Op.At || graph.op(node) === Op.AtOrMinusOne;
    if (reads.length === 0 || !reads.every(isRead)) return undefined;
    const list = graph.operand(reads[0], 0);
    if (reads.some((node) => graph.operand(node, 0) !== list) || !coversPositions(builder, domain, list))
      return undefined;
    const newBody = builder.substitute(lambda, new Map(reads.map((node) => [node, position])));
    return builder.keep(
      op,
      [list, builder.keep(Op.Lambda, [newBody, position, ...others], depth), ...rest],
      payload,
    );
  };

const foldOverItems = overItems(Op.Fold);

function fold(builder: Builder, operands: readonly Node[], op: number): Node | undefined {
  const [domain, lambda] = operands;
  const { graph } = builder;
  const isIdentity = graph.operand(lambda, 0) === graph.operand(lambda, 1);
  const overElements = (): Node | undefined => {
    const elements = elementNodes(builder, domain);
    return elements?.length ? builder.make(op, elements) : undefined;
  };
  if (isIdentity) return builder.memoized(`fold ${op} ${domain}`, overElements);
  return foldOverItems(builder, operands, op) ?? unroll(builder, op, domain, lambda);
}

/** One permutation holds every item once, by itself. */
const coverage: Rule = (builder, collections) =>
  collections.length === 1 && isPermutation(builder.graph, collections[0]) ? builder.constant(1) : undefined;

export const containerRules: Rules = {
  [Op.Array]: array,
  [Op.At]: read,
  [Op.AtOrMinusOne]: (builder, [list, position]) =>
    isPermutation(builder.graph, list) && isInDomain(builder, list, position)
      ? builder.make(Op.At, [list, position])
      : undefined,
  [Op.Partition]: coverage,
  [Op.Cover]: coverage,
  [Op.Disjoint]: coverage,
  [Op.Fold]: fold,
  [Op.Generate]: overItems(Op.Generate),
  [Op.Scalar]: (builder, operands) => {
    const [a, b] = operands.map((operand) => elementNodes(builder, operand));
    if (!a || !b || a.length !== b.length) return undefined;
    return builder.make(
      Op.Sum,
      a.map((factor, index) => builder.make(Op.Prod, [factor, b[index]])),
    );
  },
  [Op.Count]: (builder, [container]) => {
    const { graph } = builder;
    if (isPermutation(graph, container)) return builder.constant(graph.domainSizeOf(container));
    if (graph.typeOf(container) === Kind.Interval) return rangeCount(builder, container);
    if (graph.op(container) === Op.Array) return builder.constant(graph.arity(container));
    return graph.op(container) === Op.Table ? builder.constant(graph.tableOf(container).shape[0]) : undefined;
  },
  [Op.Contains]: (builder, [container, item]) => {
    const { graph } = builder;
    if (!isCollectionDecision(graph, container)) return rangeContains(builder, container, item);
    const isCertain =
      isPermutation(graph, container) && isInDomain(builder, container, item) && builder.isTotal(item);
    return isCertain ? builder.constant(1) : undefined;
  },
};
