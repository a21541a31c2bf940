/** Numbers and names, as the page words them. */
import { counted, grouped, shortened } from "../solver/core/number-text.ts";
import { type Html, note } from "./html.ts";

export { counted, grouped };

export function numberText(value: number): string {
  if (Number.isNaN(value)) return "undefined";
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf";
  return shortened(value).replace(/^-?\d{5,}/, (whole) => grouped(Number(whole)));
}

export const secondsText = (seconds: number): string => `${seconds.toFixed(seconds < 10 ? 2 : 1)} s`;

/** A share as a CSS length. */
export const percent = (share: number): string => `${Number((100 * share).toFixed(3))}%`;

export const clipped = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length)}…` : text;

export function abridged(shown: number, total: number, nouns: string): Html | false {
  return shown < total && note(`Abridged: the first ${grouped(shown)} of ${grouped(total)} ${nouns}.`);
}
