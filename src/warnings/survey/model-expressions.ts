// Tells the expressions that can only give a model expression. What it cannot tell, it takes to be plain.
import { decisionGlobals } from "../../../runtime/public/vocabulary.ts";
import { calledBuiltin } from "../../analyze/callees.ts";
import type { Variable } from "../../analyze/scope.ts";
import type * as ast from "../../ast/nodes.ts";
import { isNilTest } from "../../ast/queries.ts";
import { append, type Survey } from "./survey.ts";

/** The built-in functions that give a model expression whenever they get one. */
const OPERATORS = new Set(
  `sum prod min max and or xor not iif sub div mod abs dist pow sqrt exp log cos sin tan ceil floor round
   eq neq lt leq gt geq count contains indexOf start end length`.split(/\s+/),
);
/** Each pass follows one more assignment that stands below the use of its variable. */
const PASSES = 3;

/** The `x` and the 2 of `x[i][j]`. */
function indexed(node: ast.Expression): { root: ast.Expression; depth: number } {
  let [root, depth] = [node, 0];
  for (; root.kind === "Index"; depth++) root = root.container;
  return { root, depth };
}

/** `x = {}` and `x[i] = nil` only make room. */
function isEmpty(node: ast.Expression): boolean {
  return node.kind === "Nil" || (node.kind === "Map" && node.entries.length === 0);
}

export class ModelExpressions {
  /** After how many indexes each variable holds nothing but model expressions. */
  private readonly depths = new Map<Variable, number>();

  constructor(
    private readonly file: Survey,
    assignedFromOutside: ReadonlySet<string>,
  ) {
    const writes = new Map<Variable, ast.Assignment[]>();
    const locals = new Set(file.all("Local").map(({ node }) => file.variableOf(node.name)));
    for (const { node } of file.all("Assignment")) {
      const variable = file.variableOf(indexed(node.target).root);
      // Parameters, imports and the like have a value that no assignment shows.
      const isOwn =
        variable?.role === "global"
          ? !variable.declaration && !assignedFromOutside.has(variable.name)
          : locals.has(variable);
      if (variable && isOwn && !isEmpty(node.value)) append(writes, variable, node);
    }
    for (let pass = 0; pass < PASSES; pass++) {
      for (const [variable, assignments] of writes) {
        const { depth } = indexed(assignments[0].target);
        if (assignments.every(({ target, value }) => indexed(target).depth === depth && this.includes(value)))
          this.depths.set(variable, depth);
      }
    }
  }

  includes(node: ast.Expression): boolean {
    switch (node.kind) {
      case "Name":
      case "Index": {
        const { root, depth } = indexed(node);
        const variable = this.file.variableOf(root);
        return variable !== undefined && depth >= (this.depths.get(variable) ?? Infinity);
      }
      case "Unary":
        return node.operator !== "typeof" && this.includes(node.operand);
      case "Cast":
        return this.includes(node.operand);
      case "Conditional":
        return (
          this.includes(node.condition) || (this.includes(node.whenTrue) && this.includes(node.whenFalse))
        );
      case "Chain":
        return this.includesChain(node);
      case "Call": {
        const name = calledBuiltin(node, this.file.unit) ?? "";
        if (Object.hasOwn(decisionGlobals, name)) return true;
        return OPERATORS.has(name) && node.args.some((argument) => this.includes(argument));
      }
      default:
        return false;
    }
  }

  private includesChain({ first, links }: ast.Chain): boolean {
    if (first.kind === "Nil" || links.some((link) => link.operator === "is" || isNilTest(link))) return false;
    const operands = [first, ...links.map(({ operand }) => operand)];
    const others = operands.filter((operand) => !this.includes(operand));
    if (others.length === operands.length) return false;
    // With a string on either side, '+' makes a string.
    return links.every(({ operator }) => operator !== "+") || others.every(isNumber);
  }
}

function isNumber(node: ast.Expression): boolean {
  return node.kind === "Chain"
    ? node.links[0].operator !== "+"
    : node.kind === "Int" || node.kind === "Float";
}
