import type { CellObject } from "@e965/xlsx";
import { Archive, childOf } from "../core/archive.ts";
import type { Cell } from "../core/cells.ts";
import { unescapeText } from "../core/escapes.ts";
import { library } from "../core/library.ts";
import { WorkbookParts } from "../core/parts.ts";
import { readCells, readRichText } from "./worksheet.ts";
import { XmlCursor } from "./xml-cursor.ts";

/** The main parts of XLSB, OpenDocument and Numbers files, which are zip files too. */
const OTHER_FORMATS = ["xl/workbook.bin", "content.xml", "Index/Document.iwa", "Index.zip"];

export interface ReadWorkbook {
  readonly countsFrom1904: boolean;
  readonly sheets: readonly { readonly name: string; readonly cells: Map<string, Cell> }[];
}

/** Looks only at what holds values, so that no other feature of a workbook can stand in the way. */
export function readWorkbook(bytes: Buffer): ReadWorkbook {
  const archive = new Archive(bytes);
  if (OTHER_FORMATS.some((path) => archive.has(path))) return readOtherFormat(bytes);
  const parts = new WorkbookParts(archive);
  const cursorAt = (path: string): XmlCursor => new XmlCursor(archive.text(path), path);

  const sharedStrings: string[] = [];
  const stringsPath = parts.pathOfKind("sharedStrings");
  if (stringsPath !== undefined) {
    const xml = cursorAt(stringsPath);
    xml.each("si", () => sharedStrings.push(readRichText(xml)));
  }
  const countsFrom1904 = /^(1|true)$/i.test(
    childOf(parts.root, "workbookPr")?.getAttribute("date1904") ?? "",
  );
  const sheets = parts.sheets().map((sheet) => ({
    name: unescapeText(sheet.getAttribute("name") ?? ""),
    cells: parts.isMacroModule(sheet)
      ? new Map()
      : readCells(cursorAt(parts.pathOfSheet(sheet)), { sharedStrings, countsFrom1904 }),
  }));
  if (sheets.length === 0) throw new Error("it has no sheet");
  return { countsFrom1904, sheets };
}

function readOtherFormat(bytes: Buffer): ReadWorkbook {
  // Without `WTF`, a damaged sheet would be left out in silence.
  const book = library().read(bytes, { type: "buffer", cellText: false, cellHTML: false, WTF: true });
  const cellsOf = (sheet: string): [string, Cell][] =>
    Object.entries<CellObject>(book.Sheets[sheet])
      .filter(([name, { t }]) => name[0] !== "!" && t !== "z")
      .map(([name, { t, v }]) => [name, { content: t === "e" ? Number.NaN : (v as Cell["content"]) }]);
  return {
    countsFrom1904: book.Workbook?.WBProps?.date1904 ?? false,
    sheets: book.SheetNames.map((name) => ({ name, cells: new Map(cellsOf(name)) })),
  };
}
