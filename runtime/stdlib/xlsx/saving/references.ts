import { COLUMNS, lettersOfColumn, numberOfColumn, ROWS } from "../core/addresses.ts";

const COLUMN = String.raw`\$?[A-Za-z]{1,3}`;
const ROW = String.raw`\$?\d{1,7}`;
const CELL = COLUMN + ROW;
const NAME_CHARACTER = String.raw`[\p{L}\p{M}\p{N}_.\\?$]`;

/** Whatever might hold something like a reference is matched whole, so that only the group is one. */
const TOKEN = new RegExp(
  [
    '"(?:[^"]|"")*"',
    "'(?:[^']|'')*'",
    // Table columns nest once, and escape a bracket with an apostrophe.
    String.raw`\[(?:'.|[^[\]']|\[(?:'.|[^[\]'])*\])*\]`,
    // A run of sheets, such as Q1:Q4!, though Excel quotes names that could be cells.
    `${CELL}:${CELL}!`,
    // Before "(", "[" or "!" it names a function, a table or a sheet.
    `(${CELL}(?::${CELL})?|${COLUMN}:${COLUMN}|${ROW}:${ROW})(?!${NAME_CHARACTER}|[(\\[!])`,
    `${NAME_CHARACTER}+`,
  ].join("|"),
  "gsu",
);

/** The formula as it reads when it is filled that many columns to the right and rows down. */
export function shiftReferences(formula: string, columns: number, rows: number): string {
  // Spreadsheets wrap a shared formula's references around the edge of the sheet.
  const wrapped = (position: number, count: number): number => (position + count) % count;
  const shift = (part: string): string => {
    if (part.startsWith("$")) return part;
    return /\d/.test(part)
      ? String(wrapped(Number(part) - 1 + rows, ROWS) + 1)
      : lettersOfColumn(wrapped(numberOfColumn(part) + columns, COLUMNS));
  };
  return formula.replace(TOKEN, (token, reference?: string) =>
    reference && liesOnSheet(reference) ? reference.replace(/\$?(?:[A-Za-z]+|\d+)/g, shift) : token,
  );
}

/** "ZZZ1" and "A0" are names. */
function liesOnSheet(reference: string): boolean {
  return (reference.match(/[A-Za-z]+|\d+/g) ?? []).every((part) =>
    /\d/.test(part) ? Number(part) >= 1 && Number(part) <= ROWS : numberOfColumn(part) < COLUMNS,
  );
}
