import {
  chmodSync,
  chownSync,
  closeSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { writeFileAtomically } from "../../runtime/host/files.ts";
import { lspc } from "../support/command.ts";
import { Scratch } from "../support/scratch.ts";

let scratch: Scratch;
beforeEach(() => {
  scratch = new Scratch();
});
afterEach(() => scratch.remove());

const isRoot = process.getuid?.() === 0;
const MODEL = "function model() { x <- bool(); maximize x; }";

test.each([
  ["--json", "out.json", MODEL, ["run", "m.lsp", "--json", "out.json"]],
  ["--report", "out.html", MODEL, ["run", "m.lsp", "--report", "out.html"]],
  ["build", "out.js", MODEL, ["build", "m.lsp", "-o", "out.js"]],
  ["export", "out.lp", MODEL, ["export", "m.lsp", "-o", "out.lp"]],
  [
    "a workbook",
    "out.xlsx",
    'use xlsx; function main() { xlsx.create("out.xlsx").save(); }',
    ["run", "m.lsp"],
  ],
  ["json.dump", "out.json", 'use json; function main() { json.dump(1, "out.json"); }', ["run", "m.lsp"]],
])("%s writes through a link, and keeps the permissions", (_, name, source, args) => {
  scratch.write("m.lsp", source);
  const target = scratch.write(`kept/${name}`, "old");
  chmodSync(target, 0o600);
  symlinkSync(`kept/${name}`, scratch.path(name));
  expect(lspc(args, { cwd: scratch.folder }).status).toBe(0);
  expect(scratch.read(`kept/${name}`)).not.toBe("old");
  expect([lstatSync(scratch.path(name)).isSymbolicLink(), statSync(target).mode & 0o777]).toEqual([
    true,
    0o600,
  ]);
});

test.each([0o600, 0o666, 0o750])("mode %d stays, and a reader keeps the old content whole", (mode) => {
  const path = scratch.write("a", "old");
  chmodSync(path, mode);
  const reader = openSync(path, "r");
  writeFileAtomically(path, "new");
  expect([readFileSync(reader, "utf8"), scratch.read("a"), statSync(path).mode & 0o777]).toEqual([
    "old",
    "new",
    mode,
  ]);
  closeSync(reader);
  expect(readdirSync(scratch.folder)).toEqual(["a"]);
});

test.each(["", "new", "a longer text"])("every name of a file shows %j", (text) => {
  linkSync(scratch.write("a", "old text"), scratch.path("b"));
  writeFileAtomically(scratch.path("a"), text);
  expect([scratch.read("a"), scratch.read("b")]).toEqual([text, text]);
});

test("a chain of links may pass a linked folder, and end where there is no file yet", () => {
  mkdirSync(scratch.path("deep/folder"), { recursive: true });
  symlinkSync("deep/folder", scratch.path("short"));
  symlinkSync("short/../second", scratch.path("first"));
  symlinkSync("target", scratch.path("deep/second"));
  writeFileAtomically(scratch.path("first"), "new");
  expect(scratch.read("deep/target")).toBe("new");
});

test("a circle of links is an error", () => {
  symlinkSync("a", scratch.path("a"));
  expect(() => writeFileAtomically(scratch.path("a"), "")).toThrow(/links form a circle/);
});

test("a file whose name leaves no room for a draft's is written in place", () => {
  const name = "n".repeat(255);
  writeFileAtomically(scratch.write(name, "old"), "new");
  expect(scratch.read(name)).toBe("new");
});

test("/dev/stdout reaches the file that it is redirected to", () => {
  const output = openSync(scratch.path("out"), "w+");
  const args = ["export", scratch.write("m.lsp", MODEL), "-o", scratch.path("m.lp")];
  symlinkSync("/dev/stdout", scratch.path("m.lp"));
  lspc(args, { stdio: ["ignore", output, "ignore"] });
  expect(readFileSync(output, "utf8")).toMatch(/Maximize/i);
  closeSync(output);
});

(isRoot ? test : test.skip)("the owner and the group stay", () => {
  const path = scratch.write("a", "old");
  chownSync(path, 1234, 5678);
  writeFileAtomically(path, "new");
  expect(statSync(path)).toMatchObject({ uid: 1234, gid: 5678 });
});

(isRoot ? test.skip : test)("a read-only file is left alone", () => {
  chmodSync(scratch.write("a", "old"), 0o444);
  expect(() => writeFileAtomically(scratch.path("a"), "new")).toThrow(/permission denied/);
  expect(scratch.read("a")).toBe("old");
});
