// The last resort: giving up on a statement, to go on with the next.
import { type Draft, type Edit, isBoundary, WINDOW } from "./draft.ts";

/** What can stand for a whole statement, and for the head before a `{`. */
const STATEMENT = [";"];
const HEADS = ["if (x)", "function f()", "class C", "x ="];
const MOST_STARTS = 3;
const MOST_ENDS = 8;

export function isOutsideFunctions(draft: Draft, fault: number): boolean {
  return draft.statementStart(fault) === fault && draft.openerBefore(fault) === undefined;
}

function startsBefore(draft: Draft, fault: number): number[] {
  const starts: number[] = [];
  for (let at = fault; at >= 0 && starts.length < MOST_STARTS; at--)
    if (at === 0 || isBoundary(draft.image(at - 1))) starts.push(at);
  return starts;
}

/** The stretches from a start to past the fault whose braces match, shortest first. */
function* skipsFrom(draft: Draft, from: number, fault: number): Generator<Edit> {
  const last = Math.min(draft.tokens.length, fault + MOST_ENDS * WINDOW * WINDOW);
  for (let to = from, depth = 0, ends = 0; to < last && depth >= 0 && ends < MOST_ENDS; to++) {
    const image = draft.image(to);
    if (depth === 0 && to >= fault && isBoundary(image)) {
      ends++;
      for (const text of image === "{" ? HEADS : STATEMENT)
        yield { from, to: image === ";" ? to + 1 : to, text };
    }
    if (image === "{") depth++;
    if (image === "}") depth--;
  }
}

export function skipping(draft: Draft, fault: number): Edit | undefined {
  if (isOutsideFunctions(draft, fault)) {
    let to = fault + 1;
    while (to < draft.tokens.length && !draft.startsDeclaration(to)) to++;
    return { from: fault, to, text: "" };
  }
  return startsBefore(draft, fault)
    .flatMap((from) => [...skipsFrom(draft, from, fault)])
    .sort((a, b) => a.to - b.to)
    .find((edit) => draft.reach(edit, fault) > edit.to + 1);
}
