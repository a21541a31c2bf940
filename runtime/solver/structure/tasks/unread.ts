import { type Node, Op } from "../../../model/index.ts";
import type { Problem } from "../../core/problem.ts";
import { NONE } from "../expressions/dependencies.ts";
import type { Timeline } from "./events.ts";

/** The violations of the constraints that pass times to script code, or use them as keys of a sort or a set. */
export function unreadViolations({ graph, constraints, violations }: Problem, { eventOf }: Timeline): Node[] {
  const isUnread = new Uint8Array(graph.size);
  for (let node = 0; node < graph.size; node++) {
    if (eventOf[node] === NONE) continue;
    const op = graph.op(node);
    const hasTimedKey = (op === Op.Sort || op === Op.Distinct) && graph.arity(node) > 1;
    isUnread[node] = Number(op === Op.Call || hasTimedKey);
    for (let edge = graph.firstOperand[node]; edge < graph.firstOperand[node + 1]; edge++)
      isUnread[node] |= isUnread[graph.operandPool[edge]];
  }
  return violations.filter((_, place) => isUnread[constraints[place]]);
}
