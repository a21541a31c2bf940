/** The wording of `lspc explain`. */
import type { SourceMapData } from "../host/source-map.ts";
import { type Account, type Finding, placeText, workText } from "../solver/core/account.ts";
import { counted } from "../solver/core/number-text.ts";
import { harmless } from "./code-frame.ts";

const MOST_SLOW_LINES = 30;
const MOST_CULPRITS = 3;
const LONGEST_QUOTE = 120;

export function accountLines(account: Account, map: SourceMapData | undefined): string[] {
  const { modelSize, presolvedSize, isInconsistent, active, absent } = account;
  const opening = [`Model: ${modelSize}`];
  if (isInconsistent)
    return [
      ...opening,
      "Presolve proves that the constraints cannot hold. Run the program to see the conflict.",
    ];

  const listed = (
    findings: readonly Finding[],
    most: number,
    words: (finding: Finding) => string,
  ): string[] => [
    ...findings.slice(0, most).flatMap((finding) => findingLines(finding, words(finding), map)),
    ...(findings.length > most ? [`    and ${counted(findings.length - most, "more line")}`] : []),
  ];
  const running = active.flatMap(({ name, structure, timeShare, slow }) => [
    `  ${name}, for ${structure} (${shareText(timeShare)} of the time at first)`,
    ...listed(slow, MOST_SLOW_LINES, workText),
  ]);
  const stayingOut = absent.flatMap(({ name, reason, culprits }) => [
    `  ${name}: ${reason}`,
    ...listed(culprits, MOST_CULPRITS, ({ subject }) => subject),
  ]);
  const hasSlowLines = active.some(({ slow }) => slow.length > 0);
  return [
    ...opening,
    `After presolve: ${presolvedSize}`,
    "",
    hasSlowLines ? "Subsolvers that run, and what they evaluate the slow way:" : "Subsolvers that run:",
    ...(running.length > 0 ? running : ["  none"]),
    ...(stayingOut.length > 0 ? ["", "Subsolvers that stay out:", ...stayingOut] : []),
  ].map(harmless);
}

const shareText = (share: number): string => (share < 0.005 ? "under 1%" : `${Math.round(100 * share)}%`);

function findingLines({ place, hint }: Finding, words: string, map: SourceMapData | undefined): string[] {
  const source = place && map?.sourcesContent?.[map.sources.indexOf(place.file)];
  const text = place && source?.split(/\r\n|\r|\n/, place.line)[place.line - 1]?.trim();
  const quote = text && text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text;
  return [
    `    ${placeText(place)}: ${words}`,
    ...(quote ? [`      | ${quote}`] : []),
    ...(hint ? [`      hint: ${hint}`] : []),
  ];
}
