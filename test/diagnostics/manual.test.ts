import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { catalogue as valueCatalogue } from "../../runtime/values/core/catalogue.ts";
import { catalogue } from "../../src/diagnostics/catalogue.ts";
import { warningCatalogue } from "../../src/diagnostics/warning-catalogue.ts";
import { lspc } from "../support/command.ts";
import { Scratch } from "../support/scratch.ts";

const page = readFileSync("docs/diagnostics.md", "utf8").replaceAll("\r\n", "\n");
const captures = (text, pattern) => [...text.matchAll(pattern)].map(([, captured]) => captured);
const sorted = (codes) => [...new Set(codes)].sort();

function codesUnder(heading) {
  const [section] = page.split(`\n## ${heading}\n`)[1].split("\n## ");
  return sorted(captures(section, /^\| (.*?) \|/gm).flatMap((cell) => captures(cell, /`(.*?)`/g)));
}

/** The codes that the runtime's sources raise. Its catalogues are spread over its parts. */
function runtimeCodes() {
  const raised = /(?:\bfail\(|(?:Lsp|Host)Error\(|super\(|\bcode: )\s*"([a-z-]+)"(?=,|\))/g;
  const files = readdirSync("runtime", { recursive: true, encoding: "utf8" }).filter((path) =>
    path.endsWith(".ts"),
  );
  return files.flatMap((path) => captures(readFileSync(join("runtime", path), "utf8"), raised));
}

test("the tables hold every code, and no other", () => {
  const atRun = "ignored-argument";
  expect(codesUnder("Compile errors")).toEqual(sorted(Object.keys(catalogue)));
  expect(codesUnder("Warnings")).toEqual(sorted([...Object.keys(warningCatalogue), atRun]));
  expect(sorted([...codesUnder("Runtime errors"), atRun])).toEqual(
    sorted([...runtimeCodes(), ...Object.keys(valueCatalogue)]),
  );
});

const scratch = new Scratch();
afterAll(() => scratch.remove());

const sessions = [...page.matchAll(/^```console\n\$ lspc (.*)\n([\s\S]*?)^```/gm)];

test.each(sessions.map(([, command, output]) => [command, output]))(
  "lspc %s prints what the page shows",
  (command, output) => {
    for (const [, source, name] of page.matchAll(/^```lsp\n(\/\/ file: (\S+)[\s\S]*?)^```/gm))
      scratch.write(name, source);
    const { stdout, stderr } = lspc(command.split(" "), { cwd: scratch.folder });
    if (command.includes("json")) expect(JSON.parse(stdout)).toEqual(JSON.parse(output));
    else expect(stderr).toBe(output);
  },
);
