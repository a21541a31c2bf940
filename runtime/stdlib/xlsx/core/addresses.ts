import { expectInt, expectString, fail, quote, type Value } from "../../../values/index.ts";

export const COLUMNS = 16_384;
export const ROWS = 1_048_576;
const ADDRESS = /^\$?([A-Za-z]{1,3})\$?([1-9]\d{0,6})$/;
const LETTERS = 26;
const LETTER_A = 0x41;

/** Column and row, from 0. */
export interface Address {
  readonly c: number;
  readonly r: number;
}

/** Both corners are part of it. */
export interface Area {
  readonly start: Address;
  readonly end: Address;
}

export function lettersOfColumn(c: number): string {
  const last = String.fromCharCode(LETTER_A + (c % LETTERS));
  return c < LETTERS ? last : lettersOfColumn(Math.floor(c / LETTERS) - 1) + last;
}

export function numberOfColumn(letters: string): number {
  let count = 0;
  for (const letter of letters.toUpperCase()) count = count * LETTERS + letter.charCodeAt(0) - LETTER_A + 1;
  return count - 1;
}

export function nameOfCell({ c, r }: Address): string {
  return lettersOfColumn(c) + (r + 1);
}

export function parseCellName(name: string): Address | undefined {
  const parts = ADDRESS.exec(name);
  return parts ? { c: numberOfColumn(parts[1]), r: Number(parts[2]) - 1 } : undefined;
}

function within({ c, r }: Address, callee: string): Address {
  if (c >= 0 && c < COLUMNS && r >= 0 && r < ROWS) return { c, r };
  const limits = `columns run from 0 to ${COLUMNS - 1} and rows from 0 to ${ROWS - 1}`;
  return fail("argument-value", callee, `there is no cell at column ${c}, row ${r}: ${limits}`);
}

/** From `"B2"`, or `column, row`. */
export function cellAt(args: readonly Value[], callee: string): Address {
  if (args.length === 2)
    return within({ c: expectInt(args[0], callee), r: expectInt(args[1], callee) }, callee);
  const text = expectString(args[0], callee);
  const address =
    parseCellName(text) ??
    fail("argument-value", callee, `${quote(text)} is not a cell address such as "B2"`);
  return within(address, callee);
}

/** From `"A2:C18"`, two corners, or `column, row, nbCols, nbRows`. */
export function areaAt(args: readonly Value[], callee: string): Area {
  if (args.length === 4) {
    const start = cellAt(args.slice(0, 2), callee);
    const [columns, rows] = args.slice(2).map((size) => expectInt(size, callee));
    if (columns < 0 || rows < 0) fail("argument-value", callee, "an area cannot have a negative size");
    const end = { c: start.c + columns - 1, r: start.r + rows - 1 };
    return { start, end: columns > 0 && rows > 0 ? within(end, callee) : end };
  }
  const corners = args.length === 1 ? expectString(args[0], callee).split(":") : args;
  if (corners.length > 2) {
    fail("argument-value", callee, 'an area is "A2:C18", two corners, or column, row, nbCols, nbRows');
  }
  const [a, b = a] = corners.map((corner) => cellAt([corner], callee));
  return {
    start: { c: Math.min(a.c, b.c), r: Math.min(a.r, b.r) },
    end: { c: Math.max(a.c, b.c), r: Math.max(a.r, b.r) },
  };
}
