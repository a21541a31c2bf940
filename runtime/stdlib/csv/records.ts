import type * as CsvParse from "csv-parse/sync";
import { loadPackage } from "../../host/pieces.ts";
import { quote } from "../../values/index.ts";
import { fail } from "../formats/catalogue.ts";
import type { Source } from "../formats/source.ts";
import type { CsvRecord } from "./record.ts";
import { splitRegular } from "./regular.ts";
import type { CsvSettings } from "./settings.ts";

class ListedRecord implements CsvRecord {
  constructor(
    readonly cells: readonly string[],
    readonly line: number,
  ) {}

  get width(): number {
    return this.cells.length;
  }

  get filledWidth(): number {
    return this.cells.findLastIndex((cell) => cell !== "") + 1;
  }

  cell(column: number): string {
    return this.cells[column] ?? "";
  }
}

export interface SplitText {
  readonly records: CsvRecord[];
  readonly separator: string;
}

const SEPARATORS = ["\t", ";", ","];
const SAMPLE_RECORDS = 100;
/** Excel reads the separator from such a first line. */
const SEPARATOR_LINE = /^"?sep=(.)"?\n/i;
/** A table that was pasted from a chat or a web page may still have its Markdown fence. */
const OPENING_FENCE = /^```\w*\n/;

export function splitRecords(source: Source, settings: CsvSettings): SplitText {
  const announced = SEPARATOR_LINE.exec(source.text)?.[1];
  const skipped = Math.max(settings.skipLines, announced === undefined && !isFenced(source) ? 0 : 1);
  const splitter = new Splitter(source, settings, skipped);
  const separator = settings.columnSeparator ?? announced ?? guessSeparator(splitter, source);
  const { records, unreadLine } = splitter.split(separator);
  if (unreadLine !== undefined) {
    const found = quote(source.text.split("\n", unreadLine)[unreadLine - 1] ?? "");
    const hint = "Close each quoted cell just before its separator, and double the quotes inside it.";
    fail("data-format", source.place(unreadLine), `the quotes do not pair up in ${found}`, hint);
  }
  return { records, separator };
}

function isFenced({ text }: Source): boolean {
  return OPENING_FENCE.test(text) && text.trimEnd().endsWith("\n```");
}

class Splitter {
  private readonly text: string;

  constructor(
    source: Source,
    private readonly settings: CsvSettings,
    private readonly skippedLines: number,
  ) {
    const skippedLength = source.text
      .split("\n", skippedLines)
      .reduce((sum, line) => sum + line.length + 1, 0);
    this.text = source.text.slice(
      skippedLength,
      isFenced(source) ? source.text.lastIndexOf("```") : undefined,
    );
  }

  /** Reads up to `limit` records, or up to the first that is malformed. */
  split(separator: string, limit?: number): { records: CsvRecord[]; unreadLine?: number } {
    const regular = splitRegular(this.text, separator, this.settings, this.skippedLines + 1, limit);
    if (regular !== undefined) return { records: regular };
    const { parse, CsvError } = loadPackage<typeof CsvParse>("csv-parse/sync");
    const records: CsvRecord[] = [];
    let line = this.skippedLines + 1;
    try {
      parse(Buffer.from(this.text), {
        delimiter: separator,
        record_delimiter: this.settings.rowSeparator,
        quote: this.settings.quote,
        escape: this.settings.quote,
        trim: this.settings.trimWhitespace,
        relax_quotes: true,
        relax_column_count: true,
        to: limit,
        on_record: (cells: string[], { lines }) => {
          records.push(new ListedRecord(cells, line));
          line = this.skippedLines + lines + (this.settings.rowSeparator.endsWith("\n") ? 1 : 0);
          return null;
        },
      });
      return { records };
    } catch (error) {
      if (error instanceof CsvError) return { records, unreadLine: line };
      throw error;
    }
  }
}

/** How many records share the commonest width, if the separator splits most from its first use on. */
function regularity(sample: readonly CsvRecord[]): number {
  const filled = sample.filter((record) => record.filledWidth > 0);
  const first = filled.findIndex((record) => record.filledWidth > 1);
  const split = first < 0 ? [] : filled.slice(first).filter(({ cells }) => cells.length > 1);
  if (2 * split.length <= filled.length - first) return 0;
  const counts = new Map<number, number>();
  for (const { cells } of split) counts.set(cells.length, (counts.get(cells.length) ?? 0) + 1);
  return Math.max(...counts.values());
}

function guessSeparator(splitter: Splitter, source: Source): string {
  const guesses = SEPARATORS.map((separator) => {
    const { records } = splitter.split(separator, SAMPLE_RECORDS);
    return { separator, records, score: regularity(records) };
  });
  const [best, second] = guesses.sort((a, b) => b.score - a.score);
  if (best.score === 0) return ",";
  if (best.score > second.score) return best.separator;

  // A header such as "Name;Weight, kg" over decimal commas splits evenly either way.
  const cells = best.records.slice(1).flatMap((record) => record.cells);
  if (second.separator === "," && cells.every((cell) => !cell.includes(",") || /^[-+]?\d+,\d+$/.test(cell))) {
    return best.separator;
  }
  const problem = `both ${quote(best.separator)} and ${quote(second.separator)} could be the column separator`;
  return fail(
    "data-ambiguous",
    source.place(best.records[0].line),
    problem,
    "Set the option columnSeparator.",
  );
}
