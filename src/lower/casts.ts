import type * as js from "estree";
import { INT_TYPES, type IntType } from "../../runtime/public/vocabulary.ts";
import type * as ast from "../ast/nodes.ts";
import { is, isSafeInt, isSame, Kind, NUMERIC, type Type } from "../infer/types.ts";
import * as b from "./builders.ts";
import type { Context } from "./context.ts";
import { lowerOperand } from "./expressions.ts";
import { asNumber, asValue, bare, type Operand } from "./operands.ts";

export function lowerCast(node: ast.Cast, context: Context): Operand {
  const operand = lowerOperand(node.operand, context);
  const type = context.typeOf(node);
  return (
    typedCast(node, operand, type, context) ?? {
      code: context.helper("cast", node.operatorSpan, asValue(operand, context), b.literal(node.type)),
      type,
    }
  );
}

function typedCast(
  { type: target }: ast.Cast,
  operand: Operand,
  type: Type,
  context: Context,
): Operand | undefined {
  if (!is(operand.type, NUMERIC)) return undefined;
  switch (target) {
    case "string":
      return undefined;
    case "bool":
      return { code: b.binary(asNumber(operand, context), "!==", b.number(0)), type };
    case "float":
    case "double":
    case "f64":
      return bare(asNumber(operand, context));
    case "f32":
      return operand.type.most < Infinity ? bare(b.math("fround", [asNumber(operand, context)])) : undefined;
    default:
      if (is(operand.type, Kind.Int) && isSame(operand.type, type)) return operand;
      if (is(operand.type, Kind.Bool)) return { code: asNumber(operand, context), type };
      return isSafeInt(operand.type) ? { code: lowBits(operand.code, INT_TYPES[target]), type } : undefined;
  }
}

function lowBits(code: js.Expression, { bits, isSigned }: IntType): js.Expression {
  if (bits === 32) return b.binary(code, isSigned ? "|" : ">>>", b.number(0));
  if (!isSigned) return b.binary(code, "&", b.number(2 ** bits - 1));
  return b.binary(b.binary(code, "<<", b.number(32 - bits)), ">>", b.number(32 - bits));
}
