// Slips of one token: one that is missing, surplus or mistyped. The likelier come first.
import { tokenMatcher } from "chevrotain";
import * as t from "../../../grammar/tokens.ts";
import { nearestName } from "../../../runtime/public/vocabulary.ts";
import { CLOSER_OF, type Draft, isCloser, type Repair } from "./draft.ts";
import { inserting, removal, replacing, substitutions, unopened } from "./repairs.ts";

function semicolon(draft: Draft, at: number): Repair {
  return inserting(
    draft,
    at,
    ";",
    `Expected ';' after ${draft.describe(at - 1)}.`,
    "End each statement with ';'.",
  );
}

function* keywordRepairs(draft: Draft, fault: number): Generator<Repair> {
  const keywords = t.vocabulary.flatMap(({ LABEL = "" }) => (/^[a-z]+$/.test(LABEL) ? [LABEL] : []));
  for (let at = draft.statementStart(fault); at <= fault && at < draft.tokens.length; at++) {
    const { image, tokenType } = draft.tokens[at];
    const keyword = tokenType === t.Identifier && nearestName(image, keywords);
    // A name that ends its line more likely lacks a ';'.
    if (keyword && (draft.startsLine(at) || !draft.startsLine(at + 1)))
      yield replacing(draft, at, keyword, `'${image}' is not a keyword.`, `Did you mean '${keyword}'?`);
  }
}

function* closerRepairs(draft: Draft, fault: number): Generator<Repair> {
  const opener = draft.openerBefore(fault);
  const found = draft.image(fault);
  const closer = CLOSER_OF.get(draft.image(opener ?? -1));
  if (opener !== undefined && closer !== undefined) {
    const { line, column } = draft.source.positionOf(draft.span(opener).start);
    const open = `The '${draft.image(opener)}' at line ${line}, column ${column} is still open.`;
    yield inserting(draft, fault, closer, `Expected '${closer}' before ${draft.describe(fault)}.`, open);
    // It may belong further left, as in `sum[i in r (x[i])`.
    for (let at = fault - 1; at > Math.max(opener, draft.statementStart(fault)); at--)
      yield inserting(draft, at, closer, `Expected '${closer}' after ${draft.describe(at - 1)}.`, open);
    if (isCloser(found) && closer !== "}")
      yield replacing(draft, fault, closer, `Expected '${closer}' but found '${found}'.`, open);
  }
  if (isCloser(found)) yield unopened(draft, fault);
}

function* insertions(draft: Draft, fault: number): Generator<Repair> {
  const [before, after] = [draft.describe(fault - 1), draft.describe(fault)];
  const insert = (text: string, what: string, hint: string): Repair =>
    inserting(draft, fault, text, `Expected ${what} between ${before} and ${after}.`, hint);
  yield insert("in", "'in'", "An iterator is written '[i in 0...n]'.");
  yield insert(",", "',' or an operator", "Separate the items with ','.");
  yield insert("*", "an operator", "Every operation needs its sign, as in '2 * x' and 'y = 1'.");
  yield insert("=", "'=' or '<-'", "Write '=' for a plain value, and '<-' for a model expression.");
  yield semicolon(draft, fault);
  yield insert("0", "a value", `Add the value, or remove ${before}.`);
  yield insert("x", "a name", "A name starts with a letter or '_'.");
  yield insert(": 0", "':' and a second value", "A choice is written 'condition ? a : b'.");
  yield insert(":", "':'", "A choice is written 'condition ? a : b'.");
  yield insert("()", "'()'", "A function's name is followed by its parameters, even if there are none.");
  yield insert("catch (e) {}", "'catch'", "Write 'try { ... } catch (error) { ... }'.");
}

function* misplacements(draft: Draft, fault: number): Generator<Repair> {
  const image = draft.image(fault);
  const found = draft.describe(fault);
  if (image === "else") {
    const hint =
      "Look for a ';' after the condition or before 'else', or put braces around the branch above.";
    yield replacing(draft, fault, "", "This 'else' follows no 'if'.", hint);
  }
  const token = draft.tokens[fault];
  if (token && tokenMatcher(token, t.AssignmentOperator) && !tokenMatcher(token, t.Initializer))
    yield replacing(draft, fault, "=", `${found} needs a variable that exists already.`, "Write '=' here.");
  if (image === "," || image === ":" || image === ".")
    yield replacing(draft, fault, ";", `Expected ';' but found ${found}.`, "End each statement with ';'.");
  if (image === ";")
    yield replacing(draft, fault, ",", "Expected ',' but found ';'.", "Separate the items with ','.");
  for (const at of [fault, fault - 1]) {
    const token = draft.tokens[at];
    if (token && tokenMatcher(token, t.Word) && !tokenMatcher(token, t.Name))
      yield replacing(
        draft,
        at,
        "x",
        `'${token.image}' is a keyword, and cannot be a name.`,
        "Pick another name.",
      );
  }
}

/** The parser may go on for a while after a missing bracket or `;`. */
function* distantRepairs(draft: Draft, fault: number): Generator<Repair> {
  const start = draft.statementStart(fault);
  for (let at = fault; at >= start; at--) {
    if (at < fault && draft.startsLine(at)) yield semicolon(draft, at);
    for (const [opener, closer] of CLOSER_OF) {
      if (opener === "{" && at === start) continue;
      const message = `Expected '${opener}' before ${draft.describe(at)}.`;
      yield inserting(draft, at, opener, message, `A '${closer}' further on closes nothing.`);
    }
    if (at < fault && CLOSER_OF.has(draft.image(at))) yield removal(draft, at);
  }
}

/** Without its only ';', the body of a lambda passes for a map. */
function* lambdaRepairs(draft: Draft, fault: number): Generator<Repair> {
  const start = draft.statementStart(fault);
  if (draft.image(start - 1) !== "{" || draft.image(start - 2) !== "=>") return;
  const closer = draft.tokens.findIndex(({ image }, at) => at > fault && image === "}");
  if (closer >= 0) yield semicolon(draft, closer);
}

export function* slipRepairs(draft: Draft, fault: number): Generator<Repair> {
  const isAtEnd = fault === draft.tokens.length;
  const isDoubled = !isAtEnd && draft.image(fault) === draft.image(fault - 1) && !draft.startsLine(fault);
  if (isDoubled) yield isCloser(draft.image(fault)) ? unopened(draft, fault) : removal(draft, fault);
  yield* keywordRepairs(draft, fault);
  if (fault > 0 && (draft.startsLine(fault) || draft.image(fault) === "}")) yield semicolon(draft, fault);
  if (isCloser(draft.image(fault)) && draft.image(fault - 1) === ",") yield removal(draft, fault - 1);
  if (draft.image(fault) === "else") yield* misplacements(draft, fault);
  yield* closerRepairs(draft, fault);
  yield* lambdaRepairs(draft, fault);
  yield* insertions(draft, fault);
  if (!isAtEnd) yield* [...misplacements(draft, fault), removal(draft, fault)];
  if (fault > 0) yield removal(draft, fault - 1);
  yield inserting(
    draft,
    draft.statementStart(fault),
    "function",
    "A function starts with 'function'.",
    "Write 'function name(...) { ... }'.",
  );
  yield* distantRepairs(draft, fault);
  if (!isAtEnd) yield* substitutions(draft, fault);
  if (fault > 0) yield* substitutions(draft, fault - 1);
}
