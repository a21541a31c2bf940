import type { Program } from "../../structure/linear/index.ts";
import type { Request, Result } from "./highs.ts";

/** A row that says `amount <= limit × switch`, where the amount is a sum and the switch a boolean. */
interface Link {
  readonly row: number;
  readonly entry: number;
  readonly column: number;
}

const MOST_ROUNDS = 25;
const TOLERANCE = 1e-6;

/**
 * Slope scaling, for fixed charges. The relaxation pays for a switch only in proportion to the limit that it uses.
 * Each round therefore takes the last amount for the limit, so that the same amount would pay in full. Amounts gather
 * on few switches, and where they settle, the switches are whole.
 *
 * Yields each round's point, with its switches on or off. Yields nothing if few of the ints are switches.
 */
export function* scaleSlopes(
  program: Program,
  relaxed: Float64Array,
  solve: (request: Pick<Request, "program" | "basis">) => Result,
): Generator<Float64Array> {
  const { rowStarts, entryColumns, entryValues } = program;
  const links = linksOf(program);
  const switches = new Set(links.map(({ column }) => column));
  const isOpen = (value: number, column: number): boolean =>
    program.isInteger[column] && Math.abs(value - Math.round(value)) > TOLERANCE;
  const open = [...relaxed.keys()].filter((column) => isOpen(relaxed[column], column));
  if (2 * open.filter((column) => switches.has(column)).length <= open.length) return;
  const scaled = { ...program, entryValues: [...entryValues], columnUpper: [...program.columnUpper] };
  const uses = (values: Float64Array): Float64Array => {
    const shares = new Float64Array(values.length);
    for (const { row, entry, column } of links) {
      let amount = 0;
      for (let other = rowStarts[row]; other < rowStarts[row + 1]; other++)
        if (other !== entry) amount += entryValues[other] * values[entryColumns[other]];
      shares[column] = Math.max(shares[column], amount / -entryValues[entry]);
    }
    return shares;
  };
  let basis: Result["basis"];
  let shares = uses(relaxed);
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (const { entry, column } of links) {
      if (shares[column] <= TOLERANCE) continue;
      scaled.entryValues[entry] = entryValues[entry] * shares[column];
      scaled.columnUpper[column] = 1 / shares[column];
    }
    const result = solve({ program: scaled, basis });
    if (result.status !== "optimal" || !result.values) return;
    const [before, values] = [shares, result.values];
    [shares, basis] = [uses(values), result.basis];
    yield values.map((value, column) => (switches.has(column) ? Number(shares[column] > TOLERANCE) : value));
    if (shares.every((share, column) => Math.abs(share - before[column]) <= TOLERANCE)) return;
  }
}

function linksOf(program: Program): Link[] {
  const { rowStarts, entryColumns, entryValues, rowLower, rowUpper, isInteger, columnLower, columnUpper } =
    program;
  const links: Link[] = [];
  rowUpper.forEach((upper, row) => {
    if (upper !== 0 || Number.isFinite(rowLower[row])) return;
    const negative: number[] = [];
    for (let entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
      if (entryValues[entry] < 0) negative.push(entry);
    const column = entryColumns[negative[0]];
    if (negative.length === 1 && isInteger[column] && columnLower[column] === 0 && columnUpper[column] === 1)
      links.push({ row, entry: negative[0], column });
  });
  return links;
}
