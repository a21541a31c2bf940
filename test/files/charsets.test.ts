import { readFileSync } from "node:fs";
import iconv from "iconv-lite";
import { using } from "../stdlib/modules/support.ts";
import { runSource } from "../support/run.ts";
import { Scratch } from "../support/scratch.ts";

const { output, failure } = using("io", "csv", "json");
const scratch = new Scratch();
afterAll(() => scratch.remove());

const file = (content) => [`path=${scratch.write("data.txt", content)}`];
const bytes = (text) => Buffer.from(text, "latin1");
const saved = () => readFileSync(scratch.path("data.txt"));

test.each([
  ["ascii", "a\ncaf\xe9"],
  ["cp1252", "a\r\n\x81"],
  ["iso-8859-7", "a\r\xff"],
  ["shift_jis", "a\n\x82"],
  ["gb18030", "a\n\x81"],
  ["utf-8", "\xef\xbf\xbd\n\xe9"],
  ["utf-16le", "a\0\n\0b"],
  ["utf-16be", "\0a\0\n\xd8\0\0b"],
  ["utf-32le", "\n\0\0\0\0\0\x20\0"],
  ["utf-32", "\n\0\0\0a\0"],
])("bytes that are no %s are an error for every reader", (charset, text) => {
  for (const reader of ["io.openRead", "csv.parse", "json.parse"])
    expect(failure(`${reader}(path, "${charset}");`, file(bytes(text)))).toMatch(
      /encoding: .*data\.txt.*line 2 is not valid/,
    );
});

test.each(["utf-8", "utf-16be", "utf-32le", "gb18030"])("%s can spell U+FFFD itself", (charset) => {
  const args = file(iconv.encode("a\ufffd😀", charset));
  expect(output(`print(io.openRead(path, "${charset}").readln());`, args)).toBe("a\ufffd😀");
});

test("a byte that Windows-1252 lacks is kept, with a warning", () => {
  const source = "use io; function main() { print(io.openRead(path).readln()); }";
  expect(runSource(source, file(bytes("M\x81ller")))).toMatchObject({
    stdout: "M\x81ller",
    stderr: expect.stringContaining("line 1 has a byte"),
  });
});

test.each([
  ["utf-16be", "\ufeff", '"utf-16"'],
  ["utf-16be", "", '"utf-16"'],
  ["utf-16le", "", '"utf-16"'],
  ["utf-16be", "\ufeff", '"utf-16le"'],
  ["utf-16le", "\ufeff", "nil"],
  ["utf-16be", "", "nil"],
  ["utf-32be", "\ufeff", '"utf-32"'],
  ["utf-32be", "", '"utf-32"'],
  ["utf-8", "\ufeff", '"latin1"'],
  ["utf-8", "", "nil"],
  ["cp1252", "", "nil"],
])("appending to %s with the mark %j, as %s, goes on in the file's encoding", (charset, mark, declared) => {
  for (const old of ["café\n", `ab${"é€".repeat(70_000)}`]) {
    output(`io.openAppend(path, ${declared}).print("thé €");`, file(iconv.encode(mark + old, charset)));
    expect(saved().equals(iconv.encode(`${mark}${old}thé €`, charset))).toBe(true);
  }
});

test.each(['io.openAppend(path).print("Ł");', 'json.dump("é", path, "ascii");'])(
  "%s fails, and leaves the file alone",
  (statement) => {
    expect(failure(statement, file(bytes("caf\xe9")))).toMatch(/cannot be written in/);
    expect(saved()).toEqual(bytes("caf\xe9"));
  },
);

test.each(["1\r\n2\r\n\x1a", "1\n2\x1a", "1\n2\n\x1a\x1a\r\n"])(
  "the Ctrl-Z that ends %j is no data",
  (text) => {
    const tokens = "f = io.openRead(path); while (!f.eof()) print(f.readInt());";
    expect(output(`${tokens} print(csv.parse(path).cols);`, file(text))).toBe("12{0: {0: 2}}");
    expect(output("print(csv.deserialize(text).cols);", [`text=${text}`])).toBe("{0: {0: 2}}");
  },
);
