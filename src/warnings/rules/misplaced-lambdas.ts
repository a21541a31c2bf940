import type { Rule } from "../survey/rule.ts";

/** Where a lambda is `x => 1`, mistyped for `x >= 1`. */
const PLACES = ["ModelStatement", "If", "While", "DoWhile", "Chain"];

export const misplacedLambdas: Rule = (file, reporter) => {
  for (const { node, parent } of file.all("Lambda"))
    if (node.body.kind !== "Block" && PLACES.includes(parent?.node.kind ?? ""))
      reporter.warn("misplaced-lambda", node.span);
};
