/** Ascending `[from, to)` periods that do not touch. */
export type Periods = readonly (readonly [from: number, to: number])[];

export const ALWAYS: Periods = [[-Infinity, Infinity]];

export function union(periods: Periods): Periods {
  const merged: [number, number][] = [];
  for (const [from, to] of periods.toSorted((a, b) => (a[0] < b[0] ? -1 : 1))) {
    const last = merged.at(-1);
    if (last && from <= last[1]) last[1] = Math.max(last[1], to);
    else if (from < to) merged.push([from, to]);
  }
  return merged;
}

export function complement(periods: Periods): Periods {
  const edges = [-Infinity, ...periods.flat(), Infinity];
  const gaps: [number, number][] = [];
  for (let k = 0; k < edges.length; k += 2) if (edges[k] < edges[k + 1]) gaps.push([edges[k], edges[k + 1]]);
  return gaps;
}

/** The earliest start from `from` on of a span that overlaps no period. */
export function avoid(periods: Periods, from: number, span: number): number {
  let next = 0;
  for (let high = periods.length; next < high; ) {
    const middle = (next + high) >> 1;
    if (periods[middle][1] <= from) next = middle + 1;
    else high = middle;
  }
  let start = from;
  while (next < periods.length && periods[next][0] < start + span) start = periods[next++][1];
  return start;
}
