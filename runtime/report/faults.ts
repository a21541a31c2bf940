/** Why there is no solution: what the best attempt violates, or what cannot hold together. */

import type { Solution } from "../model/index.ts";
import { now } from "../solver/core/message.ts";
import { placeOf } from "../solver/core/requirements.ts";
import { UNCHECKED, violationsOf } from "../solver/explain/violations.ts";
import type { SearchRecord, Violation } from "../solver/index.ts";
import { type Content, html, note, type Section, scroller } from "./html.ts";
import type { Listing } from "./listing.ts";
import { groupedBy } from "./lists.ts";
import { abridged, clipped, counted, grouped } from "./text.ts";

export interface Faults {
  readonly title: string;
  readonly summary: string;
  readonly entries: readonly Violation[];
  readonly count: number;
}

const MOST_ENTRIES = 5000;
/** Shared among the statements, so that one cannot hide the others. */
const PASSES_SHOWN = 200;
const LEAST_PASSES_SHOWN = 5;
const COUNTING_MILLISECONDS = 2000;
const LONGEST_TEXT = 300;
const PLACE = /^(.*?):(\d+):(\d+)(?: \[(.*)\])?$/s;

export function faultsOf(solution: Solution, { conflict }: SearchRecord): Faults | undefined {
  const { model, status } = solution;
  if (status === "FEASIBLE" || status === "OPTIMAL") return undefined;
  if (conflict) {
    const { causes, isMinimal } = conflict;
    const entries = causes.slice(0, MOST_ENTRIES).map((cause) => ({
      place: placeOf(model, cause),
      reason: cause.objectiveRank === undefined ? "" : "must be defined",
    }));
    const claim =
      causes.length === 1 ? "This cannot hold" : `These ${grouped(causes.length)} cannot hold together`;
    const summary = `${claim} within the decisions' bounds.${isMinimal ? "" : " Fewer may be enough."}`;
    return { title: "Conflict", summary, entries, count: causes.length };
  }
  if (solution.isUnchecked) return { title: "Violations", summary: UNCHECKED, entries: [], count: 0 };
  const deadline = now() + COUNTING_MILLISECONDS;
  const { first, count, isComplete } = violationsOf(solution, MOST_ENTRIES, () => now() >= deadline);
  const summary = `The best attempt has ${isComplete ? "" : "at least "}${counted(count, "violation")}.`;
  return { title: "Violations", summary, entries: first, count };
}

function passOf({ place, reason }: Violation): Content {
  const indices = PLACE.exec(place)?.[4];
  return html`<li>${indices && html`<code>${clipped(indices, LONGEST_TEXT)}</code> `}${reason && html`<span>${reason}</span>`}</li>`;
}

/** A statement's place and text, above its passes. */
function statementOf(passes: readonly Violation[], shown: number, listing: Listing): Content {
  const [{ place }] = passes;
  const [, file, line, column] = PLACE.exec(place) ?? [];
  const heading =
    file === undefined
      ? html`<code>${place}</code>`
      : html`${listing.link(file, Number(line), Number(column))}
        <code class="quoted">${clipped(listing.lineText(file, Number(line)).trim(), LONGEST_TEXT)}</code>`;
  const rest = passes.length > shown && note(`and ${grouped(passes.length - shown)} more`);
  return html`<div class="fault"><h3>${heading}</h3><ul>${passes.slice(0, shown).map(passOf)}</ul>${rest}</div>`;
}

export function faultsSection({ title, summary, entries, count }: Faults, listing: Listing): Section {
  const statements = [
    ...groupedBy(entries, ({ place }) => PLACE.exec(place)?.slice(1, 4).join(":") ?? place).values(),
  ];
  const each = Math.max(LEAST_PASSES_SHOWN, Math.floor(PASSES_SHOWN / statements.length));
  const blocks = statements.map((passes) => statementOf(passes, each, listing));
  const body = html`${note(summary)}${abridged(entries.length, count, "entries")}${scroller(title, blocks)}`;
  return { id: "faults", title, body };
}
