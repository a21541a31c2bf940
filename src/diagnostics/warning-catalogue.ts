import { optimizerCatalogue, VALUE_TOO_EARLY, valueCatalogue } from "../../runtime/public/vocabulary.ts";
import { type Catalogue, didYouMean, type Explanation } from "./catalogue.ts";

/** Every warning. One that foresees a runtime error bears that error's code. */
export const warningCatalogue = {
  "unassigned-name": (name: string, hint: string): Explanation => ({
    message: `'${name}' is never assigned, so it is nil here.`,
    hint,
  }),
  "ignored-setting": (name: string, intended: string): Explanation =>
    name === intended
      ? { message: `The solver never sees a local '${name}'.`, hint: "Drop 'local'." }
      : { message: `'${name}' is not a solver setting, so it has no effect.`, hint: didYouMean(intended) },
  "misspelt-entry-point": (name: string, intended: string): Explanation => ({
    message: `The function '${name}' is never called.`,
    hint: `Did you mean '${intended}', which is called by its name?`,
  }),
  "unused-result": (what: string, hint: string): Explanation => ({
    message: `${what} has no effect.`,
    hint,
  }),
  "misplaced-lambda": (): Explanation => ({
    message: "'=>' makes a function, and one makes no sense here.",
    hint: "To compare, write '>='. For 'a implies b', write '!a || b'.",
  }),
  "xor-as-power": (): Explanation => ({
    message: "'^' is the exclusive or, and this looks like a power.",
    hint: "For a power, call 'pow(a, b)'.",
  }),
  "not-portable": (what: string, hint: string): Explanation => ({
    message: `${what} is an extension of lspc, which the vendor's grammar lacks.`,
    hint,
  }),

  "not-callable": (name: string, nearest?: string): Explanation => ({
    message: `There is no function '${name}'.`,
    hint: didYouMean(nearest) ?? "Declare it, or import it with 'use'.",
  }),
  "missing-member": (module: string, name: string, hint: string): Explanation =>
    valueCatalogue["missing-member"](`module '${module}'`, name, hint),
  "argument-count": (name: string, expected: string, given: number, hint: string): Explanation => ({
    ...valueCatalogue["argument-count"](`'${name}'`, expected, given),
    hint,
  }),
  "expression-assigned": valueCatalogue["expression-assigned"],
  "condition-type": (): Explanation => valueCatalogue["condition-type"]("", true),
  "model-state": (): Explanation => VALUE_TOO_EARLY,
  "no-objective": optimizerCatalogue["no-objective"],
} satisfies Catalogue;
