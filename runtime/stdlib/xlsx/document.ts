import { messageOf } from "../../host/errors.ts";
import { readBytes, writeFileAtomically } from "../../host/files.ts";
import {
  expectInt,
  expectString,
  fail,
  mapOf,
  NativeObject,
  nativeType,
  quote,
  type Type,
  type Value,
} from "../../values/index.ts";
import { fail as failFormat } from "../formats/catalogue.ts";
import { library } from "./core/library.ts";
import { type SheetContent, XlsxSheet } from "./core/sheet.ts";
import { readWorkbook } from "./reading/workbook.ts";
import { editedWorkbook } from "./saving/workbook.ts";
import { noteChange, noteSaved } from "./unsaved.ts";

const ZIP_SIGNATURE = "PK";
/** Excel's rule. */
const SHEET_NAME = /^(?!')[^\\/?*:[\]\p{Cc}]{1,31}(?<!')$/u;

export class XlsxDocument extends NativeObject {
  private readonly sheets: XlsxSheet[];
  private readonly countsFrom1904: boolean;

  constructor(
    private readonly original: Buffer,
    readonly path: string,
    readonly isNew: boolean,
  ) {
    super();
    const { countsFrom1904, sheets } = readWorkbook(original);
    this.countsFrom1904 = countsFrom1904;
    this.sheets = sheets.map(({ name, cells }, position) => this.sheetOf(name, cells, position));
  }

  get type(): Type {
    return documentType;
  }

  sheetNames(): string[] {
    return this.sheets.map(({ content }) => content.name);
  }

  sheet(which: Value): XlsxSheet {
    return this.sheets[this.indexOf(which, "getSheet")];
  }

  createSheet(name: string): XlsxSheet {
    if (!SHEET_NAME.test(name)) {
      const rule = "a name has 1 to 31 characters, and none of \\ / ? * : [ ]";
      fail("argument-value", "createSheet", `${quote(name)} cannot name a sheet: ${rule}`);
    }
    // Excel refuses a file whose sheet names differ only by case.
    const taken = this.sheetNames().find((other) => other.toLowerCase() === name.toLowerCase());
    if (taken !== undefined)
      fail("argument-value", "createSheet", `there is already a sheet named ${quote(taken)}`);
    this.sheets.push(this.sheetOf(name, new Map()));
    noteChange(this);
    return this.sheet(name);
  }

  deleteSheet(which: Value): undefined {
    const index = this.indexOf(which, "deleteSheet");
    if (this.sheets.length === 1)
      fail("argument-value", "deleteSheet", "a document needs at least one sheet");
    this.sheets.splice(index, 1);
    noteChange(this);
  }

  saveAs(path: string): undefined {
    const contents = this.sheets.map(({ content }) => content);
    writeFileAtomically(
      path,
      asWorkbook(this.path, () => editedWorkbook(this.original, contents)),
    );
    noteSaved(this, path);
  }

  private sheetOf(name: string, cells: SheetContent["cells"], originalPosition?: number): XlsxSheet {
    const place = `'${this.path}', sheet ${quote(name)}`;
    const content = { name, place, originalPosition, cells, edited: new Map() };
    return new XlsxSheet(content, this.countsFrom1904, () => noteChange(this));
  }

  private indexOf(which: Value, callee: string): number {
    const names = this.sheetNames();
    const index = typeof which === "string" ? names.indexOf(which) : expectInt(which, callee);
    if (names[index] !== undefined) return index;
    const wanted = typeof which === "string" ? quote(which) : index;
    return fail(
      "argument-value",
      callee,
      `'${this.path}' has no sheet ${wanted}, only ${names.map(quote).join(", ")}`,
    );
  }
}

const documentType: Type = nativeType<XlsxDocument>("XlsxDocument", {
  methods: {
    getSheet: [1, 1, (self, [which]) => self.sheet(which)],
    getSheetNames: [0, 0, (self) => mapOf(self.sheetNames())],
    createSheet: [1, 1, (self, [name]) => self.createSheet(expectString(name, "createSheet"))],
    deleteSheet: [1, 1, (self, [which]) => self.deleteSheet(which)],
    save: [0, 0, (self) => self.saveAs(self.path)],
    saveAs: [1, 1, (self, [path]) => self.saveAs(expectString(path, "saveAs"))],
  },
});

/** Words the complaints of the libraries about a file for the user. */
function asWorkbook<Result>(path: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    return failFormat("data-format", `'${path}'`, `the file is damaged or is not XLSX (${messageOf(error)})`);
  }
}

export function openDocument(path: string): XlsxDocument {
  const bytes = readBytes(path);
  // The library would take any other file for a one-sheet text table.
  if (bytes.toString("latin1", 0, ZIP_SIGNATURE.length) !== ZIP_SIGNATURE) {
    const hint = "Save .xls files as .xlsx, without a password. Read text tables with the csv module.";
    failFormat("data-format", `'${path}'`, "this is not an XLSX file", hint);
  }
  return asWorkbook(path, () => new XlsxDocument(bytes, path, false));
}

export function createDocument(path: string): XlsxDocument {
  const blank: Buffer = library().write(
    { SheetNames: ["Sheet1"], Sheets: { Sheet1: {} } },
    { type: "buffer" },
  );
  writeFileAtomically(path, blank);
  const document = new XlsxDocument(blank, path, true);
  noteSaved(document, path);
  return document;
}
