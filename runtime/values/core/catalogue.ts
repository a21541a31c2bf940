export interface Explanation {
  message: string;
  hint?: string;
}

/** Explanations by code. Codes are stable; the wording may improve. */
export type Catalogue = Record<string, (...details: never[]) => Explanation>;

const NIL_HINT = "A variable that was never assigned is nil, and so is a missing map entry.";

export const POWER_HINT = "'^' is the exclusive or. For a power, call 'pow(a, b)'.";

/** Most type errors on nil come from a misspelt name or an index one past the end. */
function aboutTypes(message: string, ...types: string[]): Explanation {
  return types.includes("nil") ? { message, hint: NIL_HINT } : { message };
}

function stated(message: string, hint?: string): Explanation {
  return { message, hint };
}

/** `.value` before there is a solution. The compiler warns in the same words. */
export const VALUE_TOO_EARLY: Explanation = {
  message: "Expressions have no values until the model is closed.",
  hint:
    "Drop '.value' to use the expression in the model. Give starting values in 'param()' and read results in " +
    "'output()', or after 'model.close()'.",
};

export const catalogue = {
  "operand-type": (operator: string, ...types: string[]) => ({
    hint: operator === "^" ? POWER_HINT : undefined,
    ...aboutTypes(`'${operator}' cannot be applied to ${types.join(" and ")}.`, ...types),
  }),
  "condition-type": (found: string, isExpression: boolean) =>
    isExpression
      ? stated(
          "A condition cannot be a model expression, whose value changes during the search.",
          "Inside the model, write 'condition ? a : b' or 'constraint !condition || rule;'. After the search, test its '.value'.",
        )
      : aboutTypes(`A condition must be true, false, 0 or 1, but this is ${found}.`, found),
  "division-by-zero": (operator: string) => stated(`The right side of '${operator}' is zero.`),
  "negative-shift": (count: string) =>
    stated(`Cannot shift by ${count} bits.`, "Shift the other way instead."),
  unordered: () => stated("'<=>' cannot order nan, which is neither below, equal to nor above anything."),
  "not-indexable": (type: string) => aboutTypes(`Cannot index ${type}.`, type),
  "not-iterable": (type: string, isExpression: boolean) =>
    isExpression
      ? stated(
          "Cannot loop over a model expression, whose contents change during the search.",
          "Use a lambda, as in 'sum(0...count(route), i => ...)', or loop over '.value' after the search.",
        )
      : aboutTypes(`Cannot loop over ${type}.`, type),
  "not-callable": (type: string, name?: string) =>
    stated(
      name === undefined ? `Cannot call ${type}.` : `'${name}' is ${type}, not a function.`,
      type === "nil" ? "Check the spelling of the function's name." : undefined,
    ),
  "not-a-class": (type: string) => aboutTypes(`Expected a class, but this is ${type}.`, type),
  "invalid-class": stated,
  "not-a-resource": (type: string) =>
    aboutTypes(`'with' needs an optimizer or a stream, but this is ${type}.`, type),
  "argument-count": (name: string, expected: string, given: number) =>
    stated(`${name} takes ${expected}, but got ${given}.`),
  "argument-type": (name: string, expected: string, found: string) =>
    aboutTypes(`'${name}' needs ${expected}, but got ${found}.`, found),
  "argument-value": (name: string, problem: string) => stated(`'${name}': ${problem}.`),
  "missing-member": (owner: string, name: string, hint?: string) =>
    stated(`There is no member '${name}' in ${owner}.`, owner === "nil" ? NIL_HINT : hint),
  "read-only": (what: string) => stated(`Cannot assign to ${what}.`),
  "nil-key": () => stated("nil cannot be the key of a map.", NIL_HINT),
  "expression-key": () =>
    stated(
      "A model expression cannot choose which entry of a map is assigned.",
      "Use '.value' to index by its value in the solution.",
    ),
  "range-bound": (found: string) =>
    aboutTypes(`The bounds of a range must be whole numbers within ±2^53, but one is ${found}.`, found),
  "index-out-of-range": (index: string, owner: string, size: number) =>
    stated(`Index ${index} is outside ${owner}, whose size is ${size}.`),
  "number-format": (text: string, type: string) => stated(`Cannot read ${text} as ${type}.`),
  "int-overflow": (name: string, found: string) => stated(`'${name}' of ${found} does not fit an int.`),
  "expression-assigned": () =>
    stated(
      "A model expression cannot be assigned with '=', '+=' or the like.",
      "Write '<-' to give a model expression a name, or add '.value' to read its value in the solution.",
    ),
  "no-model": () =>
    stated(
      "There is no model to add this to.",
      "Build the model in 'model()' or, from 'main()', inside 'with (optimizer = hexaly.create()) { ... }'.",
    ),
  "model-state": stated,
  "invalid-model": stated,
  "external-result": (found: string, problem: string) =>
    stated(`An external function returned ${found}, ${problem}.`),
  "undefined-value": (what: string) => stated(`${what} is undefined in this solution.`),
  "stack-overflow": () =>
    stated("Calls are nested too deeply.", "Look for a recursive function that never stops calling itself."),
  "too-large": () => stated("This string or map is too large to hold."),
} satisfies Catalogue;
