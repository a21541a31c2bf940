import { type Node, Op } from "../../../model/index.ts";
import { isPermutation, type Problem } from "../../core/problem.ts";
import { type Shape, shapeOf } from "../expressions/shape.ts";
import type { CostStructure, Layer, PlacementModel, Slices } from "./core/costs.ts";
import type { TermReader } from "./core/term-reader.ts";

const LARGEST_SIZE = 2000;
const MOST_DISTANCE_TABLES = 4;
const MOST_PERMUTATIONS_TRIED = 4;

/** Terms that each depend on one or two entries of a permutation, or of its inverse. */
export function recognisePlacement(
  problem: Problem,
  weights: ReadonlyMap<Node, number>,
  reader: TermReader,
): CostStructure | undefined {
  const { graph } = problem;
  const lists = problem.decisions.filter(
    (node) => isPermutation(graph, node) && graph.domainSizeOf(node) <= LARGEST_SIZE,
  );
  for (const list of lists.slice(0, MOST_PERMUTATIONS_TRIED)) {
    const structure = recogniseOn(problem, list, weights, reader);
    if (structure) return structure;
  }
  return undefined;
}

interface Reading {
  readonly list: Node;
  /** Whether pairs are read through `indexOf`. */
  readonly isInverse: boolean;
  readonly terms: readonly Node[];
  readonly shapes: ReadonlyMap<Node, Shape>;
}

function recogniseOn(
  problem: Problem,
  list: Node,
  weights: ReadonlyMap<Node, number>,
  reader: TermReader,
): CostStructure | undefined {
  const { graph } = problem;
  const size = graph.domainSizeOf(list);
  const isEntry = (node: Node): boolean => {
    const op = graph.op(node);
    const isRead = op === Op.At || op === Op.AtOrMinusOne || op === Op.IndexOf;
    return isRead && graph.operand(node, 0) === list && reader.isData(graph.operand(node, 1));
  };
  const shapes = new Map<Node, Shape>();
  const pairKeys = new Set<string>();
  let isInverse: boolean | undefined;
  const admits = (leaf: Node): boolean => {
    const shape = shapeOf(graph, leaf, isEntry);
    if (!shape || shape.variables.length > 2) return false;
    shapes.set(leaf, shape);
    if (shape.variables.length < 2) return true;
    const [first, second] = shape.variables.map((entry) => graph.op(entry) === Op.IndexOf);
    if (shape.readsIndex || first !== second || first !== (isInverse ?? first)) return false;
    isInverse = first;
    if (pairKeys.size < MOST_DISTANCE_TABLES) pairKeys.add(shape.key);
    return pairKeys.has(shape.key);
  };

  const terms: Node[] = [];
  let pairCount = 0;
  for (const term of weights.keys()) {
    const leaves = reader.leavesOf(term);
    if (!leaves?.every(({ node }) => admits(node))) continue;
    terms.push(term);
    for (const { node, loopDepth } of leaves) {
      if (shapes.get(node)?.variables.length === 2) pairCount += (size - 1) ** loopDepth;
    }
  }
  // So few pairs are a tour, which wants other moves than swaps.
  if (pairCount <= size || isInverse === undefined) return undefined;
  const reading = { list, isInverse, terms, shapes };
  return {
    description: `costs on pairs of a permutation of ${size}`,
    terms,
    decisions: [list],
    constraints: [],
    tabulate: () => tabulate(problem, reading, weights, reader),
  };
}

function* tabulate(
  { graph, decisions }: Problem,
  { list, isInverse, terms, shapes }: Reading,
  weights: ReadonlyMap<Node, number>,
  reader: TermReader,
): Slices<PlacementModel | undefined> {
  const size = graph.domainSizeOf(list);
  const ownCosts = new Float64Array(size * size);
  const groups = new Map<string, { leaf: Node; flows: Float64Array }>();
  let isInRange = true;
  const constant = yield* reader.forEachLeaf(terms, weights, (leaf, weight) => {
    const { variables, key } = shapes.get(leaf) as Shape;
    const [first, second = first] = variables.map((entry) => reader.read(graph.operand(entry, 1)));
    isInRange &&= first >= 0 && first < size && second >= 0 && second < size;
    if (first !== second) {
      const group = groups.get(key) ?? { leaf, flows: new Float64Array(size * size) };
      groups.set(key, group);
      group.flows[first * size + second] += weight;
      return;
    }
    const isTransposed = (graph.op(variables[0]) === Op.IndexOf) !== isInverse;
    const costAt = reader.functionOf(leaf, variables[0], variables[1]);
    for (let value = 0; value < size; value++) {
      ownCosts[isTransposed ? value * size + first : first * size + value] += weight * costAt(value);
    }
  });

  const layers: Layer[] = [];
  for (const { leaf, flows } of groups.values()) {
    const [first, second] = (shapes.get(leaf) as Shape).variables;
    const distanceOf = reader.functionOf(leaf, first, second);
    const distances = new Float64Array(size * size);
    for (let from = 0; from < size; from++) {
      for (let to = 0; to < size; to++) {
        if (to !== from) distances[from * size + to] = distanceOf(from, to);
      }
      yield;
    }
    layers.push(...layersOf({ flows, distances }, size));
  }
  const tables = [[constant], ownCosts, ...layers.flatMap(({ flows, distances }) => [flows, distances])];
  const areFinite = tables.every((table) => table.every(Number.isFinite));
  if (!isInRange || !areFinite || isTour(layers, size)) return undefined;
  return {
    kind: "placement",
    list,
    index: decisions.indexOf(list),
    isInverse,
    size,
    constant,
    ownCosts,
    layers,
  };
}

/** Layers whose rows hold both directions of each pair. A symmetric table makes one layer enough. */
function layersOf({ flows, distances }: Layer, size: number): Layer[] {
  const transposed = (table: Float64Array): Float64Array =>
    table.map((_, place) => table[(place % size) * size + Math.floor(place / size)]);
  const back = { flows: transposed(flows), distances: transposed(distances) };
  if (distances.every((distance, place) => distance === back.distances[place]))
    return [{ flows: flows.map((flow, place) => flow + back.flows[place]), distances }];
  if (flows.every((flow, place) => flow === back.flows[place]))
    return [{ flows, distances: distances.map((distance, place) => distance + back.distances[place]) }];
  return [{ flows, distances }, back];
}

function isTour(layers: readonly Layer[], size: number): boolean {
  for (let unit = 0; unit < size; unit++) {
    let degree = 0;
    for (let place = unit * size; place < (unit + 1) * size; place++)
      if (layers.some(({ flows }) => flows[place] !== 0)) degree++;
    if (degree > 2) return false;
  }
  return true;
}
