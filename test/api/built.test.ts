import {
  appendFileSync,
  closeSync,
  cpSync,
  lstatSync,
  openSync,
  readdirSync,
  readFileSync,
  symlinkSync,
} from "node:fs";
import { join } from "node:path";
import { lspc, node } from "../support/command.ts";
import { Project, ROOT } from "../support/host.ts";

const project = new Project();
const here = { cwd: project.folder };
afterAll(() => project.remove());

project.write(
  "model.lsp",
  `function model() { x <- int(0, n); maximize x; }
function param() { lsVerbosity = 0; }
function output() { println(x.value, " ", 6 % x.value); }
`,
);
const saying = (word) => project.write(`${word}.lsp`, `function main() { print("${word}"); }`);
const printed = (stdout) => ({ stdout, stderr: "", status: 0 });
const runtimesIn = (folder) => readdirSync(project.path(folder)).filter((name) => name.startsWith("lspc-"));

test.each([
  ["beside/m.mjs", "beside/m.d.mts", []],
  ["alone/m.mjs", "alone/m.d.mts", ["--standalone"]],
  ["common/m.cjs", "common/m.d.cts", ["--standalone"]],
])("%s is a module when imported and a command when run", async (output, declarations, flags) => {
  expect(lspc(["build", "model.lsp", "-o", output, ...flags], here)).toEqual(printed(""));
  expect(project.read(declarations)).toContain("export declare function run(");
  const licences = flags.length > 0 ? output : join("beside", runtimesIn("beside")[0], "LICENSES.txt");
  expect(project.read(licences)).toMatch(/^(\/\/ )?highs [\d.]+ \(MIT\)$/m);

  const imported = await project.host(`
    import { run } from "./${output}";
    const [good, bad] = await Promise.allSettled([4, 0].map((n) => run({ globals: { n } })));
    const { code, position } = bad.reason;
    console.log(good.value.values.x, good.value.output.trim(), code, position.file, position.line);
  `);
  expect(imported).toEqual(printed("4 4 2 division-by-zero model.lsp 3\n"));

  const link = project.path(output.replace("/", "-").slice(0, -4));
  symlinkSync(project.path(output), link);
  expect(node([link, "n=5"])).toEqual(printed("5 1\n"));
});

test("a module that is only named on Node's command line does not run", () => {
  const file = project.path("beside/m.mjs");
  expect(node(["-e", "import(process.argv[1])", file])).toEqual(printed(""));
});

test("build replaces files whole, through a link too, and leaves them alone when it fails", () => {
  lspc(["build", saying("old"), "-o", "swap/real.mjs"], here);
  const names = ["real.mjs", "real.mjs.map", join(runtimesIn("swap")[0], "launcher.cjs")];
  const inodes = () => names.map((name) => lstatSync(project.path(`swap/${name}`)).ino);
  // Open descriptors keep the old files' inodes from being used again.
  const readers = names.map((name) => openSync(project.path(`swap/${name}`), "r"));
  const oldText = project.read("swap/real.mjs");
  const [before, listing] = [inodes(), readdirSync(project.path("swap"), { recursive: true })];
  symlinkSync(project.path("swap/real.mjs"), project.path("link.mjs"));

  expect(lspc(["build", project.write("bad.lsp", "function {"), "-o", "link.mjs"], here).status).toBe(1);
  expect(inodes()).toEqual(before);
  expect(lspc(["build", saying("new"), "-o", "link.mjs"], here).status).toBe(0);
  expect(inodes().filter((inode) => before.includes(inode))).toEqual([]);
  expect(readdirSync(project.path("swap"), { recursive: true })).toEqual(listing);
  expect(node(["link.mjs"], here)).toEqual(printed("new"));
  expect(readFileSync(readers[0], "utf8")).toBe(oldText);
  for (const reader of readers) closeSync(reader);
});

test.each(["taken.mjs", "taken.mjs.map", "taken.d.mts"])("a source named %s is not overwritten", (name) => {
  const text = "function main() {}";
  const source = project.write(`${name}-folder/${name}`, text);
  expect(lspc(["build", source, "-o", `${name}-folder/taken.mjs`], here).status).toBe(2);
  expect(readdirSync(project.path(`${name}-folder`))).toEqual([name]);
  expect(project.read(`${name}-folder/${name}`)).toBe(text);
});

test("other runtime code of the same version cannot break an earlier build in the folder", () => {
  cpSync(join(ROOT, "dist"), project.path("other"), { recursive: true });
  lspc(["build", saying("earlier"), "-o", "shared/earlier.js"], here);
  appendFileSync(project.path("other/runtime/launcher.cjs"), "process.exit(9);");
  node(["other/lspc.cjs", "build", saying("later"), "-o", "shared/later.js"], here);
  expect(node(["shared/later.js"], here).status).toBe(9);
  expect(node(["shared/earlier.js"], here)).toEqual(printed("earlier"));
});
