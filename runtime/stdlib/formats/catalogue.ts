import { stderr } from "../../host/output.ts";
import { failing } from "../../values/index.ts";

/** For data that is taken in one way, though its author may have meant another. */
export function warn(place: string, problem: string, hint: string): void {
  stderr.write(`lspc: warning: ${place}: ${problem}. ${hint}\n`);
}

/** The faults of the json, csv and xlsx modules. */
export const fail = failing({
  "data-format": (place: string, problem: string, hint?: string) => ({
    message: `${place}: ${problem}.`,
    hint,
  }),
  "data-ambiguous": (place: string, problem: string, hint: string) => ({
    message: `${place}: ${problem}.`,
    hint,
  }),
  "not-writable": (format: string, problem: string, hint?: string) => ({
    message: `Cannot write ${format}: ${problem}.`,
    hint,
  }),
  "unknown-option": (callee: string, name: string, known: readonly string[]) => ({
    message: `'${callee}' has no option '${name}'.`,
    hint: known.length > 0 ? `Its options are ${known.join(", ")}.` : undefined,
  }),
});
