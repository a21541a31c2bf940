// Types go up from the variables (`infer`), then down to the literals (`settle`).
import { nearestName } from "../../runtime/public/vocabulary.ts";
import { createVariable, type Variable } from "../analyze/scope.ts";
import type { Reporter, Span } from "../diagnostics/index.ts";
import type * as ast from "./nodes.ts";
import { isComparison, isShift, KINDS } from "./operators.ts";
import * as t from "./types.ts";

/** The later stages recurse over expressions and types, and a tuple of tuples can double in each statement. */
const MAX_DEPTH = 500;
const MAX_TUPLE_SIZE = 500;

const CAST_HINT = "Nothing converts by itself. Convert with 'as'.";

/** Ends the check of one statement, whose error is reported. */
class Abandoned extends Error {}

export class Checker {
  readonly types = new Map<ast.Expression, t.Type>();
  readonly variables = new Map<ast.Name, Variable>();
  /** A variable has no type if its declaration failed. */
  private readonly scope = new Map<string, { variable: Variable; type?: t.Type }>();
  private depth = 0;

  constructor(private readonly reporter: Reporter) {}

  check(node: ast.Statement): void {
    let type = node.kind === "Let" ? node.type : undefined;
    this.depth = 0;
    try {
      if (node.kind === "Let" && type) this.expect(node.value, type, `'${node.name.text}'`);
      else type = this.settleAlone(node.value);
    } catch (error) {
      if (!(error instanceof Abandoned)) throw error;
    }
    if (node.kind !== "Let") return;
    const variable = createVariable(node.name.text, "local", this.scope.has(node.name.text));
    this.scope.set(variable.name, { variable, type });
    this.variables.set(node.name, variable);
  }

  private fail(span: Span, message: string, hint: string): never {
    this.reporter.report("type", span, message, hint);
    throw new Abandoned();
  }

  private expect(node: ast.Expression, type: t.Type, what: string): void {
    const found = this.infer(node);
    if (!t.unified(found, type))
      this.fail(node.span, `${what} needs ${t.nameOf(type)}, but this is ${t.nameOf(found)}.`, CAST_HINT);
    this.settle(node, type);
  }

  private settleAlone(node: ast.Expression): t.Type {
    const type = t.closed(this.infer(node));
    this.settle(node, type);
    return type;
  }

  private common(a: ast.Expression, b: ast.Expression, span: Span, what: string): t.OpenType {
    const [first, second] = [this.infer(a), this.infer(b)];
    const message = (): string =>
      `${what} must have one type, but they are ${t.nameOf(first)} and ${t.nameOf(second)}.`;
    return t.unified(first, second) ?? this.fail(span, message(), CAST_HINT);
  }

  private typeOfVariable(name: ast.Name): t.Type {
    const binding = this.scope.get(name.text);
    if (!binding)
      this.reporter.report("unknown-name", name.span, name.text, nearestName(name.text, this.scope.keys()));
    if (!binding?.type) throw new Abandoned();
    this.variables.set(name, binding.variable);
    return binding.type;
  }

  private infer(node: ast.Expression): t.OpenType {
    if (++this.depth > MAX_DEPTH) {
      this.reporter.report("nesting-too-deep", node.span, MAX_DEPTH);
      throw new Abandoned();
    }
    const type = this.inferParts(node);
    this.depth--;
    return type;
  }

  /** Also settles the parts whose type owes nothing to the context. */
  private inferParts(node: ast.Expression): t.OpenType {
    switch (node.kind) {
      case "Name":
        return this.typeOfVariable(node);
      case "Bool":
        return t.BOOL;
      case "Int":
      case "Float":
        return { kind: "literal", fallback: node.kind === "Int" ? t.I32 : t.F64 };
      case "Tuple": {
        const type: t.OpenType = {
          kind: "tuple",
          elements: node.elements.map((element) => this.infer(element)),
        };
        if (t.sizeOf(type) <= MAX_TUPLE_SIZE) return type;
        return this.fail(node.span, `This tuple has more than ${MAX_TUPLE_SIZE} parts.`, "Split it up.");
      }
      case "Print":
        for (const argument of node.args) this.settleAlone(argument);
        return t.UNIT;
      case "Assignment":
        this.expect(node.value, this.typeOfVariable(node.target), `'${node.target.text}'`);
        return t.UNIT;
      case "Unary":
        return this.infer(node.operand);
      case "Cast": {
        const from = widened(node.operand, t.closed(this.infer(node.operand)));
        this.settle(node.operand, from);
        if (t.isConvertible(from, node.type)) return node.type;
        const message = `Cannot convert ${t.nameOf(from)} to ${t.nameOf(node.type)}.`;
        return this.fail(node.operatorSpan, message, "A tuple converts only to one of the same length.");
      }
      case "Conditional":
        this.expect(node.condition, t.BOOL, "A condition");
        return this.common(node.whenTrue, node.whenFalse, node.operatorSpan, "The branches of '? :'");
      case "Binary":
        return this.inferBinary(node);
    }
  }

  private inferBinary(node: ast.Binary): t.OpenType {
    const { left, operator, right, operatorSpan } = node;
    if (isShift(operator)) {
      const type = this.infer(left);
      const count = this.settleAlone(right);
      if (count.kind === "int") return type;
      return this.refuse(node, `${t.nameOf(type)} and ${t.nameOf(count)}`);
    }
    const type = this.common(left, right, operatorSpan, `The operands of '${operator}'`);
    if (!isComparison(operator)) return type;
    this.settleOperands(node, t.closed(type));
    return operator === "<=>" ? t.I8 : t.BOOL;
  }

  private settle(node: ast.Expression, type: t.Type): void {
    this.types.set(node, type);
    if (node.kind === "Int") this.expectInRange(node.value, type, node.span);
    else if (node.kind === "Tuple" && type.kind === "tuple")
      for (const [position, element] of node.elements.entries())
        this.settle(element, type.elements[position]);
    else if (node.kind === "Conditional")
      for (const branch of [node.whenTrue, node.whenFalse]) this.settle(branch, type);
    else if (node.kind === "Binary" && !isComparison(node.operator)) this.settleOperands(node, type);
    else if (node.kind === "Unary") this.settleUnary(node, type);
  }

  private settleOperands(node: ast.Binary, type: t.Type): void {
    if (!KINDS[node.operator].includes(type.kind))
      this.refuse(node, `${t.nameOf(type)} and ${t.nameOf(this.types.get(node.right) ?? type)}`);
    this.settle(node.left, type);
    if (!isShift(node.operator)) this.settle(node.right, type);
  }

  private settleUnary(
    { operator, operand, span }: Extract<ast.Expression, { kind: "Unary" }>,
    type: t.Type,
  ): void {
    const isNegatable = type.kind === "float" || (type.kind === "int" && type.isSigned);
    if (operator === "-" ? !isNegatable : type.kind !== "int" && type.kind !== "bool") {
      const hint = `It takes ${operator === "-" ? "signed integers and floats" : "integers and booleans"}.`;
      this.fail(span, `Prefix '${operator}' cannot be applied to ${t.nameOf(type)}.`, hint);
    }
    // -128 fits an i8, while 128 does not.
    if (operator === "-" && operand.kind === "Int") {
      this.types.set(operand, type);
      this.expectInRange(-operand.value, type, span);
    } else this.settle(operand, type);
  }

  private expectInRange(value: bigint, type: t.Type, span: Span): void {
    if (type.kind === "int" && !t.fits(value, type))
      this.fail(
        span,
        `This integer does not fit in ${type.name}.`,
        "Use a wider type, or wrap it with 'as'.",
      );
  }

  private refuse({ operator, operatorSpan }: ast.Binary, types: string): never {
    const hint = `It takes ${KINDS[operator].map((kind) => KIND_NAMES[kind]).join(" or ")}.`;
    return this.fail(operatorSpan, `'${operator}' cannot be applied to ${types}.`, hint);
  }
}

const KIND_NAMES: Record<t.Type["kind"], string> = {
  int: "integers",
  bool: "booleans",
  float: "floats",
  tuple: "tuples",
};

/** A cast takes a literal of any size: `4000000000 as u32`. */
function widened(node: ast.Expression, type: t.Type): t.Type {
  if (node.kind === "Tuple" && type.kind === "tuple")
    return {
      kind: "tuple",
      elements: node.elements.map((element, position) => widened(element, type.elements[position])),
    };
  const isNegated = node.kind === "Unary" && node.operator === "-";
  const literal = isNegated ? node.operand : node;
  if (literal.kind !== "Int") return type;
  return (
    [t.I32, t.I128, t.U128].find((wider) => t.fits(isNegated ? -literal.value : literal.value, wider)) ??
    t.I128
  );
}
