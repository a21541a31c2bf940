/** Why a model has no exact linear form, in terms of what the program stated. */
import { type Graph, type Model, type Node, Op, operatorName } from "../../model/index.ts";
import { isCollectionDecision } from "../core/problem.ts";
import { Flaw, type Inexactness } from "../structure/linear/index.ts";
import type { Restatement } from "./restatement.ts";

export interface Obstacle {
  /** A clause, such as `'sqrt' is not linear`. */
  readonly reason: string;
  readonly hint?: string;
  /** The model's expression at fault, or the rank of the objective that is one too many. */
  readonly node?: Node;
  readonly objective?: number;
  /** The first constraint that needs the expression. */
  readonly constraint?: Node;
}

export function evidentObstacle({ graph, decisions, objectives }: Model): Obstacle | undefined {
  const node = decisions.find((decision) => isCollectionDecision(graph, decision));
  if (node !== undefined) {
    const reason = `a '${operatorName(graph.op(node))}' decision has no linear form`;
    return { reason, hint: "State the model with 'bool', 'int' and 'float' decisions.", node };
  }
  if (objectives.length === 1) return undefined;
  const reason = `it has ${objectives.length} objectives, and the file holds one`;
  return { reason, hint: "Keep one, or weigh them in a sum.", objective: 1 };
}

export function obstacleOf(
  model: Model,
  restated: Restatement,
  { flaw, node: culprit }: Inexactness,
): Obstacle {
  const { graph, imageOf } = restated;
  const isAffected = dependantsOf(graph, culprit);
  const constraint = model.constraints.keys().find((stated) => isAffected[imageOf(stated)]);
  // Operands come first, so the first that is affected is the one that brings the culprit in.
  let node = 0;
  while (node < model.graph.size && !isAffected[imageOf(node)]) node++;
  const isFound = node < model.graph.size;
  const isItself = isFound && imageOf(node) === culprit;
  const what = isItself ? describe(model.graph, node) : describe(graph, culprit);
  return { ...explain(flaw, what, graph.op(culprit)), node: isFound ? node : constraint, constraint };
}

function dependantsOf(graph: Graph, culprit: Node): Uint8Array {
  const isAffected = new Uint8Array(graph.size);
  isAffected[culprit] = 1;
  for (let node = culprit + 1; node < graph.size; node++)
    isAffected[node] = Number(graph.operands(node).some((operand) => isAffected[operand]));
  return isAffected;
}

const PHRASES: Partial<Record<Op, string>> = {
  [Op.Prod]: "this product",
  [Op.Div]: "this division",
  [Op.Mod]: "this remainder",
  [Op.Linear]: "this sum",
  [Op.If]: "this condition",
  [Op.At]: "this array lookup",
  [Op.Call]: "an external function",
};

function describe(graph: Graph, node: Node): string {
  const op = graph.op(node);
  if (op >= Op.Eq && op <= Op.Gt) return "this comparison";
  return PHRASES[op] ?? `'${operatorName(op, graph.payload(node))}'`;
}

function explain(flaw: Flaw, what: string, op: Op): Pick<Obstacle, "reason" | "hint"> {
  switch (flaw) {
    case Flaw.Strict:
      return {
        reason: `${what} needs a strict inequality between floats`,
        hint: "Use ints, or state the inequality with '<=' and a margin of your choice.",
      };
    case Flaw.Wide:
      return {
        reason: `${what} is linear only within narrower bounds`,
        hint: "Tighten the bounds of its decisions.",
      };
    case Flaw.Undefined:
      return { reason: `${what} may be undefined or infinite` };
    default:
      return nonLinear(what, op);
  }
}

function nonLinear(what: string, op: Op): Pick<Obstacle, "reason" | "hint"> {
  if (op === Op.Fold) {
    const reason = `${what} runs over a range that depends on decisions, or is too long to write out`;
    return { reason, hint: "Give it a short, constant range." };
  }
  const hint = "All factors but one must be booleans, or ints with few values.";
  return { reason: `${what} is not linear`, hint: op === Op.Prod ? hint : undefined };
}
