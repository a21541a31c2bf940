/** The headline figures, the model's size and the subsolvers. */

import { type Model, Op, type Solution, type Status } from "../model/index.ts";
import { type Finding, workText } from "../solver/core/account.ts";
import type { SearchRecord } from "../solver/index.ts";
import { type Group, isLeaf, membersOf } from "./data.ts";
import { type Content, type Html, html, note, type Section } from "./html.ts";
import type { Listing } from "./listing.ts";
import { counted, grouped, numberText, percent, secondsText } from "./text.ts";

const MOST_SLOW_LINES = 5;

const DECISIONS = new Map([
  [Op.BoolDecision, "boolean"],
  [Op.IntDecision, "int"],
  [Op.FloatDecision, "float"],
  [Op.IntervalDecision, "interval"],
  [Op.OptionalIntervalDecision, "optional interval"],
  [Op.ListDecision, "list"],
  [Op.SetDecision, "set"],
]);

const VERDICTS: Readonly<Record<Status, string>> = {
  OPTIMAL: "The solution is proved optimal.",
  FEASIBLE: "The solution meets every constraint. A better one may exist.",
  INFEASIBLE: "No solution was found. One may still exist.",
  INCONSISTENT: "The model is proved to have no solution.",
};

const ENDINGS: Readonly<Record<SearchRecord["ending"], string>> = {
  proof: "",
  threshold: "The search reached its objective threshold.",
  request: "The search was stopped early.",
  limit: "The search ran to its limit.",
};

export function verdictOf(status: Status, { ending, settings: { gapLimit } }: SearchRecord): string {
  if (status === "OPTIMAL" && gapLimit > 0)
    return `The solution is proved within ${percent(gapLimit)} of optimal.`;
  return `${VERDICTS[status]} ${ENDINGS[ending]}`;
}

/** An objective goes by the name of a global that holds it. */
export function objectiveNames({ objectives }: Model, globals: Group): string[] {
  const nodes = membersOf(globals).map((member) => (isLeaf(member) ? member.node : undefined));
  return objectives.map(({ node }, rank) => {
    if (nodes.includes(node)) return globals.key(nodes.indexOf(node));
    return objectives.length > 1 ? `objective ${rank}` : "objective";
  });
}

const figure = (label: Content, value: string, detail: Content): Html =>
  html`<div class="card"><dt>${label}</dt><dd><strong>${value}</strong> <span class="note">${detail}</span></dd></div>`;

function decisionsText({ decisions, graph }: Model): string {
  const counts = new Int32Array(Op.SetDecision + 1);
  for (const decision of decisions) counts[graph.op(decision)]++;
  return [...DECISIONS]
    .flatMap(([op, noun]) => (counts[op] > 0 ? [counted(counts[op], noun)] : []))
    .join(", ");
}

export function figuresOf(solution: Solution, record: SearchRecord, names: readonly string[]): Html {
  const { model } = solution;
  const isFeasible = solution.isFeasible();
  const objectives = solution.objectiveValues().map((value, rank) => {
    const bound = solution.boundOf(rank);
    const label = html`${model.objectives[rank].maximize ? "maximize" : "minimize"} <code>${names[rank]}</code>`;
    if (!isFeasible) return figure(label, "–", "no solution");
    const gap = `${(100 * solution.gapOf(rank)).toFixed(2)}%`;
    return figure(
      label,
      numberText(value),
      Number.isFinite(bound) ? `bound ${numberText(bound)}, gap ${gap}` : "no bound known",
    );
  });
  return html`<dl class="figures">${[
    objectives,
    figure("Search", secondsText(record.seconds), counted(record.iterations, "iteration")),
    figure("Decisions", grouped(model.decisions.length), decisionsText(model)),
    figure("Constraints", grouped(model.constraints.size), counted(model.graph.size, "expression")),
  ]}</dl>`;
}

function conditionsOf({ threads, settings: { timeLimit, iterationLimit, seed } }: SearchRecord): string {
  const limits = [
    ...(Number.isFinite(timeLimit) ? [`${numberText(timeLimit)} s`] : []),
    ...(Number.isFinite(iterationLimit) ? [counted(iterationLimit, "iteration")] : []),
  ];
  return `${counted(threads, "thread")}, seed ${seed}${limits.length > 0 ? `, limit ${limits.join(" or ")}` : ""}.`;
}

function slowList(findings: readonly Finding[], listing: Listing): Content {
  const items = findings.slice(0, MOST_SLOW_LINES).map((finding) => {
    const { place, hint } = finding;
    const link = place && html`${listing.link(place.file, place.line, place.column)}: `;
    return html`<p>${link}${workText(finding)}.${hint && html` ${hint}`}</p>`;
  });
  const more = findings.length - MOST_SLOW_LINES;
  const rest = more > 0 && note(`and ${counted(more, "more line")}`);
  return items.length > 0 && html`<div class="slow">${note("Evaluated the slow way:")}${items}${rest}</div>`;
}

export function subsolversSection(record: SearchRecord, listing: Listing): Section {
  const finder = record.history.at(-1)?.subsolver;
  const total = record.subsolvers.reduce((sum, { seconds }) => sum + seconds, Number.MIN_VALUE);
  const items = record.subsolvers
    .toSorted((a, b) => Number(b.name === finder) - Number(a.name === finder) || b.seconds - a.seconds)
    .map(({ name, structure, seconds, iterations, improvements, bounds, slow }) => {
      const work = [
        secondsText(seconds),
        counted(iterations, "iteration"),
        counted(improvements, "improvement"),
      ];
      if (bounds > 0) work.push(counted(bounds, "bound"));
      return html`<li><h3>${name}${name === finder && html` <span class="badge">found the best</span>`}</h3>
        <p>${structure}</p><div class="meter"><i style="width:${percent(seconds / total)}"></i></div>
        ${note(seconds > 0 || iterations > 0 ? work.join(" · ") : "Had no turn.")}${slowList(slow, listing)}</li>`;
    });
  const body =
    items.length > 0
      ? html`<ul class="subsolvers">${items}</ul>${note(conditionsOf(record))}`
      : note("The search ended before any subsolver started.");
  return { id: "subsolvers", title: "Subsolvers", body };
}
