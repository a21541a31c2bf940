import { type Graph, Kind, kindOf, type Node, Op } from "../../model/index.ts";
import { isModest } from "./rules/sums.ts";

/** Why a float, and all floats that it is computed from, must round as written. */
export enum Sensitivity {
  None,
  /** A jump reads it, such as `<` or `floor`. */
  Jump,
  /** It adds a huge number, which rounds by more than any tolerance. */
  HugeTerm,
}

/** Where the last digit of a float can decide something, by node. */
export interface Ties {
  readonly sensitivities: Uint8Array;
  /** 1 for nodes that are read as part of a constraint, where comparisons have a tolerance. */
  readonly tolerant: Uint8Array;
}

export const isFloat = (graph: Graph, node: Node): boolean => kindOf(graph.typeOf(node)) === Kind.Float;

export function findTies(graph: Graph, constraints: readonly Node[], objectives: readonly Node[]): Ties {
  const [sensitivities, tolerant, exact] = [0, 0, 0].map(() => new Uint8Array(graph.size));
  const pending: Node[] = [];
  const loops: Node[] = [];
  const hugeSums: Node[] = [];
  let cause = Sensitivity.Jump;
  const mark = (node: Node): void => {
    if (sensitivities[node] || !isFloat(graph, node)) return;
    sensitivities[node] = cause;
    pending.push(node);
  };
  for (const constraint of constraints) tolerant[constraint] = 1;
  for (const objective of objectives) exact[objective] = 1;
  for (let node = graph.size - 1; node >= 0; node--) {
    if (!tolerant[node] && !exact[node]) continue;
    const op = graph.op(node);
    const isForgiving = !exact[node] && (op === Op.Eq || op === Op.Leq || op === Op.Geq);
    const jumps = op === Op.Sort || (!isForgiving && !isFloat(graph, node));
    for (let index = 0; index < graph.arity(node); index++) {
      const operand = graph.operand(node, index);
      const isPassed = passesTolerance(graph, node, index);
      if (isPassed && tolerant[node]) tolerant[operand] = 1;
      if (!isPassed || exact[node]) exact[operand] = 1;
      if (jumps) mark(operand);
      if (graph.op(operand) === Op.Lambda) loops.push(node);
      if ((op === Op.Sum || op === Op.Sub || (op === Op.Linear && index === 0)) && isHuge(graph, operand))
        hugeSums.push(node);
    }
  }
  const markOperands = (): void => {
    while (pending.length > 0) {
      while (pending.length > 0) graph.operands(pending.pop() as Node).forEach(mark);
      // A parameter takes its values from the loop's domain, or from the lambda's own result.
      for (const loop of loops) {
        const parameters = graph.operands(graph.operand(loop, 1)).slice(1);
        if (parameters.some((parameter) => sensitivities[parameter])) graph.operands(loop).forEach(mark);
      }
    }
  };
  markOperands();
  cause = Sensitivity.HugeTerm;
  hugeSums.forEach(mark);
  markOperands();
  return { sensitivities, tolerant };
}

const isHuge = (graph: Graph, node: Node): boolean =>
  graph.isConstant(node) && !isModest(graph.payload(node));

function passesTolerance(graph: Graph, node: Node, index: number): boolean {
  switch (graph.op(node)) {
    case Op.And:
    case Op.Or:
    case Op.Lambda:
      return true;
    case Op.If:
      return index > 0;
    case Op.Fold:
      return index === 1 && (graph.payload(node) === Op.And || graph.payload(node) === Op.Or);
    default:
      return false;
  }
}
