// `dx ^ 2` and `10 ^ n` are valid on ints, but seldom meant as an exclusive or.
import type { Rule } from "../survey/rule.ts";

export const xorAsPower: Rule = (file, reporter) => {
  for (const { node } of file.all("Chain")) {
    const { first, links } = node;
    const [{ operator, operatorSpan, operand }] = links;
    if (operator !== "^") continue;
    // In `dx ^ 2 + dy ^ 2`, the sum binds tighter.
    const exponent = operand.kind === "Chain" && operand.links[0].operator === "+" ? operand.first : operand;
    const isSquare = exponent.kind === "Int" && exponent.value === 2n && first.kind !== "Int";
    if (isSquare || (first.kind === "Int" && first.value === 10n))
      reporter.warn("xor-as-power", operatorSpan);
  }
};
