import { readFileSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { library } from "../../../runtime/stdlib/xlsx/core/library.ts";
import { runSource } from "../../support/run.ts";
import { Scratch } from "../../support/scratch.ts";
import { using } from "./support.ts";

const { output, failure } = using("xlsx", "datetime");
const scratch = new Scratch();
afterAll(() => scratch.remove());

const args = [`path=${scratch.path("book.xlsx")}`, `copy=${scratch.path("copy.xlsx")}`];
const CREATE = "doc = xlsx.create(path); sheet = doc.getSheet(0);";
const REOPEN = "doc.save(); doc = xlsx.open(path); sheet = doc.getSheet(0);";

/** What `printed` shows after the statements have filled a new document and it was saved and opened again. */
const saved = (statements, printed) => output(`${CREATE} ${statements} ${REOPEN} print(${printed});`, args);

function savedPart(path) {
  return strFromU8(unzipSync(readFileSync(scratch.path("book.xlsx")))[path]);
}

const savedSheetXml = () => savedPart("xl/worksheets/sheet1.xml");

/** Saves a workbook that is made without our module. */
function foreignBook(cells, properties = {}) {
  const book = {
    SheetNames: ["Data"],
    Sheets: { Data: { "!ref": "A1:Z99", ...cells } },
    Workbook: { WBProps: properties },
  };
  scratch.write("book.xlsx", library().write(book, { type: "buffer" }));
}

describe("documents", () => {
  test("create writes the file at once", () => {
    expect(output("xlsx.create(path); print(xlsx.open(path).getSheetNames());", args)).toBe("{0: Sheet1}");
  });

  test("sheets are created, found and deleted", () => {
    const statements = `doc.createSheet("Coûts & co").setValue("A1", 5); doc.createSheet("constructor");
      doc.createSheet("x"); doc.deleteSheet(0); doc.deleteSheet("x");`;
    const printed = 'doc.getSheetNames(), doc.getSheet("Coûts & co").getValue("A1")';
    expect(saved(statements, printed)).toBe("{0: Coûts & co, 1: constructor}5");
  });

  test("saveAs leaves the first file alone", () => {
    const read = 'print[p in {path, copy}](xlsx.open(p).getSheet(0).getValue("A1"));';
    expect(output(`${CREATE} sheet.setValue("A1", 1); doc.saveAs(copy); ${read}`, args)).toBe("nil1");
  });

  const firstCell = () => output('print(xlsx.open(path).getSheet(0).getValue("A1"));', args);

  test("a new workbook is saved when the program ends, even by an exception", () => {
    expect(failure(`${CREATE} sheet.setValue("A1", 7); throw "early";`, args)).toMatch("early");
    expect(firstCell()).toBe("7");
  });

  test("a later save to the same file stands", () => {
    output(`${CREATE} sheet.setValue("A1", 1); ${CREATE} sheet.setValue("A1", 2); doc.save();`, args);
    expect(firstCell()).toBe("2");
  });

  test("unsaved changes to an opened workbook get a warning, and leave its file alone", () => {
    foreignBook({ A1: { t: "n", v: 1 } });
    const source = 'use xlsx; function main() { xlsx.open(path).getSheet(0).setValue("A1", 2); }';
    expect(runSource(source, args).stderr).toMatch(/changes to '.*book\.xlsx' were not saved/);
    expect(firstCell()).toBe("1");
  });

  test("formulas and number formats of an opened file survive a save", () => {
    foreignBook({ A1: { t: "n", v: 0.5, z: "0%" }, B1: { t: "n", v: 1, f: "2*A1" } });
    output('doc = xlsx.open(path); doc.getSheet(0).setValue("A1", 0.25); doc.save();', args);
    const { A1, B1 } = library().read(readFileSync(scratch.path("book.xlsx"))).Sheets.Data;
    expect([A1.w, B1.f]).toEqual(["25%", "2*A1"]);
  });

  test.each(["a,b\n1,2", "", "PK\x03\x04 and no more"])("%j is no workbook", (content) => {
    scratch.write("book.xlsx", content);
    expect(failure("xlsx.open(path);", args)).toMatch(/data-format: '.*book\.xlsx': .*XLSX/);
  });
});

describe("saving an opened workbook", () => {
  /** Runs statements on a workbook whose only sheet has this XML inside, and saves it. */
  function edit(sheetXml, statements, parts = {}) {
    foreignBook({ A1: { t: "n", v: 1, z: "0%" }, A2: { t: "n", v: 1, z: "d mmm" } });
    const worksheet = `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">${sheetXml}</worksheet>`;
    const original = unzipSync(readFileSync(scratch.path("book.xlsx")));
    for (const [path, text] of Object.entries({ "xl/worksheets/sheet1.xml": worksheet, ...parts })) {
      original[path] = strToU8(text);
    }
    scratch.write("book.xlsx", zipSync(original));
    output(`doc = xlsx.open(path); sheet = doc.getSheet(0); ${statements} doc.save(); doc.save();`, args);
    return savedSheetXml().replace(/^.*<worksheet[^>]*>|<\/worksheet>$/gs, "");
  }

  test("keeps other parts, other elements and styles, and puts new cells in order", () => {
    const columns = '<cols><col min="1" max="1" style="1"/></cols>';
    const before = `${columns}<sheetData><row r="3" ht="40"><c r="B3" s="2"><v>1</v></c></row></sheetData><pageMargins left="2"/>`;
    const statements = 'sheet.setValue("B3", 5); sheet.setValue("A3", 4); sheet.setValue("C1", true);';
    expect(edit(before, statements, { "xl/media/image1.png": "pixels" })).toBe(
      `${columns}<sheetData><row r="1"><c r="C1" t="b"><v>1</v></c></row><row r="3" ht="40">` +
        '<c r="A3" s="1"><v>4</v></c><c r="B3" s="2"><v>5</v></c></row></sheetData><pageMargins left="2"/>',
    );
    expect(savedPart("xl/media/image1.png")).toBe("pixels");
    expect(savedPart("xl/workbook.xml")).toContain('</sheets><calcPr fullCalcOnLoad="1"/>');
  });

  test("keeps a filled-down formula whose first cell is overwritten", () => {
    const rows = ['<f t="shared" ref="B1:B2" si="0">A1*2</f>', '<f t="shared" si="0"/>'].map(
      (formula, r) => `<row r="${r + 1}"><c r="B${r + 1}">${formula}<v>0</v></c></row>`,
    );
    expect(edit(`<sheetData>${rows.join("")}</sheetData>`, 'sheet.setValue("B1", 7);')).toContain(
      "<f>A2*2</f>",
    );
  });

  test("shows dates as dates, in the format of their cell if it has one", () => {
    const row = '<row><c s="1"><v>1</v></c><c s="2"><v>1</v></c></row>';
    const dates =
      "d = datetime.date(2024, 2, 29); sheet.writeRangeValues(0, 0, 3, 1, {{d, d, d.addHours(6)}});";
    edit(`<sheetData>${row}</sheetData>`, dates);
    const { A1, B1, C1 } = library().read(readFileSync(scratch.path("book.xlsx"))).Sheets.Data;
    expect([A1.w, B1.w, C1.w]).toEqual(["2/29/24", "29 Feb", "2/29/24 6:00"]);
  });
});

describe("cells", () => {
  test.each([
    ["", '"é <&> 😀 "', "é <&> 😀 :string"],
    ["", "0.1 + 0.2", "0.3:double"],
    ["", "nil", "nil:nil"],
    ["", "nan", "nan:double"],
    ["Bool", "1", "1:bool"],
    ["Int", "-9007199254740991", "-9007199254740991:int"],
    ["Double", "3", "3:double"],
    ["String", '"007"', "007:string"],
    ["String", '"a_x0041_ &amp;\\r\\n\\tb"', "a_x0041_ &amp;\n\tb:string"],
    ["DateTime", "datetime.date(2024, 2, 29, 8, 30, 1)", "2024-02-29 08:30:01:DateTime"],
  ])("set%sValue and its getter keep %s", (kind, value, text) => {
    const get = `sheet.get${kind}Value("C2")`;
    expect(saved(`sheet.set${kind}Value(2, 1, ${value});`, `${get}, ":", typeof ${get}`)).toBe(text);
  });

  test("strings never become formulas, also where one stood", () => {
    foreignBook({ A1: { t: "n", v: 2, f: "1+1" } });
    const write = `doc = xlsx.open(path); sheet = doc.getSheet(0); sheet.setValue("A1", "=SUM(1,2)");
      sheet.setStringValue("B1", "+1"); sheet.writeRangeValues("C1:D1", {{"@x", "</v><f>1</f>"}});`;
    expect(output(`${write} ${REOPEN} print(sheet.readRangeValues("A1:D1")[0]);`, args)).toBe(
      "{0: =SUM(1,2), 1: +1, 2: @x, 3: </v><f>1</f>}",
    );
    expect(savedSheetXml()).not.toMatch(/<f\b/);
    expect(savedSheetXml().match(/t="inlineStr"/g)).toHaveLength(4);
  });

  test.each([
    [1, false, "1900-01-01 00:00:00"],
    [61, false, "1900-03-01 00:00:00"],
    [45351.5, false, "2024-02-29 12:00:00"],
    [1, true, "1904-01-02 00:00:00"],
  ])("day %d, counted from 1904: %s", (serial, date1904, text) => {
    foreignBook({ A1: { t: "n", v: serial, z: "m/d/yy" } }, { date1904 });
    const copyDate = 'd = sheet.getDateTimeValue("A1"); sheet.setDateTimeValue("B1", d);';
    const statements = `doc = xlsx.open(path); sheet = doc.getSheet(0); ${copyDate} ${REOPEN}`;
    expect(output(`${statements} print(d, " ", sheet.getValue("B1"));`, args)).toBe(`${text} ${serial}`);
  });

  test("the counts follow the cells that hold a value", () => {
    foreignBook({ B3: { t: "n", v: 1 } });
    const counts = 'print(sheet.columnCount(), sheet.rowCount(), " ");';
    const steps = ["", 'sheet.setValue("E1", 1);', 'sheet.setValue("B3", nil);'].map((step) => step + counts);
    expect(output(`sheet = xlsx.open(path).getSheet(0); ${steps.join("")}`, args)).toBe("23 53 51 ");
  });

  test.each(['"B2:C4"', '"C4", "b2"', "1, 1, 2, 3"])("the area %s", (area) => {
    const write = `sheet.setValue("C3", 9); sheet.writeRangeValues(${area}, {{1, "a", 99}, {true}, 7: {5}});`;
    expect(saved(write, `sheet.readRangeValues(${area}), sheet.columnCount()`)).toBe(
      "{0: {0: 1, 1: a}, 1: {0: 1}, 2: {}}3",
    );
  });
});

test.each([
  [
    'sheet.getIntValue("B2");',
    /book\.xlsx', sheet "Sheet1", cell B2: expected an int but found an empty cell/,
  ],
  [
    'sheet.setValue("A1", "1,5"); sheet.getDoubleValue(0, 0);',
    /expected a number but found the string "1,5"/,
  ],
  ['sheet.setValue("A1", 2.5); sheet.getIntValue(0, 0);', /expected an int but found the float 2.5/],
  ['sheet.setIntValue("A1", 2.5);', /argument-type/],
  ['sheet.setValue("A1", 9007199254740993);', /would round/],
  ['sheet.setValue("A1", inf);', /cannot hold the float inf/],
  ['sheet.writeRangeValues("A1:A1", {{{}}});', /cannot hold a map/],
  ['sheet.getValue("2B");', /not a cell address/],
  ["sheet.getValue(16384, 0);", /no cell at column 16384/],
  ['doc.getSheet("sheet1");', /no sheet "sheet1", only "Sheet1"/],
  ['doc.createSheet("sheet1");', /already a sheet/],
  ['doc.createSheet("a/b");', /cannot name a sheet/],
  ["doc.deleteSheet(0);", /at least one sheet/],
])("%s fails", (statements, message) => {
  expect(failure(`${CREATE} ${statements}`, args)).toMatch(message);
});
