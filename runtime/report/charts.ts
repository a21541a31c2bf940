/** Each objective and its bound over time; without a solution, the distance to one. */
import type { Progress, SearchRecord } from "../solver/index.ts";
import { type Axis, ticksOf } from "./axes.ts";
import { type Point, type TimeAxis, timeAxis, valueAxis } from "./chart-frame.ts";
import { type Content, type Html, html, note, type Section, scroller } from "./html.ts";
import { numberText, percent, secondsText } from "./text.ts";

interface Change extends Point {
  readonly subsolver: string;
}

interface Series {
  readonly title: string;
  readonly values: readonly Change[];
  readonly bounds: readonly Change[];
}

/** The side of the square in which lines are drawn, before it is stretched to the page. */
const CANVAS = 1000;
const MOST_DOTS = 80;
/** In digits. Most labels fit, so that charts line up. */
const LEAST_LABEL_WIDTH = 5;

function changesOf(history: readonly Progress[], read: (progress: Progress) => number): Change[] {
  return history
    .map((progress) => ({ seconds: progress.seconds, value: read(progress), subsolver: progress.subsolver }))
    .filter(({ value }) => Number.isFinite(value))
    .filter(({ value }, index, all) => value !== all[index - 1]?.value);
}

function stepsOf(points: readonly Point[], time: Axis, scale: Axis): string {
  const x = ({ seconds }: Point): string => (CANVAS * time.share(seconds)).toFixed(1);
  const y = ({ value }: Point): string =>
    (CANVAS * (1 - Math.max(-1, Math.min(2, scale.share(value))))).toFixed(1);
  const steps = points.slice(1).map((point) => `H${x(point)}V${y(point)}`);
  return `M${x(points[0])} ${y(points[0])}${steps.join("")}H${CANVAS}`;
}

function chartOf({ title, values, bounds }: Series, time: TimeAxis): Html {
  const scale = valueAxis(values, bounds, time);
  const isInSight = ({ value }: Point): boolean => scale.share(value) >= 0 && scale.share(value) <= 1;
  const [first, last, bound] = [values[0], values[values.length - 1], bounds.at(-1)];
  const line = stepsOf(values, time, scale);
  const dot = (change: Change): Content =>
    html`<i class="dot" style="left:${percent(time.share(change.seconds))};bottom:${percent(scale.share(change.value))}"
      title="${numberText(change.value)} at ${secondsText(change.seconds)}${change.subsolver && `, by ${change.subsolver}`}"></i>`;
  const remarks = [
    time.isLogarithmic && "Time is logarithmic. ",
    !isInSight(first) && `The first value, ${numberText(first.value)}, is off the scale. `,
    bound && !isInSight(bound) && `The bound, ${numberText(bound.value)}, is off the scale.`,
  ];
  const description = `${title}: from ${numberText(first.value)} at ${secondsText(first.seconds)} to ${numberText(last.value)} at ${secondsText(last.seconds)}`;
  const labelWidth = Math.max(LEAST_LABEL_WIDTH, ...scale.ticks.map((tick) => numberText(tick).length));
  return html`<figure class="chart"><figcaption><span class="key">${title}</span>
    ${bounds.some(isInSight) && html`<span class="key bound">bound</span>`} <span class="note">${remarks}</span></figcaption>
    <div class="plot" role="img" aria-label="${description}" style="margin-left:${labelWidth + 1}ch">
    ${ticksOf(scale, "bottom")}${ticksOf(time, "left", " s")}
    <svg viewBox="0 0 ${CANVAS} ${CANVAS}" preserveAspectRatio="none">
    ${bound && html`<path class="bound" d="${stepsOf(bounds, time, scale)}"/>`}<path class="value" d="${line}"/></svg>
    ${values.filter(isInSight).slice(-MOST_DOTS).map(dot)}</div></figure>`;
}

function tableOf(history: readonly Progress[], names: readonly string[]): Html {
  const cell = (value: number): Content => html`<td>${Number.isFinite(value) ? numberText(value) : "–"}</td>`;
  const rows = history.map(
    ({ seconds, violation, objectives, subsolver }) =>
      html`<tr><td>${seconds.toFixed(3)}</td>${cell(violation)}${objectives.map(({ value, bound }) => [cell(value), cell(bound)])}<td>${subsolver}</td></tr>`,
  );
  const headings = ["Seconds", "Violation", ...names.flatMap((name) => [name, "Bound"]), "Found by"];
  const table = html`<table class="matrix"><thead><tr>${headings.map((heading) => html`<th scope="col">${heading}</th>`)}</tr></thead><tbody>${rows}</tbody></table>`;
  return html`<details><summary class="note">As a table</summary>${scroller("Progress", table)}</details>`;
}

export function progressSection(
  { history, seconds }: SearchRecord,
  names: readonly string[],
): Section | undefined {
  const objectives = names.map((title, rank) => ({
    title,
    values: changesOf(history, (progress) => progress.objectives[rank].value),
    bounds: changesOf(history, (progress) => progress.objectives[rank].bound),
  }));
  const isSolved = history.at(-1)?.violation === 0;
  const violation = {
    title: "violation",
    values: changesOf(history, (progress) => progress.violation),
    bounds: [],
  };
  const series: Series[] = (isSolved ? objectives : [violation]).filter(({ values }) => values.length > 0);
  if (series.length === 0) return undefined;
  const time = timeAxis(
    series.flatMap(({ values }) => values.map((change) => change.seconds)),
    seconds,
  );
  const body = html`${!isSolved && note("How far the best attempt was from a solution.")}
    ${series.map((each) => chartOf(each, time))}${tableOf(history, names)}`;
  return { id: "progress", title: "Progress", body };
}
