// Statements that compute something and drop it, above all a constraint without its keyword.
import type * as ast from "../../ast/nodes.ts";
import type { Rule } from "../survey/rule.ts";

const COMPARISONS: readonly ast.BinaryOperator[] = ["<", "<=", ">", ">=", "==", "!="];

function isComparison(node: ast.Expression): boolean {
  if (node.kind !== "Chain") return false;
  const [{ operator }] = node.links;
  if (operator !== "&&" && operator !== "||") return COMPARISONS.includes(operator);
  // `done || retry();` is there for its last operand.
  return isComparison(node.links[node.links.length - 1].operand);
}

function hintForComparison(
  { links: [{ operator, operand, operatorSpan }] }: ast.Chain,
  text: string,
): string {
  const isSplitArrow =
    operator === "<" && text.slice(operatorSpan.end, operand.span.start + 1).trim() === "-";
  if (isSplitArrow) return "To assign, write '<-' without a space.";
  const constrain = "To add it to the model, write 'constraint' before it.";
  return operator === "==" ? `${constrain} To assign, write '=' or '<-'.` : constrain;
}

export const unusedResults: Rule = (file, reporter) => {
  for (const { node } of file.all("ExpressionStatement")) {
    const { expression } = node;
    const { span } = expression;
    if (expression.kind === "Chain" && isComparison(expression)) {
      reporter.warn(
        "unused-result",
        span,
        "This comparison",
        hintForComparison(expression, file.unit.source.text),
      );
    } else if (expression.kind === "Unary" && expression.operand.kind === "Unary") {
      const { operator, operand } = expression;
      if (operator === operand.operator && (operator === "+" || operator === "-"))
        reporter.warn("unused-result", span, `'${operator}${operator}'`, `Write 'i ${operator}= 1;'.`);
    }
  }
};
