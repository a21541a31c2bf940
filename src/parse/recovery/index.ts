// Finds all the syntax errors of a file. The grammar knows nothing of recovery: at each fault, likely repairs
// are tried on the parser, and the one that takes it furthest both explains the fault and lets the parse go on.
import { MAX_NESTING } from "../../../grammar/operator-parser.ts";
import { buildModule } from "../../ast/module.ts";
import { recognize } from "../../ast/recognize.ts";
import { MAX_DIAGNOSTICS, Reporter, SourceFile } from "../../diagnostics/index.ts";
import { braceRepairs } from "./braces.ts";
import { mendCharacters } from "./characters.ts";
import { Draft, isBoundary, type Repair, WINDOW } from "./draft.ts";
import { habitRepairs } from "./habits.ts";
import { isOutsideFunctions, skipping } from "./skip.ts";
import { slipRepairs } from "./slips.ts";

/** Each source of guesses, with how many tokens past the fault a guess must take the parser to be believed. */
const GUESSES = [
  [braceRepairs, 1],
  [habitRepairs, 1],
  [slipRepairs, 3],
] as const;
/** Trials inside a generated statement of more tokens would take seconds. */
const LONGEST_CONTEXT = 3000;

function bestRepair(draft: Draft, fault: number): { repair?: Repair; reach: number } {
  let best: { repair?: Repair; reach: number } = { reach: fault };
  for (const [guesses, proof] of GUESSES) {
    for (const repair of guesses(draft, fault)) {
      const reach = draft.reach(repair, fault);
      if (reach > best.reach && reach >= fault + proof) best = { repair, reach };
      // Only a brace puts the blocks right, whatever else lies just ahead.
      if (reach === Infinity || (best.repair && guesses === braceRepairs && reach > fault + 2)) return best;
    }
  }
  return best;
}

function unexplained(draft: Draft, fault: number): Pick<Repair, "span" | "message" | "hint"> {
  const span = draft.span(fault);
  if (fault === draft.tokens.length)
    return { span, message: "The file ends too early.", hint: "Finish the statement, and close its blocks." };
  if (isOutsideFunctions(draft, fault)) {
    const hint =
      "Move this into a function such as 'input()' or 'main()'. A variable assigned there is global.";
    return { span, message: "Statements must stand inside a function.", hint };
  }
  return {
    span,
    message: `There is no place for ${draft.describe(fault)} after ${draft.describe(fault - 1)}.`,
    hint: "Look for a missing operator, bracket or ';' before it.",
  };
}

/** Whether the parse can go on from a repair, because it saw the statement through. */
function isSound(draft: Draft, { text }: Repair, fault: number, reach: number): boolean {
  if (reach === Infinity || isBoundary(text)) return true;
  const isFinished = draft.tokens.slice(fault, reach).some(({ image }) => image === ";");
  return isFinished || (isOutsideFunctions(draft, fault) && draft.line(reach) > draft.line(fault));
}

/** Repairs a draft to its end, if it can, and gives whether it did. */
function repairAll(draft: Draft, reporter: Reporter, faultyLines: Set<number>): boolean {
  for (let start = 0, faults = 0; faults < MAX_DIAGNOSTICS; faults++) {
    const refusal = draft.refusalFrom(start);
    if (!refusal) return true;
    const fault = refusal.index;
    if (refusal.isTooDeep) {
      reporter.report("nesting-too-deep", draft.span(fault), MAX_NESTING);
      return false;
    }
    const isAffordable = draft.contextOf(Math.max(0, fault - WINDOW)).length <= LONGEST_CONTEXT;
    const { repair, reach } = isAffordable ? bestRepair(draft, fault) : { reach: fault };
    const { span, message, hint } = repair ?? unexplained(draft, fault);
    // A second error on a line is too often an echo of the first.
    const { line } = draft.source.positionOf(span.start);
    if (!faultyLines.has(line)) reporter.report("syntax", span, message, hint);
    faultyLines.add(line);

    const edit =
      !isAffordable || (repair && isSound(draft, repair, fault, reach))
        ? repair
        : (skipping(draft, fault) ?? repair);
    if (!edit) return false;
    for (let at = Math.min(edit.from, edit.to - 1); at < edit.to; at++) faultyLines.add(draft.line(at));
    draft.apply(edit);
    start = Math.max(0, edit.from - WINDOW);
  }
  return false;
}

/** The errors that show as the tree is built, such as a bad escape, in the statements that needed no repair. */
function reportTreeErrors({ tokens, source }: Draft, reporter: Reporter, faultyLines: Set<number>): void {
  const { tree } = recognize(tokens);
  const scratch = new Reporter(source);
  if (tree) buildModule(tree, scratch);
  const endsStatement = (line: number): boolean => /[;{}]\s*(?:\/\/.*)?$/.test(source.lineText(line));
  for (const diagnostic of scratch.diagnostics) {
    let [first, last] = [diagnostic.line, diagnostic.end.line];
    while (first > 1 && !endsStatement(first - 1)) first--;
    while (last < diagnostic.line + WINDOW && !endsStatement(last)) last++;
    if (![...faultyLines].some((line) => line >= first && line <= last))
      reporter.diagnostics.push(diagnostic);
  }
}

/** Reports the syntax errors of a file that the lexer or the parser refused. */
export function reportSyntaxErrors(reporter: Reporter): void {
  const mended = mendCharacters(reporter);
  if (!mended) return;
  const faultyLines = new Set(
    reporter.diagnostics.filter(({ sourceLine }) => !/^\s*#/.test(sourceLine)).map(({ line }) => line),
  );
  const draft = new Draft(new SourceFile(reporter.source.path, mended.text), mended.tokens);
  if (repairAll(draft, reporter, faultyLines)) reportTreeErrors(draft, reporter, faultyLines);
}
