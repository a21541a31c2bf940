import type { IToken } from "chevrotain";
import type * as cst from "../../grammar/cst.ts";
import * as t from "../../grammar/tokens.ts";
import { isCastType } from "../../runtime/public/vocabulary.ts";
import type { Reporter, Span } from "../diagnostics/index.ts";
import type * as ast from "./nodes.ts";
import { applyPrecedence, type Operation, operationOf } from "./precedence.ts";
import { buildBlock } from "./statements.ts";
import { buildArguments, buildSuffixes } from "./suffixes.ts";
import { buildLiteral, buildName, join, spanOf } from "./tokens.ts";

export function buildExpression({ children }: cst.ExpressionCstNode, reporter: Reporter): ast.Expression {
  const { operation, Question = [], expression = [] } = children;
  if (operation.length === 1 && operation[0].children.operand.length === 1) {
    return buildOperand(operation[0].children.operand[0], reporter);
  }
  return applyPrecedence(
    operation.map((node) => buildOperation(node, reporter)),
    expression.map((node, position) => ({
      span: spanOf(Question[position]),
      whenTrue: buildExpression(node, reporter),
    })),
  );
}

function buildOperation({ children }: cst.OperationCstNode, reporter: Reporter): Operation {
  return operationOf(children.BinaryOperator ?? [], (position, sign) =>
    buildOperand(children.operand[position], reporter, sign),
  );
}

function unary(operator: ast.UnaryOperator, span: Span, operand: ast.Expression): ast.Unary {
  return { kind: "Unary", span: join(span, operand.span), operator, operand };
}

function buildOperand(
  { children }: cst.OperandCstNode,
  reporter: Reporter,
  sign: IToken[] = [],
): ast.Expression {
  const { PrefixOperator = [], As = [], type: types = [] } = children;
  return types.reduce(
    (operand, name, position): ast.Expression => {
      const type = name.image;
      if (isCastType(type))
        return {
          kind: "Cast",
          span: join(operand.span, spanOf(name)),
          operand,
          type,
          operatorSpan: spanOf(As[position]),
        };
      reporter.report(
        "unknown-type",
        spanOf(name),
        type,
        "int, float, bool, string, i8 to i64, u8 to u64, f32 and f64",
      );
      return operand;
    },
    buildPrefixed([...sign, ...PrefixOperator], children, reporter),
  );
}

function buildPrefixed(
  prefixes: readonly IToken[],
  children: cst.OperandCstChildren,
  reporter: Reporter,
): ast.Expression {
  const { Literal: [literal] = [], suffix } = children;
  const innermost = prefixes.at(-1);
  const isNumber = literal?.tokenType === t.IntLiteral || literal?.tokenType === t.FloatLiteral;
  if (innermost?.tokenType === t.Minus && isNumber && !suffix) {
    return applyPrefixes(prefixes.slice(0, -1), buildLiteral(literal, reporter, spanOf(innermost)));
  }
  const primary = buildPrimary(children, reporter);
  if (!suffix) return applyPrefixes(prefixes, primary);
  const { expression, iterators } = buildSuffixes(primary, suffix, reporter);
  if (iterators.length > 0) reporter.report("misplaced-iterator", iterators[0].span);
  return applyPrefixes(prefixes, expression);
}

function applyPrefixes(prefixes: readonly IToken[], operand: ast.Expression): ast.Expression {
  return prefixes.reduceRight(
    (inner, token) => unary(token.image as ast.UnaryOperator, spanOf(token), inner),
    operand,
  );
}

export function buildPrimary(children: cst.OperandCstChildren, reporter: Reporter): ast.Expression {
  if (children.Name) return buildName(children.Name[0]);
  if (children.Literal) return buildLiteral(children.Literal[0], reporter);
  if (children.This) return { kind: "This", span: spanOf(children.This[0]) };
  if (children.mapLiteral) return buildMap(children.mapLiteral[0], reporter);
  if (children.lambda) return buildLambda(children.lambda[0], reporter);
  if (children.anonymousFunction) return buildAnonymousFunction(children.anonymousFunction[0], reporter);
  if (children.instantiation) return buildNew(children.instantiation[0], reporter);
  return buildExpression(only(children.expression), reporter);
}

/** The one operand of an expression that has no operator and no cast. */
export function bareOperand({
  children: { operation },
}: cst.ExpressionCstNode): cst.OperandCstChildren | undefined {
  const { operand } = operation[0].children;
  const { children } = operand[0];
  return operation.length > 1 || operand.length > 1 || children.PrefixOperator || children.As
    ? undefined
    : children;
}

/** The child that the grammar guarantees once the other alternatives are ruled out. */
export function only<Child>(children: Child[] | undefined): Child {
  if (!children) throw new Error("The syntax tree does not match the grammar.");
  return children[0];
}

function buildMap({ children }: cst.MapLiteralCstNode, reporter: Reporter): ast.MapLiteral {
  const entries = (children.mapEntry ?? []).map(({ children: { mapKey, expression } }) => ({
    key: mapKey && buildMapKey(mapKey[0], reporter),
    value: buildExpression(expression[0], reporter),
  }));
  return { kind: "Map", span: spanOf(children.LeftBrace[0], children.RightBrace[0]), entries };
}

function buildMapKey({ children }: cst.MapKeyCstNode, reporter: Reporter): ast.Literal {
  if (children.Name) return { kind: "String", span: spanOf(children.Name[0]), value: children.Name[0].image };
  const minus = children.Minus && spanOf(children.Minus[0]);
  return buildLiteral(only(children.StringLiteral ?? children.IntLiteral), reporter, minus);
}

export function buildParameters({ children }: cst.ParameterListCstNode): ast.Name[] {
  return (children.Name ?? []).map(buildName);
}

function buildLambda({ children }: cst.LambdaCstNode, reporter: Reporter): ast.Lambda {
  const first = only(children.Name ?? only(children.parameterList).children.LeftParen);
  const parameters = children.parameterList ? buildParameters(children.parameterList[0]) : [buildName(first)];
  const body = children.block
    ? buildBlock(children.block[0], reporter)
    : buildExpression(only(children.expression), reporter);
  return { kind: "Lambda", span: join(spanOf(first), body.span), isArrow: true, parameters, body };
}

function buildAnonymousFunction({ children }: cst.AnonymousFunctionCstNode, reporter: Reporter): ast.Lambda {
  const parameters = buildParameters(children.parameterList[0]);
  const body = buildBlock(children.block[0], reporter);
  return {
    kind: "Lambda",
    span: join(spanOf(children.Function[0]), body.span),
    isArrow: false,
    parameters,
    body,
  };
}

function buildNew({ children }: cst.InstantiationCstNode, reporter: Reporter): ast.New {
  const [argumentList] = children.argumentList;
  return {
    kind: "New",
    span: spanOf(children.New[0], argumentList.children.RightParen[0]),
    type: buildDottedName(children.dottedName[0]),
    args: buildArguments(argumentList, reporter),
  };
}

export function buildDottedName({ children }: cst.DottedNameCstNode): ast.Expression {
  return (children.Word ?? []).reduce<ast.Expression>(
    (container, word) => ({
      kind: "Member",
      span: join(container.span, spanOf(word)),
      container,
      name: buildName(word),
    }),
    buildName(children.Name[0]),
  );
}
