/** How an error or a warning is shown, whether the compiler or the run found it. */
import type { SourcePosition } from "../host/source-map.ts";
import { type Colours, coloursFor } from "../host/terminal.ts";

export interface Notice {
  readonly severity: "error" | "warning";
  readonly code: string;
  readonly message: string;
  readonly hint?: string;
  readonly position?: SourcePosition;
  /** How many characters to underline, from the position on. */
  readonly length?: number;
}

/** Generated sources have very long lines. */
const EXCERPT_WIDTH = 120;
/** What would steer a terminal or reorder its text. */
const STEERING = /(?![\t\n])[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export function harmless(text: string): string {
  return text.replace(STEERING, "\ufffd");
}

/** As many of `filler` as the text takes cells on a terminal. Tabs stay, since their width is unknown. */
function covering(text: string, filler: string): string {
  return text
    .replace(/\p{Mn}/gu, "")
    .replace(/[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff00-\uff60\p{Emoji_Presentation}]/gu, "..")
    .replace(/[^\t]/gu, filler);
}

function frame(
  { line, column, lineText }: SourcePosition,
  length: number,
  paint: (text: string) => string,
  { dim }: Colours,
): string[] {
  if (lineText === "") return [];
  const start = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const excerpt = harmless(lineText.slice(start, start + EXCERPT_WIDTH));
  const first = column - 1 - start;
  const indent = covering(excerpt.slice(0, first), " ");
  const underline = covering(excerpt.slice(first, first + length), "^").trim() || "^";
  const gutter = " ".repeat(String(line).length);
  return [`  ${dim(`${line} |`)} ${excerpt}`, `  ${dim(`${gutter} |`)} ${indent}${paint(underline)}`];
}

/** The heading, the source line with the fault underlined, and the hint. */
export function formatNotice(
  { severity, code, message, hint, position, length = 1 }: Notice,
  colours: Colours = coloursFor(),
): string[] {
  const { bold, cyan, red, yellow } = colours;
  const paint = (text: string): string => bold((severity === "error" ? red : yellow)(text));
  const place = position ? `${harmless(position.file)}:${position.line}:${position.column}` : "lspc";
  return [
    `${place}: ${paint(`${severity}[${code}]`)}: ${bold(harmless(message))}`,
    ...(position ? frame(position, length, paint, colours) : []),
    ...(hint ? [`  ${cyan("hint")}: ${harmless(hint)}`] : []),
  ];
}
