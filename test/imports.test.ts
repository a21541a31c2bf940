import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { Scratch } from "./support/scratch.ts";

const FORMS = {
  value: (path) => `import { a } from "${path}"; a();`,
  type: (path) => `import type { A } from "${path}";`,
  export: (path) => `export type { A } from "${path}";`,
  dynamic: (path) => `await import("${path}");`,
};

/** Runs the check on a tree that has only these imports. */
function check(imports) {
  const scratch = new Scratch();
  const files = new Map(["grammar/a.ts", "runtime/host/a.ts", "src/a.ts"].map((file) => [file, ""]));
  for (const [from, to, form = "type"] of imports) {
    files.set(to, files.get(to) ?? "");
    const path = "../".repeat(from.split("/").length - 1) + to;
    files.set(from, `${files.get(from) ?? ""}${FORMS[form](path)}\n`);
  }
  for (const [file, text] of files) scratch.write(file, text);
  const options = { cwd: scratch.folder, encoding: "utf8" };
  const { status, stderr } = spawnSync(process.execPath, [resolve("check-imports.js")], options);
  scratch.remove();
  return { status, stderr };
}

const solver = (path) => `runtime/solver/${path}`;

test("imports that follow the layers pass", () => {
  const imports = [
    ["src/lower/a.ts", "runtime/public/a.ts"],
    ["src/lower/a.ts", "src/lower/b.ts"],
    ["src/lower/b.ts", "src/lower/a.ts"],
    ["runtime/program/a.ts", "runtime/stdlib/a.ts"],
    [solver("subsolvers/mip/a.ts"), solver("subsolvers/mip/cuts/a.ts")],
    [solver("subsolvers/mip/a.ts"), solver("search/a.ts")],
  ];
  expect(check(imports)).toEqual({ status: 0, stderr: "" });
});

test("each rule refuses what breaks it, in any form of import", () => {
  const forbidden = [
    ...Object.keys(FORMS).map((form) => [
      "layers of runtime",
      `runtime/stdlib/${form}.ts`,
      "runtime/program/a.ts",
      form,
    ]),
    ["layers of runtime", "runtime/values/a.ts", solver("index.ts")],
    ["layers of runtime/solver", solver("core/a.ts"), solver("presolve/a.ts")],
    ["layers of runtime/solver", solver("explain/a.ts"), solver("export/a.ts")],
    ["layers of runtime/solver", solver("search/a.ts"), solver("index.ts")],
    ["no subsolver imports another", solver("subsolvers/mip/a.ts"), solver("subsolvers/routing/a.ts")],
    ["every file of the runtime is in a layer", "src/cli/a.ts", "runtime/loose.ts"],
    ["every folder of the solver is a layer", solver("index.ts"), solver("new/a.ts")],
    ["the runtime does not import the compiler", "runtime/model/a.ts", "src/a.ts"],
    ["values do not import the host", "runtime/values/a.ts", "runtime/host/a.ts"],
    ["the grammar stands alone", "grammar/a.ts", "src/a.ts"],
    ["the compiler uses the runtime's public entries", "src/lower/a.ts", "runtime/embed/a.ts"],
    ["the command and the API use the runtime's public entries", "src/api/a.ts", "runtime/model/a.ts"],
  ];
  const circles = [
    ["src/emit/a.ts", "src/emit/b.ts"],
    ["src/emit/b.ts", "src/emit/a.ts"],
    ["src/left/one/a.ts", "src/right/one/a.ts"],
    ["src/right/two/a.ts", "src/left/two/a.ts"],
    ["src/parent/a.ts", "src/parent/child/a.ts"],
    ["src/parent/child/a.ts", "src/parent/b.ts"],
  ];
  const { status, stderr } = check([...forbidden.map(([, ...edge]) => edge), ...circles]);
  expect(status).toBe(1);
  for (const [rule, from, to] of forbidden) expect(stderr).toContain(`${rule}: ${from} -> ${to}`);
  expect(stderr).toMatch(/no circle of files: src\/emit/);
  expect(stderr).toMatch(/no circle of folders: src\/left/);
  expect(stderr).toMatch(/no circle of folders: src\/parent/);
});
