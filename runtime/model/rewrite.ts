import { Op } from "./core/op.ts";
import { describeType, dimensionsOf, isIntegral, Kind, ModelError } from "./core/types.ts";
import type { Graph, Node } from "./graph.ts";
import { isCollectionArray } from "./operators/collections.ts";
import { operatorName } from "./operators/index.ts";

/** Adds an operation as a program spells it, in the form that the graph keeps it in. */
export function rewrite(graph: Graph, op: Op, operands: readonly Node[]): Node {
  switch (op) {
    case Op.At:
      return addRead(graph, operands);
    case Op.Lt:
    case Op.Gt:
      if (operands.length === 2 && operands.every((operand) => graph.typeOf(operand) === Kind.Interval)) {
        const [earlier, later] = op === Op.Lt ? operands : operands.toReversed();
        return add(graph, Op.Leq, [add(graph, Op.End, [earlier]), add(graph, Op.Start, [later])]);
      }
      break;
    case Op.Contains:
      if (operands.length === 2 && isCollectionArray(graph.typeOf(operands[0])))
        return addMembership(graph, operands);
      break;
    case Op.Partition:
    case Op.Disjoint:
    case Op.Cover:
      return addCoverage(graph, op, operands);
    case Op.Call:
      if (graph.op(operands[0]) === Op.External)
        return add(graph, op, operands, graph.externalOf(operands[0]).resultType);
      break;
    case Op.Piecewise:
    case Op.StepArray:
      graph.resultType(op, operands, 0);
      checkBreakpoints(graph, op, operands);
      break;
  }
  return add(graph, op, operands);
}

function add(graph: Graph, op: Op, operands: readonly Node[], payload = 0): Node {
  return graph.append(op, graph.resultType(op, operands, payload), operands, payload);
}

/** `a[i][j]` is one read with two indices, and a step array is read without being expanded. */
function addRead(graph: Graph, operands: readonly Node[]): Node {
  const [container] = operands;
  if (graph.op(container) === Op.StepArray && operands.length === 2) {
    return add(graph, Op.StepAt, [...graph.operands(container), operands[1]]);
  }
  const readsRow = graph.op(container) === Op.At && dimensionsOf(graph.typeOf(container)) > 0;
  return add(graph, Op.At, readsRow ? [...graph.operands(container), ...operands.slice(1)] : operands);
}

/**
 * `contains(collections, item)`. The search keeps `find` up to date for each constant item at no cost per
 * collection, while for any other item it is faster to ask the collections one by one.
 */
function addMembership(graph: Graph, [array, item]: readonly Node[]): Node {
  const itemType = graph.typeOf(item);
  if (!isIntegral(itemType))
    throw new ModelError(`'contains' needs an int to look for, not ${describeType(itemType)}.`);
  const members = elementsIn(graph, array);
  const isFollowed = graph.isConstant(item) && members?.every((member) => graph.isDecision(member));
  if (!members || (isFollowed && members.length > 1))
    return add(graph, Op.Neq, [add(graph, Op.Find, [array, item]), graph.constant(-1)]);
  return add(
    graph,
    Op.Or,
    members.map((member) => add(graph, Op.Contains, [member, item])),
  );
}

/** The elements of an array that the model spells out, of a fixed row of one, or of one over a constant range. */
function elementsIn(graph: Graph, array: Node): Node[] | undefined {
  if (dimensionsOf(graph.typeOf(array)) === 0) return undefined;
  if (graph.op(array) === Op.Array) return graph.operands(array);
  const [source, ...indices] = graph.operands(array);
  const areConstant = (nodes: Node[]): boolean => nodes.every((node) => graph.isConstant(node));
  if (graph.op(array) === Op.At && areConstant(indices)) {
    let elements = elementsIn(graph, source);
    for (const index of indices) {
      const row = elements?.[graph.payload(index)];
      elements = row === undefined ? undefined : elementsIn(graph, row);
    }
    return elements;
  }
  if (
    graph.op(array) !== Op.Generate ||
    graph.op(source) !== Op.Range ||
    !areConstant(graph.operands(source))
  )
    return undefined;
  const [start, end] = graph.operands(source).map((bound) => graph.payload(bound));
  if (end <= start) return undefined;
  return Array.from({ length: end - start }, (_, index) => add(graph, Op.At, [array, graph.constant(index)]));
}

function addCoverage(graph: Graph, op: Op, operands: readonly Node[]): Node {
  const collections = (operands.length === 1 && elementsIn(graph, operands[0])) || operands;
  graph.resultType(op, collections, 0);
  const sizes = new Set(collections.flatMap((collection) => domainSizes(graph, collection)));
  const [size] = sizes;
  if (sizes.size !== 1 || Number.isNaN(size)) {
    throw new ModelError(`'${operatorName(op)}' needs list or set decisions of one size.`);
  }
  return add(graph, op, collections, size);
}

/** The domain sizes of the decisions that an expression may select, with NaN for a derived collection. */
function domainSizes(graph: Graph, node: Node): number[] {
  if (graph.isDecision(node)) return [graph.domainSizeOf(node)];
  if (graph.op(node) === Op.At || graph.op(node) === Op.Lambda)
    return domainSizes(graph, graph.operand(node, 0));
  if (graph.op(node) === Op.Generate) return domainSizes(graph, graph.operand(node, 1));
  if (graph.op(node) === Op.Array)
    return graph.operands(node).flatMap((element) => domainSizes(graph, element));
  return [Number.NaN];
}

function constantsOf(graph: Graph, array: Node): number[] | undefined {
  if (graph.op(array) === Op.Table) return [...graph.tableOf(array).values];
  const elements = graph.operands(array);
  const isConstant = graph.op(array) === Op.Array && elements.every((element) => graph.isConstant(element));
  return isConstant ? elements.map((element) => graph.payload(element)) : undefined;
}

function checkBreakpoints(graph: Graph, op: Op, operands: readonly Node[]): void {
  const needs = (what: string): ModelError => new ModelError(`'${operatorName(op)}' needs ${what}.`);
  const xs = constantsOf(graph, operands[0]);
  const ys = constantsOf(graph, operands[1]);
  if (!xs || !ys || [...xs, ...ys].some(Number.isNaN))
    throw needs("two arrays of constants, with keys from 0");
  if (xs.length !== ys.length) throw needs(`arrays of one size, not ${xs.length} and ${ys.length}`);
  if (op === Op.Piecewise) {
    if (xs.length < 2) throw needs("at least two points");
    if (xs.some((x, k) => x < xs[k - 1])) throw needs("its first array in ascending order");
  } else if (xs.length === 0 || xs.some((x, k) => x <= (xs[k - 1] ?? 0))) {
    throw needs("its first array to be positive and increasing");
  }
}
