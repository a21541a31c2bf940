/** Finds the name that a misspelt one was meant to be. */
import { distance } from "fastest-levenshtein";

const lettersOf = (name: string): string => name.toLowerCase().replaceAll("_", "");
const sorted = (letters: string): string => [...letters].sort().join("");

/** How many slips of the finger lie between two names. Case and `_` cost none, and swapped letters one. */
function slipsBetween(a: string, b: string): number {
  const [first, second] = [lettersOf(a), lettersOf(b)];
  const edits = distance(first, second);
  return edits === 2 && sorted(first) === sorted(second) ? 1 : edits;
}

/** The nearest other name within a number of slips, which by default grows with the length. */
export function nearestName(
  name: string,
  candidates: Iterable<string>,
  mostSlips: number = Math.min(Math.floor(name.length / 3), 2),
): string | undefined {
  let nearest: string | undefined;
  let fewest = mostSlips + 1;
  for (const candidate of candidates) {
    const slips = candidate === name ? Infinity : slipsBetween(name, candidate);
    // Letters are dropped more often than added.
    const winsTie = slips === fewest && candidate.length > (nearest?.length ?? Infinity);
    if (slips < fewest || winsTie) [nearest, fewest] = [candidate, slips];
  }
  return nearest;
}

const wordsOf = (name: string): string[] =>
  name.match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g)?.map(lettersOf) ?? [];

/** `costA` and `costB`, `run1` and `run2`, or `minLoad` and `maxLoad` differ on purpose. */
function differOnPurpose(a: string, b: string): boolean {
  const slips = slipsBetween(a, b);
  if (slips === 0) return false;
  const only = (name: string, other: string): string[] =>
    wordsOf(name).filter((word) => !wordsOf(other).includes(word));
  const differing = [...only(a, b), ...only(b, a)];
  if (differing.some((word) => /\d/.test(word))) return true;
  return Math.max(0, ...differing.map((word) => word.length)) < (slips === 1 ? 3 : 7);
}

/** Like `nearestName`, for a name that may well be right as it is, so that only a close match counts. */
export function suspectedName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length < 3) return undefined;
  const mostSlips = name.length === 3 ? 0 : 2;
  const near = [...candidates].filter(
    (candidate) => slipsBetween(name, candidate) <= mostSlips && !differOnPurpose(name, candidate),
  );
  return nearestName(name, near, mostSlips);
}
