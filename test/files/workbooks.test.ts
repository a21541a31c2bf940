import { readFileSync } from "node:fs";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { library } from "../../runtime/stdlib/xlsx/core/library.ts";
import { shiftReferences } from "../../runtime/stdlib/xlsx/saving/references.ts";
import { runSource } from "../support/run.ts";
import { Scratch } from "../support/scratch.ts";

const scratch = new Scratch();
afterAll(() => scratch.remove());

const MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
const LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const links = (targets) =>
  `<Relationships>${Object.entries(targets)
    .map(([kind, target]) => `<Relationship Id="${kind}" Type="${LINKS}/${kind}" Target="${target}"/>`)
    .join("")}</Relationships>`;

/** A workbook of one sheet with these rows. `parts` adds to its parts, or replaces some. */
function workbook(rows, parts = {}) {
  const texts = {
    "[Content_Types].xml": "<Types/>",
    "_rels/.rels": links({ officeDocument: "xl/workbook.xml" }),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:l="${LINKS}"><sheets><sheet name="S" sheetId="1" l:id="worksheet"/></sheets><novelty></novelty></workbook>`,
    "xl/_rels/workbook.xml.rels": links({
      worksheet: "/xl/My%20sheet.xml",
      sharedStrings: "texts.xml",
      styles: "styles.xml",
    }),
    "xl/my sheet.xml": `<worksheet xmlns="${MAIN}"><sheetData>${rows}</sheetData></worksheet>`,
    "xl/texts.xml":
      "<sst><si/><si><r><t>a </t></r><r><rPr><b/></rPr><t>&amp;lt;</t></r><rPh><t>guide</t></rPh></si></sst>",
    ...parts,
  };
  return zipSync(
    Object.fromEntries(
      Object.entries(texts).map(([path, text]) => [path, typeof text === "string" ? strToU8(text) : text]),
    ),
  );
}

function run(bytes, statements) {
  const source = `use xlsx; use datetime; function main() { doc = xlsx.open(path); sheet = doc.getSheet(0); ${statements} }`;
  return runSource(source, [`path=${scratch.write("book.xlsx", bytes)}`]);
}

const savedBytes = () => readFileSync(scratch.path("book.xlsx"));
const savedSheet = () => strFromU8(unzipSync(savedBytes())["xl/my sheet.xml"]);
const PRINT_ALL = "print(sheet.readRangeValues(0, 0, sheet.columnCount(), sheet.rowCount()));";

describe("reading", () => {
  test.each([
    ['<c t="str"><f>x</f><v>é &#233; &amp;amp; _x005F_x0041_ _x0042_</v></c>', "é é &amp; _x0041_ B"],
    ['<c t="inlineStr"><is><t><![CDATA[<&amp;>]]><!-- <t> --> &#x1F600;</t></is></c>', "<&amp;> 😀"],
    ['<c t="s"><v>1</v></c>', "a &lt;"],
    ['<c t="s"><v>0</v></c>', ""],
    ["<c note='t=\"s\" >' t = 'b'><v>true</v></c>", "1"],
    [`<x:c xmlns:x="${MAIN}"><x:v>\n 1.5E+2 </x:v></x:c>`, "150"],
    ["<c><v>1,5</v></c>", "1,5"],
    ['<c t="e"><v>#SPILL!</v></c>', "nan"],
    ['<c t="d"><v>2024-02-29T12:00:00</v></c>', "45351.5"],
    ['<c t="d"><v>06:00:00</v></c>', "0.25"],
    ['<c s="1"><v/></c>', "nil"],
  ])("%s", (cell, text) => {
    expect(run(workbook(`<row>${cell}</row>`), 'print(sheet.getValue("A1"));')).toEqual({
      stdout: text,
      stderr: "",
      status: 0,
    });
  });

  test("rows and cells without a position follow the one before, and saving agrees", () => {
    const rows = '<row/><row><c/><c><v>1</v></c></row><row r="4"/><row><c r="B5"/><c><v>2</v></c></row>';
    const statements = `sheet.setValue("A2", 3); doc.save(); sheet = xlsx.open(path).getSheet(0); ${PRINT_ALL}`;
    expect(run(workbook(rows), statements).stdout).toBe("{0: {}, 1: {0: 3, 1: 1}, 2: {}, 3: {}, 4: {2: 2}}");
  });

  test.each([
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-2"?><sst><si><t>\xb3</t></si></sst>', "latin1"),
    Buffer.from('\ufeff<?xml version="1.0" encoding="UTF-16"?><sst><si><t>ł</t></si></sst>', "utf16le"),
  ])("a part in another encoding, %#", (part) => {
    expect(
      run(workbook('<row><c t="s"><v>0</v></c></row>', { "xl/texts.xml": part }), PRINT_ALL).stdout,
    ).toBe("{0: {0: ł}}");
  });

  test("a formula without a result gets a warning, and can be cleared", () => {
    const statements = 'print(sheet.getValue("A1")); sheet.setValue("A1", nil); doc.save();';
    const { stdout, stderr } = run(workbook("<row><c><f>1+1</f><v/></c></row>"), statements);
    expect([stdout, stderr]).toEqual([
      "nil",
      expect.stringMatching(/cell A1: the formula was saved without a result/),
    ]);
    expect(savedSheet()).not.toContain("<f>");
  });

  test.each([
    ["<row><c><v>1</c></row>", {}, /stray <\/c>/],
    ["<row><c r=A1/></row>", {}, /broken tag/],
    ['<row><c r="1A"/></row>', {}, /address "1A"/],
    ['<row><c t="s"><v>2</v></c></row>', {}, /shared string 2/],
    ["", { "xl/my sheet.xml": "<worksheet><sheetData><row>" }, /ends too early/],
  ])("damage is reported: %s", (rows, parts, message) => {
    expect(run(workbook(rows, parts), "").error).toMatchObject({
      code: "data-format",
      message: expect.stringMatching(message),
    });
  });

  test.each(["xlsx", "xlsb", "ods"])("a table that another program saved as %s", (bookType) => {
    const { utils, write } = library();
    const book = utils.book_new(utils.aoa_to_sheet([["é", 1.5], [true]]), "S");
    expect(run(write(book, { type: "buffer", bookType, bookSST: true }), PRINT_ALL).stdout).toBe(
      "{0: {0: é, 1: 1.5}, 1: {0: 1}}",
    );
  });
});

describe("saving", () => {
  test.each([
    ["A1+$A1+A$1+$A$1+z9", "B3+$A3+B$1+$A$1+AA11"],
    ["SUM(A:B,$A:A,1:2,$1:1,A1:B2)", "SUM(B:C,$A:B,3:4,$1:3,B3:C4)"],
    ['"A1 ""B2"""&A1', '"A1 ""B2"""&B3'],
    ["'it''s A1'!A1+FY24!A1+Q1:Q4!A1+[1]S1!A1", "'it''s A1'!B3+FY24!B3+Q1:Q4!B3+[1]S1!B3"],
    ["LOG10(A1)+_xlfn.DAYS360(A1,1E5)+1.5E+3", "LOG10(B3)+_xlfn.DAYS360(B3,1E5)+1.5E+3"],
    ["T_1[[#This Row],[Q1]]+T_1[Q2']A1]+A1", "T_1[[#This Row],[Q1]]+T_1[Q2']A1]+B3"],
    ["rate_A1+A1.b+éA1+ZZZ1+A1B+_xlpm.x1", "rate_A1+A1.b+éA1+ZZZ1+A1B+_xlpm.x1"],
    ["A1:INDEX(B:B,2)+#REF!+XFD1048576", "B3:INDEX(C:C,2)+#REF!+A2"],
    ["SUM(A1:Data!B2)", "SUM(B3:Data!C4)"],
  ])("%s moves one column and two rows", (formula, moved) => {
    expect(shiftReferences(formula, 1, 2)).toBe(moved);
  });

  test("only the shared formula that loses its first cell is spelt out", () => {
    const kept = '<c r="C1"><f t="shared" ref="C1:C2" si="1">A1</f></c>';
    const rows = `<row><c r="B1"><f t="shared" ref="A1:B2" si="0">D1&amp;"&amp;lt;é"</f></c>${kept}</row><row><c><f t="shared" si="0"/></c></row>`;
    run(workbook(rows), 'sheet.setValue("B1", nil); doc.save();');
    expect(savedSheet()).toContain('<f>C2&amp;"&amp;lt;é"</f>');
    expect(savedSheet()).toContain(kept);
  });

  test.each([
    ["A1", /only some of the cells A1:B1/],
    ["B1", /only some of the cells A1:B1/],
    ["A1:B1", /^$/],
    ["C1", /^$/],
  ])("writing %s beside an array formula", (area, warning) => {
    const rows = '<row><c><f t="array" ref="A1:B1">D1:E1</f><v>1</v></c><c><v>2</v></c></row>';
    expect(run(workbook(rows), `sheet.writeRangeValues("${area}", {{5, 6}}); doc.save();`).stderr).toMatch(
      warning,
    );
  });

  test("what stands beside an edit survives", () => {
    const kept = '<c r="B1" t="str"><f>"a&#13;b"</f><v>a&#13;b</v></c><extLst><ext uri="x"/></extLst>';
    run(workbook(`<row r="1">${kept}</row>`), 'sheet.setValue("A1", 1); doc.save();');
    expect(savedSheet()).toContain(`<c r="A1"><v>1</v></c>${kept}`);
  });

  test("a row that is stated twice keeps all its cells", () => {
    const rows = '<row r="2"><c r="A2"><v>1</v></c></row><row r="2"><c r="B2"><v>2</v></c></row>';
    const statements = `sheet.setValue("A1", 3); doc.save(); sheet = xlsx.open(path).getSheet(0); ${PRINT_ALL}`;
    expect(run(workbook(rows), statements).stdout).toBe("{0: {0: 3}, 1: {0: 1, 1: 2}}");
  });

  test("an empty cell keeps its own date format", () => {
    const styles =
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="yyyy-mm"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>';
    run(
      workbook('<row><c r="A1" s="1"/></row>', { "xl/styles.xml": styles }),
      'sheet.setValue("A1", datetime.date(2024, 2, 29)); doc.save();',
    );
    expect(savedSheet()).toContain('<c r="A1" s="1"><v>45351</v></c>');
  });

  test("a workbook without edits keeps every byte", () => {
    const bytes = workbook("<row/>");
    expect(run(bytes, "doc.save();").status).toBe(0);
    expect(savedBytes().equals(bytes)).toBe(true);
  });
});
