import { generate } from "astring";
import { parseCommandLine, runProgram, stdout } from "../../runtime/public/run.ts";
import { lspc } from "../support/command.ts";
import { Scratch } from "../support/scratch.ts";

const scratch = new Scratch();
afterAll(() => scratch.remove());

function emit(source, ...flags) {
  scratch.write("model.lsp", source);
  return lspc(["emit", "model.lsp", ...flags], { cwd: scratch.folder });
}

const stageOf = (source, stage) => JSON.parse(emit(source, "--stage", stage).stdout);

function printedBy(text) {
  let printed = "";
  stdout.redirect((part) => {
    printed += part;
  });
  const failure = runProgram({ text, sourceMap: () => undefined }, parseCommandLine([]));
  stdout.redirect(undefined);
  return failure ?? printed;
}

const SOURCE = "function main() {\n  println(1 + 2 * 9007199254740993, inf); // sum\n}";

test("tokens come one to a line, also from a file that does not parse", () => {
  expect(emit('\ufeffx <- /* c */\n "\u009b"', "--stage", "tokens")).toEqual({
    stdout: `[
  { "type": "Identifier", "text": "x", "line": 1, "column": 1 },
  { "type": "Link", "text": "<-", "line": 1, "column": 3 },
  { "type": "StringLiteral", "text": "\\"\\u009b\\"", "line": 2, "column": 2 }
]
`,
    stderr: "",
    status: 0,
  });
});

test("the CST holds every token, in order", () => {
  const tree = stageOf(SOURCE, "cst");
  const textOf = (node) => node.text ?? node.children.map(textOf).join("");
  expect(tree).toMatchObject({ rule: "module", children: [{ rule: "functionDeclaration" }] });
  expect(textOf(tree)).toBe("functionmain(){println(1+2*9007199254740993,inf);}");
});

test("the AST shows precedence, places and exact numbers", () => {
  const [sum, infinity] = stageOf(SOURCE, "ast").declarations[0].body.statements[0].expression.args;
  expect(infinity).toEqual({ kind: "Float", span: [2, 37, 2, 40], value: "Infinity" });
  expect(sum).toMatchObject({
    first: { value: 1 },
    links: [
      { operator: "+", operand: { links: [{ operator: "*", operand: { value: "9007199254740993" } }] } },
    ],
  });
});

test("another tool can print the ESTree, and the result runs", () => {
  const code = generate(stageOf(SOURCE, "estree"));
  expect(printedBy(`function program($runtime) {${code}}`)).toBe("18014398509481987inf\n");
});

test.each([
  ["tokens", undefined, "function main() { x = é; }", "unexpected-character"],
  ["cst", "tokens", "function main() { x = ; }", "[a-z-]+"],
  ["ast", "cst", 'function main() { x = "\\q"; }', "invalid-escape"],
  ["estree", "ast", "use missing; function main() {}", "module-not-found"],
])("an error of the stage %s does not block the one before", (stage, before, source, code) => {
  expect(emit(source, "--stage", stage)).toEqual({
    stdout: "",
    stderr: expect.stringMatching(`^model.lsp:1:\\d+: error\\[${code}\\]`),
    status: 1,
  });
  if (before) expect(emit(source, "--stage", before)).toMatchObject({ stderr: "", status: 0 });
});

test.each([
  [["--stage", "ir"], "tokens, cst, ast, estree, js"],
  [["--stage", "ast", "--annotate"], "--annotate needs"],
])("%j is a wrong call", (flags, message) => {
  expect(emit(SOURCE, ...flags)).toEqual({ stdout: "", stderr: expect.stringContaining(message), status: 2 });
});

test("--annotate puts each line above its code", () => {
  scratch.write("lib.lsp", "function one() {\n  return 1;\n}");
  const source = `use lib;
function main() {
  // The table.
  local t = {1,
    2};
  if (t[0] == lib.one()) {
    println("yes");
  } else {
    println("no");
  }
}`;
  const annotated = emit(source, "--annotate").stdout;
  expect(annotated).toMatch(/\/\/ In lib\.lsp:\n *\/\/ 1 \| function one\(\) \{\n *function one\(\)/);
  expect(annotated).toMatch(
    / 3 \| {3}\/\/ The table\.\n.* 4 \| {3}local t = \{1,\n.* 5 \| {5}2\};\n *let t = /,
  );
  expect(annotated).toMatch(/ 8 \| {3}\} else \{\n.* 9 \| {5}println\("no"\);\n *println\("no"\);/);
  expect(annotated.replace(/^ *\/\/ .*\n/gm, "")).toBe(emit(source).stdout);
});

test("annotated code runs, whatever the source's text", () => {
  const source = `function main() {\r
    /* a */ print("*/\u2028throw 1\u2029throw 2"); // \u2028throw 3 \u001b[2J \\\r    print("b
throw 4");
  }`;
  const annotated = emit(source, "--annotate").stdout;
  expect(annotated).toContain("// \\u2028throw 3 \\u001b[2J");
  expect(printedBy(annotated)).toBe("*/\u2028throw 1\u2029throw 2b\nthrow 4");
});
