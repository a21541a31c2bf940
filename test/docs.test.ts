import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { argumentsOf, expected, observed } from "./support/expectations.ts";
import { runSource } from "./support/run.ts";
import { Scratch } from "./support/scratch.ts";

const pages = readdirSync("docs", { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".md"))
  .map((path) => join("docs", path));

const blocks = ["README.md", ...pages.sort()].flatMap((page) => {
  const text = readFileSync(page, "utf8");
  return [...text.matchAll(/^```(lsp|hxm|lapis)\r?\n([\s\S]*?)^```/gm)].map(
    ({ 1: extension, 2: source, index }) => ({
      place: `${page}:${text.slice(0, index).split("\n").length}`,
      extension,
      source,
      // A block that starts with `// file: PATH` is a module for the other examples.
      file: /^\/\/ file: (\S+)/.exec(source)?.[1],
    }),
  );
});

const home = process.cwd();
const scratch = new Scratch();

beforeAll(() => {
  for (const { file, source } of blocks) if (file) scratch.write(file, source);
  process.chdir(scratch.folder);
});

afterAll(() => {
  process.chdir(home);
  scratch.remove();
});

test.each(blocks.filter(({ file }) => !file))("the example at $place runs", ({ source, extension }) => {
  const program =
    extension === "lapis" || /^function /m.test(source) ? source : `function main() { ${source} }`;
  const outcome = runSource(program, argumentsOf(source), `example.${extension}`);
  if (source.includes("// expect")) expect(observed(outcome)).toEqual(expected(source));
  else expect(outcome.error).toBeUndefined();
});

test("links between pages lead somewhere", () => {
  const anchorsOf = (path) =>
    [...readFileSync(path, "utf8").matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const broken = ["README.md", ...pages].flatMap((page) =>
    [
      ...readFileSync(join(home, page), "utf8")
        .replace(/^```[\s\S]*?^```|^ {4}.*/gm, "")
        .replace(/`[^`]*`/g, "")
        .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g),
    ]
      .filter(([, file, anchor]) => {
        const target = file === "" ? join(home, page) : join(home, dirname(page), file);
        return !existsSync(target) || (anchor !== "" && !anchorsOf(target).includes(anchor));
      })
      .map(([link]) => `${page}: ${link}`),
  );
  expect(broken).toEqual([]);
});
