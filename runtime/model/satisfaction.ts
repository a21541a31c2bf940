import { Op } from "./core/op.ts";
import { Kind } from "./core/types.ts";
import { isUndefined } from "./core/value.ts";
import type { Evaluator } from "./evaluator.ts";
import type { Node } from "./graph.ts";

/** How far, relative to the larger side and to at least 1, floats may miss `==`, `<=` or `>=` in a constraint. */
export const TOLERANCE = 1e-6;
/** A relative tolerance alone would be half an hour on Unix times. */
const LARGEST_TOLERANCE = 1e-3;

/** How far floats of this size may miss a comparison. Beyond 2e12, doubles cannot resolve the cap. */
export function toleranceAt(a: number, b = 0): number {
  const size = Math.max(1, Math.abs(a), Math.abs(b));
  return Math.max(Math.min(TOLERANCE * size, LARGEST_TOLERANCE), 2 * Number.EPSILON * size);
}

/** The part of the tolerance that a search may use on an inequality: rounding, and nothing to gain from. */
export function roundingAt(size: number): number {
  return Math.max(1e-3 * toleranceAt(size), Number.EPSILON * Math.abs(size));
}

/** Deeper than this, conditions are taken exactly, which keeps the recursion bounded. */
export const TOLERANT_DEPTH = 40;

/** Whether a constraint holds, allowing for rounding in comparisons of floats. */
export function isSatisfied(evaluator: Evaluator, constraint: Node): boolean {
  return evaluator.valueOf(constraint) === 1 || nearlyHolds(evaluator, constraint, 0);
}

function nearlyHolds(evaluator: Evaluator, node: Node, depth: number): boolean {
  if (evaluator.latest(node) === 1) return true;
  if (depth === TOLERANT_DEPTH) return false;
  const { graph } = evaluator;
  const operands = graph.operands(node);
  const holds = (operand: Node): boolean => nearlyHolds(evaluator, operand, depth + 1);
  const [a, b] = operands.map((operand) => evaluator.latest(operand));
  switch (graph.op(node)) {
    case Op.Eq:
    case Op.Leq:
    case Op.Geq: {
      const gap = Math.abs((a as number) - (b as number));
      const hasFloat = operands.some((operand) => graph.typeOf(operand) === Kind.Float);
      return hasFloat && gap < Number.POSITIVE_INFINITY && gap <= toleranceAt(a as number, b as number);
    }
    case Op.And:
      return operands.every(holds);
    case Op.Or:
      return operands.some(holds);
    case Op.If:
      return !isUndefined(a) && holds(operands[a === 1 ? 1 : 2]);
    case Op.Fold: {
      if (isUndefined(a) || (graph.payload(node) !== Op.And && graph.payload(node) !== Op.Or)) return false;
      const body = graph.operand(operands[1], 0);
      const needsAll = graph.payload(node) === Op.And;
      for (const { term } of evaluator.piecesOf(node)) {
        if ((term === 1 || holds(body)) !== needsAll) return !needsAll;
      }
      return needsAll;
    }
    default:
      return false;
  }
}
