/** Splits a model's costs into a part for each list or set, and the terms that couple them. */
import { type Graph, isNumeric, Kind, type Node, Op, operatorOf } from "../../../model/index.ts";
import { linearForm, type Weighted } from "../../core/linear-form.ts";
import type { Problem } from "../../core/problem.ts";
import { type UnaryFunction, unaryFunctionOf } from "../../evaluation/unary-function.ts";
import type { Family } from "../families.ts";
import { ownersOf } from "./owners.ts";
import { shapeHasher } from "./shapes.ts";

/** How the value of an output enters its cost. */
export enum Link {
  Linear,
  /** Only as far as it is positive. */
  PositivePart,
  /** Through `Output.curve`. */
  Curve,
  /** As one of the operands of a maximum. */
  Maximum,
}

/** A sum that the function of one collection computes. */
export interface Output {
  readonly terms: Weighted[];
  /** An objective's rank, or the index of a class of violations, which follow the objectives. */
  readonly cost: number;
  readonly link: Link;
  /** For `Link.Maximum`, an index into `maxima`. */
  readonly maximum: number;
  readonly curve?: Curve;
}

/** A cost that is some function of one sum, such as a tariff by load. */
export interface Curve extends UnaryFunction {
  readonly weight: number;
}

export interface Part {
  readonly collection: Node;
  readonly outputs: Output[];
  /** The nodes that the function computes for the coupling terms. */
  readonly exports: Node[];
  /** Whether the coupling terms also read the collection's items. */
  isRead: boolean;
}

/** A maximum over outputs, which adds to an objective. Weights and signs are in the outputs. */
export interface Maximum {
  readonly cost: number;
  readonly floor: number;
}

export interface CouplingTerm {
  readonly node: Node;
  readonly weight: number;
  readonly total: number;
}

export interface Decomposition {
  readonly objectiveCount: number;
  /** The objectives, then the classes of violations, of which the first counts undefined terms. */
  readonly costCount: number;
  /** By objective: its value, given the total of its outputs and terms. Never decreasing. */
  readonly finishes: readonly ((total: number) => number)[];
  /** In the order of the families' collections. */
  readonly parts: readonly Part[];
  readonly maxima: readonly Maximum[];
  readonly coupling: readonly CouplingTerm[];
  /** By node: 1 if the coupling terms need it. */
  readonly isCoupled: Uint8Array;
}

const MOST_VIOLATION_CLASSES = 10;
const MOST_OUTPUTS_PER_COST = 6;
const MOST_CHEAP_EXPORTS = 16;

export function decompose(problem: Problem, families: readonly Family[]): Decomposition {
  const { graph } = problem;
  const collections = families.flatMap((family) => family.collections);
  const owners = ownersOf(problem, collections);
  const parts = collections.map(
    (collection): Part => ({ collection, outputs: [], exports: [], isRead: false }),
  );
  const coupling: CouplingTerm[] = [];
  const maxima: Maximum[] = [];
  const hashOf = shapeHasher(graph, false);
  const curves = new Map<string, UnaryFunction["compute"]>();
  const outputsByShape = new Map<string, Output>();

  function addTerm(node: Node, weight: number, cost: number): void {
    if (owners[node] < 0) {
      if (!addMaximum(node, weight, cost)) coupling.push({ node, weight, total: cost });
      return;
    }
    const { outputs } = parts[owners[node]];
    const ofCost = outputs.filter((output) => output.cost === cost);
    const hasRoom = ofCost.length < MOST_OUTPUTS_PER_COST;
    const inner = weight > 0 && hasRoom ? positivePartOf(problem, node) : undefined;
    if (inner !== undefined) {
      outputs.push({ terms: [[inner, weight]], cost, link: Link.PositivePart, maximum: -1 });
      return;
    }
    const isNumber = hasRoom && cost < problem.objectives.length && graph.typeOf(node) !== Kind.Bool;
    const unary = isNumber ? unaryFunctionOf(graph, node, curves) : undefined;
    if (unary && [Op.Fold, Op.Linear].includes(graph.op(unary.argument))) {
      outputs.push({
        terms: [[unary.argument, 1]],
        cost,
        link: Link.Curve,
        maximum: -1,
        curve: { ...unary, weight },
      });
      return;
    }
    const key = `${owners[node]} ${cost} ${hasRoom ? hashOf(node) : "rest"}`;
    const output = outputsByShape.get(key) ?? { terms: [], cost, link: Link.Linear, maximum: -1 };
    if (output.terms.push([node, weight]) === 1) outputs.push(output);
    outputsByShape.set(key, output);
  }

  function addMaximum(node: Node, weight: number, cost: number): boolean {
    if (cost >= problem.objectives.length || graph.op(node) !== (weight > 0 ? Op.Max : Op.Min)) return false;
    const members = graph.operands(node).filter((operand) => !graph.isConstant(operand));
    const holders = new Set(members.map((member) => owners[member]));
    if (weight === 0 || members.length > 2 * holders.size || members.some((each) => owners[each] < 0))
      return false;
    const constants = graph.operands(node).filter((operand) => graph.isConstant(operand));
    const floor = Math.max(...constants.map((constant) => weight * graph.payload(constant)));
    const maximum = maxima.push({ cost, floor }) - 1;
    for (const member of members)
      parts[owners[member]].outputs.push({ terms: [[member, weight]], cost, link: Link.Maximum, maximum });
    return true;
  }

  const finishes = problem.objectives.map((objective, rank) => {
    const { offset, terms, finish } = openObjective(graph, objective);
    for (const [node, weight] of terms) addTerm(node, weight, rank);
    return (total: number): number => finish(offset + total);
  });
  const violations = violationTerms(problem, families);
  const classes = classesOf(graph, violations);
  const firstClass = finishes.length + 1;
  for (const [index, [node, weight]] of violations.entries())
    addTerm(node, weight, firstClass + classes[index]);
  return {
    objectiveCount: finishes.length,
    costCount: firstClass + 1 + classes.reduce((a, b) => Math.max(a, b), -1),
    finishes,
    parts,
    maxima,
    coupling,
    isCoupled: chooseExports(graph, owners, parts, coupling),
  };
}

/** The `x` of `max(0, x)`. */
function positivePartOf({ graph }: Problem, node: Node): Node | undefined {
  if (graph.op(node) !== Op.Max || graph.arity(node) !== 2) return undefined;
  const zero = graph.operands(node).findIndex((each) => graph.isConstant(each) && graph.payload(each) === 0);
  return zero < 0 ? undefined : graph.operand(node, 1 - zero);
}

interface OpenObjective {
  readonly offset: number;
  readonly terms: Map<Node, number>;
  finish(total: number): number;
}

const RISING = new Set([Op.Round, Op.Floor, Op.Ceil, Op.Sqrt, Op.Log, Op.Max, Op.Min, Op.Div]);

/** The sum inside any rounding, scaling or floor that is applied to a whole objective. */
function openObjective(graph: Graph, objective: Node, sign = 1): OpenObjective {
  const { offset, terms } = linearForm(graph, [[objective, sign]]);
  const plain = { offset, terms, finish: (total: number): number => total };
  if (terms.size !== 1) return plain;
  const [[node, weight]] = terms;
  const operands = graph.operands(node);
  const variables = operands.filter((operand) => !graph.isConstant(operand));
  if (!RISING.has(graph.op(node)) || variables.length !== 1 || weight === 0) return plain;
  if (graph.op(node) === Op.Div && !(graph.isConstant(operands[1]) && graph.payload(operands[1]) > 0))
    return plain;
  const direction = Math.sign(weight);
  const inner = openObjective(graph, variables[0], direction);
  const { evaluate } = operatorOf(graph.op(node));
  function finish(total: number): number {
    const value = direction * inner.finish(total);
    const values = operands.map((operand) => (graph.isConstant(operand) ? graph.payload(operand) : value));
    return offset + weight * (evaluate(values, 0) as number);
  }
  return { ...inner, finish };
}

/** The distances to the constraints that the families do not keep by themselves, taken apart where they add up. */
function violationTerms(
  { graph, bounds, constraints, violations }: Problem,
  families: readonly Family[],
): Weighted[] {
  const kept = new Set(families.flatMap((family) => [...family.constraints]));
  return constraints.flatMap((constraint, index): Weighted[] => {
    if (kept.has(constraint)) return [];
    const { offset, terms } = linearForm(graph, [[violations[index], 1]]);
    const areDistances = [...terms].every(([term, weight]) => weight > 0 && bounds.lower[term] >= 0);
    return offset === 0 && areDistances ? [...terms] : [[violations[index], 1]];
  });
}

/** Violations that are written alike have one unit, so they can share a penalty weight. */
function classesOf(graph: Graph, violations: readonly Weighted[]): number[] {
  let classes: number[] = [];
  for (const tellsTables of [true, false]) {
    const hashOf = shapeHasher(graph, tellsTables);
    const indices = new Map<number, number>();
    classes = violations.map(([node]) => {
      const hash = hashOf(node);
      if (!indices.has(hash)) indices.set(hash, indices.size);
      return (indices.get(hash) as number) % MOST_VIOLATION_CLASSES;
    });
    if (indices.size <= MOST_VIOLATION_CLASSES) break;
  }
  return classes;
}

/** Each list's function hands the network what it reads of that list, except for many cheap reads. */
function chooseExports(
  graph: Graph,
  owners: Int32Array,
  parts: Part[],
  coupling: CouplingTerm[],
): Uint8Array {
  const hasLoop = new Uint8Array(graph.size);
  for (let node = 0; node < graph.size; node++) {
    if (owners[node] < 0) continue;
    const isLoop = graph.op(node) === Op.Fold || graph.op(node) === Op.Generate;
    hasLoop[node] = Number(isLoop || graph.operands(node).some((operand) => hasLoop[operand]));
  }
  const isCoupled = new Uint8Array(graph.size);
  for (const { node } of coupling) isCoupled[node] = 1;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (!isCoupled[node]) continue;
    const part: Part | undefined = parts[owners[node]];
    const isNumber =
      graph.scopes[node] === 0 && isNumeric(graph.typeOf(node)) && graph.op(node) !== Op.Lambda;
    if (part && isNumber && (hasLoop[node] || part.exports.length < MOST_CHEAP_EXPORTS))
      part.exports.push(node);
    else for (const operand of graph.operands(node)) isCoupled[operand] = 1;
  }
  for (const part of parts) part.isRead = isCoupled[part.collection] === 1;
  return isCoupled;
}
