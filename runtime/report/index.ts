/**
 * The page that `--report` writes. This is a piece of its own, loaded on demand, so it must not depend on
 * the identity of a class or on any state of the runtime.
 */

import type { Program } from "../host/program.ts";
import type { Solution } from "../model/index.ts";
import type { Failure } from "../results/failure.ts";
import type { Holder } from "../results/result.ts";
import type { SearchRecord } from "../solver/index.ts";
import { progressSection } from "./charts.ts";
import { dataOf } from "./data.ts";
import { documentOf } from "./document.ts";
import { faultsOf, faultsSection } from "./faults.ts";
import { ganttSection } from "./gantt.ts";
import { type Html, html } from "./html.ts";
import { Listing } from "./listing.ts";
import { figuresOf, objectiveNames, subsolversSection, verdictOf } from "./overview.ts";
import { clipped } from "./text.ts";
import { timetablesOf } from "./timetables.ts";
import { valuesSection } from "./values.ts";

export interface Search {
  readonly file: string;
  readonly program: Program;
  readonly solution: Solution;
  readonly record: SearchRecord;
  readonly globals: Holder;
}

const LONGEST_MESSAGE = 2000;

function alertOf({ message, position }: Failure, listing: Listing): Html {
  const place = position && html` at ${listing.link(position.file, position.line, position.column)}`;
  return html`<p class="card alert">After this search the program failed${place}: <samp>${clipped(message, LONGEST_MESSAGE)}</samp></p>`;
}

/** Reads the solution now. The function that it returns finishes the page once the program has ended. */
export function draftReport({
  file,
  program,
  solution,
  record,
  globals,
}: Search): (failure?: Failure) => string {
  const { status, model } = solution;
  const data = dataOf(globals, solution);
  const names = objectiveNames(model, data);
  const figures = figuresOf(solution, record, names);
  const faults = faultsOf(solution, record);
  // An inconsistent model's values are only where the search happened to be.
  const schedule = status === "INCONSISTENT" ? undefined : ganttSection(timetablesOf(solution, data));
  const values = valuesSection(data, faults === undefined);

  return (failure) => {
    const listing = new Listing(program.text, program.sourceMap());
    const sections = [
      faults && faultsSection(faults, listing),
      progressSection(record, names),
      subsolversSection(record, listing),
      schedule,
      values,
      listing.section(),
    ].filter((section) => section !== undefined);
    const lead = [failure && alertOf(failure, listing), figures];
    return documentOf({ file, status, verdict: verdictOf(status, record), lead, sections });
  };
}
