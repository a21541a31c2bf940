import { Kind, type Node, Op, operatorName } from "../../model/index.ts";
import { fail } from "../core/errors.ts";
import { Sequence } from "../core/list-view.ts";
import { LspMap } from "../core/map.ts";
import type { BinaryOperator } from "../core/native-object.ts";
import { isDouble, numberOf, wholeNumberOf } from "../core/numbers.ts";
import { Range } from "../core/range.ts";
import { describeValue } from "../core/text.ts";
import type { Value } from "../core/value.ts";
import { arrayNode } from "./arrays.ts";
import { Expression } from "./expression.ts";
import { openWorkspace, type Workspace } from "./workspace.ts";

export type ListRead = Op.At | Op.AtOrMinusOne;

function opOf(operator: BinaryOperator): Op {
  switch (operator) {
    case "+":
      return Op.Sum;
    case "-":
      return Op.Sub;
    case "*":
      return Op.Prod;
    case "/":
      return Op.Div;
    case "%":
      return Op.Mod;
    case "==":
      return Op.Eq;
    case "!=":
      return Op.Neq;
    case "<":
      return Op.Lt;
    case "<=":
      return Op.Leq;
    case ">":
      return Op.Gt;
    case ">=":
      return Op.Geq;
  }
}

/** A value as an operand. `user` is the operator or function that a message should name. */
export function toNode(workspace: Workspace, value: Value, user: Op | string): Node {
  if (value instanceof Expression && value.workspace === workspace) return value.node;
  if (typeof value === "number") return workspace.model.graph.constant(value, !Number.isSafeInteger(value));
  return otherNode(workspace, value, user);
}

function otherNode(workspace: Workspace, value: Value, user: Op | string): Node {
  if (value instanceof Expression) fail("invalid-model", "This expression belongs to another optimizer.");
  const { model } = workspace;
  const constant = constantOf(workspace, value);
  if (constant !== undefined) return model.graph.constant(constant, isDouble(value));
  if (value instanceof LspMap) return arrayNode(workspace, value);
  if (value instanceof Sequence) return arrayNode(workspace, new LspMap(value.elements()));
  if (value instanceof Range) {
    return model.add(Op.Range, [model.graph.constant(value.start), model.graph.constant(value.end)]);
  }
  return fail("operand-type", typeof user === "string" ? user : operatorName(user), describeValue(value));
}

/** A plain number as the model holds it. */
export function constantOf({ model }: Workspace, value: Value): number | undefined {
  return typeof value === "bigint" ? model.graph.wideInts.add(value) : numberOf(value);
}

/** Adds an operation on any mix of expressions and plain values. */
export function build(
  op: Op,
  operands: readonly Value[],
  workspace: Workspace = openWorkspace(),
): Expression {
  const nodes = operands.map((operand) => toNode(workspace, operand, op));
  const zero = op === Op.Prod ? zeroProduct(workspace, nodes) : undefined;
  return new Expression(workspace, zero ?? workspace.model.add(op, nodes));
}

/** A product with the constant 0 is 0, even where another factor is undefined. */
function zeroProduct({ model: { graph } }: Workspace, factors: readonly Node[]): Node | undefined {
  if (!factors.some((node) => graph.isConstant(node) && graph.payload(node) === 0)) return undefined;
  return graph.constant(0, graph.resultType(Op.Prod, factors, 0) === Kind.Float);
}

export function buildOperator(operator: BinaryOperator, left: Value, right: Value): Expression {
  return buildBinary(opOf(operator), left, right, operator);
}

/** `build` for two operands. */
export function buildBinary(op: Op, left: Value, right: Value, user: Op | string = op): Expression {
  const workspace = openWorkspace();
  const a = toNode(workspace, left, user);
  const b = toNode(workspace, right, user);
  const zero = op === Op.Prod ? zeroProduct(workspace, [a, b]) : undefined;
  return new Expression(workspace, zero ?? workspace.model.addBinary(op, a, b));
}

/** `indexed[key]` where either is a model expression. */
export function buildRead(indexed: LspMap | Expression, key: Value, listRead: ListRead): Expression {
  const isList = indexed instanceof Expression && indexed.modelType === Kind.List;
  // As with a map, the whole float that `/` gives may serve as an index.
  return buildBinary(isList ? listRead : Op.At, indexed, wholeNumberOf(key) ?? key);
}
