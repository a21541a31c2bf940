import {
  arrayOf,
  dimensionsOf,
  type Graph,
  isCollection,
  isNumeric,
  Kind,
  type Node,
  Op,
} from "../../model/index.ts";
import { isCollectionDecision, type Problem } from "../core/problem.ts";
import { isProbe } from "./probes.ts";

/** How the network gets a node's value. */
export enum Role {
  Unused,
  /** Computed inside the kernel of each node that uses it. */
  Inlined,
  /** A constant, a numeric decision, or a node that the subsolver computes. */
  Given,
  Probe,
  /** Updated by the differences of its terms. */
  Sum,
  /** Updated from the operands that changed, unless one of them held the extreme. */
  Extremum,
  /** A number from compiled code. */
  Number,
  /** A number or a box from the reference operator, for too many operands to compile. */
  Wide,
  Box,
  Vector,
  Array,
  Table,
  External,
  Collection,
}

const MOST_COMPILED_TERMS = 4;
const MOST_COMPILED_OPERANDS = 8;
const MOST_UNITED_GROUPS = 256;
/** A kernel runs whenever any of its inputs changes, so it should not have many. */
const MOST_INLINED_OPERANDS = 8;

export function assignRoles(problem: Problem, roots: readonly Node[], given: readonly Node[]): Uint8Array {
  const { graph } = problem;
  const roles = new Uint8Array(graph.size);
  /** Saturates at 2, which also marks the nodes that need a cell for another reason. */
  const uses = new Uint8Array(graph.size);
  for (const nodes of [roots, given, problem.decisions]) for (const node of nodes) uses[node] = 2;
  for (const node of given) roles[node] = Role.Given;

  for (let node = graph.size - 1; node >= 0; node--) {
    if (uses[node] === 0 || roles[node] === Role.Given) continue;
    const isFused = uses[node] === 1 && (isRow(graph, node) || isSetOperation(graph, node));
    const role = isFused ? Role.Inlined : roleOf(problem, node);
    roles[node] = role;
    if (role === Role.Probe) continue;
    const inlines = role === Role.Number && !isCostly(graph, node);
    const needsStores = role === Role.Array || role === Role.Wide;
    for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++) {
      const operand = graph.operandPool[edge];
      if (graph.op(operand) === Op.Range || isRow(graph, operand))
        uses[operand] = Math.max(uses[operand], needsStores ? 2 : 1);
      else {
        const fuses = isSetOperation(graph, operand) ? graph.op(node) === Op.Count : inlines;
        uses[operand] = fuses && uses[operand] === 0 ? 1 : 2;
      }
    }
    if (isChoice(graph, node)) uses[graph.operand(node, 1)] = 2;
  }

  const inlinedOperands = new Uint8Array(graph.size);
  for (let node = 0; node < graph.size; node++) {
    if (uses[node] !== 1) continue;
    if (graph.op(node) === Op.Range) roles[node] = Role.Inlined;
    if (roles[node] !== Role.Number || isCostly(graph, node)) continue;
    let size = 0;
    for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++) {
      const operand = graph.operandPool[edge];
      if (!graph.isConstant(operand)) size += inlinedOperands[operand] || 1;
    }
    if (size > MOST_INLINED_OPERANDS) continue;
    roles[node] = Role.Inlined;
    inlinedOperands[node] = size + 1;
  }
  return roles;
}

function isCostly(graph: Graph, node: Node): boolean {
  const op = graph.op(node);
  if (op === Op.Count) return isSetOperation(graph, graph.operand(node, 0));
  return op === Op.Fold || op === Op.Call || op === Op.Scalar;
}

/** Whether a kernel can count the node's items without building it. */
export function isSetOperation(graph: Graph, node: Node): boolean {
  const op = graph.op(node);
  if (op === Op.Union) return graph.arity(node) <= MOST_UNITED_GROUPS;
  return op === Op.Distinct || (op === Op.Intersection && graph.typeOf(node) === Kind.Set);
}

/** Whether a node reads one member of an array, by an index that has a value of its own. */
export function isChoice(graph: Graph, node: Node): boolean {
  if (graph.op(node) !== Op.At) return false;
  const array = graph.operand(node, 0);
  return graph.op(array) === Op.Array && (graph.scopes[array] | graph.scopes[graph.operand(node, 1)]) === 0;
}

/** A collection or an array inside an array. Its users read it where it lies. */
function isRow(graph: Graph, node: Node): boolean {
  if (graph.op(node) !== Op.At) return false;
  const [type, container] = [graph.typeOf(node), graph.op(graph.operand(node, 0))];
  return (isCollection(type) || dimensionsOf(type) > 0) && (container === Op.Array || container === Op.Table);
}

function roleOf({ graph, bounds }: Problem, node: Node): Role {
  const op = graph.op(node);
  const arity = graph.arity(node);
  if (graph.scopes[node] !== 0 || op === Op.Lambda) return Role.Inlined;
  if (isCollectionDecision(graph, node)) return Role.Collection;
  if (op === Op.Constant || graph.isDecision(node)) return Role.Given;
  if (op === Op.Table) return Role.Table;
  if (op === Op.External) return Role.External;
  if (op === Op.Array) return Role.Array;
  if (isProbe(graph, node)) return Role.Probe;
  if (op === Op.Linear) return arity > 2 * MOST_COMPILED_TERMS + 1 ? Role.Sum : Role.Number;
  if (arity > MOST_COMPILED_OPERANDS) {
    const isTotalJunction =
      (op === Op.And || op === Op.Or) && graph.operands(node).every((operand) => !bounds.partial[operand]);
    return op === Op.Min || op === Op.Max || isTotalJunction ? Role.Extremum : Role.Wide;
  }
  if (isNumeric(graph.typeOf(node))) return Role.Number;
  return op === Op.Generate && holdsNumbers(graph, node) ? Role.Vector : Role.Box;
}

const holdsNumbers = (graph: Graph, array: Node): boolean => isNumeric(arrayOf(graph.typeOf(array), -1));
