import { quote } from "../../values/index.ts";
import { fail, warn } from "../formats/catalogue.ts";
import type { Source } from "../formats/source.ts";
import type { CsvRecord } from "./record.ts";
import type { ColumnSettings, CsvSettings } from "./settings.ts";

/** How a column spells twelve hundred and a half. */
export type Notation = "1200.5" | "1200,5" | "1.200,5";

export const POINT_GROUPED = /^[-+]?[1-9]\d{0,2}(?:\.\d{3})+(?:,\d+)?$/;
const INTEGER = /^[-+]?\d+$/;
const COMMA_NUMBER = /^[-+]?\d+,\d+(?:[eE][-+]?\d+)?$/;
const POINT_NUMBER = /^[-+]?\d*\.\d+(?:[eE][-+]?\d+)?$/;
const NUMBER_LIST = /^\d+(?:,\d+){2,}$/;
/** In "1,234" and "1.234", the mark may as well set off thousands. */
const MAYBE_THOUSANDS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;

interface Cell {
  readonly text: string;
  readonly line: number;
}

/** The first cell of each kind in a column. */
interface Evidence {
  /** 4,5 or 1.200,5 */
  decimalComma?: Cell;
  /** 4.5 */
  decimalPoint?: Cell;
  /** 1,200 */
  doubtfulComma?: Cell;
  /** 1.200 */
  doubtfulPoint?: Cell;
  /** 1.200.000 */
  thousandsPoints?: Cell;
}

/** Finds the notation of each column. Its own cells decide first, and then those of the other columns. */
export function findNotations(
  records: readonly CsvRecord[],
  columns: readonly ColumnSettings[],
  { decimalSeparator }: CsvSettings,
  separator: string,
  source: Source,
): Notation[] {
  const isInQuestion = separator !== "," && /\d(?:,\d|\.\d{3}(?!\d))/.test(source.text);
  if (decimalSeparator === "." || (decimalSeparator === undefined && !isInQuestion))
    return columns.map(() => "1200.5");
  const evidence = columns.map(({ type }, column) => (type === "string" ? {} : evidenceIn(records, column)));
  if (decimalSeparator === ",") return evidence.map(commaNotation);

  const reject = ({ text, line }: Cell, problem: string): never =>
    fail(
      "data-ambiguous",
      source.place(line),
      `${quote(text)} ${problem}`,
      'Set the option decimalSeparator to "," or ".".',
    );
  const first = (kind: keyof Evidence): Cell | undefined => evidence.find((column) => column[kind])?.[kind];
  const forComma = first("decimalComma") ?? first("thousandsPoints");
  const forPoint = first("decimalPoint");
  if (forComma === undefined) {
    const [comma, point] = [first("doubtfulComma"), first("doubtfulPoint")];
    if (comma) reject(comma, "could have a decimal comma or a thousands separator");
    if (point && !forPoint) warnOfPoint(point, source);
    return columns.map(() => "1200.5");
  }

  return evidence.map((column) => {
    const { decimalComma, decimalPoint, doubtfulComma, doubtfulPoint, thousandsPoints } = column;
    const comma = decimalComma ?? doubtfulComma;
    if (decimalPoint && comma)
      reject(decimalPoint, `has a point, while ${quote(comma.text)} has a decimal comma`);
    if (decimalPoint) return "1200.5";
    if (doubtfulPoint && forPoint && !decimalComma && !thousandsPoints)
      reject(
        doubtfulPoint,
        `could have a decimal point like ${quote(forPoint.text)}, or go with ${quote(forComma.text)}`,
      );
    return comma || doubtfulPoint || thousandsPoints ? commaNotation(column) : "1200.5";
  });
}

function commaNotation({ decimalComma, doubtfulPoint, thousandsPoints }: Evidence): Notation {
  return decimalComma || doubtfulPoint || thousandsPoints ? "1.200,5" : "1200,5";
}

function warnOfPoint({ text, line }: Cell, source: Source): void {
  warn(
    source.place(line),
    `${quote(text)} is read as ${Number(text)}, but its point could set off thousands`,
    `Set the option decimalSeparator to "." to confirm that, or to "," to read ${text.replace(".", "")}.`,
  );
}

function evidenceIn(records: readonly CsvRecord[], column: number): Evidence {
  const evidence: Evidence = {};
  let hasInteger = false;
  for (const record of records) {
    const text = record.cell(column);
    if (!text.includes(",") && !text.includes(".")) {
      hasInteger ||= INTEGER.test(text);
      continue;
    }
    // Beside "1,2,5", "1,2" is a list too.
    if (NUMBER_LIST.test(text)) return {};
    const kind = kindOf(text);
    if (kind) evidence[kind] ??= { text, line: record.line };
  }
  // With no other number beside it, "192.168.100.200" is more likely an address or a code.
  const isAmongNumbers =
    hasInteger || evidence.decimalComma || evidence.doubtfulComma || evidence.doubtfulPoint;
  return isAmongNumbers && !evidence.decimalPoint ? evidence : { ...evidence, thousandsPoints: undefined };
}

function kindOf(text: string): keyof Evidence | undefined {
  const hasComma = text.includes(",");
  if (MAYBE_THOUSANDS.test(text)) return hasComma ? "doubtfulComma" : "doubtfulPoint";
  if (hasComma) return COMMA_NUMBER.test(text) || POINT_GROUPED.test(text) ? "decimalComma" : undefined;
  if (POINT_NUMBER.test(text)) return "decimalPoint";
  return POINT_GROUPED.test(text) ? "thousandsPoints" : undefined;
}
