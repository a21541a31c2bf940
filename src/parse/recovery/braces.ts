// The parser notices a missing or surplus brace far below it. The indentation tells where it belongs.
import { CLOSER_OF, type Draft, isBoundary, isCloser, type Repair } from "./draft.ts";
import { inserting, removal, replacing, substitutions, unopened } from "./repairs.ts";

interface Pair {
  readonly opener?: number;
  readonly closer?: number;
}

/** The braces of the declaration around a fault, inner pairs first, and the token after it. */
function pairsAround(draft: Draft, fault: number): { pairs: Pair[]; end: number } {
  let start = Math.max(0, fault - 1);
  while (start > 0 && !draft.startsDeclaration(start)) start--;
  const pairs: Pair[] = [];
  const open: number[] = [];
  let end = start;
  for (; end < draft.tokens.length && (end < fault || !draft.startsDeclaration(end)); end++) {
    if (draft.image(end) === "{") open.push(end);
    if (draft.image(end) === "}") pairs.push({ opener: open.pop(), closer: end });
  }
  return { pairs: pairs.concat(open.reverse().map((opener) => ({ opener }))), end };
}

/** The indentation of the `if`, `for` or `function` that a brace belongs to, whose head may span lines. */
function marginOf(draft: Draft, opener: number): number {
  let head = opener;
  while (draft.image(head - 1) === ")" || draft.image(head - 1) === "]")
    head = draft.openerBefore(head - 1) ?? 0;
  return Math.min(draft.indentation(head), draft.indentation(opener));
}

function mistyped(draft: Draft, at: number, brace: string): Repair {
  return replacing(draft, at, brace, `Expected '${brace}' but found ${draft.describe(at)}.`, "Replace it.");
}

function* closing(draft: Draft, opener: number, end: number): Generator<Repair> {
  const margin = marginOf(draft, opener);
  let at = opener + 1;
  while (at < end && !(draft.startsLine(at) && draft.indentation(at) <= margin)) at++;
  if (at < end && draft.startsLine(at + 1) && !isBoundary(draft.image(at))) yield mistyped(draft, at, "}");
  const hint = `By the indentation, its '}' belongs after line ${draft.line(at - 1)}.`;
  yield { ...inserting(draft, at, "}", "This '{' is never closed.", hint), span: draft.span(opener) };
}

/** The `{` that a brace would close, at the end of the last head that is indented like it. */
function opening(draft: Draft, closer: number): Repair | undefined {
  const margin = draft.indentation(closer);
  let head = closer - 1;
  while (head > 0 && !(draft.startsLine(head) && draft.indentation(head) <= margin)) head--;
  if (head < 0 || draft.indentation(head) !== margin) return undefined;
  let at = draft.image(head) === "}" ? head + 1 : head;
  for (let depth = 0; at < closer && (at === head || depth > 0 || !draft.startsLine(at)); at++) {
    if (CLOSER_OF.has(draft.image(at))) depth++;
    if (isCloser(draft.image(at))) depth--;
  }
  const hint = `By the indentation, the '}' on line ${draft.line(closer)} closes it.`;
  if (/^(?:[)\]]|else|do|try)$/.test(draft.image(at - 1)) || draft.image(head) === "class")
    return inserting(draft, at, "{", "A '{' is missing here.", hint);
  return /^[)\]]$/.test(draft.image(at - 2)) && !isBoundary(draft.image(at - 1))
    ? mistyped(draft, at - 1, "{")
    : undefined;
}

/** A surplus brace in the middle of a line, at the fault or the last before it. */
function* strays(draft: Draft, fault: number, brace: string): Generator<Repair> {
  for (const at of new Set([fault, fault - 1, draft.statementStart(fault) - 1])) {
    if (draft.image(at) !== brace || draft.startsLine(brace === "{" ? at + 1 : at)) continue;
    yield brace === "{" ? removal(draft, at) : unopened(draft, at);
    yield* substitutions(draft, at);
  }
}

const MOST_SUSPECTS = 4;

export function* braceRepairs(draft: Draft, fault: number): Generator<Repair> {
  // In a block left open, the next declaration passes for an anonymous function until its name.
  const isSwallowed = draft.startsDeclaration(fault - 1) && draft.openerBefore(fault - 1) !== undefined;
  const { pairs, end } = pairsAround(draft, isSwallowed ? fault - 1 : fault);
  const shift = ({ opener, closer }: Pair): number =>
    opener === undefined || closer === undefined ? 0 : draft.indentation(closer) - marginOf(draft, opener);
  const unclosed = pairs.filter(({ closer }) => closer === undefined);
  const surplus = pairs.filter(({ opener }) => opener === undefined);
  if (unclosed.length > surplus.length) {
    yield* strays(draft, fault, "{");
    const suspects = [...pairs.filter((pair) => shift(pair) < 0), ...unclosed];
    for (const { opener = 0 } of suspects.slice(0, MOST_SUSPECTS)) yield* closing(draft, opener, end);
  } else if (surplus.length > unclosed.length) {
    yield* strays(draft, fault, "}");
    const deeper = pairs.filter((pair) => shift(pair) > 0);
    const suspects = [...deeper.filter(({ closer = 0 }) => draft.startsLine(closer)), ...surplus];
    const doubled = deeper.filter(
      ({ closer = 0 }) => !draft.startsLine(closer) && draft.startsLine(closer - 1),
    );
    for (const { closer = 0 } of [...doubled, ...suspects].sort(byCloser).slice(0, MOST_SUSPECTS)) {
      const repair = draft.startsLine(closer) && opening(draft, closer);
      if (repair) yield repair;
      yield unopened(draft, closer);
    }
  }
}

function byCloser(a: Pair, b: Pair): number {
  return (a.closer ?? 0) - (b.closer ?? 0);
}
